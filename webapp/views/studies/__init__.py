"""Studies: what the proposal is worth, and what it costs."""

from webapp.views.studies.layout import render, sheets, sliders_in_use

__all__ = ["render", "sheets", "sliders_in_use"]
