import pymupdf
import pytest

import tabx
from tabx.pipeline.pixels import sources
from tests.pdfs import LEFT, TABLE, TOP, Builder, cells, make_pdf, show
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


@pytest.mark.parametrize("caption", ["Counted in December", "Figure 2. The stock"])
def test_a_picture_of_a_table_asks_for_ocr_whatever_its_caption(caption, tmp_path):
    with pytest.raises(tabx.NeedsOcrError):
        tabx.extract(pasted_in_strips(caption), ocr_models=tmp_path)


def test_a_picture_of_a_chart_is_not_shown_to_the_detector(monkeypatch):
    monkeypatch.setattr(sources, "pasted_pages", None)
    curves = "".join(f"100 {y} m 200 {y + 150} 300 {y - 150} 500 {y + 40} c S\n" for y in range(400, 600, 40))
    prose = "".join(show(72, 200 - 12 * row, PROSE[:90]) for row in range(8))
    with pymupdf.open("pdf", make_pdf(curves)) as chart, pymupdf.open("pdf", make_pdf(prose)) as pdf:
        pdf[0].insert_image((90, 100, 510, 450), pixmap=chart[0].get_pixmap(clip=(90, 100, 510, 450)))
        assert tabx.extract(pdf.tobytes()).tables == []


def with_pictured_header(kind):
    band = (LEFT, 792 - TOP, LEFT + 440, 792 - TOP + 20)
    headings = pymupdf.open("pdf", make_pdf(cells(TABLE[:1])))
    with pymupdf.open("pdf", make_pdf(cells([[""] * 4, *TABLE[1:]]))) as pdf:
        if kind == "image":
            pdf[0].insert_image(band, pixmap=headings[0].get_pixmap(dpi=200, clip=band))
        else:
            drawing = pymupdf.open("svg", headings[0].get_svg_image(text_as_path=True).encode())
            pdf[0].show_pdf_page(pdf[0].rect, pymupdf.open("pdf", drawing.convert_to_pdf()))
        return pdf.tobytes()


@pytest.mark.parametrize("kind", ["image", "outlines"])
def test_a_header_that_is_a_picture_is_read_by_ocr(kind, ocr_models):
    (table,) = tabx.extract(with_pictured_header(kind), ocr_models=ocr_models).tables
    assert [[cell.text for cell in row] for row in table.grid()] == TABLE


@pytest.mark.parametrize("kind", ["image", "outlines"])
def test_without_ocr_such_a_table_is_doubtful_and_says_why(kind):
    (table,) = tabx.extract(with_pictured_header(kind), ocr="never").tables
    assert table.doubtful
    assert "the header on page 1 is a picture that needs OCR. Leave out --ocr never" in [
        d.message for d in table.doubts
    ]


def without_a_name_for_nine():
    builder = Builder()
    builder.fonts["F"] = builder.mapped_font({ord("9"): "\ue123"})
    return builder.page(cells()).save()


def test_digits_that_a_font_does_not_name_are_read_by_ocr(ocr_models):
    (table,) = tabx.extract(without_a_name_for_nine(), ocr_models=ocr_models).tables
    assert [[cell.text for cell in row] for row in table.grid()] == TABLE


def test_without_ocr_they_are_unknown_and_the_warning_names_the_flag():
    (table,) = tabx.extract(without_a_name_for_nine(), ocr="never").tables
    assert table.grid()[2][1].text == "\ufffd80"
    assert "--ocr always" in table.warnings[-1]
