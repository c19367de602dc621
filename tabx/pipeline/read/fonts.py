"""What a font says about its glyphs: weight, slope, ink, and the meaning of symbols."""

import re
from typing import Any

from pymupdf import mupdf

from tabx.document import Box

UNKNOWN = 0xFFFD

_BOLD = re.compile(r"bold|black|heavy|demi|-medi(?!um)|cmbx|cmb\d|sfbx|[-.,](b|bi|bd|bdit|sb)(\+\w+)?$|-w[6-9]", re.I)
_ITALIC = re.compile(r"ital|obliq|cmti|cmmi|cmsl|sfti|[-.,](i|bi|it|bdit|boldit)(\+\w+)?$", re.I)

_SYMBOL_AREA = range(0xF020, 0xF100)
"""Where Windows puts the one-byte codes of a symbol font."""
_SYMBOL = {
    **dict(enumerate(" !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_", 0x20)),
    **dict(enumerate("‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼", 0x60)),
    **dict(enumerate("€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓", 0xA0)),
    **dict(enumerate("◊〈®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪", 0xE0)),
    **dict(enumerate("〉∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭", 0xF1)),
}
_WINGDINGS = {
    0x20: " ",
    0x28: "☎",
    0x2A: "✉",
    0x76: "❖",
    0x77: "⬥",
    0x78: "☒",
    0xAB: "★",
    0xD8: "➢",
    **dict(enumerate("☺😐☹", 0x4A)),
    **dict(enumerate("●❍■□◻❑❒⬧⧫◆", 0x6C)),
    **dict(enumerate("⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿", 0x80)),
    **dict(enumerate("·•▪○⭘◯◉◎○▪◻", 0x9E)),
    **dict(enumerate("←→↑↓↖↗↙↘⬅➔⬆⬇", 0xDF)),
    **dict(enumerate("⇦⇨⇧⇩⬄⇳", 0xEF)),
    **dict(enumerate("✗✓☒☑", 0xFB)),
}
_WINGDINGS_2 = {0x20: " ", 0x97: "•", 0x98: "●", 0xA2: "■", 0xA3: "□", **dict(enumerate("✗✓☒☑☒☒", 0x4F))}
_WINGDINGS_3 = {0x20: " ", **dict(enumerate("▲▼△▽◀▶◁▷", 0x70))}
_WEBDINGS = {0x20: " ", 0x61: "✓", 0x72: "✗", 0x6E: "●", **dict(enumerate("◀▶▲▼", 0x33))}
_DINGBAT_FONTS = {"wingdings2": _WINGDINGS_2, "wingdings3": _WINGDINGS_3, "wingdings": _WINGDINGS, "webd": _WEBDINGS}
_UNNAMED_SYMBOLS = {0x20: " ", 0xA7: "▪", 0xB7: "•"}
"""Office's bullets, which keep their codes when another font stands in."""
_MATH_FONT = re.compile("advp4c4e74|macmthsy|cmmathssymbols|cmsy")
_MATH = dict(enumerate("−·×∗÷⋄±∓⊕⊖⊗⊘⊙○°•≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔"))
"""TeX's symbol font, as journals embed it: with glyphs named C0, C1 and so on."""
_MATH_ALIASES = {ord(code): ord(meaning) for code, meaning in ("þ+", "¼=", "ð(", "Þ)", "½[")}
_LARGE_SIGNS = {"parenleft": "(", "parenright": ")", "bracketleft": "[", "bracketright": "]", "equals": "="}
_ADOBE_VARIANTS = range(0xF721, 0xF77B)
"""Adobe's private codes for old-style digits and small capitals: ASCII, shifted."""


class Font:
    def __init__(self, font: Any) -> None:
        self._font = mupdf.FzFont(mupdf.ll_fz_keep_font(font))
        name = font.name.split("+", 1)[1] if font.name[6:7] == "+" else font.name
        self.bold = bool(font.flags.is_bold or _BOLD.search(name))
        self.italic = bool(font.flags.is_italic or _ITALIC.search(name))
        self.embedded = not font.flags.ft_substitute
        self.type3 = font.t3procs is not None
        family = re.sub(r"[^a-z0-9]", "", name.lower())
        self._dingbats = next((table for key, table in _DINGBAT_FONTS.items() if key in family), None)
        self._symbols = self._dingbats or (_SYMBOL if "symbol" in family else _UNNAMED_SYMBOLS)
        self._math = bool(_MATH_FONT.search(family))
        self._numbered = _MATH if self._math else _SYMBOL if "pssym" in family else {}
        self.pictorial = self._dingbats is not None
        """Whether even its letters and digits stand for pictures."""

    def ink(self, glyph: int) -> Box:
        """The box around a glyph's outline, in ems from its origin, with y upward."""
        box = mupdf.ll_fz_bound_glyph(self._font.m_internal, glyph, mupdf.fz_identity)
        return box.x0, box.y0, box.x1, box.y1

    def named(self, glyph: int) -> int:
        """The character that the font file itself gives as the name of a glyph, such as "seven" or "uni0644.init"."""
        name = mupdf.fz_get_glyph_name2(self._font, glyph).split(".")[0]
        if re.fullmatch(r"uni[0-9A-C][0-9A-F]{3}|uniF[9A-F][0-9A-F]{2}", name):
            return int(name[3:], 16)
        if re.fullmatch(r"C[0-9]{1,3}", name):
            return ord(self._numbered.get(int(name[1:]), chr(UNKNOWN)))
        if sign := _LARGE_SIGNS.get(re.sub("[Bb]igg?$", "", name)):
            return ord(sign)
        return (name.isascii() and name.isalpha() and mupdf.fz_unicode_from_glyph_name_strict(name)) or UNKNOWN

    def meaning(self, code: int) -> int:
        """The character that a private code, or any code of a dingbat font, stands for."""
        if code in _SYMBOL_AREA or (self.pictorial and code <= 0xFF):
            return ord(self._symbols.get(code & 0xFF, chr(UNKNOWN)))
        if self._math and code in _MATH_ALIASES:
            return _MATH_ALIASES[code]
        if code in _ADOBE_VARIANTS:
            return code & 0xFF
        return UNKNOWN if 0xE000 <= code < 0xF900 else code
