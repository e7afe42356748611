"""The Share dialog: the link, its QR code, and who can open it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from ipaddress import ip_address
from urllib.parse import urlsplit

import segno

from webapp.formats.tokens import PRACTICAL_LINK
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.nodes import Node, el

MOST_IN_A_CODE = 2000
"""Characters. A denser QR code can no longer be read from a screen."""


def shared_url(page: Page, **changes: object) -> str:
    """A listener gets the page itself, not the presenter's full screen."""
    return replace(page, link=page.link.with_options(present=False, **changes)).url


def qr_code(url: str) -> str | None:
    """As a data URI."""
    if len(url.encode()) > MOST_IN_A_CODE:
        return None
    return segno.make_qr(url, error="l").svg_data_uri(scale=4, light="#fff")


def is_loopback(address: str) -> bool:
    """Whether the URL `address` means the computer of whoever opens it."""
    with suppress(ValueError):
        host = urlsplit(address).hostname or ""
        if host == "localhost" or host.endswith(".localhost"):
            return True
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    return False


def share_dialog(page: Page) -> Iterator[Node]:
    """The dialog's content."""
    t, url = page.t, shared_url(page)
    yield el("p.url", url, id="share-url", tabIndex="0")
    yield el(
        "div.buttons",
        button(t("Copy the link"), None, ".primary", data_local="copy"),
        el(
            "span.copied",
            role="status",
            data_done=t("Copied."),
            data_failed=t("Select the link and copy it."),
        ),
    )
    if len(url) > PRACTICAL_LINK:
        text = t(
            "This link has {count} characters. Mail and chat programs may cut it off; send the file instead.",
            count=t.number(len(url)),
        )
        story = button(t("Save the story"), action("export", name="story")) if page.options.story else None
        yield el(
            "div.warning",
            el("p", text),
            el("div.buttons", button(t("Save the scenario"), action("export", name="scenario")), story),
        )
    whole = qr_code(url)
    code = whole or qr_code(shared_url(page, story=None, step=None))
    if code:
        yield el("img.qr", src=code, alt=t("QR code of the link"), id="qr-code")
    if not whole:
        yield el(
            "p.remark",
            t("The code opens this page without the story, which is too long for it.")
            if code
            else t("The link is too long for a QR code."),
        )
    if is_loopback(page.address):
        yield el(
            "div.warning",
            el(
                "p",
                t(
                    "Others cannot open this link: its address means this computer. To serve the room, "
                    "start the app with"
                ),
            ),
            el("code", "etcs-curves --host 0.0.0.0"),
            el(
                "p",
                t("Links then use its address in the network. To choose another, set ETCS_PUBLIC_URL."),
            ),
            id="loopback",
        )
