"""The page's answers, without a browser."""

import json
import math
import re
from functools import cache

from flask import Flask

from tests.servers import PATIENCE_S
from webapp.cache import Results
from webapp.charts.frames import unpacked_frames
from webapp.formats import tokens
from webapp.language import Language
from webapp.page.answers import Answers
from webapp.settings import Settings
from webapp.state.link import keys_of
from webapp.ui.nodes import descendants
from webapp.workload import Workload


def new_answers(**given):
    """A worker that has computed nothing yet."""
    settings = Settings(**{"redis_url": None, "public_url": None, "budget_s": 10 * PATIENCE_S, **given})
    return Answers(Results(Flask(__name__), settings), Workload(settings.threads), settings)


answers = cache(new_answers)


def ask(link="", *actions, **more):
    """The last reply, once any slow study has ended."""
    for attempt in range(100):
        request = {
            "link": link,
            "actions": actions,
            "attempt": attempt,
            "address": "http://127.0.0.1/",
            **more,
        }
        reply = json.loads(answers().page(json.dumps(request)))
        if not reply.get("again"):
            return reply
    raise AssertionError("the study did not end")


def typing(path, value):
    return {"do": "set", "name": path, "value": value}


def link_to(scenario, options=""):
    return f"s={tokens.encode(scenario)}&{options}"


def scenario_of(reply):
    return tokens.scenario_in(keys_of(reply["link"])["s"])


def text_of(reply, name):
    def texts(node):
        return (
            [node]
            if isinstance(node, str)
            else [t for c in node["props"].get("children", ()) for t in texts(c)]
        )

    node = next(n for n in descendants(reply["tree"]) if n["props"].get("id") == name)
    return "".join(texts(node)).replace("\u00a0", " ")


def live_text(reply, name):
    """The text of the node with this id or `data-cell`, as an English browser fills it from the frame."""
    frame = {key: column[0] for key, column in unpacked_frames(reply["scene"]["frames"]).items()}

    def number(found):
        value, style = frame.get(found[1], math.nan), found[2]
        text = Language("en").number(abs(value) if style == "abs" else value, int(found[3]))
        if style in ("abs", "trim") and "." in text:
            return text.rstrip("0").rstrip(".")
        return f"+{text}" if style == "+" and value > 0 and text.strip("0.") else text

    def texts(node):
        if isinstance(node, str):
            return [node]
        props = node["props"]
        if "data-live" not in props:
            return [text for child in props.get("children", ()) for text in texts(child)]
        template = [*json.loads(props["data-live"]), ""][int(frame.get(props.get("data-by"), 0))]
        text = re.sub(r"\{([\w.]+):(\+|abs|trim)?(\d)\}", number, template).replace("**", "")
        return ["–" if text.startswith("– ") else text, " "]

    nodes = descendants(reply["tree"])
    node = next(n for n in nodes if name in (n["props"].get("id"), n["props"].get("data-cell")))
    return " ".join("".join(texts(node)).split())
