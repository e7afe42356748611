"""The HTTP side: the Flask app, its routes and guards, and the server that runs it."""
