"""The page's example scenarios, read as plain files, and a line that makes a study slow."""

import json
from pathlib import Path

from engine import Scenario
from tests.engine.scenarios import fig3, gradients, speed_limits

FOLDER = Path(__file__).parents[3] / "webapp" / "examples"
EXAMPLES = {
    path.stem: Scenario.checked(json.loads(path.read_text(encoding="utf-8")))
    for path in sorted(FOLDER.glob("*.json"))
}


def hilly(every_m, limits):
    """10,000 gradients under a train so short that each one counts, and falling speed limits."""
    slopes = gradients(*((every_m * n, n * 7 % 17 - 8) for n in range(10_000)))
    falling = speed_limits(*((3000 + 300 * n, 99 - n) for n in range(limits)))
    track = {"gradients": slopes, "speed_limits": falling, "stop": {"eoa_m": 3000 + 300 * limits}}
    return fig3(train={"length_m": 1}, track=track)
