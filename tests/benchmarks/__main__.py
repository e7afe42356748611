"""Print every figure beside its baseline: `python -m tests.benchmarks [PART…]`. A miss exits 1."""

import sys
import time
from argparse import ArgumentParser
from importlib import import_module

from tests.benchmarks.figure import Figure

PARTS = ("sweeps", "runs", "callbacks", "lines", "caching", "browsing", "dragging", "room", "jams")
"""Modules of this package, each with `figures()`."""
ROW = "{:<78} {:>12} {:>12} {:>8}  {:<17} {}"


def row(figure: Figure) -> str:
    relative = figure.baseline is not None
    return ROW.format(
        figure.what,
        f"{figure.measured:.1f} {figure.unit}",
        f"{figure.baseline:.1f} {figure.unit}" if relative else "",
        f"{figure.judged:.2f} ×" if relative else "",
        f"{figure.bound} {figure.target:g} {'×' if relative else figure.unit}",
        "met" if figure.met else "MISSED",
    )


def main() -> int:
    parser = ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("parts", metavar="PART", nargs="*", help=", ".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    if unknown := [name for name in parts if name not in PARTS]:
        parser.error(f"{unknown[0]} is none of {', '.join(PARTS)}")
    print(ROW.format("what", "measured", "baseline", "ratio", "target", "").rstrip())
    missed = False
    for name in parts:
        began = time.monotonic()
        for figure in import_module(f"tests.benchmarks.{name}").figures():
            print(row(figure), flush=True)
            missed |= not figure.met
        print(f"({name} took {time.monotonic() - began:.0f} s)")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
