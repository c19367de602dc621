"""Past a limit the refusal is quick and clear; within the limits, large files are read."""

import subprocess
import sys
import zlib

import pytest

from tabx.errors import LimitError
from tabx.limits import Limits
from tabx.pipeline.read import open_pdf
from tests.pdfs import Builder, line, make_pdf, show, table, transformed

CAPPED = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30,) * 2)
from pathlib import Path
from tabx.errors import TabxError
from tabx.pipeline.read import open_pdf
if sys.argv[2:]:
    from tabx.cli import main
    sys.argv[1:1] = ["convert"]
    main()
try:
    with open_pdf(Path(sys.argv[1]), "big.pdf") as pdf:
        print(len(pdf.read(pdf.page_count).words), pdf.render(pdf.page_count, 150, gray=True).shape)
except TabxError as error:
    print(type(error).__name__, error)
"""


def under_caps(path):
    pytest.importorskip("resource")
    done = subprocess.run([sys.executable, "-c", CAPPED, path], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def packed(head, chunk, times, tail=b""):
    packer = zlib.compressobj(1)
    return b"".join(
        [packer.compress(head), *(packer.compress(chunk) for _ in range(times)), packer.compress(tail), packer.flush()]
    )


def many_pages(count):
    builder = Builder()
    contents = builder.stream(table())
    for _ in range(count):
        builder.page_of(contents)
    return builder.save()


def packed_page(*parts):
    builder = Builder()
    return builder.page_of(builder.stream(packed(*parts), "/Filter/FlateDecode")).save()


def packed_form(*parts):
    builder = Builder()
    form = builder.stream(packed(*parts), "/Subtype/Form/BBox[0 0 612 792]/Filter/FlateDecode")
    builder.resources = f"/XObject<</Form {form}>>"
    return builder.page("/Form Do").save()


def forms_within_forms():
    builder = Builder()
    content = show(72, 700, "1,204 " * 10)
    for _ in range(12):
        builder.resources = f"/XObject<</Form {builder.form(content)}>>"
        content = "/Form Do " * 10
    return builder.page(content).save()


def huge_image():
    builder = Builder()
    builder.resources = f"/XObject<</Scan {builder.image(60_000, 60_000, bytes(1000))}>>"
    return builder.page(transformed("612 0 0 792 0 0", "/Scan Do ")).save()


def words(count, box="0 0 2384 3370"):
    lines = "".join(show(10, 10 + 5 * row, "12 345 " * 100, 4) for row in range(count // 200))
    return make_pdf(lines, box=box)


LONG_TEXT = b"BT /F 1 Tf 9 9 Td ", b"(" + b"1" * 1000 + b")Tj\n"


@pytest.mark.parametrize(
    ("make", "flag"),
    [
        (lambda: many_pages(50_000), "--max-pages"),
        (lambda: words(110_000), "--max-words"),
        (lambda: packed_page(*LONG_TEXT, 100_000, b"ET"), "--max-words"),
        (lambda: packed_form(*LONG_TEXT, 100_000, b"ET"), "--max-words"),
        (forms_within_forms, "--max-words"),
        (huge_image, "--max-megapixels"),
        (lambda: make_pdf(table(), box="0 0 14400 14400"), "--max-megapixels"),
    ],
    ids=["pages", "words", "packed text", "packed form", "forms within forms", "image", "page size"],
)
def test_refusal_under_caps_on_memory_and_time(tmp_path, make, flag):
    (tmp_path / "big.pdf").write_bytes(make())
    said = under_caps(tmp_path / "big.pdf")
    assert said.startswith("LimitError big.pdf: ")
    assert flag in said


def plan(count):
    """A ruled square with numbers along its top, its side and its diagonal."""
    far = 20 + 14 * count
    rules = "".join(line(20, at, far, at) + line(at, 20, at, far) for at in range(20, far + 1, 14))
    places = {place for at in range(count) for place in ((0, at), (at, 0), (at, at))}
    texts = "".join(show(22 + 14 * col, far - 10 - 14 * row, f"{row + col}", 5) for row, col in sorted(places))
    return rules + texts


def test_a_table_of_too_many_cells_is_refused_under_the_caps_and_costs_only_its_page(tmp_path):
    pytest.importorskip("resource")
    (tmp_path / "plan.pdf").write_bytes(make_pdf(plan(460), table(), box="0 0 6500 6500"))
    command = [sys.executable, "-c", CAPPED, tmp_path / "plan.pdf", "--to", "csv", "-o", "-", "-j", "1"]
    command += ["--area", "1:0,0,6500,6500", "--area", "2:0,0,6500,6500"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 6
    assert "page 1: has a table of more than 200,000 cells. Raise the limit with --max-words" in done.stderr
    assert "Midlands" in done.stdout


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "big.pdf").open("wb") as file:
        file.truncate(2_001_000_000)
    assert under_caps(tmp_path / "big.pdf").startswith("LimitError big.pdf: is larger than 2,000 MB")


@pytest.mark.parametrize(
    ("make", "said"),
    [(lambda: many_pages(5_000), "26 (1650, 1275)"), (lambda: words(50_000), "50000 (7021, 4967)")],
    ids=["5,000 pages", "a crowded A0 sheet"],
)
def test_real_use_is_within_the_limits(tmp_path, make, said):
    (tmp_path / "big.pdf").write_bytes(make())
    assert under_caps(tmp_path / "big.pdf") == said


@pytest.mark.parametrize(("limit", "enough"), [("file_mb", 2), ("pages", 2), ("megapixels", 2), ("words_per_page", 26)])
def test_each_limit_can_be_raised(limit, enough):
    def use(value):
        with open_pdf(make_pdf(table(), table()) + bytes(1_000_000), "big.pdf", limits=Limits(**{limit: value})) as pdf:
            return len(pdf.read(1).words), len(pdf.render(1, 144))

    with pytest.raises(LimitError):
        use(enough - 1)
    assert use(enough) == (26, 1584)
