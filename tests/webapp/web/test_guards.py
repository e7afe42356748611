"""The headers, and bad requests to Dash's own routes."""

import base64
import gzip
import hashlib
import json
import mimetypes
import re

import pytest
from dash import Dash, Input, Output, State, dcc, html

from webapp.formats import tokens
from webapp.formats.imports import content
from webapp.settings import Settings
from webapp.web.app import create_app
from webapp.web.guards import MOST_CALLBACK_BYTES, guard

CALLBACK = "/_dash-update-component"
INPUT = {"id": "question", "property": "data"}


def call(value="text", **changes):
    return {
        "output": "answer.data",
        "outputs": {"id": "answer", "property": "data"},
        "inputs": [INPUT | {"value": value}],
        "changedPropIds": ["question.data"],
        "parsedChangedPropsIds": ["question.data"],
    } | changes


@pytest.fixture(scope="module")
def counter():
    """A guarded app whose callback answers with the length of its text."""
    app = Dash(__name__, enable_mcp=False, shared_storage=None)
    app.layout = html.Div([dcc.Store(id=name) for name in ("question", "answer", "local")])
    app.callback(Output("answer", "data"), Input("question", "data"))(lambda text: len(text))
    app.clientside_callback("text => text", Output("local", "data"), Input("answer", "data"))
    guard(app, Settings(), ["answer.data"])
    return app


@pytest.fixture
def post(counter):
    def post(data, **options):
        options = {"content_type": "application/json", **options}
        return counter.server.test_client().post(CALLBACK, data=data, **options)

    return post


LARGEST = len(base64.b64encode(bytes(content.MOST_BYTES))) + 2 * tokens.MOST_CHARACTERS + 100_000


@pytest.mark.parametrize("text", ["", "Süd 🚆", '[{"a\\":' * 9999 + "\\", "A" * LARGEST], ids=len)
def test_any_text_reaches_the_callback(post, text):
    assert post(json.dumps(call(text))).json["response"] == {"answer": {"data": len(text)}}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "not valid JSON"),
        (b'{"output": ', "not valid JSON"),
        (b'"\xff"', "not valid JSON"),
        (json.dumps(call()).encode("utf-16-le"), "not valid JSON"),
        (b"[" * 50_000, "nested too deeply"),
        (b'["\\\\",' + b"[]," * 1_000_000 + b'""]', "too many values"),
        (b"[" + b'"",' * 1_000_000 + b"0]", "too many values"),
        (b"9" * 5000, "not valid JSON"),
        (None, "must be an object"),
        ([], "must be an object"),
        (call(streamDownlink=1), "no other keys"),
        ({}, "output: "),
        (call(output="unknown.data"), "output: "),
        (call(output="local.data"), "output: "),
        (call(output=[]), "output: "),
        (call(outputs=None), "outputs: "),
        (call(outputs={"id": "local", "property": "data"}), "outputs: "),
        (call(inputs=[]), "inputs: "),
        (call(inputs={"value": ""}), "inputs: "),
        (call(inputs=[INPUT]), "inputs: "),
        (call(inputs=[[INPUT | {"value": ""}]]), "inputs: "),
        (call(inputs=[INPUT | {"value": ""}] * 2), "inputs: "),
        (call(inputs=[INPUT | {"id": {}, "value": ""}]), "inputs: "),
        *((call(value), "inputs: ") for value in (None, float("nan"), {}, "\ud800")),
        (call(state=[INPUT]), "state: "),
        (call(state=None), "state: "),
        (call(changedPropIds=[{}]), "changedPropIds: "),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_a_bad_call_gets_400_with_its_cause(post, body, cause):
    response = post(body if isinstance(body, bytes) else json.dumps(body))
    assert response.status_code == 400
    assert cause in response.json["errors"][0]["cause"]


def test_an_ordinary_dash_callback_works_beside_the_channels():
    server = create_app(Settings())
    app = server.extensions["dash"]
    app.layout.children += [html.Button(id="add"), dcc.Store(id="terms"), html.P(id="sum")]

    @app.callback(
        Output("sum", "children"), Output("sum", "title"), Input("add", "n_clicks"), State("terms", "data")
    )
    def add(clicks, terms):
        return clicks + sum(terms["all"]), "added"

    app.clientside_callback("clicks => String(clicks)", Output("add", "title"), Input("add", "n_clicks"))
    body = {
        "output": "..sum.children...sum.title..",
        "outputs": [{"id": "sum", "property": name} for name in ("children", "title")],
        "inputs": [{"id": "add", "property": "n_clicks", "value": 2}],
        "state": [{"id": "terms", "property": "data", "value": {"all": list(range(1000))}}],
        "changedPropIds": ["add.n_clicks"],
    }
    response = server.test_client().post(CALLBACK, json=body)
    assert response.json["response"] == {"sum": {"children": 499_502, "title": "added"}}
    assert all(each in response.headers["Content-Security-Policy"] for each in app.csp_hashes())


def test_scripts_are_served_as_scripts_whatever_the_system_says():
    mimetypes.add_type("text/plain", ".js")  # as some programs leave it in Windows' registry
    client = create_app(Settings()).test_client()
    scripts = re.findall(r'<script[^>]* src="([^"]+)"', client.get("/").text)
    assert {client.get(address).mimetype for address in scripts} == {"text/javascript"}


def test_bodies_that_are_not_read(post):
    good = json.dumps(call()).encode()
    assert post(good + b" " * MOST_CALLBACK_BYTES).status_code == 413
    assert post(gzip.compress(good), headers={"Content-Encoding": "gzip"}).status_code == 415
    assert post(good, content_type="text/plain").status_code == 415


@pytest.mark.parametrize(
    "path",
    [
        "/nothing",
        "/_reload-hash",
        "/_mcp",
        CALLBACK,
        "/_dash-component-suites/os/path.py",
        "/_dash-component-suites/dash/dash.py",
        "/_dash-component-suites/dash/..%2fflask/app.py",
        "/_dash-component-suites/dash/%00.v1m1.js",
    ],
)
def test_there_is_nothing_at(client, path):
    response = client.get(path)
    assert response.status_code == 404
    assert response.json == {"errors": [{"field": "", "cause": "there is nothing at this address"}]}


@pytest.mark.parametrize(
    "name", ["../pyproject.toml", "..%2fpyproject.toml", "%00", "js", "x" * 3000], ids=len
)
def test_the_static_folder_gives_only_its_files(client, name):
    folder = re.search(r'href="([^"]+)/css/', client.get("/").text)[1]
    assert client.get(f"{folder}/{name}").status_code == 404


def test_every_file_that_dash_lists_is_served_or_not_found(counter):
    client = counter.server.test_client()
    client.get("/")
    listed = [f"{package}/{path}" for package, paths in counter.registered_paths.items() for path in paths]
    assert {client.get(f"/_dash-component-suites/{path}").status_code for path in listed} == {200, 404}


@pytest.mark.parametrize("path", ["/", "/healthz", "/_dash-layout", "/nothing"])
def test_every_response_has_the_headers(client, path):
    headers = client.get(path).headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self'; ")
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["X-Frame-Options"] == "SAMEORIGIN"
    assert headers["Referrer-Policy"] == "no-referrer"


def test_the_policy_allows_the_pages_scripts_and_no_other_host(client):
    page = client.get("/")
    policy = {
        name: set(rest) for name, *rest in map(str.split, page.headers["Content-Security-Policy"].split(";"))
    }
    scripts = re.findall(r"(?s)<script(?![^>]*(?:src=|application/json))[^>]*>(.*?)</script>", page.text)
    hashes = {f"'sha256-{base64.b64encode(hashlib.sha256(s.encode()).digest()).decode()}'" for s in scripts}
    assert hashes
    assert policy.pop("script-src") == {"'self'", *hashes}
    assert set().union(*policy.values()) == {"'self'", "'none'", "'unsafe-inline'", "data:", "blob:"}


def test_the_guard_admits_each_of_the_pages_callbacks(client):
    callbacks = [each for each in client.get("/_dash-dependencies").json if not each["clientside_function"]]
    assert callbacks
    for callback in callbacks:
        name, attribute = callback["output"].split(".")
        body = {
            "output": callback["output"],
            "outputs": {"id": name, "property": attribute},
            "inputs": [source | {"value": "{}"} for source in callback["inputs"]],
        }
        assert client.post(CALLBACK, json=body).status_code == 200
