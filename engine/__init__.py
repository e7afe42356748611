"""The railway model."""
