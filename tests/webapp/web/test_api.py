"""The routes for programs, and the path prefix."""

import gzip
import re

import pytest

from engine import compare
from tests.webapp.inputs import FIG3, OVERSIZED, bad_documents, document
from tests.webapp.test_workload import endless
from webapp.release import VERSION
from webapp.settings import Settings
from webapp.web import api
from webapp.web.app import create_app

COMPARE = "/api/v1/compare"


@pytest.mark.parametrize("kind", ["application/json", "application/x-www-form-urlencoded", None])
def test_the_result_is_the_engines_whatever_the_content_type(client, kind):
    response = client.post(COMPARE, data=document(), content_type=kind)
    assert (response.status_code, response.json) == (200, compare(FIG3).model_dump(mode="json"))


def test_a_scenario_is_computed_once(client, monkeypatch):
    computed = []
    monkeypatch.setattr(api, "compare", lambda scenario: computed.append(scenario) or compare(scenario))
    data = document(state__speed_kmh=77.7)
    assert client.post(COMPARE, data=data).json == client.post(COMPARE, data=b"\n" + data).json
    assert len(computed) == 1


def test_work_beyond_the_budget_is_refused(monkeypatch):
    monkeypatch.setattr(api, "compare", endless)
    response = create_app(Settings(budget_s=0.01)).test_client().post(COMPARE, data=document())
    assert response.status_code == 422
    assert "more than the 0.01 s of computing" in response.json["errors"][0]["cause"]


@bad_documents
def test_a_bad_scenario_gets_422_with_field_and_cause(client, data, field, cause):
    response = client.post(COMPARE, data=data)
    (error,) = response.json["errors"]
    assert response.status_code == 422
    assert error["field"].startswith(field)
    assert cause in error["cause"]


def test_each_bad_field_is_listed(client):
    response = client.post(COMPARE, data=document(train__brakes__percentage=5, state__speed_kmh=-1))
    assert response.json["errors"] == [
        {"field": "train.brakes.percentage", "cause": "must be at least 30"},
        {"field": "state.speed_kmh", "cause": "must be at least 0"},
    ]


def test_an_oversized_body(client):
    response = client.post(COMPARE, data=OVERSIZED)
    assert response.status_code == 413
    assert response.json == {"errors": [{"field": "", "cause": "the body is larger than 10 MB"}]}


def test_a_compressed_body(client):
    response = client.post(COMPARE, data=gzip.compress(document()), headers={"Content-Encoding": "gzip"})
    assert response.status_code == 415
    assert "Content-Encoding" in response.json["errors"][0]["cause"]


@pytest.mark.parametrize("method", ["GET", "PUT", "DELETE"])
def test_other_methods(client, method):
    response = client.open(COMPARE, method=method)
    assert (response.status_code, response.mimetype) == (405, "application/json")
    assert "POST" in response.allow


def test_health(client):
    response = client.get("/healthz")
    assert (response.status_code, response.json) == (200, {"status": "ok", "version": VERSION})
    assert response.cache_control.no_store


def test_under_a_prefix_only_the_health_check_is_also_outside_it():
    client = create_app(Settings(path_prefix="tools/etcs-1.0")).test_client()
    root = "/tools/etcs-1.0/"
    files = re.findall(r'(?:src|href)="([^"]+)"', client.get(root).text)
    assert files
    assert all(path.startswith(root) for path in files)
    for path in (*files, f"{root}_dash-layout", f"{root}healthz", "/healthz"):
        assert client.get(path).status_code == 200, path
    assert client.post(f"{root}api/v1/compare", data=document()).status_code == 200
    assert client.post(f"{root}_dash-update-component", json={}).status_code == 400
    assert client.get(root.rstrip("/")).location.endswith(root)
    assert client.get("/").status_code == client.post(COMPARE, data=document()).status_code == 404
