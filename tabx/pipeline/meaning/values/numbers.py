"""Read one printed number, under each decimal mark that it could have been written with.

Texts that differ only in their digits share a `Layout`, which is worked out once.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from tabx.document import Cell
from tabx.locales import CURRENCY_NAME, CURRENCY_SIGN, MAJOR_CURRENCIES, is_currency

POINT, COMMA = ".", ","
EXACT_DIGITS = 15
"""A spreadsheet keeps no more significant digits than this."""
MAX_EXPONENT = 290
MAX_LENGTH_CHARS = 48
PHONE_DIGITS = 8
"""With a plus in front and neither comma nor point, this many digits are taken for a telephone number."""

_ARABIC_DECIMAL = "٫"
_PLAIN_FORMS = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u2019\u02bc\u066c", "'")
    | dict.fromkeys("\u061c\u200e\u200f", "")
    | dict(zip("（）＋％٪．，", "()+%%.,", strict=True))
)
_ZEROED = bytes.maketrans(b"123456789", b"000000000")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", "^()")
_CURRENCY = rf"(?:{CURRENCY_SIGN}|[A-Z]{{3}}|{CURRENCY_NAME})"
_STROKE = r"[.,:](?:--?|[—=])|\ ?/[-=]"
"""It closes a whole amount, as in 12,- and 500/-."""
_NUMBER = re.compile(
    rf"""(?P<before>(?:[-+(]\ ?)?(?:(?:{_CURRENCY}|%)\ ?(?:[-+(]\ ?)?)?)
         (?P<figure>0+(?:[.,'\ ٫]0+)*|\.0+)
         (?P<exponent>[eE][-+]?0{{1,3}}|\ ?[×x·]\ ?00(?:[⁻⁺]?[⁰¹²³⁴-⁹]{{1,3}}|\^[-+]?0{{1,3}}|\^\([-+]?0{{1,3}}\)))?
         (?P<stroke>{_STROKE})?
         (?P<after>(?:\ ?\)|-)?(?:\ ?(?:{_CURRENCY}|%)(?:\ ?\)|-)?)?)""",
    re.VERBOSE,
)
_WESTERN_GROUPS = re.compile(r"0{1,3}([.,' ])000(?:\1(?:000))*")
_INDIAN_GROUPS = re.compile(r"0{1,2}(?:,00)+,000")
_QUOTED = re.compile(r'"[^"]*"')
_DECIMALS = re.compile(r"[0#]\.(0+)")
_FRANCS = ("CHF", "Fr.", "Fr", "SFr.", "sFr.")
_SIGNS = {"": 1, "+": 1, "-": -1, "()": -1}


@dataclass(frozen=True, slots=True)
class Style:
    """A layout as it reads under one decimal mark."""

    decimals: int
    number_format: str


@dataclass(frozen=True, slots=True)
class Layout:
    figure: slice
    exponent: slice | None
    marks: str
    """The characters between the figure's digits."""
    sign: str
    """'', '+', '-' or '()'."""
    sign_trails: bool
    unit: str
    """'%', a currency, or nothing."""
    styles: dict[str, Style]
    """By decimal mark."""
    bare: bool
    """The text is the figure alone."""
    whole_digits: int
    """The count of digits before the first mark."""
    tentative: bool
    """It may as well be a name with a figure, as CYP 1.53, or a pair with a gap, as 6/-."""


@dataclass(slots=True)
class Number:
    text: str
    digits: int
    exponent: int
    layout: Layout
    styles: dict[str, Style]
    """The layout's styles that these digits allow."""
    lead: str = ""
    tail: str = ""
    """Marks that are printed before and behind `text`."""
    mark_sign: int = 0
    """1 or -1 where the marks give the sign, as CR does."""

    @property
    def ambiguous(self) -> bool:
        return len(self.styles) == 2 and self.styles[POINT].decimals != self.styles[COMMA].decimals

    @property
    def is_grouped(self) -> bool:
        """Whether it has, or may have, a separator of thousands."""
        return any(len(self.layout.marks) > bool(style.decimals) for style in self.styles.values())

    def value(self, mark: str) -> int | float:
        digits = self.digits * (self.mark_sign or _SIGNS[self.layout.sign])
        power = self.exponent - self.styles[mark].decimals
        if power < 0:
            return digits / 10**-power  # dividing integers rounds once, as parsing the decimal would
        return float(digits * 10**power) if self.layout.exponent else digits

    def number_format(self, mark: str) -> str:
        bare = self.styles[mark].number_format
        if not (self.lead or self.tail):
            return bare
        lead, tail = (f'"{text}"' if text else "" for text in (self.lead, self.tail))
        if self.mark_sign:
            return f"{bare};{lead}{bare}{tail}" if self.mark_sign < 0 else f"{lead}{bare}{tail};-{bare}"
        sections = [bare, f"-{bare}"] if lead and ";" not in bare else bare.split(";")
        return ";".join(lead + section + tail for section in sections)


def plain(text: str) -> str:
    """The text with ASCII digits, signs and spaces in place of their variants."""
    if text.isascii():
        return text
    text = text.translate(_PLAIN_FORMS).strip()
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)


def read_number(text: str) -> Number | None:
    """The number that the whole text is, or None for anything else, such as 00417, 3-5, <0.001 or 12³."""
    if len(text) > MAX_LENGTH_CHARS:
        return None
    text = plain(text)
    layout = _layout(text.encode(errors="replace").translate(_ZEROED))
    if layout is None:
        return None
    figure, styles = text[layout.figure], layout.styles
    if figure[0] == "0" and len(figure) > 1:
        if layout.whole_digits > 1 or len(layout.marks) > 1:
            return None
        styles = {mark: style for mark, style in styles.items() if style.decimals}
    for mark in layout.marks:
        figure = figure.replace(mark, "")
    digits = int(figure)
    exponent = -2 if layout.unit == "%" else 0
    if layout.exponent:
        power = _exponent(text[layout.exponent])
        if power is None:
            return None
        exponent += power
    return Number(text, digits, exponent, layout, styles) if styles and digits < 10**EXACT_DIGITS else None


def is_share(cell: Cell) -> bool:
    return "%" in (cell.number_format or "")


@lru_cache(maxsize=256)
def step_of(number_format: str | None) -> float:
    """The unit in the last printed place."""
    codes = _QUOTED.sub("", number_format or "")
    decimals = _DECIMALS.search(codes)
    return 10.0 ** -((len(decimals[1]) if decimals else 0) + (2 if "%" in codes else 0))


def _exponent(text: str) -> int | None:
    if text[0] in "eE":
        power = int(text[1:])
    else:
        base_and_power = text.lstrip(" ×x·")
        if not base_and_power.startswith("10"):
            return None
        power = int(base_and_power[2:].translate(_RAISED))
    return power if abs(power) <= MAX_EXPONENT else None


@lru_cache(maxsize=4096)
def _layout(shape: bytes) -> Layout | None:
    """The layout of a text whose digits have all been set to 0."""
    match = _NUMBER.fullmatch(shape.decode())
    if match is None:
        return None
    before, figure, exponent, after = match.group("before", "figure", "exponent", "after")
    sign = re.sub(r"[^-+()]", "", before + after)
    units = [unit for side in (before, after) if (unit := side.strip("-+() "))]
    stroke = match["stroke"] or ""
    unit, marks = "".join(units[:1]), figure.replace("0", "")
    if sign not in _SIGNS or not _are_units(units, figure + stroke) or (stroke and (exponent or unit == "%")):
        return None
    if unit in _FRANCS and before.endswith("-") and figure[0] == POINT:
        return None  # Fr. -.50 is half a franc
    if sign == "+" and not unit and not marks.strip() and figure.count("0") >= PHONE_DIGITS:
        return None
    if exponent and (len(marks) > 1 or (not marks and exponent[:2] in ("e0", "E0"))):
        return None  # 12E3 is more often a code than a number
    styles = {}
    for mark in (POINT, COMMA):
        digits = _digits_format(figure.replace(_ARABIC_DECIMAL, mark), mark, grouping=not exponent)
        if digits is not None and (not stroke or _can_close(stroke, mark, digits[0])):
            decimals, pattern = digits
            pattern += "E+00" if exponent else f'"{stroke}"' if stroke else ""
            styles[mark] = Style(decimals, _number_format(before, pattern, after))
    return Layout(
        figure=slice(*match.span("figure")),
        exponent=slice(*match.span("exponent")) if exponent else None,
        marks=marks,
        sign=sign,
        sign_trails="-" in after,
        unit=unit,
        styles=styles,
        bare=not (before or exponent or stroke or after),
        whole_digits=len(figure) - len(figure.lstrip("0")),
        tentative=(unit.isascii() and unit.isupper() and unit.isalpha() and unit not in MAJOR_CURRENCIES)
        or bool(stroke and not unit),
    )


def _are_units(units: list[str], figure: str) -> bool:
    """One unit, or a sign with the code that tells which it is, as in $5 CAD."""
    if len(units) > 1 and not (re.fullmatch(CURRENCY_SIGN, units[0]) and re.fullmatch("[A-Z]{3}", units[1])):
        return False
    return all(is_currency(unit, figure) for unit in units if unit != "%")


def _can_close(stroke: str, mark: str, decimals: int) -> bool:
    """A dash takes the place of the decimals; a slash may also follow them."""
    return decimals in (0, 2) if "/" in stroke else not decimals and stroke[0] in (mark, ":")


def _digits_format(figure: str, mark: str, *, grouping: bool) -> tuple[int, str] | None:
    """The count of decimals and the format of the digits, if the figure is well formed under this decimal mark."""
    whole, _, fraction = figure.partition(mark)
    if fraction.strip("0"):
        return None
    tail = "." + fraction if fraction else ""
    if not whole.strip("0"):
        return len(fraction), ("0" if whole else "#") + tail
    if grouping and _WESTERN_GROUPS.fullmatch(whole):
        return len(fraction), "#,##0" + tail
    if grouping and _INDIAN_GROUPS.fullmatch(whole):
        return len(fraction), r"##\," * whole.count(",") + "##0" + tail
    return None


def _number_format(before: str, digits: str, after: str) -> str:
    def section(dropped: str) -> str:
        left, right = (re.sub(f"[{dropped}]", "", side) if dropped else side for side in (before, after))
        return _literal(left.lstrip()) + digits + _literal(right.rstrip())

    affixes = before + after
    if "+" in affixes:
        return f"{section('')};{section('').replace('+', '-')}"
    if "(" in affixes or "-" in after or "-" in before[1:]:
        return f"{section('-()')};{section('')}"
    return section("-")


def _literal(text: str) -> str:
    return re.sub(r"[^-+()%]+", lambda run: f'"{run[0]}"', text)
