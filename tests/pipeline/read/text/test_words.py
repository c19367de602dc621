"""The same table gives the same cells however its text is drawn and encoded."""

import random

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
    placed,
    show,
    string,
    table,
    typeset,
    width,
    with_cell,
)


def glyphs(spaces=True):
    return [
        show(x + width(text[:index]), y, character)
        for x, y, text in placed()
        for index, character in enumerate(text)
        if spaces or character != " "
    ]


def in_font(font, rows_drawn, builder):
    builder.fonts["X"] = font
    return builder.page(table(rows_drawn, lambda x, y, text: show(x, y, text, font="X"))).save()


def test_drawn_by_column(rows):
    by_column = sorted(placed(), key=lambda cell: -cell[0])
    assert rows(make_pdf(grid() + "".join(show(*cell) for cell in by_column))) == TABLE


@pytest.mark.parametrize("spaces", [True, False])
@pytest.mark.parametrize("order", ["forward", "backward", "shuffled"])
def test_one_glyph_at_a_time_in_any_order(rows, order, spaces):
    drawn = glyphs(spaces)[:: -1 if order == "backward" else 1]
    if order == "shuffled":
        random.Random(1).shuffle(drawn)
    assert rows(make_pdf(grid() + "".join(drawn))) == TABLE


def test_whole_rows_as_one_string_of_spaces(rows):
    lines = [f"{a:<16}{b:>12}{c:>16}{d:>14}" for a, b, c, d in TABLE]
    assert rows(make_pdf("".join(show(LEFT, 700 - 15 * n, text, font="Mono") for n, text in enumerate(lines)))) == TABLE


def test_whole_rows_as_one_array_of_jumps(rows):
    content = grid()
    for row, texts in enumerate(TABLE):
        at, array = 0, ""
        for x, _, text in placed([texts]):
            array += f"{(at - x) * 100:.0f}{string(text)}"
            at = x + width(text)
        content += f"BT /F 10 Tf 0 {baseline(row)} Td [{array}] TJ ET\n"
    assert rows(make_pdf(content)) == TABLE


@pytest.mark.parametrize(
    "draw",
    [
        lambda x, y, text: show(x, y, text) * 2,
        lambda x, y, text: show(x, y, text) + show(x + 0.4, y, text),
        lambda x, y, text: "".join(show(x + dx, y + dy, text) for dx in (0, 0.3) for dy in (0, 0.3)),
        lambda x, y, text: show(x, y, text, state="2 Tr 0.3 w"),
        lambda x, y, text: "".join(show(x + width(text[:n]) + d, y, c) for n, c in enumerate(text) for d in (0, 0.3)),
    ],
    ids=["in place", "shifted", "four times", "stroked", "by glyph"],
)
def test_bold_faked_by_printing_twice(rows, read, draw):
    data = make_pdf(table(draw=draw))
    assert all(word.bold for word in read(data).words)
    assert rows(data) == TABLE


def test_doubled_narrow_glyphs_are_not_overprints(texts):
    assert texts(make_pdf(show(72, 700, "Illinois 1,111 ..", state="-0.5 Tc"))) == ["Illinois", "1,111", ".."]


@pytest.mark.parametrize("spacing", [1.0, 1.5, 2.0, 3.5])
def test_letter_spaced_text(rows, spacing):
    assert (
        rows(make_pdf(table(draw=lambda x, y, t: show(x - spacing * len(t) * (x > 100), y, t, state=f"{spacing} Tc"))))
        == TABLE
    )


def test_single_digits_a_space_apart_stay_apart(texts):
    assert texts(make_pdf("BT /F 10 Tf 72 700 Td [(1) -330 (2) -330 (3) -330 (4) -330 (5)] TJ ET")) == list("12345")


def test_a_space_that_opens_no_gap_does_not_split_a_number(texts):
    assert texts(make_pdf("BT /F 10 Tf 72 700 Td [(1,071. ) 278 (2 ) 200 (15)] TJ ET")) == ["1,071.2", "15"]


def test_a_rule_splits_numbers_that_nearly_touch_but_not_text_that_runs_over_it(texts):
    tight = show(100 - 0.4 - width("12"), 700, "12") + show(100.4, 700, "34")
    assert texts(make_pdf(tight + show(91, 680, "123456") + line(100, 670, 100, 720))) == ["12", "34", "123456"]


def test_a_change_of_font_or_colour_does_not_split_a_number(texts):
    content = show(72, 700, "-", state="1 0 0 rg") + show(72 + width("-"), 700, "4.2", font="Bold")
    assert texts(make_pdf(content)) == ["-4.2"]


@pytest.mark.parametrize(("fi", "ff"), [("\ufb01", "\ufb00"), ("fi", "ff")], ids=["one character", "two characters"])
def test_ligatures(rows, fi, ff):
    builder = Builder()
    data = in_font(builder.mapped_font({ord("#"): fi, ord("@"): ff}), with_cell(2, 0, "Paci#c o@ice"), builder)
    assert rows(data) == with_cell(2, 0, "Pacific office")


def test_replacement_text_names_an_unnamed_glyph_but_never_overrules_a_number(texts):
    builder = Builder()
    builder.fonts["X"] = builder.mapped_font({ord("#"): "\ue000"})
    ligature = f"/Span<</ActualText(ft)>>BDC {show(72 + width('Le'), 700, '#', font='X')} EMC "
    number = f"/Span<</ActualText(99)>>BDC {show(150, 700, '12')} EMC "
    assert texts(builder.page(show(72, 700, "Le") + ligature + number).save()) == ["Left", "12"]


def test_accents_set_over_their_letters_as_tex_does(rows):
    x, y = LEFT + 6, baseline(2)
    accents = show(x + width("C") + 1.1, y, "ˆ") + show(x + width("Cote ") + 1.7, y + 2, "´")
    assert rows(make_pdf(table(with_cell(2, 0, "Cote Est")) + accents)) == with_cell(2, 0, "Côte Ést")


def test_combining_accents(rows):
    drawn = with_cell(2, 0, "Re\u0301union Zu\u0308rich")
    assert rows(typeset(drawn)) == with_cell(2, 0, "Réunion Zürich")


def test_no_break_spaces_and_soft_hyphens(rows):
    builder = Builder()
    font = builder.mapped_font({ord(" "): "\u00a0", ord("-"): "\u00ad"})
    assert rows(in_font(font, with_cell(2, 1, "12 980"), builder)) == with_cell(2, 1, "12 980")


def test_a_soft_hyphen_vanishes_inside_a_line_and_at_its_end(rows):
    builder = Builder()
    widths = "/FirstChar 35/LastChar 35/Widths[0]"
    builder.fonts["X"] = builder.mapped_font({ord("#"): "\u00ad"}, entries=widths)
    builder.fonts["Y"] = builder.mapped_font({ord("-"): "\u00ad"})
    unseen = show(LEFT + 6 + width("Sou"), baseline(2), "#", font="X")
    wrapped = show(LEFT + 6, baseline(3) + 5, "Mid-", 8, "Y") + show(LEFT + 6, baseline(3) - 3.5, "lands", 8)
    assert rows(builder.page(table(with_cell(3, 0, "")) + unseen + wrapped).save()) == TABLE


@pytest.mark.parametrize(("unit", "size"), [(0.001, 10), (0.01, 1), (1, 0.01)])
def test_type_3_fonts_in_any_units(rows, read, unit, size):
    builder = Builder()
    codes = range(32, 127)
    advances = [round(width(chr(code), 1000)) for code in codes]
    procedures = "".join(
        f"/g{code} {builder.stream(f'{w} 0 0 0 {w} 700 d1 ' + f'50 0 {w - 100} 700 re f' * (code > 32))}"
        for code, w in zip(codes, advances, strict=True)
    )
    unicode_map = builder.mapped_font({code: chr(code) for code in codes}).split("/ToUnicode")[1]
    builder.fonts["X"] = (
        f"<</Type/Font/Subtype/Type3/FontBBox[0 0 1000 700]/FontMatrix[{unit} 0 0 {unit} 0 0]/CharProcs<<{procedures}>>"
        f"/Encoding<</Differences[32 {''.join(f'/g{code}' for code in codes)}]>>/FirstChar 32/LastChar 126"
        f"/Widths[{' '.join(map(str, advances))}]/ToUnicode{unicode_map}"
    )
    data = builder.page(table(draw=lambda x, y, text: show(x, y, text, size, "X"))).save()
    assert all(9 < word.size < 11 for word in read(data).words)
    assert rows(data) == TABLE


@pytest.mark.parametrize(
    ("direction", "labels"),
    [
        ("ltr", ["地区", "销售数量", "收入（万元）", "变化", "东北地区", "华南", "中部", "西部沿海", "合计"]),
        ("ltr", ["地域", "販売台数", "売上高", "増減率", "北海道", "とうほく", "カントウ", "九州・沖縄", "合計"]),
        ("rtl", ["אזור", "יחידות", "הכנסות (שקל)", "שינוי", "צפון מזרח", "דרום 12", "מרכז", "חוף המערב", "סך הכל"]),
        ("rtl", ["المنطقة", "الوحدات", "الإيرادات", "التغير", "شمال شرق", "الجنوب 12", "الوسط", "الساحل", "المجموع"]),
    ],
    ids=["Chinese", "Japanese", "Hebrew", "Arabic"],
)
def test_other_scripts(rows, direction, labels):
    expected = [labels[:4], *([label, *row[1:]] for label, row in zip(labels[4:], TABLE[1:], strict=True))]
    assert rows(typeset(expected, direction)) == expected


def test_numbers_inside_right_to_left_words_keep_their_order(texts):
    builder = Builder()
    builder.fonts["X"] = builder.mapped_font({ord("a"): "ב", ord("b"): "ש", ord("c"): "ח"})
    assert texts(builder.page(show(72, 700, "2024-a cb1,204.50", font="X")).save()) == ["ב-2024", "1,204.50שח"]


def test_vertical_writing_reads_downward(read):
    builder = Builder()
    system = "/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>"
    descriptor = "/FontDescriptor<</Type/FontDescriptor/FontName/HeiseiMin-W3/Flags 6>>"
    builder.fonts["V"] = (
        "<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/UniJIS-UCS2-V/DescendantFonts"
        f"[<</Type/Font/Subtype/CIDFontType0/BaseFont/HeiseiMin-W3{system}{descriptor}>>]>>"
    )
    (word,) = read(builder.page(f"BT /V 10 Tf 100 700 Td <{'売上高'.encode('utf-16-be').hex()}> Tj ET").save()).words
    assert (word.text, word.turn) == ("売上高", 90)
    assert (word.x0, word.y0, word.x1, word.y1) == pytest.approx((95, 92, 105, 122), abs=0.1)


@pytest.mark.parametrize("appearance", [True, False])
def test_values_in_filled_form_fields(rows, appearance):
    document = pymupdf.open("pdf", make_pdf(table([TABLE[0], *([*row[:2], "", row[3]] for row in TABLE[1:])])))
    for row in range(1, len(TABLE)):
        field = pymupdf.Widget()
        field.field_type, field.field_name = pymupdf.PDF_WIDGET_TYPE_TEXT, f"revenue{row}"
        field.field_value, field.text_fontsize = TABLE[row][2], 10
        x, y = LEFT + 2 * COLUMN_WIDTH, 792 - baseline(row)
        field.rect = pymupdf.Rect(x + 40, y - 12, x + 108, y + 5)
        xref = document[0].add_widget(field).xref
        if not appearance:
            document.xref_set_key(xref, "AP", "null")
    assert rows(document.tobytes()) == TABLE


def test_symbol_fonts_give_real_characters_and_an_unnamed_glyph_shows(texts):
    builder = Builder()
    private = {code: chr(0xF000 + code) for code in (0x2D, 0xB1, 0xB7, 0xFC, 0x6D)}
    builder.fonts |= {name: builder.mapped_font(private, name) for name in ("SymbolMT", "Wingdings", "Unknown")}
    content = show(72, 700, "- ± · m", font="SymbolMT") + show(150, 700, "ü", font="Wingdings")
    content += show(200, 700, "m", font="Unknown") + show(72, 600, "Enough ordinary text")
    assert texts(builder.page(content).save())[:6] == ["−", "±", "•", "μ", "✓", "\ufffd"]


@pytest.mark.parametrize("name", ["2", " ", "\ue000"])
def test_a_minus_sign_that_its_font_misnames_is_known_by_its_shape(rows, name):
    builder = Builder()
    data = in_font(builder.mapped_font({0x96: name}), with_cell(1, 3, "–4.2%"), builder)
    assert rows(data) == with_cell(1, 3, "−4.2%")


def test_the_signs_of_a_journal_s_symbol_font(texts):
    builder = Builder()
    builder.fonts["X"] = builder.mapped_font({ord(" "): " "}, "ABCDEF+AdvP4C4E74")
    assert texts(builder.page(show(72, 700, "¼ þ", font="X")).save()) == ["=", "+"]


def test_signs_and_brackets_set_slightly_apart_stay_with_their_number(rows):
    drawn = with_cell(1, 3, "- 4.2%", with_cell(2, 2, "( 310.25 )"))
    assert rows(make_pdf(table(drawn))) == TABLE


ACCOUNTS = [
    ["Item", "2024", "2023", "2022"],
    ["Sales", "$1,204", "$980", "$(310)"],
    ["Costs", "415", "77", "12"],
    ["Tax", "80", "65", "31"],
    ["Profit", "$709", "$838", "$—"],
]


@pytest.mark.parametrize("ruled", [True, False])
def test_a_currency_sign_at_the_left_of_a_column_belongs_to_its_number(rows, ruled):
    signs = "".join(
        show(LEFT + column * COLUMN_WIDTH + 1, baseline(row), "$") for row in (1, 4) for column in (1, 2, 3)
    )
    numbers = cells([[text.lstrip("$") for text in row] for row in ACCOUNTS])
    assert rows(make_pdf(numbers + signs + grid(ACCOUNTS) * ruled)) == ACCOUNTS


def test_a_currency_sign_behind_its_number_stays_there(rows):
    euros = [["Item", "2024", "2023"], *([name, "1.204 €", "980 €"] for name in ("Sales", "Costs", "Tax", "Profit"))]
    assert rows(make_pdf(cells(euros))) == euros


def test_a_column_of_currencies_stays_a_column(rows):
    prices = [["Item", "Currency", "Price"], ["Bolt", "$", "12"], ["Nut", "€", "7"], ["Washer", "£", "3"]]
    assert rows(make_pdf(cells(prices))) == prices


def test_words_know_the_order_in_which_they_were_drawn(read):
    turned = f"q 0 1 -1 0 300 300 cm {show(0, 0, 'two')} Q "
    words = read(make_pdf(show(200, 600, "one") + turned + show(72, 700, "three four"))).words
    assert [word.text for word in sorted(words, key=lambda word: word.order)] == ["one", "two", "three", "four"]


def test_replacement_text_gives_capitals_and_takes_none_away(texts):
    spans = [("Hungary and Ireland", "hungary and ireland"), ("total", "TOTAL"), ("α", "a"), ("yes", "no")]
    content = "".join(
        f"/Span<</ActualText<FEFF{said.encode('utf-16-be').hex()}>>>BDC {show(72, 700 - 20 * row, drawn)} EMC "
        for row, (said, drawn) in enumerate(spans)
    )
    assert texts(make_pdf(content)) == ["Hungary", "and", "Ireland", "TOTAL", "α", "no"]


def test_text_that_is_a_clip_shows_only_if_paint_comes_through(texts):
    bare, painted = (f"q BT /F 10 Tf 7 Tr 72 {y} Td ({text}) Tj ET " for y, text in ((680, "bare"), (660, "painted")))
    assert texts(make_pdf(f"{show(72, 700, 'plain')}{bare}Q {painted}0 0 612 792 re f Q {bare}")) == [
        "plain",
        "painted",
    ]
