"""The production server: gunicorn, or waitress where gunicorn cannot run."""

import logging
import os
import signal
import socket
import struct
import sys
import threading
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any
from wsgiref.types import WSGIApplication

from webapp.settings import Settings

PATIENCE_S = 20
"""How long a silent client may hold a thread."""
MOST_BODY_BYTES = 20_000_000
"""A little more than any route takes, so that it is the route that names its limit."""
SWITCH_INTERVAL_S = 0.002
"""A short request waits this long for the interpreter, after each read and write, while a long one runs."""
CROWDED = 2
"""So many requests at once are more than a worker keeps up with."""
_BACKLOG = 2048


def listen(host: str, port: int) -> socket.socket:
    """Bound here, because the servers would retry a busy port and then fail with a log of their own."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    return socket.create_server((host, port), family=family, backlog=_BACKLOG)


def serve(app: WSGIApplication, listener: socket.socket, settings: Settings) -> None:
    """Until the process is interrupted or terminated."""
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    if find_spec("gunicorn") and find_spec("fcntl"):
        _with_gunicorn(app, listener, settings)
    else:
        import waitress

        waitress.serve(
            app,
            sockets=[listener],
            threads=settings.threads,
            connection_limit=500,
            max_request_body_size=MOST_BODY_BYTES,
            channel_timeout=PATIENCE_S,
        )


def _limit_waiting(listener: socket.socket) -> None:
    """gunicorn's threads wait for a client without end. Its connections inherit these options."""
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", PATIENCE_S, 0))
    # Their time running out is no fault of the server, so it gets no traceback.
    logging.getLogger("gunicorn.error").addFilter(
        lambda record: not (record.exc_info and isinstance(record.exc_info[1], BlockingIOError))
    )
    if hasattr(socket, "TCP_DEFER_ACCEPT"):
        # Browsers open spare connections and leave them idle; each would hold a thread for seconds.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_DEFER_ACCEPT, PATIENCE_S)


def _leave_at_once_on_interrupt(_worker: object) -> None:
    """A worker has nothing to save. Its orderly exit takes seconds, and waits for every computation."""
    for number in (signal.SIGINT, signal.SIGQUIT):
        signal.signal(number, lambda *_: os._exit(0))


def _balancing_hooks() -> dict[str, Callable[..., None]]:
    """A kept-alive connection stays with its worker, so one worker can fall behind while another idles.

    A crowded worker therefore closes connections; the least busy one is the first to accept them anew.
    """
    working: set[int] = set()

    def before(_worker: object, request: Any) -> None:
        if request.method == "POST" and len(working) >= CROWDED:
            request.force_close()
        working.add(threading.get_ident())

    def after(_worker: object, _request: object) -> None:
        working.discard(threading.get_ident())

    return {"pre_request": before, "post_request": after}


def _with_gunicorn(app: WSGIApplication, listener: socket.socket, settings: Settings) -> None:
    from gunicorn.app.base import BaseApplication

    _limit_waiting(listener)
    options = {
        "bind": f"fd://{listener.detach()}",
        "worker_class": "gthread",
        "workers": settings.workers,
        "threads": settings.threads,
        "keepalive": 75,  # longer than proxies keep an idle connection, so that they close it first
        "graceful_timeout": 5,
        "post_worker_init": _leave_at_once_on_interrupt,
        "loglevel": "warning",
        "control_socket_disable": True,
        **(_balancing_hooks() if settings.workers > 1 else {}),
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():  # older releases have no control socket
                self.cfg.set(name, options[name])

        def load(self) -> WSGIApplication:
            return app

    Server().run()
