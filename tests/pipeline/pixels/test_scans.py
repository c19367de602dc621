"""Whole scans and photos, through the real PaddleOCR where they need it."""

import socket
import subprocess
import sys

import numpy as np
import pymupdf
import pytest
from PIL import Image, ImageDraw, ImageOps

import tabx
from tabx.options import Options
from tabx.page import as_box, hull, word_boxes
from tabx.pipeline.pixels.sources import words_in
from tabx.pipeline.read import open_pdf
from tests.pictures import PX_PER_PT, as_pdf, encoded, page_image, scanned, texts
from tests.reports import STOCK, STOCK_AREA, report

CHINESE = [
    ["地区", "人口", "面积", "增长率"],
    ["北京", "2189", "16410", "1.2"],
    ["上海", "2487", "6340", "-0.8"],
    ["广州", "1868", "7434", "3.5"],
    ["深圳", "1756", "1997", "4.1"],
    ["成都", "2094", "14335", "2.7"],
]
STOCK_PX = tuple(round(side * PX_PER_PT) for side in STOCK_AREA)
CLOSE_PX = tuple(np.add(STOCK_PX, [-6, -6, 6, 6]).tolist())


def cell(table, text):
    return next(each for each in table.cells if each.text == text)


def test_an_english_scan_is_read_without_the_network(ocr_models, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("tabx opened a connection"))
    (table,) = tabx.extract(as_pdf(scanned(page_image(), 1.5))).tables
    assert texts(table) == STOCK and not table.doubtful and cell(table, "1,204.50").value == 1204.5


def test_a_chinese_scan(ocr_models):
    with pymupdf.open() as pdf:
        page = pdf.new_page()
        for row, col in np.ndindex(len(CHINESE), len(CHINESE[0])):
            x, y, text = 90 + 100 * col, 150 + 24 * row, CHINESE[row][col]
            page.draw_rect((x, y, x + 100, y + 24), width=0.6)
            page.insert_text((x + 10, y + 16), text, fontname="helv" if text.isascii() else "china-s", fontsize=11)
        picture = scanned(page_image(pdf.tobytes()), -1)
    assert [texts(table) for table in tabx.extract(encoded(picture, "JPEG"), lang="zh").tables] == [CHINESE]


@pytest.mark.parametrize("degrees", [94, 180])
def test_a_turned_page_gives_boxes_in_its_own_pixels(ocr_models, degrees):
    spot = page_image("blank")
    spot.paste(0, [round(side * PX_PER_PT) for side in (78, 227, 102, 235)])
    ys, xs = np.nonzero(np.asarray(scanned(spot, degrees)) < 100)
    (table,) = tabx.extract(encoded(scanned(page_image(), degrees))).tables
    x0, y0, x1, y1 = cell(table, "Pump").bbox
    assert texts(table) == STOCK and x0 < xs.mean() < x1 and y0 < ys.mean() < y1 and (x1 - x0) * (y1 - y0) < 6 * len(xs)


@pytest.mark.parametrize("degrees", [0, 90])
def test_a_typed_page_with_long_leaders_is_read_the_right_way_up(ocr_models, degrees):
    rows = [[name, str(100 + 37 * i), str(9 + i)] for i, name in enumerate(["Oak", "Elm", "Ash", "Fir", "Yew"] * 3)]
    with pymupdf.open() as pdf:
        page = pdf.new_page()
        for i, (name, first, second) in enumerate(rows):
            line = f"{name} {'. ' * 22}{first:>5}{second:>8}"
            page.insert_text((90, 200 + 14 * i), line, fontname="cour", fontsize=11)
        picture = scanned(page_image(pdf.tobytes()), degrees + 0.6)
    assert [texts(table) for table in tabx.extract(encoded(picture)).tables] == [rows]


@pytest.mark.parametrize("degrees", [0, 180])
def test_a_small_screenshot_with_tinted_rows_is_read_the_right_way_up(ocr_models, degrees):
    pixels = np.array(page_image().crop(CLOSE_PX).reduce(2))
    for band in np.array_split(pixels, len(STOCK))[1::2]:
        band[:] = band * 0.85
    assert [texts(table) for table in tabx.extract(encoded(Image.fromarray(pixels).rotate(degrees))).tables] == [STOCK]


def test_nonsense_is_read_again_in_the_next_best_turn(ocr_models, monkeypatch):
    monkeypatch.setattr("tabx.pipeline.pixels.picture.likely_turns", lambda *_: iter([90, 0]))
    assert [texts(table) for table in tabx.extract(encoded(page_image().crop(CLOSE_PX))).tables] == [STOCK]


def test_specks_and_punch_holes_make_no_column(ocr_models):
    x0, y0, x1, y1 = STOCK_PX
    picture = page_image().crop((x0 - 150, y0 - 20, x1 + 60, y1 + 20))
    draw, pitch = ImageDraw.Draw(picture), (y1 - y0) / len(STOCK)
    for row in (1, 4):
        draw.circle((45, 20 + (row + 0.5) * pitch), 14, 0)
        draw.line((95, y := 20 + (row - 0.5) * pitch, 104, y), 0, 3)
    assert [texts(table) for table in tabx.extract(encoded(scanned(picture))).tables] == [STOCK]


def test_a_raised_mark_is_no_digit_of_its_figure(ocr_models):
    marked = [("1,204", "1", 400), ("875", "2", 401), ("4,410", "b", 401), ("5,208", "2", 370), ("317", "12", 401)]
    with pymupdf.open(stream=report([["Item", "Units", "Value"], *(["Pump", "12", ""] for _ in marked)])) as pdf:
        for row, (figure, mark, x) in enumerate(marked, 1):
            pdf[0].insert_text(
                (400 - pymupdf.get_text_length(figure, fontsize=10), 214 + 20 * row), figure, fontsize=10
            )
            pdf[0].insert_text((x, 210.5 + 20 * row), mark, fontsize=6.5)
        (table,) = tabx.extract(encoded(scanned(page_image(pdf.tobytes()), 0.5))).tables
    assert [row[2] for row in texts(table)[1:]] == ["1,204¹", "875²", "4,410^b", "²5,208", "317¹²"]


def test_a_small_dark_screenshot_is_one_table(ocr_models):
    picture = ImageOps.invert(page_image().crop(CLOSE_PX).reduce(2))
    assert [texts(table) for table in tabx.extract(encoded(picture)).tables] == [STOCK]


def test_a_curled_page_is_flattened(ocr_models):
    pixels = np.asarray(page_image().crop(np.add(STOCK_PX, [-80, -200, 80, 200]).tolist()))
    sags = (45 * np.linspace(-1, 1, pixels.shape[1]) ** 2).round().astype(int)
    curled = Image.fromarray(np.column_stack([np.roll(each, sag) for each, sag in zip(pixels.T, sags, strict=True)]))
    assert [texts(table) for table in tabx.extract(encoded(scanned(curled))).tables] == [STOCK]


def test_a_table_pasted_into_a_page_of_text_has_its_caption(ocr_models):
    with pymupdf.open(stream=report(None)) as pdf:
        pdf[0].insert_text((72, 392), "Table 2. Stock at the end of the year", fontname="hebo", fontsize=10)
        pdf[0].insert_image((70, 400, 436, 526), stream=encoded(page_image().crop(CLOSE_PX)))
        (table,) = tabx.extract(pdf.tobytes()).tables
    assert texts(table) == STOCK and table.caption == "Table 2. Stock at the end of the year"
    assert table.bbox == pytest.approx((78, 407, 428, 520), abs=6)


def test_an_area_on_an_image_is_in_pixels(ocr_models):
    x0, y0, x1, y1 = STOCK_PX
    (table,) = tabx.extract(encoded(page_image()), areas=f"1:{x0},{y0},{x1},{(y0 + y1) / 2}").tables
    assert texts(table) == STOCK[:3]


def test_a_part_of_a_page_is_read_in_the_pages_coordinates(ocr_models):
    with open_pdf(report(STOCK), "stock") as pdf:
        printed = [word for word in pdf.read(1).words if word.text in STOCK[0]]
        read = words_in(pdf, 1, as_box(hull(word_boxes(printed))), 10, Options(ocr_models=ocr_models))
    assert [word.text for word in sorted(read, key=lambda word: word.x0)] == " ".join(STOCK[0]).split()
    assert hull(word_boxes(read)) == pytest.approx(hull(word_boxes(printed)), abs=2)


def test_a_good_text_layer_needs_no_ocr_and_a_bad_one_is_not_believed(tmp_path):
    picture = scanned(page_image())
    assert [texts(table) for table in tabx.extract(as_pdf(picture, report(STOCK)), ocr_models=tmp_path).tables] == [
        STOCK
    ]
    for spell in (lambda text: text.replace("0", "O"), lambda text: text * (not text[0].isdigit())):
        with pytest.raises(tabx.NeedsOcrError):
            tabx.extract(as_pdf(picture, report(STOCK), spell), ocr_models=tmp_path)


def test_ocr_always_reads_the_pixels_whatever_the_layer_says(ocr_models):
    wrong = as_pdf(scanned(page_image()), report(STOCK), lambda text: text.replace("75", "76"))
    assert [texts(table) for table in tabx.extract(wrong, ocr="always").tables] == [STOCK]


def test_a_scan_without_a_table_needs_no_ocr():
    document = tabx.extract(as_pdf(scanned(page_image(None))), ocr="never")
    assert document.complete and not document.tables


def test_text_with_a_logo_loads_nothing_for_pixels(tmp_path):
    with pymupdf.open(stream=report(STOCK)) as pdf:
        pdf[0].insert_image((72, 30, 132, 70), stream=encoded(page_image().crop(CLOSE_PX)))
        pdf.save(tmp_path / "logo.pdf")
    script = "import sys, tabx; tabx.extract(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, tmp_path / "logo.pdf"], capture_output=True, check=True)
    assert not {b"PIL", b"cv2", b"paddleocr", b"tabx.pipeline.pixels"} & set(loaded.stdout.split())


def test_inspect_shows_an_image_with_its_boxes(ocr_models, run_tabx, tmp_path):
    picture = page_image().crop(CLOSE_PX)
    picture.save(tmp_path / "shot.png")
    assert run_tabx("inspect", "shot.png", "-o", "out").returncode == 0
    (page,) = (tmp_path / "out").glob("*.html")
    assert f'viewBox="0 0 {picture.width}.00 {picture.height}.00"' in page.read_text() and "386.15" in page.read_text()


def test_ticks_and_check_boxes_are_read_as_from_a_text_pdf(ocr_models):
    rows = [["Item", "Counted", "Reorder"], *([name, "", ""] for name in ("Pump", "Valve", "Hose", "Clamp"))]
    with pymupdf.open(stream=report(rows)) as pdf:
        for row in range(1, 5):
            y = 205 + 20 * row
            if row != 3:
                pdf[0].draw_polyline([(280, y + 5), (283, y + 9), (290, y)], width=1.2)
            pdf[0].draw_rect((390, y, 400, y + 10), width=0.7)
            pdf[0].insert_text((404, y + 9), "yes", fontsize=10)
            if row % 2:
                pdf[0].draw_polyline([(392, y + 5), (394, y + 8), (398, y + 2)], width=1)
        (table,) = tabx.extract(encoded(scanned(page_image(pdf.tobytes()), 0.7))).tables
    assert [row[1:] for row in texts(table)[1:]] == [["✓", "☑ yes"], ["✓", "☐ yes"], ["", "☑ yes"], ["✓", "☐ yes"]]
