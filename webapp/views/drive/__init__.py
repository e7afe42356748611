"""Drive: one run under both models, played in the browser."""

from webapp.views.drive.exports import sheets
from webapp.views.drive.layout import render

__all__ = ["render", "sheets"]
