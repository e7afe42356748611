"""Colours and sizes. The style sheets, Plotly and the moving layer all take them from here."""

from collections.abc import Mapping
from dataclasses import dataclass

STATUS_COLOURS = ("#d9dde3", "#f0dc00", "#f6b94f", "#ea9100", "#bf0002")
"""From NoS to IntS, in both themes."""
_LIGHT = {
    **{f"status-{code}": colour for code, colour in enumerate(STATUS_COLOURS)},
    "ink": "#18212e",
    "muted": "#525d6d",
    "line": "#cfd6e0",
    "grid": "#e8ecf1",
    "paper": "#ffffff",
    "page": "#f2f4f8",
    "blue": "#1257c2",
    "blue-wash": "#e5eefc",
    "risk": "#a8231b",
    "risk-wash": "#fdeceb",
    "faint": "#8f99a8",
    "teal": "#00796b",
    "violet": "#7b3fb5",
    "I": "#f0dc00",
    "I-line": "#a89400",
    "P": "#c3c3c3",
    "P-line": "#7d7d7d",
    "W": "#ea9100",
    "SBI": "#d8322c",
    "EBI": "#bf0002",
}
_DARK = _LIGHT | {
    "ink": "#eef2f8",
    "muted": "#aab5c5",
    "line": "#3a475a",
    "grid": "#263143",
    "paper": "#141d2b",
    "page": "#0a111c",
    "blue": "#72b0ff",
    "blue-wash": "#1b3050",
    "risk": "#ff9d94",
    "risk-wash": "#3d1c1e",
    "faint": "#76839a",
    "teal": "#45cdb8",
    "violet": "#c59af2",
    "I-line": "#f0dc00",
    "P-line": "#c3c3c3",
    "SBI": "#ff6a60",
    "EBI": "#f5342f",
}
FONT = '"Segoe UI", Roboto, "Helvetica Neue", "Liberation Sans", Arial, sans-serif'
NARROW_PX = 820


@dataclass(frozen=True)
class Look:
    """The theme and the size in which a page is drawn."""

    dark: bool = False
    unit: float = 14
    """The size of ordinary text in pixels; every other size is a multiple of it."""
    narrow: bool = False

    @classmethod
    def of(cls, width: int, height: int, *, dark: bool, present: bool) -> "Look":
        """For a window of `width` by `height` pixels; Present has larger type."""
        fitting = min(width / 80, height / 44) if present else min(width / 108, height / 58)
        return cls(dark, min(48, max(14, round(fitting))), width <= NARROW_PX)

    @property
    def colours(self) -> Mapping[str, str]:
        """By name."""
        return _DARK if self.dark else _LIGHT

    def variables(self) -> dict[str, str]:
        """The colours and sizes as CSS variables."""
        own = {f"--{name}": colour for name, colour in self.colours.items()}
        return own | {"--unit": f"{self.unit}px", "--font": FONT}
