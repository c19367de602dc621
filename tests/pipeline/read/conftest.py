from collections.abc import Callable

import pytest

import tabx
from tabx.page import Page, Word
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.read import open_pdf


def _read(data: bytes, number: int = 1, password: str | None = None) -> Page:
    with open_pdf(data, "test.pdf", password) as pdf:
        return pdf.read(number)


def _rows_of_words(data: bytes, number: int = 1) -> list[list[str]]:
    """All the text of a page, cut into rows and cells at its wide gaps."""
    words = _read(data, number).words
    turn = max((0, 90, 180, 270), key=[word.turn for word in words].count)

    def spans(word: Word) -> tuple[tuple[float, float], tuple[float, float]]:
        down, across = (word.y0, word.y1), (word.x0, word.x1)
        for _ in range(turn // 90):
            down, across = (-across[1], -across[0]), down
        return down, across

    def cut(words: list[Word], axis: int, gap_em: float) -> list[list[Word]]:
        groups: list[list[Word]] = []
        for word in sorted(words, key=lambda word: spans(word)[axis]):
            if not groups or spans(word)[axis][0] - max(spans(w)[axis][1] for w in groups[-1]) > gap_em * word.size:
                groups.append([])
            groups[-1].append(word)
        return groups

    return [[join_words(cell) for cell in cut(row, 1, 1.0)] for row in cut(words, 0, 0.3)]


def _rows_of_table(data: bytes, number: int = 1) -> list[list[str]]:
    document = tabx.extract(data)
    (table,) = (table for table in document.tables if table.page == number)
    return [[cell.text for cell in table.cells if cell.row == row] for row in range(table.n_rows)]


@pytest.fixture
def read() -> Callable[..., Page]:
    return _read


@pytest.fixture
def texts() -> Callable[[bytes], list[str]]:
    """The words of the first page, from the top left."""
    return lambda data: [word.text for word in sorted(_read(data).words, key=lambda w: (round(w.y1), w.x0))]


@pytest.fixture(params=[_rows_of_words, _rows_of_table], ids=["reader", "extract"])
def rows(request: pytest.FixtureRequest) -> Callable[..., list[list[str]]]:
    """The cells of a page that holds one table: from the reader alone, and from the whole pipeline."""
    return request.param


@pytest.fixture
def extracted() -> Callable[..., list[list[str]]]:
    return _rows_of_table
