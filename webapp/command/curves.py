"""`etcs-curves curves`: each limit's position by speed, as CSV."""

import csv
import io
import math
from collections.abc import Iterable

from engine.results import CURVE_COLUMNS, CurveRow

_HEADER = ("target", "target_m", "target_kmh", "speed_kmh", "curve_m")


def curves_csv(rows: Iterable[CurveRow]) -> str:
    """`rows` for programs: commas, decimal points, and an empty cell where there is no limit."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow([*_HEADER, *(f"{model}_{name}_m" for model, name in CURVE_COLUMNS)])
    for row in rows:
        numbers = (row.target_m, row.target_kmh, row.speed_kmh, row.curve_m, *row.limits_m)
        writer.writerow([row.kind, *("" if math.isnan(number) else f"{number:z.2f}" for number in numbers)])
    return out.getvalue()
