"""Print every figure beside its baseline: `python -m tests.benchmarks [PART…]`. A miss exits 1."""

import sys

from tests.benchmarks import browsing, caching, callbacks, room, sweeps
from tests.benchmarks.figure import Figure

MODULES = {"sweeps": sweeps, "callbacks": callbacks, "caching": caching, "browsing": browsing, "room": room}
ROW = "{:<62} {:>12} {:>12} {:>8}  {:<17} {}"


def row(figure: Figure) -> str:
    relative = figure.baseline is not None
    return ROW.format(
        figure.what,
        f"{figure.measured:.1f} {figure.unit}",
        f"{figure.baseline:.1f} {figure.unit}" if relative else "",
        f"{figure.judged:.1f} ×" if relative else "",
        f"{figure.bound} {figure.target:g} {'×' if relative else figure.unit}",
        "met" if figure.met else "MISSED",
    )


def main() -> int:
    print(ROW.format("what", "measured", "baseline", "ratio", "target", "").rstrip())
    missed = False
    for name in sys.argv[1:] or MODULES:
        for figure in MODULES[name].figures():
            print(row(figure), flush=True)
            missed |= not figure.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
