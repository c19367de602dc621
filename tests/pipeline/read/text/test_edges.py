"""Texts of neighbouring cells that touch."""

import pytest

from tests.pdfs import line, make_pdf, printed, show, string, transformed, width

LONG = "Northumberland Water"


def within(left, right, content):
    return f"q {left} 690 {right - left} 30 re W n {content} Q "


def words(page):
    return [(word.text, word.clipped) for word in page.words]


@pytest.mark.parametrize("edge", [120 + step * 0.9 for step in range(8)])
@pytest.mark.parametrize("how", ["clip", "clip and rule", "cover", "sideways"])
def test_a_text_that_is_cut_off_does_not_run_into_its_neighbour(read, edge, how):
    label = show(72, 700, LONG)
    content = f"{label} q 1 g {edge} 690 90 30 re f Q " if how == "cover" else within(70, edge, label)
    content += show(edge + 0.6, 700, "1200") + line(edge, 690, edge, 720) * (how == "clip and rule")
    first, second = read(make_pdf(transformed("0 1 -1 0 792 0", content) if how == "sideways" else content)).words
    assert LONG.startswith(first.text) and first.clipped
    assert (second.text, second.clipped) == ("1200", False)


def test_a_text_that_is_cut_off_at_its_start(read):
    edge = 72 + width("1200")
    page = read(make_pdf(show(72, 700, "1200") + within(edge, 200, show(edge - width("98") - 1, 700, "987654"))))
    assert words(page) == [("1200", True), ("7654", False)]


def test_a_text_whose_hidden_glyphs_the_producer_left_out(read):
    edge = 72 + width("North") - 2
    page = read(make_pdf(within(70, edge, show(72, 700, "North")) + show(edge + 2, 700, "12")))
    assert words(page) == [("North", True), ("12", False)]


@pytest.mark.parametrize("edge", [100 + step * 0.9 for step in range(8)])
def test_a_text_drawn_in_two_tiles_is_whole(read, edge):
    label = show(72, 700, LONG)
    page = read(make_pdf(within(70, edge, label) + within(edge, 300, label)))
    assert words(page) == [("Northumberland", False), ("Water", False)]


@pytest.mark.parametrize("shift", [-1.5, -0.5, 0.5, 2])
def test_a_rule_parts_two_texts_that_meet_just_beside_it(read, shift):
    content = show(100 + shift - width("12"), 700, "12") + show(100 + shift, 700, "34") + line(100, 670, 100, 720)
    first, second = read(make_pdf(content)).words
    assert (first.text, second.text) == ("12", "34")
    assert first.x1 <= 100.001 and second.x0 >= 99.999


def test_in_one_text_object_the_column_tells_a_new_text_from_a_kerned_pair(texts):
    def row(y, x, left, right):
        return f"1 0 0 1 {x} {y} Tm {string(left)} Tj 1 0 0 1 102 {y} Tm {string(right)} Tj "

    rows = row(700, 72, "A", "10") + row(680, 72, "B", "20") + row(660, 101.4 - width("345"), "345", "30")
    kerned = f"1 0 0 1 {101.5 - width('SA')} 640 Tm [(SA) 70 (VE)] TJ"
    content = f"BT /F 10 Tf {rows} {kerned} ET " + line(100, 630, 100, 720)
    assert texts(make_pdf(content)) == ["A", "10", "B", "20", "345", "30", "SAVE"]


def test_a_printed_spreadsheet(read, tmp_path):
    labels = [f"{'i' * count}Northumberlandshirewaterworks" for count in range(8)]
    cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'.format
    rows = "".join(f"<Row>{cell(label)}{cell('Open')}</Row>" for label in labels)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    sheet = f'<Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="S"><Table>{rows}</Table></Worksheet>'
    found = words(read(printed(f'<?xml version="1.0"?>{sheet}</Workbook>', "xml", tmp_path)))
    assert found.count(("Open", False)) == len(labels)
    assert found[found.index(("Open", False)) - 1][1]
