import pymupdf
import pytest

import tabx

HEADER = ["Station", "Remark", "Arrivals", "Departures"]
LEFTS = [60, 160, 380, 460, 540]
PITCH = 18


def body(first, count):
    return [
        [f"Depot {i}", "Open all year", f"{i * 37 + 100:,}", f"{i * 91 + 7:,}"] for i in range(first, first + count)
    ]


def draw(page, rows, top, caption=None, lefts=LEFTS):
    if caption:
        page.insert_text((lefts[0], top - 8), caption, fontsize=10, fontname="hebo")
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            page.draw_rect((lefts[c], top + r * PITCH, lefts[c + 1], top + (r + 1) * PITCH), width=0.5)
            font = "hebo" if row[0] == "Station" else "helv"
            page.insert_text((lefts[c] + 4, top + r * PITCH + 12), text, fontsize=8, fontname=font)


def document(first, second, captions=("Table 1. Traffic by station", None), above_second=None):
    """The first table fills its page, and the second starts at the top of the next."""
    with pymupdf.open() as pdf:
        for number, (rows, caption) in enumerate(zip((first, second), captions, strict=True), 1):
            page = pdf.new_page()
            page.insert_text((60, 36), "Annual traffic report", fontsize=8)
            page.insert_text((290, 815), f"Page {number}", fontsize=8)
            is_pushed_down = above_second and number == 2
            if is_pushed_down:
                page.insert_textbox((60, 90, 540, 150), above_second, fontsize=10)
            draw(page, rows, 160 if is_pushed_down else 100, caption)
        return pdf.tobytes()


def texts(table):
    return [[cell.text for cell in table.cells if cell.row == row] for row in range(table.n_rows)]


FIRST = [HEADER, *body(1, 36)]


@pytest.mark.parametrize(
    ("header", "caption"),
    [([HEADER], None), ([], None), ([HEADER], "Table 1 (continued)")],
    ids=["header", "bare", "caption"],
)
def test_a_table_over_a_page_break_is_one(header, caption):
    (table,) = tabx.extract(document(FIRST, header + body(37, 8), ("Table 1. Traffic by station", caption))).tables
    assert texts(table) == [HEADER, *body(1, 44)]
    assert (table.page, table.caption, table.header_rows) == (1, "Table 1. Traffic by station", 1)
    assert [part.page for part in table.parts] == [1, 2]
    assert [cell.page for cell in table.cells] == [1] * 37 * 4 + [2] * 8 * 4


def test_a_mark_of_continuation_that_stands_too_far_off_to_be_a_caption_does_not_part_a_table():
    pdf = document(FIRST, body(37, 8), above_second="Continued")
    assert tabx.extract(pdf, stitch=False).tables[1].caption is None
    assert [texts(table) for table in tabx.extract(pdf).tables] == [[HEADER, *body(1, 44)]]


def test_stitching_can_be_turned_off():
    tables = tabx.extract(document(FIRST, [HEADER, *body(37, 8)]), stitch=False).tables
    assert [texts(table) for table in tables] == [FIRST, [HEADER, *body(37, 8)]]


def test_a_row_cut_by_the_break_is_made_whole():
    first = [*FIRST[:-1], ["Depot 36", "Closed for the repair of", "1,432", "3,283"]]
    (table,) = tabx.extract(document(first, [HEADER, ["", "the northern bridge", "", ""], *body(37, 8)])).tables
    assert texts(table)[36:38] == [
        ["Depot 36", "Closed for the repair of the northern bridge", "1,432", "3,283"],
        *body(37, 1),
    ]


@pytest.mark.parametrize(
    "changes",
    [
        {"captions": ("Table 1. Traffic by station", "Table 2. Traffic by station")},
        {
            "above_second": "The next year was a quieter one on every line, as the following figures show in detail. "
            * 3
        },
        {"second": [["Station", "Region", "Staff", "Platforms"], *body(37, 8)]},
        {"second": [row[:3] for row in [HEADER, *body(37, 8)]]},
        {"first": FIRST[:9]},
        {"first": [*FIRST[:-1], ["Total", "", "26,810", "57,575"]]},
    ],
    ids=["new caption", "prose between", "other header", "fewer columns", "ends mid-page", "ends with its total"],
)
def test_tables_that_merely_look_alike_stay_apart(changes):
    pdf = document(**{"first": FIRST, "second": [HEADER, *body(37, 8)]} | changes)
    assert [table.page for table in tabx.extract(pdf).tables] == [1, 2]


def test_a_title_in_the_top_margin_starts_a_new_table():
    with pymupdf.open() as pdf:
        for title, rows in (("Northern lines", FIRST), ("Southern lines", [HEADER, *body(37, 8)])):
            draw(pdf.new_page(), rows, 76, title)
        assert [table.page for table in tabx.extract(pdf.tobytes()).tables] == [1, 2]


def test_a_table_over_a_column_break_is_one():
    rows = [[row[0], *row[2:]] for row in [HEADER, *body(1, 50)]]
    with pymupdf.open() as pdf:
        page = pdf.new_page()
        draw(page, rows[:37], 100, "Table 1. Traffic by station", [50, 130, 200, 275])
        draw(page, rows[:1] + rows[37:], 100, "Table 1 (continued)", [320, 400, 470, 545])
        (table,) = tabx.extract(pdf.tobytes()).tables
    assert texts(table) == rows
    assert [part.page for part in table.parts] == [1, 1]


@pytest.mark.parametrize(("lines", "tables"), [(30, 1), (2, 2)], ids=["too tall", "would have fitted"])
def test_a_page_that_ends_early_is_a_break_only_before_a_row_that_needed_the_room(lines, tables):
    with pymupdf.open() as pdf:
        draw(pdf.new_page(), [HEADER, *body(1, 20)], 100, "Table 1. Traffic by station")
        draw(page := pdf.new_page(), [HEADER], 100)
        top, foot = 100 + PITCH, 100 + PITCH + 12 * lines + 8
        remark = "The depot stays closed while the tracks are renewed and\n" * lines
        for c, text in enumerate(["Depot 21", remark.strip().lower().capitalize(), "877", "1,918"]):
            page.draw_rect((LEFTS[c], top, LEFTS[c + 1], foot), width=0.5)
            page.insert_text((LEFTS[c] + 4, top + 12), text, fontsize=8, lineheight=1.5)
        draw(page, body(22, 3), foot)
        assert len(tabx.extract(pdf.tobytes()).tables) == tables


def test_two_rows_at_the_foot_of_a_page_go_on_though_nothing_marks_a_header():
    rows = [[f"Item {name}", f"Kept in {name} store"] for name in ("north", "south", "east", "west", "upper", "main")]
    with pymupdf.open() as pdf:
        draw(pdf.new_page(), rows[:2], 720, lefts=[60, 200, 400])
        draw(pdf.new_page(), rows[2:], 70, lefts=[60, 200, 400])
        assert list(map(texts, tabx.extract(pdf.tobytes()).tables)) == [rows]
