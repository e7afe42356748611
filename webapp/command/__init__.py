"""The `etcs-curves` command. docs/interfaces.md describes it."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence

from webapp.command import importing, jobs, replaying
from webapp.command.terminal import Failure, tell
from webapp.examples import EXAMPLES, FIRST
from webapp.release import NAME, VERSION

_SCENARIO = "a scenario file, or - for standard input"


def _port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) < 2**16):
        raise ArgumentTypeError("must be a whole number from 0 to 65535")
    return int(text)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="etcs-curves",
        description=f"{NAME}: the current and a proposed ETCS braking model, side by side. "
        "Without a command, it serves the page and opens it.",
        epilog="Settings, from the environment: ETCS_WORKERS, ETCS_THREADS, ETCS_CACHE_ENTRIES, "
        "ETCS_BUDGET_S, ETCS_REDIS_URL, ETCS_PUBLIC_URL, ETCS_FIND_ADDRESS, ETCS_PATH_PREFIX.",
        allow_abbrev=False,
    )
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
    parser.add_argument("--port", default=8050, type=_port, help="the port (%(default)s); 0 takes a free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open the page")
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    parser.set_defaults(job=jobs.serve)
    commands = parser.add_subparsers(title="commands", metavar="[COMMAND]")

    def command(name: str, job: jobs.Job, purpose: str) -> ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(job=job)
        return added

    example = command("example", jobs.example, "print an example as a scenario file to start from")
    example.add_argument(
        "name", metavar="NAME", nargs="?", default=FIRST, choices=EXAMPLES, help="%(choices)s (%(default)s)"
    )
    compare = command("compare", jobs.compare, "print both models' limits for a scenario")
    compare.add_argument("file", metavar="FILE", help=_SCENARIO)
    compare.add_argument("--json", action="store_true", help="print the whole result as JSON")
    curves = command("curves", jobs.curves, "print each limit's position by speed, for both models, as CSV")
    curves.add_argument("file", metavar="FILE", help=_SCENARIO)
    link = command("link", jobs.link, "print a link that opens a scenario")
    link.add_argument("file", metavar="FILE", help=_SCENARIO)
    importing.add_arguments(
        command(
            "import", importing.run, "bring tables, a line, a train or national values into a scenario file"
        )
    )
    replaying.add_arguments(command("replay", replaying.run, "replay recorded runs under both models"))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with `arguments`, or with the process's own, and return its exit status."""
    given = _parser().parse_args(arguments)
    try:
        given.job(given)
    except Failure as failure:
        for line in failure.args:
            tell(line)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has left. Python would otherwise complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return 0
