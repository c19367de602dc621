import tabx
from tabx.pipeline.structure import bands
from tests.pdfs import TABLE, make_pdf, table

ROWS = [TABLE[0]] + [[f"Depot {row}", f"{row * 7}", f"{row * 13}.50", f"{row}%"] for row in range(1, 30)]


def test_a_grid_that_is_decoded_in_bands_gives_all_its_cells(monkeypatch):
    monkeypatch.setattr(bands, "BAND_SLOTS", 28)
    (found,) = tabx.extract(make_pdf(table(ROWS))).tables
    assert [[cell.text for cell in row] for row in found.grid()] == ROWS
    assert found.header_rows == 1
