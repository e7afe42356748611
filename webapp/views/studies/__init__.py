"""Studies: what the proposal is worth, and what it costs."""

from webapp.views.studies.layout import STUDIES, render, sheets

__all__ = ["STUDIES", "render", "sheets"]
