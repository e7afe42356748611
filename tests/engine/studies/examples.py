"""The page's example scenarios, read as plain files."""

import json
from pathlib import Path

from engine import Scenario

FOLDER = Path(__file__).parents[3] / "webapp" / "examples"
EXAMPLES = {
    path.stem: Scenario.checked(json.loads(path.read_text(encoding="utf-8")))
    for path in sorted(FOLDER.glob("*.json"))
}
