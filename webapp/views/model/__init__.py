"""Model: the calculation step by step, with this scenario's numbers and the clause beside each."""

from webapp.views.model.layout import render, sheets

__all__ = ["render", "sheets"]
