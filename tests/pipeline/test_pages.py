import pymupdf
import pytest

import tabx
from tests.reports import PROSE, STOCK, STOCK_AREA, report


def pasted_in_strips(caption):
    """A picture of a table, cut into three strips, over a caption."""
    left, top, right, bottom = STOCK_AREA
    with pymupdf.open(stream=report(STOCK)) as original, pymupdf.open() as pdf:
        page = pdf.new_page()
        page.insert_textbox((72, 80, 520, 180), PROSE, fontsize=10)
        for y in (top - 15, top + 35, top + 85):
            strip = (left - 10, y, right + 10, y + 50)
            page.insert_image(strip, pixmap=original[0].get_pixmap(dpi=150, clip=strip))
        page.insert_text((left, bottom + 40), caption, fontsize=10)
        return pdf.tobytes()


def test_a_picture_of_a_table_asks_for_ocr(tmp_path):
    with pytest.raises(tabx.NeedsOcrError):
        tabx.extract(pasted_in_strips("Counted in December"), ocr_models=tmp_path)


@pytest.mark.parametrize("caption", ["Figure 2. The stock", "Figure-2: The stock"])
def test_no_strip_of_a_captioned_figure_is_taken_for_a_table(caption, tmp_path):
    document = tabx.extract(pasted_in_strips(caption), ocr_models=tmp_path)
    assert (document.tables, document.complete) == ([], True)
