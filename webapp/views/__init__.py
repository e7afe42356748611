"""The four views. Each has `render(page)` for the screen and `sheets(page)` for its CSV files."""
