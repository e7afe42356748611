"""What a link holds, and everything that changes it."""
