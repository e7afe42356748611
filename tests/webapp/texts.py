"""Every text that the page can show. `python -m tests.webapp.texts de` lists those that a language lacks."""

import ast
import json
import sys

from webapp.language import catalogue
from webapp.release import ROOT

TEXT_ARGUMENT = {"t": 0, "phrase": 0, "refusal": 1, "invalid": 1, "finding": 0}


def _literals(node):
    if isinstance(node, ast.IfExp):
        return [*_literals(node.body), *_literals(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def all_texts():
    """In the order of the source."""
    texts = {}
    for path in sorted(path for folder in ("engine", "webapp") for path in (ROOT / folder).rglob("*.py")):
        calls = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call))
        for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
            place = TEXT_ARGUMENT.get(getattr(call.func, "id", None) or getattr(call.func, "attr", None))
            if place is not None and place < len(call.args):
                texts |= dict.fromkeys(_literals(call.args[place]))
    return list(texts)


if __name__ == "__main__":
    missing = {text: "" for text in all_texts() if text not in catalogue(sys.argv[1])}
    print(json.dumps(missing, indent=2, ensure_ascii=False))
