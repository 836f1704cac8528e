"""Who gets an answer from a dashboard that these tests start on loopback."""

import socket
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import optimizer
from tests.dashboards import plank

PASSWORD = "Träger 9 m"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
FILES = (
    "/style.css",
    "/static/js/bokeh.min.js",
    *(f"/download/{it}?result=plank.zarr" for it in ("csv", "report", "study")),
)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    study = optimizer.Study(model=plank.PLANK, title="Private", **plank.GRID)
    return optimizer.run(study, tmp_path_factory.mktemp("gate") / "plank.zarr").path


@pytest.fixture(scope="module")
def locked(serve, result):
    return serve(result, password=PASSWORD)


def get(server, path, **headers):
    connection = HTTPConnection(urlsplit(server.url).netloc)
    try:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def test_without_the_password_nothing_answers_but_the_login(locked):
    for cookie in ("", f"verbund-{urlsplit(locked.url).port}=guess"):
        assert [get(locked, path, Cookie=cookie)[0] for path in FILES] == [401] * len(FILES)
        assert get(locked, "/ws", Cookie=cookie, **UPGRADE)[0] == 401
        _, page = get(locked, "/?result=plank.zarr", Cookie=cookie)
        assert 'type="password"' in page
        assert "Private" not in page


def test_the_password_leads_on_to_the_link_that_was_asked_for(locked, visitor):
    page = visitor()
    page.goto(f"{locked.url}?result=plank.zarr&set.span=3&set.depth=2&set.timber=pine")
    page.get_by_label("Password").fill("wrong")
    page.get_by_role("button").click()
    expect(page.get_by_role("alert")).to_have_text("That is not the password.")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button").click()
    expect(page.locator(".design .vb-verdict")).to_contain_text("at 2.250")
    expect(page.get_by_role("status")).to_contain_text("Stored designs only")
    assert [page.request.get(locked.url + path[1:]).status for path in FILES] == [200] * len(FILES)


def test_on_loopback_only_its_own_name_and_pages_are_answered(serve, result):
    server = serve(result)
    assert server.url.startswith("http://127.0.0.1:")
    status, page = get(server, "/")
    assert (status, "Private" in page) == (200, True)
    assert {get(server, path, Host="other.invalid")[0] for path in ("/", *FILES)} == {403}
    assert get(server, "/ws", Origin="http://other.invalid", **UPGRADE)[0] == 403
    assert {get(server, path)[0] for path in ("/autoload.js", "/metadata", "/plank.zarr/zarr.json")} == {404}
    assert get(server, "/download/csv?result=../plank.zarr") == (
        400,
        "there is no result '../plank.zarr' in this folder.",
    )


def test_a_port_that_is_taken_is_an_error_with_its_cure(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        command = [
            sys.executable,
            "-m",
            "optimizer",
            "dashboard",
            tmp_path,
            "--no-browser",
            "--port",
            str(port),
        ]
        ran = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert ran.returncode == 2
    assert ran.stderr.startswith(f"error: port {port} is taken")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["missing"], "does not exist"), (["empty.zarr"], "damaged"), (["--model", "slab"], "FILE.py:NAME")],
)
def test_a_wrong_request_ends_before_anything_is_served(verbund, tmp_path, arguments, words):
    (tmp_path / "empty.zarr").mkdir()
    ran = verbund("dashboard", *arguments, "--no-browser", "--port", "0")
    assert ran.code == 2
    assert words in ran.err
