"""What the page remembers besides the link: open sections and dialog, refused edits, messages."""

from typing import Annotated

from pydantic import Field

from engine.scenario import GammaBrakes, LambdaBrakes, Part

Name = Annotated[str, Field(max_length=100)]
MOST_DRAFTS = 12
MOST_NOTICES = 20
MOST_IMPORT_CHOICES = 100
LONGEST_DRAFT = 2000
ROWS_PER_PAGE = 10


class UiState(Part):
    """The browser keeps it and sends it with each request."""

    open: Annotated[tuple[Name, ...], Field(max_length=20, fail_fast=True)] = ("proposal",)
    pages: dict[Name, Annotated[int, Field(ge=0, le=100_000)]] = Field(default_factory=dict, max_length=20)
    dialog: Name = ""
    """share, export, story, or what to import, such as a table's path."""
    import_choices: dict[Name, Annotated[str, Field(max_length=LONGEST_DRAFT)]] | None = Field(
        default=None, max_length=MOST_IMPORT_CHOICES
    )
    """The reader's answers about the file that the browser holds; None while it holds none."""
    drafts: dict[Name, Annotated[str, Field(max_length=LONGEST_DRAFT)] | bool] = Field(
        default_factory=dict, max_length=MOST_DRAFTS
    )
    """What was typed but refused. It stays in its field, and is tried again with each further edit."""
    other_brakes: Annotated[LambdaBrakes | GammaBrakes, Field(discriminator="kind")] | None = None
    """The brakes from before the brake model was switched; switching back restores them."""
    notices: Annotated[
        tuple[Annotated[str, Field(max_length=2000)], ...], Field(max_length=MOST_NOTICES, fail_fast=True)
    ] = ()

    def but(self, **changes: object) -> "UiState":
        return UiState.checked({**dict(self), **changes})
