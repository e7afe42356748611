"""Values in another program's JSON, with refusals that name the key."""

import math
from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Any

from engine.scenario import refusal
from webapp.formats.tables.units import unit_named


class Entry:
    """The `data` at `path` of a document."""

    def __init__(self, data: Any, path: str = "") -> None:
        self.data, self.path = data, path

    def __contains__(self, key: str) -> bool:
        return isinstance(self.data, dict) and self.data.get(key) is not None

    def __getitem__(self, key: str) -> "Entry":
        path = f"{self.path}.{key}" if self.path else key
        if key not in self:
            raise refusal(path, "is required")
        return Entry(self.data[key], path)

    def keys(self) -> list[str]:
        """The keys of an object."""
        return list(self.data) if isinstance(self.data, dict) else []

    def items(self, count: int | None = None) -> list["Entry"]:
        """The entries of a list, which must have `count` of them if that is given."""
        if not isinstance(self.data, list):
            raise refusal(self.path, "must be a list")
        if count not in (None, len(self.data)):
            raise refusal(self.path, "must have {count} values", count=count or 0)
        return [Entry(each, f"{self.path}.{n}") for n, each in enumerate(self.data)]

    def number(self, scale: Decimal = Decimal(1)) -> float:
        """The number, times `scale`."""
        if (
            isinstance(self.data, bool)
            or not isinstance(self.data, int | float)
            or not math.isfinite(self.data)
        ):
            raise refusal(self.path, "must be a number")
        return float(Decimal(repr(self.data)) * scale)

    def scale(self, scales: Mapping[str, Decimal]) -> Decimal:
        """The factor in `scales` for the unit that this text names."""
        unit = self.data if self.data == "-" else unit_named(str(self.data)[:40])
        if unit not in scales:
            raise refusal(self.path, "must be one of {expected}", expected=", ".join(scales))
        return scales[unit]

    def check_rising(self, values: list[float]) -> None:
        """Refuse `values`, which were read from this entry, unless each is greater than the one before."""
        for before, after in pairwise(values):
            if after <= before:
                raise refusal(
                    self.path, "must rise, but {after} follows {before}", after=after, before=before
                )
