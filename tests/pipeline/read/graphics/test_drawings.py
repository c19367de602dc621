"""Rules, fills and graphics, however they are drawn."""

import random

import numpy as np
import pytest

from tests.pdfs import LEFT, TABLE, TOP, Builder, cells, grid, grid_lines, line, make_pdf, show, transformed

GRID = sorted((x0, 792 - y1, x1, 792 - y0) for x0, y0, x1, y1 in grid_lines())


def boxes(found):
    return sorted(map(tuple, np.rint(found).tolist()))


def thin(x0, y0, x1, y1):
    return f"{x0 - 0.25} {y0 - 0.25} {x1 - x0 + 0.5} {y1 - y0 + 0.5} re f\n"


def picture(name):
    return lambda x0, y0, x1, y1: transformed(
        f"{x1 - x0 + 0.5} 0 0 {y1 - y0 + 0.5} {x0 - 0.25} {y0 - 0.25}", f"/{name} Do "
    )


def in_pieces(draw, length, step):
    def pieces(x0, y0, x1, y1):
        dx, dy = int(x1 > x0), int(y1 > y0)
        starts = [*np.arange(0, x1 - x0 + y1 - y0 - length, step), x1 - x0 + y1 - y0 - length]
        return "".join(draw(x0 + dx * s, y0 + dy * s, x0 + dx * (s + length), y0 + dy * (s + length)) for s in starts)

    return pieces


GRIDS = {
    "lines": grid(),
    "one path": grid(draw=lambda x0, y0, x1, y1: f"{x0} {y0} m {x1} {y1} l ") + "S\n",
    "thin rectangles": grid(draw=thin),
    "thin polygons": grid(
        draw=lambda a, b, c, d: f"{a} {b} m {c} {d} l {c + 0.4} {d + 0.4} l {a + 0.4} {b + 0.4} l f\n"
    ),
    "dash pattern": "[3 2] 0 d " + grid(),
    "dashes": grid(draw=in_pieces(line, 3, 6)),
    "dots": grid(draw=in_pieces(thin, 0.2, 2)),
    "short pieces": grid(draw=in_pieces(line, 19, 20)),
    "stretched images": grid(draw=picture("Dot")),
    "tiny images": grid(draw=in_pieces(picture("Texture"), 2, 3)),
    "a rectangle a cell": "".join(
        f"{LEFT + 110 * c} {TOP - 20 * r} 110 -20 re S\n" for r in range(6) for c in range(4)
    ),
    "a shape with holes": f"{LEFT - 0.3} 579.7 440.6 120.6 re "
    + "".join(f"{LEFT + 110 * c + 0.3} {580.3 + 20 * r} 109.4 19.4 re " for r in range(6) for c in range(4))
    + "f*\n",
}


def page_with(content):
    builder = Builder()
    dot, texture = builder.image(1, 1, b"\0"), builder.image(6, 6, bytes(range(36)))
    builder.resources = f"/XObject<</Dot {dot}/Texture {texture}>>"
    return builder.page(content).save()


@pytest.mark.parametrize("kind", GRIDS)
def test_every_way_to_draw_a_grid_gives_its_rules(read, kind):
    page = read(page_with(GRIDS[kind] + cells()))
    assert boxes(page.rules) == GRID
    assert ((page.rules[:, 0] == page.rules[:, 2]) | (page.rules[:, 1] == page.rules[:, 3])).all()
    assert len(page.fills) == len(page.graphics) == 0


@pytest.mark.parametrize("kind", GRIDS)
def test_every_way_to_draw_a_grid_gives_the_same_cells(extracted, kind):
    assert extracted(page_with(GRIDS[kind] + cells())) == TABLE


def test_gaps_between_the_rules_over_column_groups_are_kept(read):
    page = read(make_pdf(line(100, 700, 200, 700) + line(203, 700, 300, 700) + line(301, 700, 400, 700)))
    assert boxes(page.rules) == [(100, 92, 200, 92), (203, 92, 400, 92)]


def test_a_rounded_frame_gives_four_rules(read):
    corner = "{} {} {} {} {} {} c "
    frame = "105 600 m 395 600 l " + corner.format(398, 600, 400, 602, 400, 605) + "400 695 l "
    frame += corner.format(400, 698, 398, 700, 395, 700) + "105 700 l " + corner.format(102, 700, 100, 698, 100, 695)
    page = read(make_pdf(frame + "100 605 l " + corner.format(100, 602, 102, 600, 105, 600) + "S"))
    assert boxes(page.rules) == [(100, 97, 100, 187), (105, 92, 395, 92), (105, 192, 395, 192), (400, 97, 400, 187)]
    assert len(page.graphics) == 0


def test_shading_in_place_of_rules(read, rows):
    bands = "".join(f"{LEFT + 110 * c} {TOP - 20 * r} 110 -20 re f\n" for r in (0, 2, 4) for c in range(4))
    data = make_pdf(f"q 0.85 g {bands} 80 684 60 12 re f Q " + cells())
    page = read(data)
    assert boxes(page.fills) == [(72, 92, 512, 112), (72, 132, 512, 152), (72, 172, 512, 192)]
    assert len(page.rules) == 0
    assert rows(data) == TABLE


def test_shading_drawn_as_a_broad_line_or_as_strips(read):
    strips = "".join(f"{0.5 + n / 100} g 100 {600 + n} 200 1 re f\n" for n in range(20))
    page = read(make_pdf("0.8 G 20 w 100 700 m 300 700 l S " + strips))
    assert boxes(page.fills) == [(100, 82, 300, 102), (100, 172, 300, 192)]
    assert len(page.rules) == 0


def test_white_lines_are_rules_only_over_shading(read):
    page = read(make_pdf("0.8 g 100 600 200 100 re f 1 G " + line(100, 650, 300, 650) + line(100, 500, 300, 500)))
    assert boxes(page.rules) == [(100, 142, 300, 142)]


def test_backgrounds_and_hidden_lines_are_nothing(read):
    hidden = line(110, 650, 290, 650) + "1 g 100 600 200 100 re f q 0 0 9 9 re W n " + line(100, 400, 300, 400) + "Q"
    page = read(make_pdf("0.9 0.9 1 rg 0 0 612 792 re f " + hidden))
    assert len(page.rules) == len(page.fills) == len(page.graphics) == 0


def test_images_curves_and_slants_are_graphics(read):
    content = transformed("100 0 0 50 72 100", "/Texture Do ") + line(300, 300, 400, 350)
    page = read(page_with(content + "300 500 m 320 560 380 560 400 500 c S " + show(72, 700, "Figure 1")))
    assert boxes(page.graphics) == [(72, 642, 172, 692), (300, 247, 400, 292), (300, 442, 400, 492)]
    assert len(page.rules) == 0


def test_a_scatter_plot_is_a_few_boxes_that_cover_it(read):
    spots = random.Random(1)
    points = [(spots.uniform(100, 500), spots.uniform(200, 600)) for _ in range(3000)]
    page = read(
        make_pdf("".join(f"{x:.1f} {y:.1f} m {x + 5:.1f} {y:.1f} l {x:.1f} {y + 5:.1f} l f\n" for x, y in points))
    )
    x0, y0, x1, y1 = page.graphics.T
    assert 0 < len(page.graphics) <= 200
    assert all(((x0 < x + 1) & (x + 1 < x1) & (y0 < 791 - y) & (791 - y < y1)).any() for x, y in points)


def typed(lines, meanings=None):
    builder = Builder()
    builder.fonts["X"] = builder.mapped_font(meanings or {32: " "}, "Courier")
    return builder.page("".join(show(72, 700 - 12 * n, text, font="X") for n, text in enumerate(lines))).save()


BODY = ["{:<14}{:>10}{:>14}{:>12}".format(*row) for row in TABLE]


@pytest.mark.parametrize("dash", "-=_")
def test_typed_rows_of_dashes_are_rules(read, dash):
    data = typed([dash * 50, BODY[0], f"{dash * 14}  {dash * 34}", *BODY[1:], dash * 50])
    page = read(data)
    assert sorted((x0, x1) for x0, _, x1, _ in boxes(page.rules)) == [(72, 156), (72, 372), (72, 372), (168, 372)]
    assert sorted(word.text for word in page.words) == sorted(" ".join(BODY).split())


@pytest.mark.parametrize(
    "meanings", [None, {ord("+"): "┼", ord("-"): "─", ord("|"): "│"}], ids=["ASCII", "box drawing"]
)
def test_typed_grids(read, rows, meanings):
    plain = [[text.lstrip("-") for text in row] for row in TABLE]
    rule = "+" + "+".join(["-" * 13] * 4) + "+"
    body = ["|" + "|".join(f" {text:<12}" for text in row) + "|" for row in plain]
    data = typed([rule, *(text for row in body for text in (row, rule))], meanings)
    found = read(data).rules
    assert ((found[:, 1] == found[:, 3]).sum(), (found[:, 0] == found[:, 2]).sum()) == (7, 5)
    assert rows(data) == plain


def test_a_cell_that_is_shaded_again_within_its_margins_keeps_them(read):
    page = read(make_pdf("0.8 g 100 600 200 20 re f 105.4 600 189.2 20 re f 0 g " + show(110, 605, "Stock")))
    assert boxes(page.fills) == [(100, 172, 300, 192)]


@pytest.mark.parametrize(("alpha", "fills", "rules"), [(0, 0, 0), (0.5, 1, 1)])
def test_shapes_in_a_group_are_as_faint_as_it_is(read, alpha, fills, rules):
    builder = Builder()
    group = builder.form("0.3 g 100 500 200 80 re f " + line(100, 450, 300, 450), "/Group<</S/Transparency>>")
    builder.resources = f"/ExtGState<</Seen<</ca {alpha}>>>>/XObject<</Shapes {group}>>"
    page = read(builder.page(show(72, 700, "Stock") + "/Seen gs /Shapes Do").save())
    assert (len(page.fills), len(page.rules)) == (fills, rules)


def test_a_page_knows_its_faces_the_weights_of_its_rules_and_the_colours_of_its_fills(read):
    drawn = "2 w 72 700 m 300 700 l S 72 650 228 0.5 re f q 1 0 0 rg 72 600 228 20 re f Q\n"
    page = read(make_pdf(drawn + show(72, 680, "one") + show(150, 680, "two", font="Mono") + show(220, 680, "three")))
    assert page.rule_weights.tolist() == pytest.approx([2, 0.5])
    assert page.fill_colors.tolist() == [0xFF0000]
    one, two, three = page.words
    assert one.font == three.font != two.font


@pytest.mark.parametrize(("border", "rule"), [("*", "*" * 57), ("|", "")])
def test_typed_borders(read, border, rule):
    head, *body = (border + border.join(f" {text:>11} " for text in row) + border for row in TABLE)
    data = typed([rule, head, rule, *body, rule] if rule else [head, *body])
    found = read(data).rules
    assert (found[:, 0] == found[:, 2]).sum() == 5
    assert sorted(word.text for word in read(data).words) == sorted(" ".join(BODY).split())


def test_stars_and_bars_that_mean_something_stay(texts):
    lines = ["*" * 30, "Total  1,204.00*", "*" * 30, "Card  ************1234", "a    *", "b    *", "c    *"]
    assert " ".join(texts(typed(lines))) == "Total 1,204.00* Card ************1234 a * b * c *"
    assert texts(make_pdf("".join(show(72, y, "|d|") for y in (700, 688, 676)))) == ["|d|"] * 3


def test_a_dot_with_a_line_to_itself_is_left_out(texts):
    assert texts(make_pdf(show(200, 712, ".") + show(72, 700, "Cash") + show(400, 700, "."))) == ["Cash", "."]
