"""Security headers, and refusals for the requests on which Dash would fail."""

import json
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any

from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, request
from werkzeug.exceptions import BadRequest, HTTPException, NotFound, UnsupportedMediaType

from webapp.settings import Settings
from webapp.web.exchange import body, http_refusal

MOST_CALLBACK_BYTES = 18_000_000
"""A file of 10 MiB in base64, and the longest link."""
_MOST_STRUCTURE = 100_000
"""Characters outside of strings, and quotes: enough for an ordinary callback with a figure or a table."""
_CALL_KEYS = {"output", "outputs", "inputs", "state", "changedPropIds", "parsedChangedPropsIds"}
_NOT_FOUND = "there is nothing at this address"

_HEADERS = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
}


def _policy(app: Dash) -> str:
    return "; ".join(
        (
            "default-src 'self'",
            " ".join(("script-src 'self'", *app.csp_hashes())),
            "style-src 'self' 'unsafe-inline'",
            "img-src 'self' data: blob:",
            "object-src 'none'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'self'",
        )
    )


def _is_nearly_flat(text: str) -> bool:
    """Whether little stands outside the strings. Megabytes of brackets would parse to a far larger size."""
    pieces = text.replace("\\\\", "").replace('\\"', "").split('"', _MOST_STRUCTURE)
    return len(pieces) + sum(map(len, pieces[::2])) <= _MOST_STRUCTURE


def _parsed_call() -> dict[str, Any]:
    if not request.is_json:
        raise UnsupportedMediaType("the body must be application/json")
    try:
        text = body(MOST_CALLBACK_BYTES).decode()
        if not _is_nearly_flat(text):
            raise BadRequest("the body has too many values, or is nested too deeply")
        call = json.loads(text)
    except ValueError:
        raise BadRequest("the body is not valid JSON in UTF-8") from None
    except RecursionError:
        raise BadRequest("the body is nested too deeply") from None
    if not isinstance(call, dict):
        raise BadRequest("the body must be an object")
    return call


def _is_text(value: object) -> bool:
    # JSON can spell half of a surrogate pair, which no encoding can write.
    return isinstance(value, str) and (value.isascii() or value.encode(errors="replace").decode() == value)


def _check_call(call: dict[str, Any], callbacks: Mapping[str, Any], channels: Collection[str]) -> None:
    """A channel has one output, and one input that is a text. Any other callback is left to Dash."""
    output = call.get("output")
    if not isinstance(output, str) or "callback" not in callbacks.get(output, ()):
        raise BadRequest("output: names no callback of this server; reload the page")
    if output not in channels:
        return
    if not call.keys() <= _CALL_KEYS:
        raise BadRequest(f"the body may have no other keys than {', '.join(sorted(_CALL_KEYS))}")
    if call.get("outputs") != dict(zip(("id", "property"), output.rsplit(".", 1), strict=True)):
        raise BadRequest("outputs: does not match the output")
    (source,) = callbacks[output]["inputs"]
    match call.get("inputs"):
        case [{"value": value, **given}] if given == source and _is_text(value):
            pass
        case _:
            raise BadRequest("inputs: must be the callback's one input, with a text as its value")
    if call.get("state", []) != []:
        raise BadRequest("state: must be empty")
    if call.get("changedPropIds", []) not in ([], ["{id}.{property}".format(**source)]):
        raise BadRequest("changedPropIds: may only name the callback's input")


def guard(app: Dash, settings: Settings, channels: Collection[str]) -> None:
    """Add the headers and the checks to `app`. `channels` are the outputs of the page's own callbacks."""
    server, root = app.server, settings.root

    @cache
    def headers() -> dict[str, str]:
        # Not before the first request, since the policy lists the script of every clientside callback.
        return {"Content-Security-Policy": _policy(app), **_HEADERS}

    def check_request() -> None:
        # Dash names each endpoint after its rule.
        if request.endpoint == f"{root}_dash-update-component" and request.method == "POST":
            _check_call(_parsed_call(), app.callback_map, channels)
        elif request.endpoint in (f"{root}<path:path>", f"{root}_reload-hash"):
            raise NotFound(_NOT_FOUND)
        elif request.path.endswith(".map"):
            raise NotFound(_NOT_FOUND)  # Dash lists source maps that its packages do not ship.

    def no_such_file(_: Exception) -> Response:
        return http_refusal(NotFound(_NOT_FOUND))

    def add_headers(response: Response) -> Response:
        response.headers.update(headers())
        return response

    server.before_request(check_request)
    server.after_request(add_headers)
    server.register_error_handler(HTTPException, http_refusal)
    server.register_error_handler(DependencyException, no_such_file)
