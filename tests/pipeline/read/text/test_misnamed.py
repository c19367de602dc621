from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np
import pymupdf
import pytest

from tabx.errors import NeedsOcrError
from tabx.pipeline.read import open_pdf
from tabx.pipeline.read.fonts.font import Font
from tests.pdfs import TABLE, Builder, cells, grid, show, width

FACES = {"noto": pymupdf.Font(script=0), "times": pymupdf.Font("tiro"), "helvetica": pymupdf.Font("helv")}
"""The gallery was built without Noto Serif."""
PRIVATE = "\ue123"
SYMBOL = pymupdf.Font("symb")


class Embedded:
    """A font that shows the characters of `face`, and calls some of them otherwise. None gives a private code."""

    def __init__(self, face, names, family="XYZABC+AdvP7DA6"):
        self.face, self.names, self.family, self.used = face, names, family, {}

    def show(self, x, y, text):
        glyphs = [self.face.has_glyph(ord(character)) for character in text]
        assert all(glyphs), text
        self.used.update(zip(glyphs, text, strict=True))
        return f"BT /E 10 Tf {x} {y} Td <{''.join(f'{glyph:04x}' for glyph in glyphs)}> Tj ET\n"

    def pdf(self, *contents):
        builder, names = Builder(), {glyph: self.names.get(shown, shown) for glyph, shown in self.used.items()}
        pairs = [f"<{glyph:04x}><{(name or PRIVATE).encode('utf-16-be').hex()}>" for glyph, name in names.items()]
        cmap = builder.stream(
            "/CIDInit/ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange <0000><ffff> "
            f"endcodespacerange {len(pairs)} beginbfchar {' '.join(pairs)} endbfchar endcmap end end"
        )
        widths = " ".join(f"{glyph}[{self.face.glyph_advance(ord(c)) * 1000:.0f}]" for glyph, c in self.used.items())
        file = builder.stream(self.face.buffer, "/Subtype/OpenType")
        builder.fonts["E"] = (
            f"<</Type/Font/Subtype/Type0/BaseFont/{self.family}/Encoding/Identity-H/ToUnicode {cmap}/DescendantFonts["
            f"<</Type/Font/Subtype/CIDFontType0/BaseFont/{self.family}/W[{widths}]"
            "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
            f"/FontDescriptor<</FontName/{self.family}/Flags 4/FontFile3 {file}>>>>]>>"
        )
        for content in contents:
            builder.page(content)
        return builder.save()


def between_figures(font, signs):
    """A line for each sign, as in "12±3", with only the sign in the font."""
    return "".join(
        show(72, y, "12") + font.show(72 + width("12"), y, sign) + show(72 + width("12") + advance, y, "3")
        for y, sign in zip(range(700, 0, -20), signs, strict=False)
        for advance in [font.face.text_length(sign, 10)]
    )


@pytest.mark.parametrize("face", [SYMBOL, FACES["times"], FACES["helvetica"]], ids=["symbol", "times", "helvetica"])
@pytest.mark.parametrize("names", ["6,.#$35;1", "7o4rZ9¼Bþ", "G!O%R!ZwC"], ids=["pi", "elsevier", "other"])
def test_signs_that_are_named_as_digits_and_letters(texts, face, names):
    signs = "±<>≤≥×=≈+"
    font = Embedded(face, dict(zip(signs, names, strict=True)))
    assert texts(font.pdf(between_figures(font, signs))) == [f"12{sign}3" for sign in signs]


@pytest.mark.parametrize("face", [SYMBOL, FACES["noto"]], ids=["symbol", "noto"])
def test_greek_that_is_named_as_latin(texts, face):
    greek = "αβγδελμπσω"
    font = Embedded(face, dict(zip(greek, "abgdelmpsw", strict=True)))
    assert texts(font.pdf(between_figures(font, greek))) == [f"12{letter}3" for letter in greek]


@pytest.mark.parametrize("face", FACES.values(), ids=FACES)
@pytest.mark.parametrize("name", ["m", "l", None])
def test_a_font_with_one_glyph_does_not_turn_micrograms_into_milligrams(texts, face, name):
    font = Embedded(face, {"μ": name})
    assert texts(font.pdf(between_figures(font, "μ"))) == ["12μ3"]


@pytest.mark.parametrize("face", [FACES["noto"], FACES["times"]], ids=["noto", "times"])
@pytest.mark.parametrize("names", [("f", "f"), ("i", "l"), (None, None), ("®", "¯"), (" ", " "), ("5", "6")], ids=str)
def test_ligatures_that_are_misnamed_or_unnamed(texts, face, names):
    font = Embedded(face, dict(zip("ﬁﬂ", names, strict=True)))
    data = font.pdf(font.show(72, 700, "Net proﬁt after inﬂation for all lines"))
    assert " ".join(texts(data)) == "Net profit after inflation for all lines"


@pytest.mark.parametrize("face", FACES.values(), ids=FACES)
def test_accented_letters_that_are_misnamed_or_unnamed(texts, face):
    font = Embedded(face, {"é": "Â", "ü": None, "ñ": "4", "ç": "¸"})
    text = "Société Zürich España français and other places"
    assert " ".join(texts(font.pdf(font.show(72, 700, text)))) == text


@pytest.mark.parametrize("face", ["tiro", "tiit", "tibi", "helv", "hebo", "cour", "coit", None])
def test_an_honest_font_is_left_alone_even_where_every_glyph_is_in_doubt(texts, face):
    font = Embedded(pymupdf.Font(face) if face else FACES["noto"], {})
    signs = [*ascii_lowercase, *ascii_uppercase, *digits, *"+<>=%&#@*/()[]{}!?,;:±×÷°§¶©®£¥ßéøåñ"]
    content = "".join(font.show(72 + 40 * (at % 10), 700 - 30 * (at // 10), sign) for at, sign in enumerate(signs))
    assert texts(font.pdf(content)) == signs


@pytest.mark.parametrize(("shown", "meant"), [("ﬁ", "fi"), ("±", "±"), ("α", "α")])
def test_an_unnamed_glyph_of_a_bitmap_font(texts, shown, meant):
    page = pymupdf.open().new_page(width=100, height=120)
    writer = pymupdf.TextWriter(page.rect)
    writer.append((0, 90), shown, FACES["noto"], 100)
    writer.write_text(page)
    paper = np.frombuffer(page.get_pixmap(colorspace="gray").samples, np.uint8).reshape(120, 100) > 128
    builder = Builder()
    mask = f"BI /IM true/W 100/H 120/F/AHx ID {np.packbits(paper, axis=1).tobytes().hex()}> EI"
    procedure = builder.stream(f"60 0 0 -30 100 90 d1 100 0 0 120 0 -30 cm {mask}")
    builder.fonts["B"] = (
        f"<</Type/Font/Subtype/Type3/FontBBox[0 -30 100 90]/FontMatrix[.01 0 0 .01 0 0]/CharProcs<</x0C {procedure}>>"
        "/Encoding<</Differences[12/x0C]>>/FirstChar 12/LastChar 12/Widths[60]>>"
    )
    assert texts(builder.page("BT /B 10 Tf 72 700 Td <0c> Tj ET").save()) == [meant]


def test_a_plain_letter_or_digit_is_never_guessed(texts):
    font = Embedded(FACES["noto"], {"7": None})
    assert texts(font.pdf(between_figures(font, "7"))) == ["12�3"]


def shifted(alphabet, step):
    return dict(zip(alphabet, alphabet[step:] + alphabet[:step], strict=True))


@pytest.mark.parametrize("face", [*FACES.values(), pymupdf.Font("cour")], ids=[*FACES, "courier"])
@pytest.mark.parametrize(
    "names",
    [shifted(ascii_lowercase, 13) | shifted(ascii_uppercase, 13), shifted(digits, 3), shifted(ascii_lowercase, 4)],
    ids=["letters", "digits", "vowels kept"],
)
def test_a_scrambled_font_needs_ocr_whatever_it_is_called(read, face, names):
    font = Embedded(face, names, family="ArialMT")
    with pytest.raises(NeedsOcrError, match="garbage"):
        read(font.pdf(grid() + cells(TABLE, font.show)))


def test_another_script_under_latin_names_needs_ocr(read):
    russian = "Выручка за январь составила больше чем ожидали люди в филиалах общества и на юге южной области"
    names = {letter: letter.encode("cp1251").decode("latin-1") for letter in russian}
    font = Embedded(FACES["noto"], names)
    with pytest.raises(NeedsOcrError, match="garbage"):
        read(font.pdf(font.show(20, 700, russian) + font.show(20, 680, russian)))


def test_a_glyph_is_drawn_once_for_all_pages(monkeypatch):
    font, drawn, draw = Embedded(SYMBOL, {"±": "6"}), [], Font.picture
    monkeypatch.setattr(Font, "picture", lambda self, glyph: drawn.append((self, glyph)) or draw(self, glyph))
    with open_pdf(font.pdf(*[between_figures(font, "±")] * 3), "test.pdf") as pdf:
        assert [pdf.read(number).words[0].text for number in (1, 2, 3)] == ["12±3"] * 3
    assert len(drawn) == len(set(drawn)) > 0


@pytest.mark.parametrize(("sign", "name"), ["—d", ".:", ",;", "|j", "°u", "−{"])
@pytest.mark.parametrize("family", ["XYZABC+AdvP4C4E74", "XYZABC+AdvOT1ef757c0"])
def test_the_only_glyph_of_a_font(texts, sign, name, family):
    font = Embedded(FACES["times"], {sign: name}, family)
    assert texts(font.pdf(between_figures(font, sign))) == [f"12{sign}3"]


@pytest.mark.parametrize(("letter", "name"), ["αa", "κk", "χx"])
def test_greek_in_the_middle_of_a_word(texts, letter, name):
    font, x = Embedded(SYMBOL, {letter: name}), 72 + width("NF")
    content = show(72, 700, "NF") + font.show(x, 700, letter) + show(x + SYMBOL.text_length(letter, 10), 700, "B")
    assert texts(font.pdf(content)) == [f"NF{letter}B"]


@pytest.mark.parametrize(("accent", "name", "word"), [("¨", "€", "Müller"), ("´", None, "Múller")])
def test_a_misnamed_accent_over_its_letter(texts, accent, name, word):
    font, x = Embedded(FACES["times"], {accent: name}), 72 + width("M")
    assert texts(font.pdf(show(72, 700, "M") + font.show(x + 1, 700, accent) + show(x, 700, "uller"))) == [word]
