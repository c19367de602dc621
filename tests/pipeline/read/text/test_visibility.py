"""What is not content: text that a viewer does not show, watermarks, leaders and running heads."""

import pymupdf
import pytest

from tests.pdfs import (
    LEFT,
    TABLE,
    Builder,
    baseline,
    cells,
    make_pdf,
    scan,
    show,
    table,
    transformed,
    width,
    with_cell,
)

X, Y = 200, baseline(2)
STRAY = show(X, Y, "9999")
"""In an empty part of a cell."""
BOX = f"{X - 2} {Y - 4} 30 15 re"
DIAGONAL = "0.707 0.707 -0.707 0.707"


def with_states(content):
    builder = Builder()
    builder.resources = "/ExtGState<</Clear<</ca 0>>/Faint<</ca 0.3>>/Multiply<</BM/Multiply>>>>"
    builder.resources += f"/XObject<</Photo {builder.image(8, 8, bytes(range(100, 164)))}>>"
    return builder.page(content).save()


@pytest.mark.parametrize(
    "hidden",
    [
        f"q 0 0 10 10 re W n {STRAY} Q",
        f"{STRAY} q 1 g {BOX} f Q",
        f"{STRAY} q 0 g {BOX} f Q",
        f"q 0 g {BOX} f Q {STRAY}",
        STRAY + transformed(f"30 0 0 15 {X - 2} {Y - 4}", "/Photo Do "),
        show(700, Y, "9999") + show(X, -20, "9999"),
        show(X, Y, "9999", state="1 g"),
        show(X, Y, "9999", state="3 Tr"),
        show(X, Y, "9999", state="/Clear gs"),
        show(X, Y, "9999", size=0.01),
    ],
    ids=[
        "clipped",
        "whited out",
        "blacked out",
        "black on black",
        "under a picture",
        "off the page",
        "white",
        "unpainted",
        "transparent",
        "microscopic",
    ],
)
def test_text_that_a_viewer_does_not_show(rows, hidden):
    assert rows(with_states(hidden + "\n" + table())) == TABLE


def test_text_outside_the_crop_box(rows):
    assert rows(make_pdf(table() + show(72, 300, "9999"), entries="/CropBox[0 500 612 792]")) == TABLE


def test_a_corrected_number_replaces_the_one_under_it(rows):
    patch = f"q 1 g 240 {Y - 4} 50 15 re f Q " + show(286 - width("975"), Y, "975")
    assert rows(make_pdf(table() + patch)) == with_cell(2, 1, "975")


def test_the_clipped_end_of_a_long_label_does_not_reach_the_next_cell(rows):
    label = show(LEFT + 6, Y, "South and the islands and all the land beyond them")
    clipped = f"q {LEFT} {Y - 6} {7 + width('South and the islands')} 20 re W n {label} Q"
    assert rows(make_pdf(table(with_cell(2, 0, "")) + clipped)) == with_cell(2, 0, "South and the islands")


def test_hidden_and_shown_layers(rows):
    builder = Builder()
    off, on = (builder.add(f"<</Type/OCG/Name({name})>>") for name in ("Old", "New"))
    builder.catalog = f"/OCProperties<</OCGs[{off} {on}]/D<</OFF[{off}]>>>>"
    builder.resources = f"/Properties<</Off {off}/On {on}>>"
    assert rows(builder.page(f"/OC/Off BDC {STRAY} EMC /OC/On BDC {table()} EMC").save()) == TABLE


@pytest.mark.parametrize(
    "content",
    [
        table() + f"q /Faint gs 1 1 0 rg {LEFT} {Y - 6} 440 20 re f Q",
        table() + f"q /Multiply gs 1 1 0 rg {LEFT} {Y - 6} 440 20 re f Q",
        table() + f"{LEFT} {Y + 3} 440 0.6 re f",
        table() + "60 570 470 140 re 62 572 466 136 re f*",
        f"q 0 0 0.4 rg {LEFT} 580 440 120 re f 1 G " + table(draw=lambda *cell: show(*cell, state="1 g")) + "Q",
        transformed("440 0 0 120 72 580", "/Photo Do ") + table(draw=lambda *cell: show(*cell, state="1 g")),
        table(draw=lambda *cell: show(*cell, state="0.7 g")),
        table(draw=lambda *cell: show(*cell, state="1 Tr")),
    ],
    ids=["tinted", "highlighted", "struck out", "framed", "white on blue", "white on a picture", "grey", "outlined"],
)
def test_text_that_still_shows(rows, content):
    assert rows(with_states(content)) == TABLE


def test_annotations_that_hide_replace_or_merely_remark(rows):
    document = pymupdf.open("pdf", make_pdf(table()))
    page, top = document[0], 792 - Y - 10
    cover = page.add_rect_annot((240, top, 290, top + 14))
    cover.set_colors(stroke=(1, 1, 1), fill=(1, 1, 1))
    cover.update()
    page.add_freetext_annot((262, top + 1, 290, top + 14), "975", fontsize=10)
    page.add_highlight_annot((72, top + 20, 512, top + 34))
    page.add_stamp_annot((150, 100, 450, 200))
    assert rows(document.tobytes()) == with_cell(2, 1, "975")


@pytest.mark.parametrize("where", ["over", "under"])
def test_the_text_layer_of_a_scan_is_content(rows, where):
    layer = cells(draw=lambda *cell: show(*cell, state="3 Tr" if where == "over" else ""))
    assert rows(scan(table(), **{where: layer})) == TABLE


def test_the_text_layer_of_a_skewed_scan(texts):
    skew = "0.9925 0.122 -0.122 0.9925 60 0"
    layer = transformed(skew, cells(draw=lambda *cell: show(*cell, state="3 Tr")))
    assert sorted(texts(scan(transformed(skew, table()), over=layer))) == sorted(texts(make_pdf(table())))


@pytest.mark.parametrize(
    "watermark",
    [
        transformed(f"{DIAGONAL} 180 520", show(0, 0, "CONFIDENTIAL", 40, state="0.8 g")),
        transformed(f"{DIAGONAL} 220 600", show(0, 0, "Copy 17 of 20", 10)),
        "".join(transformed(f"{DIAGONAL} {x} {y}", show(0, 0, "Jo Smith")) for x in (99, 199, 299) for y in (590, 650)),
        show(130, 615, "DRAFT 2024", 60, state="0.85 g"),
        show(130, 615, "DRAFT", 80, state="1 0 0 rg /Faint gs"),
        show(110, 615, "SAMPLE", 90, state="1 Tr"),
        show(80, baseline(3) + 2, "Licensed to Example Ltd, not for distribution", 18, state="/Faint gs"),
    ],
    ids=["diagonal", "small diagonal", "tiled", "level and grey", "translucent", "outlined", "small and faint"],
)
@pytest.mark.parametrize("on_top", [True, False])
def test_watermarks(rows, watermark, on_top):
    assert rows(with_states(table() + watermark if on_top else watermark + table())) == TABLE


def test_a_large_title_is_no_watermark(texts):
    assert texts(make_pdf(show(72, 730, "Sales", 30, state="0.7 g") + table()))[:2] == ["Sales", "Region"]


@pytest.mark.parametrize("dot", [".", ". ", "…", "·"])
def test_dot_leaders(rows, dot):
    led = [[row[0] + dot * int((160 - width(row[0])) / width(dot)), *row[1:]] for row in TABLE[1:]]
    assert rows(make_pdf(cells([TABLE[0], *led]))) == TABLE


def test_a_leader_that_runs_into_a_number_leaves_it_whole(texts):
    content = show(72, 700, "Rent..........1,204.50") + show(72, 680, "Rate . . . . . . .25")
    assert texts(make_pdf(content)) == ["Rent", "1,204.50", "Rate", ".25"]


def test_the_short_leader_of_a_long_label_goes_but_a_missing_value_under_it_stays(texts):
    lines = ["Rent.......", "Insurance..", "         .."]
    content = "".join(show(72, 700 - 12 * row, text, font="Mono") for row, text in enumerate(lines))
    assert texts(make_pdf(content)) == ["Rent", "Insurance", ".."]


def test_dashes_that_run_into_a_number_are_not_guessed_at(texts):
    assert texts(make_pdf(show(72, 700, "------5.2"))) == ["------5.2"]


def test_dots_and_dashes_that_stand_for_missing_values_are_content(rows):
    missing = [*TABLE[:2], ["South", "..", "...", "…"], ["Midlands", "-", "--", "---"], *TABLE[4:]]
    assert rows(make_pdf(table(missing))) == missing


def test_running_heads_and_page_numbers_stay_out_of_the_table(extracted):
    furniture = show(72, 750, "Annual report 2024", 8) + show(470, 750, "Example Ltd", 8) + show(300, 40, "17", 8)
    assert extracted(make_pdf(furniture + table())) == TABLE
