import json
import signal
import socket
import subprocess
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest

from tabx.options import Options, PageRanges
from tabx.review.folder import doubtful_items
from tests.plans import stock_plan
from tests.reports import STOCK, report
from tests.runs import DEADLINE_S, put

HEADER_OFF = {"action": "set-header", "page": 1, "version": 0, "line": 0}


def fetch(address, path="", content=None, *, whole_path=None, **headers):
    parts = urlsplit(address)
    connection = HTTPConnection(parts.netloc, timeout=DEADLINE_S)
    body = content if content is None or isinstance(content, bytes) else json.dumps(content)
    connection.request("GET" if body is None else "POST", whole_path or parts.path + path, body, headers)
    response = connection.getresponse()
    return response.status, response.read()


@pytest.fixture
def address(misread, serve):
    misread(stock_plan())
    return serve(put("a.pdf", report(STOCK)))


def test_only_its_own_address_is_answered(address):
    assert fetch(address)[0] == fetch(address, "api/0/start", Origin=address.rsplit("/", 2)[0])[0] == 200
    for path in ("/", "/api/0/start", "/review.js", f"/{'x' * 32}/api/0/start", urlsplit(address).path[:-2] + "/"):
        assert fetch(address, whole_path=path)[0] == 403
    for headers in (
        {"Host": "example.org"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://example.org"},
        {"Origin": "null"},
    ):
        assert fetch(address, "api/0/change", HEADER_OFF, **headers)[0] == 403
    assert not Path("a.pdf.corrections.json").exists()


def test_it_serves_and_writes_no_file_but_its_own(address):
    for path in ("a.pdf", "../a.pdf", "..%2Fserver.py", "static/review.js"):
        assert fetch(address, path)[0] == 404
    Path("notes.json").write_text("mine")
    for name in ("../up", "notes.json", ""):
        assert fetch(address, "api/0/template", {"name": name, "tables": ["p001-t1"], "replace": True})[0] == 422
    assert Path("notes.json").read_text() == "mine" and not Path("../up.json").exists()


def test_a_request_that_makes_no_sense_gets_a_reason_and_changes_nothing(address):
    wrong = [{"action": "fly"}, {"piece": 3}, {"page": 2}, {"version": 5}, {"block": [0, 0, 9, 9]}, {"block": [1]}]
    for content in (
        b"{",
        b"[]",
        *(HEADER_OFF | each for each in wrong),
        HEADER_OFF | {"action": "remove-row-line", "line": 7},
    ):
        status, body = fetch(address, "api/0/change", content)
        assert status == 422 and "fault in tabx" not in json.loads(body)["error"]
    assert [fetch(address, path)[0] for path in ("api/1/start", "api/0/picture/2", "api/0/download/exe")] == [422] * 3
    assert not Path("a.pdf.corrections.json").exists()


def test_the_command_prints_its_address_first_and_ctrl_c_loses_nothing(tabx_command):
    put("a.pdf", report(STOCK))
    command = [*tabx_command, "review", "a.pdf", "--no-browser"]
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            listening = [each.laddr.ip for each in process.net_connections() if each.status == psutil.CONN_LISTEN]
            assert listening == ["127.0.0.1"] and fetch(address, "api/0/change", HEADER_OFF)[0] == 200
        finally:
            process.send_signal(signal.SIGINT)
        _, said = process.communicate(timeout=DEADLINE_S)
    assert process.returncode == 0 and "a.pdf.corrections.json: saved" in said and "Traceback" not in said
    assert json.loads(Path("a.pdf.corrections.json").read_text())["tables"][0]["page"] == 1


def test_what_cannot_be_reviewed_is_said_at_once(call_tabx):
    put("a.pdf", report(STOCK))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = call_tabx("review", "a.pdf", "--no-browser", "--port", taken.getsockname()[1])
    assert (result.returncode, result.stdout) == (2, b"") and "cannot be used" in result.stderr
    assert [call_tabx("review", path, "--no-browser").returncode for path in ("missing.pdf", "-", ".")] == [3, 2, 10]


def test_a_folder_gives_its_doubtful_files_as_they_were_read(call_tabx):
    for name, total in (("10", "1,922.75"), ("2", "1,922.75"), ("sound", STOCK[-1][-1])):
        put(f"in/{name}.pdf", report([*STOCK[:-1], ["Total", "537", total]]))
    Path("t.json").write_text(
        json.dumps({"format_version": 1, "tables": [{"columns": [{"header": h} for h in STOCK[0]]}]})
    )
    call_tabx("convert", "in", "-o", "out", "--pages", "1", "--locale", "en_GB", "--template", "t.json")
    Path("t.json").unlink()
    first, second = doubtful_items(Path("out"), Options())
    assert (first.path, second.name) == (Path("in/2.pdf"), "10.pdf")
    assert (first.options.pages, first.options.locale) == (PageRanges.of([1]), "en_GB")
    assert str(first.options.templates[0].tables[0]) == "Item | Units | Value"


def test_a_folder_is_reviewed_with_its_runs_corrections_and_csv_flags(call_tabx, tabx_command):
    put("in/a.pdf", report([*STOCK[:-1], ["Total", "537", "1,922.75"]]))
    call_tabx("convert", "in", "-o", "out", "--corrections", "fixes", "--delimiter", ";")
    command = [*tabx_command, "review", "out", "--no-browser"]
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            assert fetch(address, "api/0/change", HEADER_OFF)[0] == 200
            assert fetch(address, "api/0/download/csv")[1].startswith(b"Item;Units;Value")
        finally:
            process.send_signal(signal.SIGINT)
        _, said = process.communicate(timeout=DEADLINE_S)
    assert "tabx convert in -o out --corrections fixes --delimiter ';'" in said
    assert len(list(Path("fixes").iterdir())) == 1 and not list(Path("in").glob("*.json"))
