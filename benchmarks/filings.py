"""What a filing's HTML says that its rows mean. It shares no code with the stage that it measures.

The evidence is the markup: each cell's padding and borders, the spans of the header, and exact sums. What that leaves
open gets no label.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product

from lxml import html

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
SCALES = {"thousand": 10**3, "million": 10**6, "billion": 10**9}
SPACE_PT, INDENT_PT = 2.5, 2.0
MOST_SIGNED_PARTS, TELLING_DIGITS = 8, 5
LOOK_BACK_CHARS = 250

_FIGURE = re.compile(r"\$? ?(\(|-)? ?\$? ?(\d[\d,]*(?:\.\d+)?|\.\d+) ?\)? ?%?\)?")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_DAY = re.compile(rf"\b({MONTHS.replace(' ', '|')})[a-z]*\.? (\d\d?)\b", re.I)
_SCALE = re.compile(r"(?:\bin|\(|^)\s*(thousand|million|billion)s\b", re.I)
_PER_SHARE = re.compile(r"per (?:\w+ )?share|\bEPS\b", re.I)
_NO_AMOUNT = re.compile(r"shares?\b|units|options|number|rate|ratio|price|years|\bper\b|%|percent|margin|average", re.I)
_LENGTH = re.compile(r"(-?[\d.]+)(pt|px|em|in)?")
_POINTS = {"pt": 1, "px": 0.75, "em": 10, "in": 72, None: 0}

Key = tuple[str, tuple[str, ...]]
"""A row's label and figures, as letters and digits."""


@dataclass(slots=True)
class Figure:
    digits: str
    value: Decimal
    column: int
    is_percentage: bool


@dataclass(slots=True)
class Row:
    label: str
    indent: float
    is_ruled_off: bool
    """A rule stands over its figures."""
    texts: dict[range, str]
    """All but the label, by the columns that each spans."""
    figures: list[Figure]
    role: str | None = None
    parent: str | None = None
    """Its section's label; empty if it has none."""
    periods: list[str | None] = field(default_factory=list)
    scales: list[int | None] = field(default_factory=list)

    @property
    def key(self) -> Key:
        return key_of(self.label, [figure.digits for figure in self.figures])


def key_of(label: str, figures: list[str]) -> Key:
    return letters(label), tuple(filter(None, (re.sub(r"\D", "", text) for text in figures)))


def letters(text: str) -> str:
    return re.sub(r"[^a-z]", "", re.sub(r"\(\w\)|\^\S+", "", text.lower()))


def labelled_rows(markup: str) -> Iterator[Row]:
    """The rows with figures, of the tables that have two or more."""
    before = ""
    for element in html.fromstring(markup.encode()).iter("table", "div", "p"):
        if element.tag == "table" and element.find(".//table") is None:
            rows = list(_rows(element))
            first = next((index for index, row in enumerate(rows) if row.figures and not _is_header(row)), len(rows))
            body = [row for row in rows[first:] if row.figures and not _is_header(row)]
            if len(body) > 1 and sum(bool(row.label) for row in body) > len(body) / 2:
                top = max((index + 1 for index, row in enumerate(rows[:first]) if row.texts), default=0)
                _label_roles(body)
                _label_parents(rows[top:])
                _label_periods(rows[:top], rows[top:])
                _label_scales(rows[:top], rows[top:], before)
                yield from body
            before = ""
        elif element.tag != "table" and not element.xpath("ancestor::table | .//table | .//div | .//p"):
            before = f"{before} {_text(element)}"[-LOOK_BACK_CHARS:]


def _text(element: html.HtmlElement) -> str:
    for each in element.iter("br", "div", "p"):
        each.tail = f" {each.tail or ''}"
    return " ".join(element.text_content().replace("\u200b", "").split())


def _rows(table: html.HtmlElement) -> Iterator[Row]:
    ruled_below: set[int] = set()
    taken: set[tuple[int, int]] = set()
    for at, tr in enumerate(table.iter("tr")):
        row, col, ruled, below = Row("", 0, False, {}, []), 0, set(ruled_below), set[int]()
        for td in tr.iter("td", "th"):
            while (at, col) in taken:
                col += 1
            span, style, text = range(col, col + int(td.get("colspan") or 1)), td.get("style") or "", _text(td)
            taken.update(product(range(at + 1, at + int(td.get("rowspan") or 1)), span))
            ruled.update(span if re.search(r"border-top: ?[\d.]*[1-9]", style) else ())
            below.update(span if re.search(r"border-bottom: ?[\d.]*[1-9]", style) else ())
            if text and not (row.label or row.texts) and (col == 0 or (col < 4 and re.search("[a-z]{3}", text))):
                row.label, row.indent = text, _indent(td) + 10 * col
            elif text in ("%", ")%", "%)") and row.figures:
                row.figures[-1].is_percentage = True
            elif text and text not in ("$", ")"):
                row.texts[span] = text
                if match := _FIGURE.fullmatch(text):
                    value = Decimal(match[2].replace(",", "")) * (-1 if match[1] else 1)
                    row.figures.append(Figure(match[2], value, span[-1], "%" in text))
            col = span.stop
        row.is_ruled_off = any(figure.column in ruled for figure in row.figures)
        if row.label or row.texts:
            ruled_below = below
            yield row
        else:
            ruled_below |= below | ruled


def _indent(td: html.HtmlElement) -> float:
    total = 0.0
    for element in (td, *td.xpath("(./div | ./p)[1]")):
        style = dict(each.partition(":")[::2] for each in (element.get("style") or "").replace(": ", ":").split(";"))
        sides = style.get("padding", "0").split()
        left = style.get("padding-left") or sides[{1: 0, 2: 1, 3: 1}.get(len(sides), 3)]
        for length in (left, style.get("margin-left", ""), style.get("text-indent", "")):
            total += float(match[1]) * _POINTS[match[2]] if (match := _LENGTH.match(length.strip())) else 0
    text = td.text_content().lstrip(" \n")
    return total + SPACE_PT * (len(text) - len(text.lstrip()))


def _is_header(row: Row) -> bool:
    return (
        bool(row.texts)
        and all(_YEAR.fullmatch(figure.digits) for figure in row.figures)
        and (bool(row.figures) or any(re.search("[A-Za-z]{4}", text) for text in row.texts.values()))
    )


def _label_roles(body: list[Row]) -> None:
    """A total is an exact sum. A row of data is no sum, is not called a total and has no rule over it."""
    amounts = [{figure.column: figure.value for figure in row.figures} for row in body]
    open_rows: list[int] = []
    for at, row in enumerate(body):
        is_marked = (row.is_ruled_off and at > 0) or "total" in row.label.lower()
        deeper = []
        for later in range(at + 1, len(body)):
            if body[later].indent <= row.indent + INDENT_PT:
                break
            deeper += [later] * (abs(body[later].indent - body[at + 1].indent) < INDENT_PT)
        count = _parts(amounts[at], [amounts[each] for each in open_rows], signed=is_marked)
        if count and (is_marked or sum(len(figure.digits) for figure in row.figures) >= TELLING_DIGITS):
            row.role = "total" if is_marked else None
            del open_rows[-count:]
        elif len(deeper) > 1 and _parts(amounts[at], [amounts[each] for each in deeper], signed=False) == len(deeper):
            row.role = "total"
        elif not is_marked and not count:
            is_a_parent = deeper and not any(each.is_ruled_off for each in body[at + 1 :])
            row.role = None if is_a_parent else "data"
        open_rows.append(at)


def _parts(total: dict[int, Decimal], before: list[dict[int, Decimal]], *, signed: bool) -> int:
    """How many of the last rows give the total, in more than half of its columns or in all but the percentages."""
    for count in range(2, len(before) + 1):
        mixed = signed and count <= MOST_SIGNED_PARTS and any(abs(value) >= 100 for value in total.values())
        for signs in product((1, -1), repeat=count - 1) if mixed else [(1,) * (count - 1)]:
            pairs = list(zip((1, *signs), before[-count:], strict=True))
            met = [col for col, value in total.items() if sum(s * part.get(col, 0) for s, part in pairs) == value]
            if 2 * len(met) > len(total) - (len(total) > 2) and any(total[col] for col in met):
                return count
    return 0


def _label_parents(rows: list[Row]) -> None:
    """A row of data that is indented under a heading belongs to it; one at the margin before any heading has none."""
    headings: list[Row] = []
    is_flat, margin = True, min(row.indent for row in rows if row.label)
    for row in rows:
        if _is_header(row):
            headings, is_flat = [], False
        while headings and row.label and row.indent < headings[-1].indent + INDENT_PT:
            headings.pop()
        if row.role == "data" and row.label:
            if headings and not headings[-1].texts:
                row.parent = letters(headings[-1].label) or None
            elif is_flat and row.indent < margin + INDENT_PT:
                row.parent = ""
        is_flat &= bool(row.texts)
        headings += [row] * bool(row.label)


def _label_periods(header: list[Row], rows: list[Row]) -> None:
    """The one year, and the one day if there is any, of the headers over a figure, down to the next row of dates."""
    corner = " ".join(row.label for row in header)
    for row in rows:
        if _is_header(row) or (not row.texts and _YEAR.search(row.label)):
            break
        for figure in row.figures:
            own = " ".join(text for each in header for span, text in each.texts.items() if figure.column in span)
            years = set(_YEAR.findall(own))
            days = {(name.lower(), int(day)) for name, day in _DAY.findall(own) or _DAY.findall(corner)}
            is_dated = _YEAR.search(row.label) or _DAY.search(row.label) or "quarter" in row.label.lower()
            period = years.pop() if len(years) == 1 and len(days) < 2 and not is_dated else None
            for name, day in days if period and not re.search(r"fiscal|\bFY|quarter", own, re.I) else ():
                period = f"{period}-{MONTHS.split().index(name) + 1:02}-{day:02}"
            row.periods.append(period)


def _label_scales(header: list[Row], rows: list[Row], before: str) -> None:
    """The one scale in the header or just before the table, for amounts; and 1 for amounts per share."""
    texts = [text for row in (*header, *rows[:1]) for text in (row.label, *row.texts.values())]
    said = {word.lower() for text in texts for word in _SCALE.findall(text)} or set(_SCALE.findall(before.lower()))
    if len(said) != 1:
        return
    scale, section = SCALES[said.pop()], ""
    rates = {figure.column for row in rows[:3] for figure in row.figures if figure.is_percentage}
    for row in rows:
        section = section if row.texts else row.label
        for figure in row.figures:
            own = " ".join(text for each in header for span, text in each.texts.items() if figure.column in span)
            own = re.sub(r"\(.*?\)|years? end\w+", "", own, flags=re.I)
            has_cents = re.search(r"\.\d\d$", figure.digits)
            if (
                figure.is_percentage
                or figure.column in rates
                or not figure.value
                or "billions" in f"{section} {row.label}"
            ):
                row.scales.append(None)
            elif has_cents and _PER_SHARE.search(f"{section} {row.label} {own}"):
                row.scales.append(1)
            else:
                row.scales.append(None if has_cents or _NO_AMOUNT.search(f"{section} {row.label} {own}") else scale)
