import pymupdf
import pytest

import tabx
from tests.reports import LEFT, STOCK, TOP, report


def notices(rows, *lines, **options):
    """Of a report with these lines added, each as (top, text)."""
    with pymupdf.open(stream=report(rows)) as pdf:
        for top, text in lines:
            pdf[0].insert_text((LEFT, top), text, fontsize=10)
        return tabx.extract(pdf.tobytes(), **options).notices


def test_an_area_without_words_is_reported():
    (notice,) = notices(STOCK, areas="1:10,700,200,780")
    assert "1:10,700,200,780 holds no words" in notice


@pytest.mark.parametrize(
    ("line", "name"),
    [("Table 4. Stock by site", "Table 4"), ("TABLE A2", "TABLE A2"), ("Tabelle 3.1: Lager", "Tabelle 3.1")],
)
def test_a_caption_without_a_table_is_reported(line, name):
    (notice,) = notices(None, (600, line))
    assert f'Page 1 has the caption "{name}"' in notice and "--area" in notice


def test_only_the_caption_that_no_table_took_is_reported():
    (notice,) = notices(STOCK, (TOP - 8, "Table 12. Stock by item"), (600, "Table 1. Stock by site"))
    assert '"Table 1"' in notice


@pytest.mark.parametrize(
    "lines",
    [
        [(600, "Table 4 shows the stock by site.")],
        [(600, "The sites are listed in Table 4. Most are small.")],
        [(588, "The sites and their stock are listed in"), (600, "Table 4. Most are small.")],
        [(600 + 30 * n, f"Table {n}. Stock of site {n}") for n in range(1, 6)],
    ],
    ids=["subject", "mid-line", "wrapped", "list of tables"],
)
def test_a_mention_is_no_caption(lines):
    assert notices(None, *lines) == []
