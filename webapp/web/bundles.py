"""The libraries' scripts: compressed once, and Plotly asked for at the start."""

from importlib.metadata import version

from dash.fingerprint import build_fingerprint, check_fingerprint
from flask import Request

_ROUTE = "_dash-component-suites/"


def plotly_address(root: str) -> str:
    """Dash would ask for Plotly only once a graph is there, and under a name that browsers recheck."""
    return build_fingerprint(f"{root}{_ROUTE}plotly/package_data/plotly.min.js", version("plotly"), 0)  # type: ignore[no-untyped-call,no-any-return]


def bundle_key(request: Request) -> str:
    """One key for each file, whatever its fingerprint; none for any other answer."""
    if not (request.endpoint and _ROUTE in request.endpoint and request.method == "GET"):
        return ""
    return str(check_fingerprint(request.path)[0])  # type: ignore[no-untyped-call]


class CompressedBundles:
    """Flask-Compress's cache. Without it, each new reader would cost a second of compressing."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def get(self, key: str) -> bytes | None:
        """The compressed file, if it is known."""
        return self._kept.get(key)

    def set(self, key: str, value: bytes) -> None:
        """Keep a library's file, and no other answer."""
        if _ROUTE in key:
            self._kept[key] = value
