"""Studies: what the proposal is worth, and what it costs."""

from webapp.views.studies.layout import render, sheets

__all__ = ["render", "sheets"]
