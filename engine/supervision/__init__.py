"""The limits, statuses and displayed speeds of both models, on arrays of states."""
