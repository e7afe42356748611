"""The input: a validated scenario, and refusals that say what is wrong with one."""
