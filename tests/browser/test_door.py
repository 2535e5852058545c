"""A public lab: several processes, a health check and a password."""

import json
import shutil
import subprocess
import time
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

import psutil
import pytest

import elastica as el
from dashboard.cli import main
from dashboard.hosts import door
from tests.browser.driver import PATIENCE, Server, Visitor

PASSWORD = "bent wïre"
SOCKET = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
SOCKET |= {"Sec-WebSocket-Key": "A" * 22 + "==", "Sec-WebSocket-Protocol": "bokeh, x"}


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locked")
    (folder / "password").write_bytes(f"{PASSWORD}\r\n".encode("utf-8-sig"))
    options = "--address", "127.0.0.1", "--processes", "2", "--password-file", str(folder / "password")
    with Server(folder / "log", *options) as server:
        yield server
        family = psutil.Process(server.process.pid).children(recursive=True)
    alive = psutil.wait_procs(family, 10)[1]
    assert not [one for one in alive if one.status() != psutil.STATUS_ZOMBIE]
    assert "Traceback" not in server.log


def ask(server, path, password=None, **headers):
    connection = HTTPConnection(f"127.0.0.1:{urlsplit(server.url).port}", timeout=PATIENCE)
    body = password and urlencode({"password": password})
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    connection.request("POST" if body else "GET", path, body, {**form, **headers})
    response = connection.getresponse()
    response.body = response.read()
    connection.close()
    return response


def test_only_the_health_check_is_open(locked):
    assert json.loads(ask(locked, "/health").body) == {"status": "ok", "version": el.__version__}
    for path in ("/", "/static/js/bokeh.min.js", "/autoload.js", "/metadata"):
        assert ask(locked, path).status == 401
    assert ask(locked, "/ws", **SOCKET).status == 401
    name = ask(locked, "/", PASSWORD).getheader("Set-Cookie").partition("=")[0]
    assert ask(locked, "/", Cookie=f"{name}=in").status == 401


def test_a_long_link_survives_a_wrong_and_a_right_password(locked, browser):
    visitor = Visitor(browser, f"{locked.url}?v=1&volume=1.25&n=24&x={'a' * 7000}", wait=False, phone=True)
    for typed in ("straight", f"{PASSWORD} "):
        visitor.page.get_by_label("Password").fill(typed)
        visitor.page.get_by_role("button").click()
        if typed == "straight":
            visitor.page.get_by_text("not the password").wait_for()
    visitor.settle()
    visitor.assert_tube_follows(el.solve(3.141592653589793, 1.25, 24).curve.vertices)
    assert not visitor.foreign
    visitor.close()


def test_another_sites_page_may_not_open_the_websocket(locked):
    cookie = ask(locked, "/", PASSWORD).getheader("Set-Cookie").partition(";")[0]
    assert ask(locked, "/ws", Cookie=cookie, Origin="http://localhost:1", **SOCKET).status == 403


def test_a_proxy_that_spoke_plain_http_gets_no_form_and_no_cookie(locked):
    plain, secure = ({"X-Forwarded-Proto": scheme} for scheme in ("http", "https"))
    assert b"<input" not in ask(locked, "/", **plain).body
    refused = ask(locked, "/", PASSWORD, **plain)
    assert (refused.status, refused.getheader("Set-Cookie")) == (403, None)
    assert "Secure" in ask(locked, "/", PASSWORD, **secure).getheader("Set-Cookie")


def test_guessing_is_cut_short_for_the_guesser_alone(locked):
    guesser, other = ({"X-Forwarded-Proto": "https", "X-Forwarded-For": f"192.0.2.{k}"} for k in (1, 2))
    answers = [ask(locked, "/", f"guess {k}", **guesser).status for k in range(2 * door.MOST_WRONG_TRIES + 1)]
    assert answers[0] == 401 and 429 in answers
    assert ask(locked, "/", PASSWORD, **other).status == 303


def test_a_process_that_dies_is_replaced(locked):
    def servers():
        children = psutil.Process(locked.process.pid).children()
        return {one for one in children if one.status() != psutil.STATUS_ZOMBIE and one.children()}

    first, second = before = servers()
    first.kill()
    deadline = time.monotonic() + PATIENCE
    while not servers() - before:
        assert time.monotonic() < deadline
        time.sleep(0.2)
    assert second in servers() and len(servers()) == 2 and ask(locked, "/health").status == 200


@pytest.mark.parametrize(
    ("peer", "protocol", "headers", "is_confidential"),
    [
        ("127.0.0.1", "http", {}, True),
        ("192.0.2.1", "https", {}, True),
        ("192.0.2.1", "http", {}, False),
        ("192.0.2.1", "http", {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}, False),
        ("127.0.0.1", "http", {"X-Forwarded-For": "192.0.2.1"}, False),
        ("127.0.0.1", "http", {"Host": "192.0.2.9"}, False),
        ("127.0.0.1", "http", {"Origin": "http://192.0.2.9"}, False),
        ("127.0.0.1", "http", {"X-Forwarded-Proto": "http, https"}, False),
        ("127.0.0.1", "http", {"Forwarded": "for=192.0.2.1;proto=https", "Host": "192.0.2.9"}, True),
    ],
)
def test_which_requests_may_carry_a_password(peer, protocol, headers, is_confidential):
    host = headers.get("Host", "localhost:5006")
    request = SimpleNamespace(headers=headers, host=host, remote_ip=peer, protocol=protocol)
    assert door.is_confidential(request) == is_confidential


@pytest.mark.parametrize(
    ("options", "password", "cause"),
    [
        (["--lan"], "a", "plain text"),
        (["--address", "0.0.0.0"], "a", "plain text"),
        (["--public-url", "http://192.0.2.9/"], "a", "https://"),
        ([], " ", "empty"),
        ([], "", "empty"),
        (["--processes", "0"], "a", "--processes"),
        (["--certificate", __file__], "a", "PEM"),
    ],
)
def test_an_unsafe_or_broken_setting_stops_the_start(options, password, cause, monkeypatch, capsys):
    monkeypatch.setenv("ELASTICA_LAB_PASSWORD", password)
    assert main(["--no-browser", "--port", "0", *options]) == 1
    assert cause in capsys.readouterr().err


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_with_a_certificate_it_speaks_https(tmp_path, browser):
    pem, key = str(tmp_path / "lab.pem"), str(tmp_path / "lab.key")
    request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "1", "-subj", "/CN=localhost"]
    subprocess.run(["openssl", *request, "-keyout", key, "-out", pem], check=True, capture_output=True)
    (tmp_path / "password").write_text(PASSWORD, encoding="utf-8")
    options = "--certificate", pem, "--key", key, "--password-file", str(tmp_path / "password")
    with Server(tmp_path / "log", *options) as own:
        visitor = Visitor(browser, own.url, wait=False, ignore_https_errors=True)
        visitor.page.get_by_label("Password").fill(PASSWORD)
        visitor.page.keyboard.press("Enter")
        visitor.settle()
        assert own.url.startswith("https://") and visitor.context.cookies()[0]["secure"]
        visitor.close()
