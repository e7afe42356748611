"""Plotly figures as plain dicts, and the frames from which the browser draws what moves."""
