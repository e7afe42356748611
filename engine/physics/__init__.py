"""Brakes, track and braking curves: what holds whatever the state of the train."""
