"""The parts from which the page and its views are built."""
