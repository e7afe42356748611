"""Real servers on loopback, for the tests and the benchmarks."""

import os
import re
import signal
import socket
import subprocess
import sysconfig
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

COMMAND = str(Path(sysconfig.get_path("scripts"), "etcs-curves"))
PATIENCE_S = 60
"""Only there to end a test that hangs."""

direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Served(NamedTuple):
    url: str
    """For the app, the page's address with its closing slash."""
    port: int
    process: subprocess.Popen
    log: Path


def environment(**env):
    """This process's environment without its own settings, and with `env`."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("ETCS_")}
    return kept | {name: str(value) for name, value in env.items()}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(condition):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


@contextmanager
def _running(command, env):
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("wb") as file:
            process = subprocess.Popen(
                command, env=env, cwd=folder, stdout=file, stderr=file, start_new_session=True
            )

        def ready(condition):
            eventually(lambda: process.poll() is not None or condition())
            assert process.poll() is None, log.read_text()

        try:
            yield process, log, ready
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _refuses(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


@contextmanager
def served(*, port=0, command=(COMMAND, "--no-browser"), **env):
    """The real command with one worker, unless `env` says otherwise: `served(ETCS_WORKERS=2)`.

    To restart a server, leave the block and enter another with `port=` the first one's.
    """
    env = environment(**{"ETCS_WORKERS": 1, "ETCS_BUDGET_S": 10 * PATIENCE_S, **env})
    with _running([*command, "--port", str(port)], env) as (process, log, ready):
        address = re.compile(r"is at (http://127\.0\.0\.1:(\d+)/\S*) ")
        ready(lambda: address.search(log.read_text()))
        url, port = address.search(log.read_text()).groups()
        direct.open(f"{url}healthz", timeout=PATIENCE_S).close()
        yield Served(url, int(port), process, log)
    eventually(lambda: _refuses(int(port)))  # the workers die a moment after their parent


@contextmanager
def redis_server(*, port=None):
    port = port or free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with _running(command, environment()) as (process, log, ready):
        ready(lambda: "Ready to accept" in log.read_text())
        yield Served(f"redis://127.0.0.1:{port}/0", port, process, log)
