"""The page's callback over HTTP on loopback, against an empty one."""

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


def call_body(channel="page", **request):
    source = {"id": f"{channel}-request", "property": "data", "value": json.dumps(request)}
    output = {"id": f"{channel}-reply", "property": "data"}
    return json.dumps(
        {
            "output": f"{channel}-reply.data",
            "outputs": output,
            "inputs": [source],
            "changedPropIds": [f"{channel}-request.data"],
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


def figures():
    with served() as running, bare_server() as bare:
        own, empty = (HTTPConnection("127.0.0.1", server.port) for server in (running, bare))
        pairs = [(call(own, actions=with_length(400 + n)), call(empty)) for n in range(220)][20:]
    times, baselines = ([each[0] for each in column] for column in zip(*pairs, strict=True))
    yield Figure("the Compare callback, uncached", median(times), median(baselines), "ms", 15)
    yield Figure("its answer, compressed", max(len(pair[0][1]) for pair in pairs) / 1000, None, "kB", 40)
