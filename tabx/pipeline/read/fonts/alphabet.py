"""The characters that are known by their shape."""

from string import ascii_letters, digits, punctuation

PLAIN = ascii_letters + digits
SIGNS = "+−±∓×÷=≠≈≅≡∼<>≤≥⩽⩾≪≫∞∝√∂∇∫°′″·•†‡§¶%‰→←↑↓↔⇒∈∩∪⊂⊃∧∨⊕⊗©®™€£¥()[]{}/*"
GREEK = "αβγδεϵζηθϑικλμνξπρστυφϕχψωΓΔΘΛΞΠΣΦΨΩ"
SHAPES = "✓✗☐☑☒●○■▲△▼▽▶◀◆◇★☆"
ACCENTED = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßāăąćčďēėęěğīıłńňōőœřśşšţťūůűźżžÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝĆČĞİŁŒŘŚŞŠŹŻŽ"
LIGATURES = ("fi", "fl", "ff", "ffi", "ffl", "ft", "fj", "Th", "ti", "tt", "tf", "tti")
STOPS_AND_BARS = ".,|‖"
READABLE = frozenset((*SIGNS, *GREEK, *SHAPES, *ACCENTED, *LIGATURES, *STOPS_AND_BARS, "—"))
"""What a glyph may be renamed as. Never a plain letter or digit: a guess at those would look right if it were wrong."""
ACCENTS = "`´ˆ˜¯˘˙¨˚˝ˇ¸˛"
"""A glyph may be renamed as one of these where it stands over a letter."""
OTHERS = punctuation + "¡¢¤¦¨ª«¬¯²³´¸¹º»¼½¾¿ÐÞðþƒˆˇ˘˙˚˛˜˝–—‘’‚“”„…‹›⁄⁰⁴⁵⁶⁷⁸⁹"
CHARACTERS = sorted({*PLAIN, *READABLE, *OTHERS})

SPELLINGS = dict(zip("ϵϕϑ⩽⩾–´’”˝˚º⁄‚", "εφθ≤≥−′′″″°°/,", strict=True))
"""Shapes that are read as another character."""
LOOKALIKES = (
    *("−-–—_¯", "′'’‘´`", '″"”“˝', "∼~˜", "°˚º⁰o", "·•˙", "/⁄", "∧^ˆ", "<‹", ">›", "≪«", "≫»", "fƒ", "ßβ"),
    *("lI1|ι", "O0○", "v∨ν", ",‚", "u∪"),
)
"""No shape tells these apart in every typeface, so a glyph with one of these names may look like any of its group."""
