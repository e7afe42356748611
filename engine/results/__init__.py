"""What the engine hands out: sweeps, comparisons, and the figures that explain one."""
