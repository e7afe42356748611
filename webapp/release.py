"""What identifies this release, and where its static files are."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STATIC = ROOT / "static"
NAME = "ETCS Curve Explorer"
VERSION = version("etcs-curves")
SCREEN_STYLES = ("base", "page", "controls", "cards", "charts", "drive", "present")
"""The style sheets that the app shares with its offline file."""
_DISTRIBUTIONS = ("etcs-curves", "dash", "numpy", "plotly", "pydantic")


def style_text(names: Iterable[str]) -> str:
    """These style sheets as one text, for a file that has to stand alone."""
    return "".join((STATIC / "css" / f"{name}.css").read_text("utf-8") for name in names)


@cache
def fingerprint() -> str:
    """Changes with any file of the product, so that no cache outlives the code that filled it."""
    digest = hashlib.sha256(" ".join(map(version, _DISTRIBUTIONS)).encode())
    for folder in ("engine", "webapp", "static"):
        for path in sorted((ROOT / folder).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()[:12]
