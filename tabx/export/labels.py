"""Words about tables that the files, the sheets and the terminal share."""

import math
import re
from collections import Counter, defaultdict

from tabx.document import DOUBT_THRESHOLD, Document, Doubt, Part, Table

MIN_PAGE_DIGITS = 3
WARNED_KINDS = ("total", "balance", "character")
"""A warning says these doubts already."""
DOUBTS_IN_A_LINE = 2
TITLE_CHARS_IN_A_LINE = 70
SCALE_WORDS = {10**3: "thousands", 10**6: "millions", 10**9: "billions", 10**12: "trillions"}

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def table_labels(document: Document) -> list[str]:
    """A name such as p003-t1 for each table. They are unique and sort in page order."""
    if all(kept := [table.origin.label for table in document.tables]):
        return kept
    page_digits = max(MIN_PAGE_DIGITS, len(str(document.page_count)))
    on_page = Counter(table.page for table in document.tables)
    seen: Counter[int] = Counter()
    labels = []
    for table in document.tables:
        seen[table.page] += 1
        labels.append(f"p{table.page:0{page_digits}}-t{seen[table.page]:0{len(str(on_page[table.page]))}}")
    return labels


def headlines_of(table: Table) -> list[str]:
    return headlines(table.title, table.caption, scale_text(table))


def headlines(title: str | None, caption: str | None, scale: str | None) -> list[str]:
    """What to print over a table: its title, its caption and its scale, each unless another says it."""
    title, caption = title or "", caption or ""
    lines = [title] if caption in title else [caption] if title in caption else [title, caption]
    if scale and scale.casefold() not in " ".join(lines).casefold():
        lines.append(scale)
    return list(filter(None, lines))


def scale_text(table: Table) -> str | None:
    """Such as "In millions, except: Earnings per share". Percentages go without saying."""
    figures = [cell for cell in table.figures() if cell.value is not None and cell.unit != "%"]
    scales = Counter(cell.scale for cell in figures if cell.scale and cell.scale != 1)
    if not scales:
        return None
    ((scale, _),) = scales.most_common(1)
    scaled_columns = {cell.col for cell in figures if cell.scale == scale}
    others = dict.fromkeys(
        (table.rows[cell.row].label if cell.col in scaled_columns else table.columns[cell.col].name)
        + (f" (in {_scale_word(cell.scale)})" if cell.scale and cell.scale in scales else "")
        for cell in figures
        if cell.scale != scale
    )
    return f"In {_scale_word(scale)}" + (f", except: {'; '.join(filter(None, others))}" if any(others) else "")


def _scale_word(scale: int) -> str:
    return SCALE_WORDS.get(scale, f"units of {scale:,}")


def shortened(title: str) -> str:
    title = " ".join(title.split())
    return title if len(title) <= TITLE_CHARS_IN_A_LINE else f"{title[: TITLE_CHARS_IN_A_LINE - 1].rstrip()}…"


def titled(label: str, title: str | None) -> str:
    return f'{label} "{shortened(title)}"' if title else label


def doubts(table: Table, most: int | None = None) -> list[str]:
    """Why a person should check the table; empty unless it is doubtful. Doubts of one kind are said once.

    `most` bounds the doubts that are said; every warning is.
    """
    if not table.doubtful:
        return []
    kinds: dict[str, list[Doubt]] = defaultdict(list)
    for doubt in table.doubts:
        if doubt.kind not in WARNED_KINDS or not table.warnings:
            kinds[doubt.kind].append(doubt)
    said = [first.message + f" (and {len(rest):,} more like it)" * bool(rest) for first, *rest in kinds.values()]
    low = table.confidence < DOUBT_THRESHOLD
    return (said[:most] or [f"confidence {confidence_text(table.confidence)}"]) * low + table.warnings


def cell_reasons(table: Table) -> dict[tuple[int, int], str]:
    """Why each doubtful cell is so, and why a figure is left as text, by row and column."""
    reasons = {(cell.row, cell.col): cell.warning for cell in table.cells if cell.warning}
    grid = table.grid() if table.doubts else []
    for doubt in table.doubts:
        for cell in (grid[row][col] for row in doubt.rows for col in doubt.columns):
            if cell.doubtful:
                reasons.setdefault((cell.row, cell.col), doubt.message)
    for cell in table.cells:
        if cell.why_text and table.columns and table.columns[cell.col].role == "figures":
            reasons.setdefault((cell.row, cell.col), f"this stays text because it {cell.why_text}")
    return reasons


def confidence_text(confidence: float) -> str:
    """Rounded down, so that a figure under a threshold never prints as the threshold."""
    return f"{math.floor(round(confidence * 100, 6)) / 100:.2f}"


def area_text(part: Part) -> str:
    """The part's box as --area takes it, rounded outward."""
    x0, y0, x1, y1 = part.bbox
    return f"{part.page}:{math.floor(x0)},{math.floor(y0)},{math.ceil(x1)},{math.ceil(y1)}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    r"""The text with control characters spelt out, as in \x1b. Tabs and line breaks stay."""
    return text if text.isprintable() else _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)
