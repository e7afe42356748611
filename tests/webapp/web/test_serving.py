"""The real command on real sockets."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest
from redis import Redis

from engine import compare
from tests.servers import COMMAND, PATIENCE_S, direct, eventually, redis_server, served
from tests.webapp.inputs import FIG3, OVERSIZED, document

RESULT = (200, compare(FIG3).model_dump(mode="json"))


def connect(server):
    return closing(HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE_S))


def post(server, body):
    with connect(server) as connection:
        connection.request("POST", "/api/v1/compare", body)
        response = connection.getresponse()
        return response.status, json.load(response)


def server_name(server):
    with connect(server) as connection:
        connection.request("GET", "/")
        return connection.getresponse().headers["Server"]


def workers(server):
    return set(map(int, re.findall(r"worker (\d+)\n", server.log.read_text())))


def command_after(code):
    return [
        sys.executable,
        "-c",
        f"import sys; {code}; from webapp.command import main; main()",
        "--no-browser",
    ]


@pytest.fixture(scope="module")
def server():
    telling = (
        "import os; os.register_at_fork(after_in_child=lambda: os.write(1, b'worker %d\\n' % os.getpid()))"
    )
    with served(command=command_after(telling), ETCS_WORKERS=2) as running:
        yield running


def test_gunicorn_serves(server):
    assert server_name(server) == "gunicorn"
    assert post(server, document()) == RESULT


def test_a_chunked_body_is_read_and_bounded(server):
    assert post(server, iter([document()])) == RESULT
    assert post(server, iter([OVERSIZED[: 10**7 + 1]]))[0] == 413


def test_a_body_announced_as_too_large_is_refused_before_it_is_sent(server):
    with connect(server) as connection:
        connection.request("POST", "/api/v1/compare", headers={"Content-Length": str(10**12)})
        assert connection.getresponse().status == 413


def test_killed_workers_are_replaced(server):
    killed = eventually(lambda: len(found := workers(server)) == 2 and found)
    for worker in killed:
        os.kill(worker, signal.SIGKILL)
    eventually(lambda: len(workers(server) - killed) == 2)
    assert post(server, document()) == RESULT


def test_a_busy_port_is_named(server):
    command = [COMMAND, "--no-browser", "--port", str(server.port)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)
    assert (done.returncode, done.stdout) == (2, "")
    assert (
        done.stderr == f"etcs-curves: --port: {server.port} is in use; stop what uses it, or choose another\n"
    )


def test_a_host_that_is_no_address():
    done = subprocess.run([COMMAND, "--host", "ü" * 99], capture_output=True, text=True, timeout=PATIENCE_S)
    assert done.returncode == 2
    assert done.stderr.startswith("etcs-curves: --host, --port: cannot listen on ü")


def test_it_opens_the_browser_stops_quietly_and_restarts_on_its_port(tmp_path):
    opened, browser = tmp_path / "opened", tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{opened}"\n')
    browser.chmod(0o755)
    with served(BROWSER=browser) as first:
        first.process.terminate()
        assert first.process.wait(PATIENCE_S) == 0
    with served(port=first.port, command=[COMMAND], BROWSER=browser, ETCS_PATH_PREFIX="a") as second:
        assert eventually(lambda: opened.exists() and opened.read_text()) == f"{first.url}a/\n"
        os.killpg(second.process.pid, signal.SIGINT)
        assert second.process.wait(PATIENCE_S) == 0
        assert second.log.read_text() == f"ETCS Curve Explorer is at {first.url}a/ (Ctrl+C stops it)\n"


def test_waitress_serves_where_gunicorn_is_missing():
    with served(command=command_after("sys.modules['gunicorn'] = None")) as server:
        assert server_name(server) == "waitress"
        assert post(server, document()) == RESULT
        # It reads a whole body before the app sees any of it.
        with connect(server) as connection:
            connection.request("POST", "/api/v1/compare", headers={"Content-Length": str(50 * 10**6)})
            assert connection.getresponse().status == 413


ENDLESS = (
    "from engine import budget, compare; from webapp.web import api; "
    "api.compare = lambda s: any(budget.check() for _ in iter(int, 1)) if s.title else compare(s)"
)


def test_heavy_work_leaves_threads_for_the_health_check_and_for_other_readers():
    command = command_after(f"{ENDLESS}; from webapp import workload; workload.RANK_BOUNDS_S = (0.01, 0.1)")
    with ThreadPoolExecutor() as pool, served(command=command, ETCS_THREADS=2) as server:
        heavy = [pool.submit(post, server, document(title=title)) for title in "aabc"]
        eventually(lambda: sum(each.done() for each in heavy) == 3)
        assert [each.result()[0] for each in heavy if each.done()] == [503] * 3
        assert json.load(direct.open(f"{server.url}healthz", timeout=PATIENCE_S))["status"] == "ok"
        assert post(server, document(state__speed_kmh=-1))[0] == 422
        assert not all(each.done() for each in heavy)


def test_silent_clients_do_not_keep_the_only_thread():
    impatient = command_after("from webapp.web import serving; serving.PATIENCE_S = 1")
    with served(command=impatient, ETCS_THREADS=1) as server, ExitStack() as stack:
        head = b"POST /api/v1/compare HTTP/1.1\r\nHost: localhost\r\n"
        for start in (head, head + b"Content-Length: 9\r\n\r\n{"):
            silent = stack.enter_context(socket.create_connection(("127.0.0.1", server.port), PATIENCE_S))
            silent.sendall(start)
        assert silent.recv(12) == b"HTTP/1.1 400"
        assert post(server, document()) == RESULT
        assert "Traceback" not in server.log.read_text()


def test_two_servers_share_results_through_redis_and_outlive_it():
    patient = command_after("from webapp import cache; cache.REDIS_PATIENCE_S = 30")
    with redis_server() as redis, ExitStack() as stack:
        servers = [stack.enter_context(served(command=patient, ETCS_REDIS_URL=redis.url)) for _ in range(2)]
        assert [post(server, document()) for server in servers] == [RESULT] * 2
        counts = Redis.from_url(redis.url).info("stats")
        assert (counts["keyspace_misses"], counts["keyspace_hits"]) == (1, 1)
        redis.process.kill()
        assert [post(server, document(title="new")) for server in servers] == [RESULT] * 2
