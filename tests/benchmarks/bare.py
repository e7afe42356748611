"""The baseline: a bare Dash page with two small charts, and an empty callback, on the product's server."""

import sys
from contextlib import contextmanager

from dash import Dash, Input, Output, dcc, html
from flask import Flask

from tests.servers import served
from webapp.release import ROOT
from webapp.settings import Settings
from webapp.web.serving import listen, serve


def chart(value):
    return {
        "data": [{"x": [0, 1, 2], "y": [0, value, 1]}],
        "layout": {"height": 300, "title": {"text": f"at {value}"}},
    }


def bare_app():
    server = Flask(__name__)
    server.config.update(COMPRESS_ALGORITHM=["br", "gzip"], COMPRESS_ALGORITHM_STREAMING=["br", "gzip"])
    app = Dash(__name__, server=server, compress=True, health_endpoint="healthz", enable_mcp=False)
    stores = [dcc.Store(id="page-request"), dcc.Store(id="page-reply")]
    app.layout = html.Div(
        [
            dcc.Slider(0, 100, 1, value=50, id="slider", marks=None),
            dcc.Graph(id="a"),
            dcc.Graph(id="b"),
            *stores,
        ]
    )
    app.callback(Output("a", "figure"), Output("b", "figure"), Input("slider", "value"))(
        lambda value: (chart(value), chart(value))
    )
    app.callback(Output("page-reply", "data"), Input("page-request", "data"), prevent_initial_call=True)(
        lambda _: "{}"
    )
    return server


@contextmanager
def bare_server():
    with served(command=(sys.executable, "-u", "-m", __name__), PYTHONPATH=ROOT) as running:
        yield running


if __name__ == "__main__":
    listener = listen("127.0.0.1", 0)
    print(f"The baseline is at http://127.0.0.1:{listener.getsockname()[1]}/ now")
    serve(bare_app(), listener, Settings())
