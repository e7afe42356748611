"""The Dash app: an empty frame, and the callbacks by which the browser fills it."""

import gc

from dash import Dash, Input, Output, dcc, html
from flask import Flask

from webapp.cache import Results
from webapp.page.answers import Answers
from webapp.release import NAME, STATIC, fingerprint
from webapp.settings import Settings
from webapp.web.api import add_routes
from webapp.web.bundles import CompressedBundles, bundle_key, plotly_address
from webapp.web.guards import guard

YEAR_S = 365 * 24 * 3600
STYLE_SHEETS = ("base", "page", "controls", "cards", "drive", "present")

_INDEX = """<!DOCTYPE html>
<html lang="en" data-release="RELEASE">
<head>
{%metas%}
<title>{%title%}</title>
HEAD
{%css%}
</head>
<body>
<noscript>This page needs JavaScript. / Diese Seite braucht JavaScript.</noscript>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""


def _index(root: str, folder: str) -> str:
    assets = root + folder
    modules = sorted(path.relative_to(STATIC).as_posix() for path in STATIC.glob("js/**/*.js"))
    head = [
        f'<link rel="icon" href="{assets}/icon.svg">',
        *(f'<link rel="stylesheet" href="{assets}/css/{name}.css">' for name in STYLE_SHEETS),
        *(f'<link rel="modulepreload" href="{assets}/{name}">' for name in modules),
        f'<script type="module" src="{assets}/js/main.js"></script>',
        f'<script async src="{plotly_address(root)}"></script>',
    ]
    return _INDEX.replace("RELEASE", fingerprint()).replace("HEAD", "\n".join(head))


def _layout() -> html.Div:
    stores = [
        dcc.Store(id=f"{channel}-{way}") for channel in ("page", "frames") for way in ("request", "reply")
    ]
    return html.Div([*stores, html.Div(id="root", disable_n_clicks=True)])


def create_app(settings: Settings | None = None) -> Flask:
    settings = settings or Settings()
    server = Flask(__name__, static_folder=None)
    # Dash sets up compression and its static route at once, so these come first.
    server.config.update(
        COMPRESS_ALGORITHM=["br", "gzip"],
        COMPRESS_ALGORITHM_STREAMING=["br", "gzip"],
        COMPRESS_CACHE_BACKEND=CompressedBundles,
        COMPRESS_CACHE_KEY=bundle_key,
        SEND_FILE_MAX_AGE_DEFAULT=YEAR_S,
    )
    # The release is part of each static file's address, so a browser may keep the file for good.
    assets = f"static-{fingerprint()}"
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]  # Dash's own annotation leaves out a Flask server.
        title=NAME,
        update_title="",
        url_base_pathname=settings.root,
        assets_folder=str(STATIC),
        assets_url_path=assets,
        include_assets_files=False,
        index_string=_index(settings.root, assets),
        compress=True,
        add_log_handler=False,
        enable_mcp=False,
        shared_storage=None,
    )
    app.layout = _layout()
    results = Results(server, settings)
    answers = Answers(results, settings)
    for channel, answer in (("page", answers.page), ("frames", answers.frames)):
        app.callback(
            Output(f"{channel}-reply", "data"), Input(f"{channel}-request", "data"), prevent_initial_call=True
        )(answer)
        app.clientside_callback(  # type: ignore[no-untyped-call]
            f"text => {{ document.dispatchEvent(new CustomEvent('{channel}-reply', {{detail: text}})); }}",
            Input(f"{channel}-reply", "data"),
        )
    add_routes(server, results, settings)
    guard(app, settings)
    gc.freeze()  # The collector need not walk the libraries again during each request.
    return server
