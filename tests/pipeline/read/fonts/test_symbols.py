import pytest

from tests.pdfs import Builder


def in_font(font, codes):
    builder = Builder()
    builder.fonts["S"] = font(builder)
    shows = (f"BT /S 10 Tf {72 + 40 * index} 700 Td <{code:02x}> Tj ET\n" for index, code in enumerate(codes))
    return builder.page("".join(shows)).save()


@pytest.mark.parametrize(
    ("name", "codes", "meant"),
    [
        ("ZapfDingbats", b"3478lnHs", "✓✔✗✘●■★▲"),
        ("ZapfDingbats", b"!o\xac\xd4", "✁❏①➔"),
        ("Symbol", b"am\xb1\xa3\xb3\xd6", "αμ±≤≥√"),
    ],
)
def test_the_standard_fonts(texts, name, codes, meant):
    data = in_font(lambda _: f"<</Type/Font/Subtype/Type1/BaseFont/{name}>>", codes)
    assert "".join(texts(data)).replace("µ", "μ") == meant


@pytest.mark.parametrize("offset", [0, 0xF000], ids=["bare codes", "private codes"])
@pytest.mark.parametrize(
    ("name", "codes", "meant"),
    [
        ("ABCDEF+Wingdings-Regular", b"\xfc\xfb\xfe\xfdl", "✓✗☑☒●"),
        ("Wingdings2", b"POR\xa3", "✓✗☑□"),
        ("Webdings", b"ar", "✓✗"),
        ("ZapfDingbatsITC", b"48l", "✔✘●"),
        ("MonotypeSorts", b"37", "✓✗"),
        ("SymbolMT", b"abmD\xb3", "αβμΔ≥"),
    ],
)
def test_fonts_that_name_their_pictures_by_their_codes(texts, name, codes, meant, offset):
    data = in_font(lambda builder: builder.mapped_font({code: chr(offset + code) for code in codes}, name), codes)
    assert "".join(texts(data)) == meant


def test_the_letters_of_a_text_font_with_symbol_in_its_name_stay(texts):
    data = in_font(lambda builder: builder.mapped_font({0x6D: "m"}, "SegoeUISymbol"), b"m")
    assert texts(data) == ["m"]
