"""Compare: both models for one state."""

from webapp.views.compare.exports import sheets
from webapp.views.compare.layout import render

__all__ = ["render", "sheets"]
