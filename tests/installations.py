"""Installs the product outside the checkout in each way that the manual gives, and tries it.

Run it as `python -m tests.installations`. It needs the package index, so it is not among the tests.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from collections import defaultdict
from pathlib import Path

from tests.servers import PATIENCE_S, direct, environment, served
from webapp.examples import EXAMPLES

CHECKOUT = Path(__file__).resolve().parent.parent


def run(command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout


def fetch(url, data=None):
    with direct.open(url, data, timeout=PATIENCE_S) as response:
        return response.read()


def new_environment(folder):
    """The PATH of an empty virtual environment, with nothing of this one's."""
    run([sys.executable, "-m", "venv", folder / "venv"])
    return f"{folder}/venv/bin:/usr/bin:/bin"


def draw(url, request):
    """The reply to one of the page's requests, through Dash's callback route."""
    call = {
        "output": "page-reply.data",
        "outputs": {"id": "page-reply", "property": "data"},
        "inputs": [{"id": "page-request", "property": "data", "value": json.dumps(request)}],
    }
    message = urllib.request.Request(
        url + "_dash-update-component", headers={"Content-Type": "application/json"}
    )
    return json.loads(json.loads(fetch(message, json.dumps(call).encode()))["response"]["page-reply"]["data"])


def try_out(server, folder):
    (packages,) = folder.glob("venv/lib/python*/site-packages")
    shipped = run(["git", "ls-files", "engine", "webapp", "static"], cwd=CHECKOUT, text=True).splitlines()
    assert not [name for name in shipped if not (packages / name).is_file()]

    page, origin = fetch(server.url).decode(), server.url.rstrip("/")
    for path in re.findall(r'(?:src|href)="([^"]+)"', page):
        assert fetch(origin + path), path
    static = re.search(r'href="([^"]+)/css/', page)[1]
    for name in shipped:
        if name.startswith("static/"):
            assert fetch(origin + static + name.removeprefix("static")) == (packages / name).read_bytes(), (
                name
            )

    for name in EXAMPLES:
        reply = draw(server.url, {"link": f"example={name}&lang=de"})
        assert reply["tree"], name
        assert reply["link"].startswith("s="), name
    scenario = run([folder / "venv/bin/etcs-curves", "example", "paper-fig3"], cwd=folder)
    assert round(json.loads(fetch(f"{server.url}api/v1/compare", scenario))["gains"]["I"]["gain_m"]) == 991


def with_pip(folder, requirement):
    path = new_environment(folder)
    run(
        ["pip", "install", "--disable-pip-version-check", requirement], cwd=folder, env=environment(PATH=path)
    )
    with served(command=["etcs-curves", "--no-browser"], PATH=path) as server:
        try_out(server, folder)


def from_a_wheel(folder):
    run([sys.executable, "-m", "build", "--outdir", folder, CHECKOUT], stderr=subprocess.STDOUT)
    with_pip(folder, *folder.glob("*.whl"))


def from_a_git_url(folder):
    with_pip(folder, f"git+{CHECKOUT.as_uri()}")


def as_the_dockerfile_does(folder):
    """Its COPY, RUN, CMD and HEALTHCHECK, on a free port. The base image and USER need a Docker engine."""
    steps = defaultdict(list)
    for word, rest in re.findall(
        r"(?m)^([A-Z]+) (.*)", (CHECKOUT / "Dockerfile").read_text().replace("\\\n", "")
    ):
        steps[word].append(rest)
    path, workdir = new_environment(folder), folder / "app"
    workdir.mkdir()
    admitted = (CHECKOUT / ".dockerignore").read_text().split()
    for *sources, target in map(str.split, steps["COPY"]):
        for source in sources:
            assert f"!{source}" in admitted, source
            (shutil.copytree if (CHECKOUT / source).is_dir() else shutil.copy)(
                CHECKOUT / source, workdir / target
            )
    for line in steps["RUN"]:
        run(line, shell=True, cwd=workdir, env=environment(PATH=path))
    (start,), (health,), (port,) = steps["CMD"], steps["HEALTHCHECK"], steps["EXPOSE"]
    assert port in json.loads(start)
    with served(command=json.loads(start), PATH=path) as server:
        check = json.loads(health.partition(" CMD ")[2].replace(port, str(server.port)))
        run(check, env=environment(PATH=path))
        try_out(server, folder)
    assert subprocess.run(check, env=environment(PATH=path), capture_output=True).returncode == 1


if __name__ == "__main__":
    for way in (from_a_wheel, from_a_git_url, as_the_dockerfile_does):
        with tempfile.TemporaryDirectory() as name:
            way(Path(name))
        print(
            f"Installed {way.__name__.replace('_', ' ')}: serves the page, its files and its examples",
            flush=True,
        )
