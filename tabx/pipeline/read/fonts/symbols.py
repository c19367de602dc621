"""What the codes of the well-known symbol fonts stand for."""

import re

SYMBOL_AREA = range(0xF020, 0xF100)
"""Where Windows puts the one-byte codes of a symbol font."""
SYMBOL = {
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
_WINGDINGS_2 = {
    0x20: " ",
    0x2A: "□",
    **dict(enumerate("✗✓☒☑☒☒", 0x4F)),
    **dict(enumerate("⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿", 0x69)),
    **dict(enumerate("·••●○○○◉◉·▪▪■■", 0x95)),
    0xA3: "□",
}
_WINGDINGS_3 = {0x20: " ", **dict(enumerate("▲▼△▽◀▶◁▷", 0x70)), **dict(enumerate("◂▸", 0x7C))}
_WEBDINGS = {0x20: " ", 0x61: "✓", 0x72: "✗", 0x6E: "●", **dict(enumerate("◀▶▲▼", 0x33))}
ZAPF_DINGBATS = {
    **{code: chr(0x26E0 + code) for code in range(0x21, 0x7F)},
    **{code: chr(0x26C0 + code) for code in range(0xA1, 0xFF)},
    **dict(zip(b" %*+Hlnstuw\xd5\xd6\xd7", " ☎☛☞★●■▲▼◆◗→↔↕", strict=True)),
    **dict(enumerate("♣♦♥♠①②③④⑤⑥⑦⑧⑨⑩", 0xA8)),
}
"""Unicode's block of dingbats follows this font, but for the characters that it already had."""
DINGBAT_FONTS = {
    "wingdings2": _WINGDINGS_2,
    "wingdings3": _WINGDINGS_3,
    "wingdings": _WINGDINGS,
    "webd": _WEBDINGS,
    **dict.fromkeys(("zapfdingbats", "itcdingbats", "monotypesorts", "d050000l"), ZAPF_DINGBATS),
}
SYMBOL_FONT = re.compile("(symbol|standardsym(bols|l))(mt|ps|std|regular|bold|italic)*")
NOT_IN_SYMBOL = frozenset(code for code in SYMBOL if chr(code) not in {*SYMBOL.values(), *"µ*-~·"})
"""A glyph of Symbol with such a name, as any Latin letter, was named by its code."""
WINDOWS_CODES = {ord(sign): code for code in range(0x80, 0xA0) for sign in bytes([code]).decode("cp1252", "ignore")}
"""The codes that Windows does not read as the characters of the same number."""
UNNAMED_SYMBOLS = {0x20: " ", 0xA7: "▪", 0xB7: "•"}
"""Office's bullets, which keep their codes when another font stands in."""
MATH_FONT = re.compile("advp4c4e74|macmthsy|cmmathssymbols|cmsy")
MATH = dict(enumerate("−·×∗÷⋄±∓⊕⊖⊗⊘⊙○°•≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔"))
"""TeX's symbol font, as journals embed it: with glyphs named C0, C1 and so on."""
MATH_ALIASES = {ord(code): ord(meaning) for code, meaning in ("þ+", "¼=", "ð(", "Þ)", "½[")}
LARGE_SIGNS = {"parenleft": "(", "parenright": ")", "bracketleft": "[", "bracketright": "]", "equals": "="}
ADOBE_VARIANTS = range(0xF721, 0xF77B)
"""Adobe's private codes for old-style digits and small capitals: ASCII, shifted."""
