"""Add a link to links.json, with what it means today: `python -m tests.compatibility.record FEATURE LINK`."""

import json
import sys
from pathlib import Path

from webapp.page.request import Request
from webapp.page.update import updated

if __name__ == "__main__":
    feature, url = sys.argv[1:]
    state = updated(Request(link=url.rpartition("#")[2]))
    if state.damage or state.ui.notices:
        sys.exit("\n".join(map(str, (*state.damage, *state.ui.notices))))
    meaning = {name: getattr(state.link, name).model_dump(mode="json") for name in ("scenario", "options")}
    entry = json.dumps({"feature": feature, "link": state.link.fragment, **meaning}, ensure_ascii=False)
    path = Path(__file__).with_name("links.json")
    path.write_text(f"{path.read_text('utf-8').rstrip().removesuffix(']').rstrip()},\n{entry}\n]\n", "utf-8")
