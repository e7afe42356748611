"""The command's files and streams."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine import InputError

STREAM = "-"
# C0 and C1, line separators, and what changes the direction of writing.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class Failure(Exception):
    """Bad input. Each argument is a line for the user."""


def printable(text: str) -> str:
    """With control characters spelled out, so that a file's text cannot steer the terminal."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def tell(line: str) -> None:
    """Print `line` on standard error."""
    print(f"etcs-curves: {printable(line)}", file=sys.stderr)


def show(text: str) -> None:
    """For a person, in the terminal's encoding."""
    encoding = sys.stdout.encoding
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def emit(document: str) -> None:
    """JSON or CSV, in UTF-8 whatever the terminal's encoding."""
    sys.stdout.buffer.write(document.encode())
    sys.stdout.buffer.flush()


def shown_name(name: str) -> str:
    """What a message calls the file `name`."""
    return "standard input" if name == STREAM else name


@contextmanager
def about(name: str) -> Iterator[None]:
    """Report what goes wrong within as a fault of the file `name`."""
    shown = shown_name(name)
    try:
        yield
    except InputError as error:
        raise Failure(*(f"{shown}: {problem}" for problem in error.problems)) from None
    except OSError as error:
        raise Failure(f"{shown}: {error.strerror}") from None


def read(name: str, most_bytes: int) -> bytes:
    """One byte more than `most_bytes` at most: enough for the reader of the format to refuse it."""
    if name == STREAM:
        return sys.stdin.buffer.read(most_bytes + 1)
    with open(name, "rb") as file:
        return file.read(most_bytes + 1)


def rewrite(name: str, document: str) -> None:
    """All at once, so that a full disk or an interruption leaves the old file."""
    path = Path(name).resolve()
    if not path.is_file() or not os.access(path, os.W_OK):
        raise Failure(f"{name}: is not a file that may be changed")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.write_text(document, encoding="utf-8")
        shutil.copymode(path, draft)
        draft.replace(path)
