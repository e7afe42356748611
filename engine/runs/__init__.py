"""Runs: a train driven along the line with ETCS in the loop."""
