"""What each form of the command does."""

import errno
import subprocess
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from pydantic import ValidationError

import engine
from engine.results import curve_rows
from webapp.command.curves import curves_csv
from webapp.command.importing import scenario_document
from webapp.command.report import report
from webapp.command.terminal import Failure, about, emit, show, tell
from webapp.examples import EXAMPLES
from webapp.formats import documents, tokens
from webapp.release import NAME
from webapp.settings import Settings
from webapp.web import serving
from webapp.web.addresses import network_url

Job = Callable[[Namespace], None]


def _settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        causes = {str(e["loc"][0]): e.get("ctx", {}).get("error", e["msg"]) for e in error.errors()}
        raise Failure(*(f"ETCS_{name.upper()}: {cause}" for name, cause in causes.items())) from None


def _open_browser(url: str) -> None:
    # In a process of its own: a text browser would block the server, and Ctrl+C would close the window.
    nowhere = subprocess.DEVNULL
    command = [sys.executable, "-I", "-m", "webbrowser", "-t", url]
    subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, start_new_session=True)


def serve(given: Namespace) -> None:
    """Serve the page until Ctrl+C."""
    settings = _settings()
    try:
        listener = serving.listen(given.host, given.port)
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise Failure(f"--port: {given.port} is in use; stop what uses it, or choose another") from None
        cause = getattr(error, "strerror", str(error)).partition(" (while")[0]
        raise Failure(f"--host, --port: cannot listen on {given.host}, port {given.port}: {cause}") from None
    # Imported here, since Flask and Dash are slow to load, and neither a refusal nor another job needs them.
    from webapp.web.app import create_app

    port = listener.getsockname()[1]
    in_network = partial(network_url, settings, given.host, port)  # looked up anew, since a laptop moves
    app, url = create_app(settings, in_network), settings.local_url(given.host, port)
    show(f"{NAME} is at {url} (Ctrl+C stops it)")
    if shared := settings.public_url or in_network():
        show(f"Shared links lead to {shared}")
    if not given.no_browser:
        _open_browser(url)
    serving.serve(app, listener, settings)


def example(given: Namespace) -> None:
    """Print an example as a scenario file."""
    emit(documents.as_file(EXAMPLES[given.name].scenario))


def compare(given: Namespace) -> None:
    """Print both models' limits, as a table or as JSON."""
    with about(given.file):
        scenario = engine.Scenario.checked(scenario_document(given.file))
        result = engine.compare(scenario)
    if given.json:
        emit(result.model_dump_json(indent=2) + "\n")
    else:
        show(report(scenario, result))


def curves(given: Namespace) -> None:
    """Print each limit's position by speed, for every target ahead of the train, as CSV."""
    with about(given.file):
        text = curves_csv(curve_rows(engine.Scenario.checked(scenario_document(given.file))))
    emit(text)


def link(given: Namespace) -> None:
    """Print a link that opens the scenario."""
    settings = _settings()
    with about(given.file):
        token = tokens.encode(documents.usable(scenario_document(given.file)))
    address = settings.public_url or network_url(settings, given.host, given.port)
    url = f"{address or settings.local_url(given.host, given.port)}#s={token}"
    show(url)
    if len(url) > tokens.PRACTICAL_LINK:
        tell(
            f"the link has {len(url)} characters, and mail and chat programs may cut it after "
            f"{tokens.PRACTICAL_LINK}; send the scenario file instead"
        )
