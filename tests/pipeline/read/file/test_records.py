import struct

import numpy as np
import pytest

from tabx.pipeline.read.file import records
from tests.pdfs import make_pdf, show, table, transformed

PAGE = make_pdf(table() + transformed("0 1.5 -1.5 0 300 200", show(0, 0, "Sideways", font="Italic")))


@pytest.fixture(autouse=True)
def checked_afresh():
    records.copier.cache_clear()
    yield
    records.copier.cache_clear()


def test_this_build_is_read_from_memory():
    assert records.copier().spans is records._spans_from_memory


def with_fields_swapped(text, copy=records._spans_from_memory):
    order = [0, 1, 2, 4, 3, 5]
    return [(*span, np.frombuffer(items, "i4").reshape(-1, 6)[:, order].tobytes()) for *span, items in copy(text)]


def with_shorter_records(text, copy=records._spans_from_memory):
    return [(*span, np.frombuffer(items, "i4").reshape(-1, 6)[:, :5].tobytes()) for *span, items in copy(text)]


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("_spans_from_memory", with_fields_swapped),
        ("_spans_from_memory", with_shorter_records),
        ("_matrix_from_memory", lambda m: struct.pack("6f", m.a, m.c, m.b, m.d, m.e, m.f)),
        ("_SPAN", struct.Struct("P24sI4xiPP")),
        ("_TEXT", struct.Struct("P")),
    ],
    ids=["fields swapped", "shorter records", "matrix", "span", "text"],
)
def test_another_layout_gives_the_same_page(read, monkeypatch, name, other):
    wanted = read(PAGE)
    records.copier.cache_clear()
    monkeypatch.setattr(records, name, other)
    page = read(PAGE)
    assert records.copier().spans is records._spans_by_name
    assert page.words == wanted.words
    assert page.rules.tolist() == wanted.rules.tolist()
