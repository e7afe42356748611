"""What the browser sends: all that the page depends on, since the server keeps nothing."""

from typing import Annotated

from pydantic import Field
from pydantic_core import from_json

from engine.scenario import Part, refusal
from webapp.state.actions import Action
from webapp.state.importing import Upload
from webapp.state.sliders import Axes
from webapp.state.ui_state import UiState

MOST_BRACKETS = 100_000
"""Pasted text may hold some; millions would parse to many times their size."""
Short = Annotated[str, Field(max_length=100)]
Pixels = Annotated[int, Field(ge=0, le=100_000)]


class Request(Part):
    """One request of either channel."""

    id: Annotated[int, Field(ge=0, le=2**50)] = 0
    link: str = ""
    """The part of the URL after `#`."""
    actions: Annotated[tuple[Action, ...], Field(max_length=30, fail_fast=True)] = ()
    """All since the last reply, in order."""
    ui: UiState = UiState()
    upload: Upload | None = None
    """The file that is being opened or imported."""
    languages: Annotated[tuple[Short, ...], Field(max_length=10, fail_fast=True)] = ()
    address: Annotated[str, Field(max_length=500)] = ""
    width: Pixels = 1366
    height: Pixels = 768
    known: Annotated[tuple[Short, ...], Field(max_length=100, fail_fast=True)] = ()
    """The attachments that the browser holds."""
    attempt: Annotated[int, Field(ge=0, le=1000)] = 0
    """How often it has asked for the rest of a slow study."""
    slider: Short = ""
    """In a request for frames, the slider that is about to be dragged."""
    axes: Axes | None = None
    """If that is the "train", what its chart shows."""


def read_request(text: str) -> Request:
    """The request that the JSON `text` holds; else `InputError`."""
    if text.count("[") + text.count("{") > MOST_BRACKETS:
        raise refusal("", "the document is nested too deeply")
    try:
        data = from_json(text, cache_strings=False)
    except ValueError:
        raise refusal("request", "is not valid") from None
    return Request.checked(data)
