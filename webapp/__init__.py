"""The Dash app, the HTTP API and the command."""
