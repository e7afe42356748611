"""A browser and a server for each test process, and readers who visit the page."""

from collections import defaultdict

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import chromium
from tests.browser.reader import Reader
from tests.servers import PATIENCE_S, served

expect.set_options(timeout=PATIENCE_S * 1000)


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server():
    with served() as running:
        yield running


@pytest.fixture(scope="session")
def idle_tabs():
    """By their context's options. A tab that has compiled Plotly opens the page in a third of the time."""
    return defaultdict(list)


def _wipe(page, server):
    """Leave nothing in the tab but the browser's caches."""
    page.unroute_all(behavior="ignoreErrors")
    page.goto(f"{server.url}healthz")
    page.mouse.up()
    page.mouse.move(0, 0)
    page.evaluate("localStorage.clear()")
    session = page.context.new_cdp_session(page)
    session.send("Page.resetNavigationHistory")
    session.detach()


@pytest.fixture
def visit(browser, server, idle_tabs):
    """Opens a link, or the part of one after `#`, as a first-time visitor.

    Pass `own_tab=True` to change the tab for good, as by a script, a clock or emulation.
    """
    visits, logged = [], len(server.log.read_text())

    def opened(link="", size=(1366, 768), own_tab=False, **context):
        context = {"locale": "en-GB", "permissions": ["clipboard-read", "clipboard-write"], **context}
        idle = None if own_tab else idle_tabs[repr(sorted(context.items()))]
        page = idle.pop() if idle else browser.new_context(**context).new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.set_default_timeout(PATIENCE_S * 1000)
        visits.append((reader := Reader(page), idle))
        return reader.open(link if link.startswith(("http", "file:")) else f"{server.url}#{link}")

    yield opened
    for reader, idle in visits:
        reader.leave()
        if idle is None or reader.page.is_closed():
            reader.page.context.close()
        else:
            _wipe(reader.page, server)
            idle.append(reader.page)
    own = ("http://127.0.0.1:", "data:", "blob:", "file:")
    assert [error for reader, _ in visits for error in reader.errors] == []
    assert [url for reader, _ in visits for url in reader.requests if not url.startswith(own)] == []
    assert "Traceback" not in server.log.read_text()[logged:]
