"""The page's callback over HTTP on loopback: against an empty one, and cached against uncached."""

import json
import time
from http.client import HTTPConnection
from statistics import median

import brotli

from tests.benchmarks.bare import bare_server
from tests.benchmarks.figure import Figure
from tests.servers import served

PATH = "/_dash-update-component"
HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "br"}


def call_body(**request):
    source = {"id": "page-request", "property": "data", "value": json.dumps(request)}
    output = {"id": "page-reply", "property": "data"}
    return json.dumps(
        {
            "output": "page-reply.data",
            "outputs": output,
            "inputs": [source],
            "changedPropIds": ["page-request.data"],
        }
    )


def reply_in(content):
    text = content if content.startswith(b'{"') else brotli.decompress(content)
    return json.loads(json.loads(text)["response"]["page-reply"]["data"])


def call(connection, **request):
    """Milliseconds until the whole answer is there, and the answer as it was sent."""
    body, start = call_body(**request).encode(), time.perf_counter()
    connection.request("POST", PATH, body, HEADERS)
    content = connection.getresponse().read()
    return 1000 * (time.perf_counter() - start), content


def with_length(metres):
    """A new train, so that no curve and no result is known."""
    return [{"do": "set", "name": "train.length_m", "value": str(metres)}]


def compare_figures(own):
    with bare_server() as bare:
        empty = HTTPConnection("127.0.0.1", bare.port)
        pairs = [(call(own, actions=with_length(400 + n)), call(empty)) for n in range(220)][20:]
    times, baselines = ([each[0] for each in column] for column in zip(*pairs, strict=True))
    yield Figure("the Compare callback, uncached", median(times), median(baselines), "ms", 15)
    yield Figure("its answer, compressed", max(len(pair[0][1]) for pair in pairs) / 1000, None, "kB", 40)


def finished_ms(connection, link, metres):
    """All requests until a slow study has ended."""
    total, known = 0.0, []
    for attempt in range(1000):
        took, content = call(connection, link=link, actions=with_length(metres), attempt=attempt, known=known)
        total, reply = total + took, reply_in(content)
        known = list(reply["parcels"])
        if not reply["again"]:
            return total
    raise AssertionError("the study did not end")


CACHED = {
    "a run": "example=run-fig1",
    "the gain and risk study": "example=risk",
    "the level crossing study": "example=level-crossing",
    "the headway study": "example=run-permitted&view=studies&study=headway",
}


def figures():
    with served() as running:
        own = HTTPConnection("127.0.0.1", running.port)
        yield from compare_figures(own)
        for name, link in CACHED.items():
            first, again = (
                median(finished_ms(own, link, metres) for metres in (300, 310, 320)) for _ in range(2)
            )
            yield Figure(f"{name}: uncached, against cached", first, again, "ms", 10, "at least")
