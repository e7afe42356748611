"""The Dash app: an empty frame, and the callbacks by which the browser fills it."""

import gc
import mimetypes
import re
from collections.abc import Callable

from dash import Dash, Input, Output, dcc, html
from flask import Flask

from webapp.cache import Results
from webapp.page.answers import Answers
from webapp.release import NAME, SCREEN_STYLES, STATIC, fingerprint
from webapp.settings import Settings
from webapp.web.api import add_routes
from webapp.web.bundles import CompressedBundles, bundle_key, plotly_address
from webapp.web.guards import guard
from webapp.workload import Workload

YEAR_S = 365 * 24 * 3600
STYLE_SHEETS = (*SCREEN_STYLES, "import")
NEW_OBJECTS = 20_000
"""Between two runs of the collector: more than a page has nodes, since these are freed without it."""
CHANNELS = ("page", "frames")
"""Each is a callback from the store NAME-request to the store NAME-reply, both of which hold JSON text."""
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Python takes them from Windows' registry, which may say text/plain; a browser then refuses the file."""

_ANNOUNCE = """text => {
    document.documentElement.toggleAttribute("data-connected", true);
    document.dispatchEvent(new CustomEvent("CHANNEL-reply", { detail: text }));
}"""
"""Dash calls it once at its start, with no text, which may be before the page's own scripts listen."""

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
MODULES
{%renderer%}
</body>
</html>"""


def _index(root: str, folder: str) -> str:
    assets = root + folder
    modules = sorted(path.relative_to(STATIC).as_posix() for path in STATIC.glob("js/**/*.js"))
    head = [
        # Plotly takes longer to start than all else together, and the other files arrive meanwhile.
        # Deferred, it starts before the page's scripts; a graph that came first would fetch a second copy.
        f'<script defer fetchpriority="high" src="{plotly_address(root)}"></script>',
        f'<link rel="icon" href="{assets}/icon.svg">',
        *(f'<link rel="stylesheet" href="{assets}/css/{name}.css">' for name in STYLE_SHEETS),
    ]
    own = [
        *(f'<link rel="modulepreload" href="{assets}/{name}">' for name in modules if "workshop" not in name),
        f'<script type="module" src="{assets}/js/main.js"></script>',
    ]
    parts = {"RELEASE": fingerprint(), "HEAD": "\n".join(head), "MODULES": "\n".join(own)}
    return re.sub("|".join(parts), lambda found: parts[found[0]], _INDEX)


def _layout() -> html.Div:
    stores = [dcc.Store(id=f"{channel}-{way}") for channel in CHANNELS for way in ("request", "reply")]
    return html.Div(
        [*stores, html.Div(html.P("Loading…", className="_dash-loading"), id="root", disable_n_clicks=True)]
    )


def create_app(
    settings: Settings | None = None, network_url: Callable[[], str | None] = lambda: None
) -> Flask:
    """The whole product as a WSGI application; `settings` default to the environment's.

    `network_url` gives the page's address in the network, for the links of a reader at this machine.
    """
    settings = settings or Settings()
    for extension, media_type in MEDIA_TYPES.items():
        mimetypes.add_type(media_type, extension)
    server = Flask(__name__, static_folder=None)
    # Dash sets up compression and its static route at once, so these come first.
    server.config.update(
        COMPRESS_ALGORITHM=["br", "gzip"],
        COMPRESS_ALGORITHM_STREAMING=["br", "gzip"],
        COMPRESS_BR_LEVEL=3,  # in less than half the time of 4, for 5 % more bytes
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
    server.extensions["dash"] = app  # for whoever adds components and callbacks of their own
    results, workload = Results(server, settings), Workload(settings.threads)
    answers = Answers(results, workload, settings, network_url)
    for channel, answer in zip(CHANNELS, (answers.page, answers.frames), strict=True):
        app.callback(
            Output(f"{channel}-reply", "data"), Input(f"{channel}-request", "data"), prevent_initial_call=True
        )(answer)
        app.clientside_callback(  # type: ignore[no-untyped-call]
            _ANNOUNCE.replace("CHANNEL", channel),
            Input(f"{channel}-reply", "data"),
        )
    add_routes(server, results, workload, settings)
    guard(app, settings, [f"{channel}-reply.data" for channel in CHANNELS])
    gc.freeze()  # The collector need not walk the libraries again during each request.
    gc.set_threshold(NEW_OBJECTS)
    return server
