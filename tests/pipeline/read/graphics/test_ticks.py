import pymupdf
import pytest

from tests.pdfs import (
    COLUMN_WIDTH,
    LEFT,
    TABLE,
    Builder,
    baseline,
    cells,
    grid,
    line,
    make_pdf,
    printed,
    show,
    table,
    transformed,
)

PLANS = [
    ["Feature", "Basic", "Team"],
    ["Export", "", ""],
    ["Sharing", "", ""],
    ["Audit log", "", ""],
    ["Price", "5", "9"],
]
PLACES = [(row, column) for row in (1, 2, 3) for column in (1, 2)]
PATTERN = (True, True, False, True, False, True)

# Each is drawn in a square of 10 pt.
CIRCLE = "9 5 m 9 7.2 7.2 9 5 9 c 2.8 9 1 7.2 1 5 c 1 2.8 2.8 1 5 1 c 7.2 1 9 2.8 9 5 c "
TICK = "1.2 w 1 5 m 4 1 l 10 9 l S "
SOLID_TICK = "0 0.5 0 rg 0 5 m 3.5 0.5 l 10 8.5 l 9 9.5 l 3.6 3 l 1.2 6 l f "
CURVED_TICK = "1 w 1 J 0.5 4 m 2 3 3 2 3.5 0.5 c 5 4 7 7 10 9.5 c S "
CROSS = "1 0 0 RG 1.2 w 1 1 m 9 9 l S 1 9 m 9 1 l S "
BOX = "0.7 w 0 0 10 10 re S "
FILLED_FRAME = "0 0 10 10 re 0.7 0.7 8.6 8.6 re f* "
FOUR_SIDES = "0 0 10 0.6 re f 0 9.4 10 0.6 re f 0 0 0.6 10 re f 9.4 0 0.6 10 re f "
WORD_CROSS = "0.5 w 0 0 m 10 10 l S 0 10 m 10 0 l S "
INNER_TICK = transformed("0.7 0 0 0.7 1.2 1.5", TICK)
PERCENT = (
    "0.8 w 1.5 0 m 8.5 10 l S "
    + transformed("0.45 0 0 0.5 0 5", CIRCLE + "S ")
    + transformed("0.45 0 0 0.5 5.5 0", CIRCLE + "S ")
)


def corner(row, column):
    return LEFT + (column + 1) * COLUMN_WIDTH - 24, baseline(row) - 1.5


def drawn(on, off, pattern=PATTERN):
    figures = (on if is_on else off for is_on in pattern)
    return "".join(transformed("1 0 0 1 {} {}".format(*corner(*at)), f) for at, f in zip(PLACES, figures, strict=True))


def plans(on, off, pattern=PATTERN):
    rows = [list(row) for row in PLANS]
    for (row, column), is_on in zip(PLACES, pattern, strict=True):
        rows[row][column] = on if is_on else off
    return rows


def marks(page):
    return "".join(
        word.text for word in sorted(page.words, key=lambda w: (round(w.y0 / 4), w.x0)) if word.text in "✓✗●○☑☐"
    )


def spelled(on, off):
    return "".join(on if is_on else off for is_on in PATTERN)


@pytest.mark.parametrize("rules", [grid(PLANS), ""], ids=["ruled", "unruled"])
@pytest.mark.parametrize(
    ("on", "off", "meant"),
    [
        pytest.param(TICK, "", ("✓", ""), id="stroked"),
        pytest.param(SOLID_TICK, CROSS, "✓✗", id="filled"),
        pytest.param(CURVED_TICK, CROSS, "✓✗", id="curved"),
        pytest.param(CROSS, "", ("✗", ""), id="crosses"),
        pytest.param(CIRCLE + "f ", CIRCLE + "S ", "●○", id="dots"),
        pytest.param(CIRCLE + "f 1 G " + transformed("0.5 0 0 0.5 2.3 2.5", TICK), "", ("✓", ""), id="badge"),
        pytest.param(BOX + INNER_TICK, BOX, "☑☐", id="boxes"),
        pytest.param(BOX + WORD_CROSS, BOX, "☑☐", id="as Word draws them"),
        pytest.param(FILLED_FRAME + INNER_TICK, FILLED_FRAME, "☑☐", id="filled frames"),
        pytest.param(FOUR_SIDES + INNER_TICK, FOUR_SIDES, "☑☐", id="four sides"),
        pytest.param(BOX + "BT /F 9 Tf 2 1.7 Td (X) Tj ET ", BOX, "☑☐", id="typed cross"),
    ],
)
def test_marks_drawn_as_paths(read, rules, on, off, meant):
    page = read(make_pdf(rules + cells(PLANS) + drawn(on, off)))
    assert marks(page) == spelled(*meant)
    assert len(page.words) == len(read(make_pdf(cells(PLANS))).words) + len(marks(page))
    assert len(page.rules) == len(read(make_pdf(rules + cells(PLANS))).rules)
    assert not len(page.graphics)


def test_a_column_of_marks_is_a_column(extracted):
    rows = [["Feature", "Basic", "Team"], ["Export", "", ""], ["Sharing", "", ""], ["Audit log", "", ""]]
    assert extracted(make_pdf(table(rows) + drawn(TICK, CROSS))) == plans("✓", "✗")[:4]


@pytest.mark.parametrize("pattern", [(1, 1, 0, 1, 0, 1), (0, 0, 1, 0, 0, 0)], ids=["in its column", "in the table"])
def test_the_only_tick(read, pattern):
    centred = transformed("1 0 0 1 -36 0", drawn(TICK, "", pattern))
    assert marks(read(make_pdf(table(PLANS) + centred))) == "✓" * sum(pattern)


def test_marks_on_a_turned_page(read):
    page = read(make_pdf(table(PLANS) + drawn(TICK, ""), entries="/Rotate 90"))
    assert [(word.text, word.turn) for word in page.words if word.text == "✓"] == [("✓", 90)] * 4


def test_marks_that_are_pictures(read):
    builder, images = Builder(), ""
    for name, figure in ("On", TICK), ("Off", CROSS):
        pixmap = pymupdf.open("pdf", make_pdf(figure, box="-1 -1 11 11"))[0].get_pixmap(dpi=144, colorspace="gray")
        images += f"/{name} {builder.image(pixmap.width, pixmap.height, pixmap.samples)}"
    builder.resources = f"/XObject<<{images}>>"
    content = table(PLANS) + drawn("12 0 0 12 0 0 cm /On Do ", "12 0 0 12 0 0 cm /Off Do ")
    assert marks(read(builder.page(content).save())) == spelled("✓", "✗")


def form(entries):
    builder = Builder()
    look = builder.form("")
    fields = [
        builder.add(f"<</Subtype/Widget/FT/Btn/T(f{x}{y})/Rect[{x} {y} {x + 10} {y + 10}]{entries(is_on, look)}>>")
        for (x, y), is_on in zip((corner(*at) for at in PLACES), PATTERN, strict=True)
    ]
    builder.catalog = f"/AcroForm<</Fields[{' '.join(fields)}]>>"
    return builder.page(table(PLANS) + drawn(BOX, BOX), f"/Annots[{' '.join(fields)}]").save()


@pytest.mark.parametrize(
    "entries",
    [
        pytest.param(
            lambda on, look: f"/AP<</N<</Ja {look}>>>>" + ("/AS/Ja/V/Ja" if on else "/AS/Off"), id="own state"
        ),
        pytest.param(lambda on, look: "/V/Yes" if on else "", id="no appearance"),
        pytest.param(lambda on, look: f"/Ff 32768/V/B/AP<</N<</{'B' if on else 'A'} {look}>>>>", id="radio buttons"),
    ],
)
def test_the_fields_of_a_form(rows, entries):
    assert rows(form(entries)) == plans("☑", "☐")


def test_a_hidden_field_shows_nothing(read):
    assert "☑" not in marks(read(form(lambda on, look: "/F 2/V/Yes")))


def test_a_form_printed_by_a_browser(read, tmp_path):
    def svg(path):
        return f'<svg width=16 viewBox="0 0 24 24"><path fill=none stroke=green stroke-width=3 d="{path}"/></svg>'

    kinds = [
        ("<input type=checkbox checked>", "<input type=checkbox>"),
        ("<input type=checkbox checked disabled>", "<input type=checkbox disabled>"),
        ("<input type=radio checked>", "<input type=radio>"),
        (svg("M4 13l5 5L20 6"), svg("M5 5l14 14M19 5L5 19")),
    ]
    html = "".join(
        "<table border cellpadding=6 style='border-collapse:collapse;break-after:page'>"
        + "".join("<tr><td>" + "<td>".join(row) for row in plans(*kind))
        + "</table>"
        for kind in kinds
    )
    data = printed(html, "html", tmp_path)
    assert [marks(read(data, number)) for number in (1, 2, 3, 4)] == [spelled(*m) for m in ("☑☐", "☑☐", "●○", "✓✗")]


def chart():
    axis = "".join(
        show(80, 500 + 20 * step, str(10 * step)) + line(100, 503 + 20 * step, 400, 503 + 20 * step)
        for step in range(6)
    )
    points = (transformed(f"0.7 0 0 0.7 {120 + 17 * at} {500 + at * 37 % 100}", CIRCLE + "f ") for at in range(16))
    return show(200, 630, "Sales by month") + axis + "".join(points)


def listed(figure):
    return "".join(transformed(f"1 0 0 1 72 {y - 1}", figure) + show(88, y, "An item") for y in (700, 685, 670))


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(chart(), id="points of a chart"),
        pytest.param(listed(transformed("0.4 0 0 0.4 4 2", CIRCLE + "f ")), id="bullets"),
        pytest.param(listed("0 0 1 rg 0 0 10 10 re B "), id="legend"),
        pytest.param(table(PLANS) + drawn(PERCENT, PERCENT), id="percent signs in outline"),
        pytest.param(table(PLANS) + drawn("0 1 m 10 1 l 5 9 l f ", "0 9 m 10 9 l 5 1 l f "), id="triangles"),
        pytest.param(
            table(TABLE) + "".join(f"{72 + 12 * at} 550 12 12 re S " for at in range(8)) + show(20, 552, "Code"),
            id="comb",
        ),
    ],
)
def test_drawings_that_are_no_marks(read, content):
    assert marks(read(make_pdf(content))) == ""
