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


@pytest.fixture
def visit(browser, server):
    """Opens a link, or the part of one after `#`, in a browser that has never seen the page."""
    readers, logged = [], len(server.log.read_text())

    def opened(link="", size=(1366, 768), **context):
        context = {"locale": "en-GB", "permissions": ["clipboard-read", "clipboard-write"], **context}
        page = browser.new_context(viewport={"width": size[0], "height": size[1]}, **context).new_page()
        page.set_default_timeout(PATIENCE_S * 1000)
        readers.append(Reader(page))
        return readers[-1].open(link if link.startswith(("http", "file:")) else f"{server.url}#{link}")

    yield opened
    for reader in readers:
        reader.page.context.close()
    assert [error for reader in readers for error in reader.errors] == []
    elsewhere = [
        url
        for r in readers
        for url in r.requests
        if not url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:"))
    ]
    assert elsewhere == []
    assert "Traceback" not in server.log.read_text()[logged:]
