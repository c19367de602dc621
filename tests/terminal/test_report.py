from pathlib import Path

from tabx.conversion.result import Recipe, document_to_result
from tabx.document import SkippedPage
from tabx.errors import InputError, PasswordError
from tabx.options import Options
from tabx.terminal.report import Report
from tests.tables import document, sales


def result(subject):
    return document_to_result(subject, "r.pdf", Recipe(Options()))


def test_the_summary_names_doubtful_tables(capsys):
    subject = document(sales(), sales(confidence=0.01, warnings=["a total is off"]))
    Report().outcome("r.pdf", result(subject), [Path("r.xlsx")])
    assert capsys.readouterr() == ("", "r.pdf: 2 tables -> r.xlsx\n  check p001-t2: confidence 0.01; a total is off\n")


def test_unread_pages_are_never_reported_as_no_tables(capsys):
    Report().outcome("r.pdf", result(document(skipped=[SkippedPage(page=1, reason="needs-ocr", message="is a scan")])))
    assert "no tables" not in capsys.readouterr().err


def test_quiet_prints_failures_only_and_the_first_sets_the_exit_code(capsys):
    report = Report(quiet=True)
    report.outcome("r.pdf", result(document(sales())))
    report.fail(PasswordError("a\n\x1b.pdf", "is locked", "Give the password"))
    report.fail(InputError("b.pdf", "is empty", "Fetch it again"))
    assert capsys.readouterr().err.splitlines() == [
        r"a\n\x1b.pdf: is locked. Give the password.",
        "b.pdf: is empty. Fetch it again.",
    ]
    assert report.exit_code == PasswordError.exit_code


def test_an_unexpected_fault_is_one_line(capsys, monkeypatch):
    monkeypatch.delenv("TABX_DEBUG", raising=False)
    report = Report()
    with report.catching("r.pdf"):
        raise KeyError("x")
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("r.pdf: ") and "KeyError" in line and report.exit_code == 1
