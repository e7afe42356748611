"""Which address shared links get. The interfaces are stand-ins, and nothing connects to them."""

import json
import socket

import ifaddr
import pytest

from tests.benchmarks.callbacks import PATH, call_body, reply_in
from tests.webapp.page.asking import text_of
from webapp.command import main
from webapp.examples import EXAMPLES
from webapp.settings import Settings
from webapp.web import serving
from webapp.web.addresses import network_url

LAPTOP = {
    "lo": ["127.0.0.1", ("::1", 0, 0)],
    "docker0": ["172.17.0.1"],
    "VirtualBox Host-Only Ethernet Adapter": ["192.168.56.1"],
    "eth0": ["169.254.3.4", ("fe80::1", 0, 2)],
    "wlan0": [("2001:db8::7", 0, 0), "192.0.2.7"],
}


@pytest.fixture
def interfaces(monkeypatch):
    def have(*names):
        adapters = [ifaddr.Adapter(n, n, [ifaddr.IP(ip, 24, n) for ip in LAPTOP[n]]) for n in names or LAPTOP]
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)

    for name in ("connect", "connect_ex", "sendto"):
        monkeypatch.setattr(socket.socket, name, None)
    monkeypatch.setattr(socket, "getaddrinfo", None)
    have()
    return have


@pytest.mark.parametrize(
    ("host", "names", "url"),
    [
        ("0.0.0.0", (), "http://192.0.2.7:81/a/"),
        ("::", (), "http://[2001:db8::7]:81/a/"),
        ("0.0.0.0", ("lo", "docker0"), "http://172.17.0.1:81/a/"),
        ("0.0.0.0", ("lo", "eth0"), None),
        ("127.0.0.1", (), None),
    ],
)
def test_the_address_is_that_of_a_real_interface(interfaces, host, names, url):
    interfaces(*names)
    assert network_url(Settings(path_prefix="a"), host, 81) == url
    assert network_url(Settings(find_address=False), host, 81) is None


def test_the_command_shares_that_address_with_a_reader_at_this_machine(
    interfaces, monkeypatch, capsys, tmp_path
):
    apps = []
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://192.0.2.7:{listener.getsockname()[1]}/"
        monkeypatch.setattr(serving, "listen", lambda *_: listener)
        monkeypatch.setattr(serving, "serve", lambda app, *_: apps.append(app))
        assert main(["--host", "0.0.0.0", "--no-browser"]) == 0
    assert f"Shared links lead to {url}" in capsys.readouterr().out
    for address, shared in {"http://localhost:1/": url, "http://pc.example/": "http://pc.example/"}.items():
        body = call_body(address=address, ui={"dialog": "share"})
        reply = reply_in(apps[0].test_client().post(PATH, json=json.loads(body)).data)
        assert text_of(reply, "share-url").startswith(f"{shared}#s=")
        assert "Others cannot open" not in text_of(reply, "dialog")

    (tmp_path / "a.json").write_text(EXAMPLES["risk"].scenario.model_dump_json())
    assert main(["--host", "0.0.0.0", "link", str(tmp_path / "a.json")]) == 0
    assert capsys.readouterr().out.startswith("http://192.0.2.7:8050/#s=")
