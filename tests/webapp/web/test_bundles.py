import gzip
import json

from flask_compress import flask_compress

from tests.benchmarks.callbacks import PATH, call_body
from webapp.web.bundles import plotly_address

GZIP = {"Accept-Encoding": "gzip"}


def test_a_library_is_compressed_once_and_may_be_kept_for_a_year(client, monkeypatch):
    first = client.get(plotly_address("/"), headers=GZIP)
    monkeypatch.setattr(flask_compress, "_compress_data", None)
    second = client.get(plotly_address("/").replace("m0.", "m1."), headers=GZIP)
    assert b"plotly.js" in gzip.decompress(second.data)[:100]
    assert first.cache_control.max_age == 365 * 24 * 3600


def test_no_reader_gets_an_answer_that_was_compressed_for_another(client):
    for number in (1, 2):
        answer = client.post(PATH, data=call_body(id=number), headers=GZIP, content_type="application/json")
        reply = json.loads(gzip.decompress(answer.data))["response"]["page-reply"]["data"]
        assert json.loads(reply)["id"] == number
