"""Files that are locked, wrapped, broken or cut short."""

import os
import re
import signal
import subprocess
import sys
import zlib

import pymupdf
import pytest

import tabx
from tabx.errors import InputError, PasswordError
from tabx.pipeline.read import open_pdf
from tabx.pipeline.read.file.recorder import Recorder
from tests.pdfs import TABLE, Builder, encrypted, make_pdf, table, with_cell

WHOLE = make_pdf(table())


def outcomes(data):
    """For each page: its number of words, or its error."""
    found = []
    with open_pdf(data, "test.pdf") as pdf:
        for number in range(1, pdf.page_count + 1):
            try:
                found.append(len(pdf.read(number).words))
            except InputError as error:
                found.append(error.cause)
        return found, pdf.damage and pdf.damage.cause


def report(pages=4, compress=False, tree_last=False):
    builder = Builder()
    for number in range(pages):
        builder.page(f"% page {number + 1}\n" + table(with_cell(0, 0, f"Region{number + 1}")), compress=compress)
    return builder.save(tree_last)


@pytest.mark.parametrize(
    "data",
    [
        encrypted(WHOLE),
        encrypted(WHOLE, method=pymupdf.PDF_ENCRYPT_RC4_128),
        b"HTTP/1.1 200 OK\r\nContent-Type: application/pdf\r\n\r\n" + WHOLE,
        b"junk " * 5000 + WHOLE,
        WHOLE + b"\0" * 5000 + b"<html>Served in 3 ms</html>",
        WHOLE.removesuffix(b"%%EOF\n"),
        re.sub(rb"startxref\n\d+", b"startxref\n17", WHOLE),
        re.sub(rb"\d{10} 00000 n", b"0000000042 00000 n", WHOLE),
        WHOLE[: WHOLE.index(b"xref")] + b"trailer<</Root 1 0 R>>\n%%EOF\n",
        re.sub(rb"/Length \d", b"/Length 1", WHOLE),
        WHOLE.replace(b"/Count 1", b"/Count 0"),
    ],
    ids=[
        "owner password",
        "old encryption",
        "header of a download",
        "long junk",
        "junk after",
        "no end mark",
        "wrong start of table",
        "wrong offsets",
        "no table",
        "wrong length",
        "wrong count",
    ],
)
def test_containers_that_lose_nothing(rows, data, capfd):
    assert outcomes(data) == ([26], None)
    assert rows(data) == TABLE
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "name", ["REPORT.PDF", "annual report (1).pdf", "报告 דוח.pdf", "no extension", "a.txt", "\udce9.pdf"]
)
def test_file_names(tmp_path, name):
    (tmp_path / name).write_bytes(WHOLE)
    assert outcomes(tmp_path / name) == ([26], None)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (None, "does not exist"),
        (b"", "is empty"),
        (b"Region,Units\n", "is not a PDF, nor a PNG, JPEG, WebP or TIFF image"),
        (b"<!DOCTYPE html><title>404</title>", "is a web page, not a PDF"),
        (b"\x89PNG\r\n\x1a\n", "is a PNG image, not a PDF"),
        (b"PK\x03\x04" + WHOLE, "is a ZIP archive or an Office document, not a PDF"),
        (b"%PDF-1.7\n", "is cut short, and no page of it can be read"),
        (make_pdf(), "is damaged or empty, and no page of it can be read"),
    ],
)
def test_files_that_cannot_be_opened_name_the_cause(tmp_path, contents, cause, capfd):
    path = tmp_path / "report.pdf"
    if contents is not None:
        path.write_bytes(contents)
    with pytest.raises(InputError) as raised:
        open_pdf(path, "report.pdf")
    assert str(raised.value).startswith(f"report.pdf: {cause}. ")
    assert capfd.readouterr() == ("", "")


def test_a_folder_is_not_a_file(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        open_pdf(tmp_path, "reports")


def test_passwords(read):
    locked = encrypted(WHOLE, user="sésame")
    assert len(read(locked, password="sésame").words) == len(read(locked, password="owner").words) == 26
    assert len(read(encrypted(WHOLE), password="not needed").words) == 26
    with pytest.raises(PasswordError, match=r"is locked\. .*--password"):
        read(locked)
    with pytest.raises(PasswordError, match="password is wrong"):
        read(locked, password="guess")


def test_a_truncated_file_gives_its_whole_pages_and_names_the_others():
    data = report()
    lost = ["page 3 is damaged or cut short", "page 4 is damaged or cut short"]
    assert outcomes(data[: data.index(b"% page 3") + 900]) == ([26, 26, *lost], "is cut short")


def test_a_truncated_file_that_has_lost_its_page_tree(read):
    data = report(tree_last=True)
    cut = data[: data.index(b"% page 3") + 900]
    lost = "the file is damaged or cut short, and any pages after page 2 are lost"
    assert outcomes(cut) == ([26, 26, lost], "is cut short")
    assert read(cut, 2).words[0].text == "Region2"


def test_a_page_whose_font_was_cut_off_is_not_read_with_another():
    builder = Builder()
    builder.page(table())
    builder.fonts["F"] = "7 0 R"
    builder.page(table()).add(builder.fonts["Bold"])
    data = builder.save()
    assert outcomes(data) == ([26, 26], None)
    assert outcomes(data[: data.index(b"7 0 obj")]) == ([26, "page 2 is damaged or cut short"], "is cut short")


@pytest.mark.parametrize("tree_last", [False, True])
@pytest.mark.parametrize("compress", [False, True])
def test_no_truncation_passes_as_whole_or_gives_part_of_a_page(compress, tree_last):
    data = report(3, compress, tree_last)
    for length in range(20, data.rindex(b"startxref"), len(data) // 40):
        try:
            pages, damage = outcomes(data[:length])
        except InputError as error:
            pages, damage = [], error.cause
        assert "cut short" in damage
        assert all(page == 26 or "cut short" in page for page in pages)


def test_a_truncated_revision_is_not_passed_off_with_the_old_numbers(tmp_path):
    path = tmp_path / "revised.pdf"
    path.write_bytes(WHOLE)
    with pymupdf.open(path) as document:
        document.update_stream(document[0].get_contents()[0], table(with_cell(2, 1, "975")).encode())
        document.saveIncr()
    assert "may be out of date" in outcomes(path.read_bytes()[: len(WHOLE) + 200])[1]


@pytest.mark.parametrize("tree_last", [False, True])
def test_extract_reports_a_truncated_file(tree_last):
    data = report(tree_last=tree_last)
    document = tabx.extract(data[: data.index(b"% page 3") + 900])
    assert {part.page for table in document.tables for part in table.parts} == {1, 2}
    assert document.skipped
    assert {skipped.reason for skipped in document.skipped} == {"damaged"}


@pytest.mark.parametrize("damage", ["cut stream", "flipped bit", "missing stream", "noise"])
def test_a_damaged_page_fails_alone(damage, capfd):
    builder = Builder().page(table())
    packed = bytearray(zlib.compress(table().encode(), 0))
    packed[packed.index(b"393830")] ^= 1
    contents = {
        "cut stream": lambda: builder.stream(zlib.compress(table().encode())[:-150], "/Filter/FlateDecode"),
        "flipped bit": lambda: builder.stream(bytes(packed), "/Filter/FlateDecode"),
        "missing stream": lambda: "99 0 R",
        "noise": lambda: builder.stream(table().replace("Tj", "T\xe9", 1)),
    }[damage]()
    data = builder.page_of(contents).page(table()).save()
    assert outcomes(data) == ([26, "page 2 is damaged or cut short", 26], None)
    assert capfd.readouterr() == ("", "")


def test_a_lost_paint_is_no_reason_to_refuse_a_page():
    assert outcomes(make_pdf("q /Pattern cs /Gone scn /Lost gs 0 0 9 9 re f Q " + table())) == ([26], None)


def test_an_interrupt_while_a_page_is_read_is_not_taken_for_damage(read, monkeypatch, capfd):
    monkeypatch.setattr(Recorder, "stroke_path", lambda *_: os.kill(os.getpid(), signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            read(WHOLE)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, handler)
    assert capfd.readouterr() == ("", "")


def test_reading_does_not_load_the_layout_model():
    script = (
        "import sys; from tabx.pipeline.read import open_pdf; open_pdf(sys.stdin.buffer.read(), '').read(1);"
        "print([name for name in sys.modules if name.startswith(('pymupdf.layout', 'pymupdf4llm'))])"
    )
    assert subprocess.run([sys.executable, "-c", script], input=WHOLE, capture_output=True).stdout.strip() == b"[]"
