"""What a source claims to be a table, checked against the page that shows it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from tabx.page import Boxes, Page, Word, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.layout.text import join_words
from training.labels import Span
from training.real.truth import Json

OPENER, CLOSER = re.compile(r"[A-Z]{0,2}[$€£¥]"), re.compile(r"[)%]+")
LIST_MARK = re.compile(r"\W{0,2}|\(?\w{1,4}[.)]|(\d+\.)+\d*|\d{1,2}|\^\S+|[⁽⁾⁰¹²³⁴⁵⁶⁷⁸⁹]+")
CLOSER_REACH_PT = 14
OVERLAP_PT = 0.5
DISORDER_PT = 4
"""How far a cell may reach past the start of a later row or column."""
MOST_STRAY_CHARS = 3
FEWEST_CONTENTS, CONTENTS_SHARE = 5, 0.7


@dataclass(slots=True)
class Entry:
    span: Span
    words: list[Word]
    text: str = field(init=False)
    box: list[float] = field(init=False)

    def __post_init__(self) -> None:
        self.text, self.box = join_words(self.words), hull(word_boxes(self.words)).astype(float).round(2).tolist()


@dataclass(slots=True)
class Claim:
    entries: list[Entry]
    """In reading order."""
    exact: bool
    """Whether the grid is known to be the one that a reader sees. Otherwise the page decides the columns."""
    known: Json = field(default_factory=dict)
    """Whichever of `header_rows`, `caption` and `notes` the source knows."""


def claim(words: Iterable[tuple[Span, Word]], exact: bool, known: Json | None = None) -> Claim:
    held = defaultdict(list)
    for span, word in words:
        held[span].append(word)
    return Claim([Entry(span, held[span]) for span in sorted(held)], exact, known or {})


def add_claims(truth: Json, page: Page, claims: Iterable[Claim]) -> None:
    """A sound claim becomes a table, and lists, contents and signatures text. Any other's place is unknown."""
    truth["pages"].append(page.number)
    for each in claims:
        if not each.exact and any(is_text(each.entries) for is_text in (_is_list, _is_contents, _is_signed)):
            continue
        entries = _with_spans_as_seen(each.entries) if each.exact else _as_a_reader_sees(each.entries)
        box = hull(_boxes(each.entries)).tolist()
        if entries and _is_grid(entries) and _is_in_order(entries, each.exact) and _has_all_its_text(entries, page):
            truth["tables"].append({"page": page.number, "bbox": box, **_table(entries, each)})
        else:
            truth["unknown"].append({"page": page.number, "bbox": box})


def narrowed(source: Claim) -> Claim:
    """Each cell that spans columns keeps those that its text reaches, or else the nearest."""
    single = [entry for entry in source.entries if entry.span.colspan == 1]
    reach = {col: hull(_boxes([e for e in single if e.span.col == col])) for col in {e.span.col for e in single}}

    def narrow(entry: Entry) -> Entry:
        cols = [col for col in sorted(reach) if 0 <= col - entry.span.col < entry.span.colspan]
        gaps = np.array([max(reach[col][0] - entry.box[2], entry.box[0] - reach[col][2], 0) for col in cols])
        if len(cols) < 2:
            return entry
        first, last = np.array(cols)[gaps == gaps.min()][[0, -1]].tolist()
        return replace(entry, span=entry.span._replace(col=first, colspan=last + 1 - first))

    return replace(source, entries=[entry if entry.span.colspan == 1 else narrow(entry) for entry in source.entries])


def empty_truth() -> Json:
    return {"pages": [], "tables": [], "unknown": []}


def _table(entries: list[Entry], source: Claim) -> Json:
    cells = [entry.span._asdict() | {"text": entry.text, "bbox": entry.box} for entry in entries]
    return source.known | {"loose": not source.exact, "cells": cells}


def _boxes(entries: list[Entry]) -> Boxes:
    return as_boxes([entry.box for entry in entries])


def _is_list(entries: list[Entry]) -> bool:
    """Bullets, footnotes, numbered clauses and lone paragraphs that are set with a table."""
    counts = Counter(entry.span.row for entry in entries)
    firsts = {entry.span.row: entry for entry in reversed(entries)}
    marked = all(counts[row] == 1 or (counts[row] == 2 and LIST_MARK.fullmatch(e.text)) for row, e in firsts.items())
    return marked and (len(counts) == 1 or max(counts.values()) == 2) and len(entries) < 12


def _is_contents(entries: list[Entry]) -> bool:
    """Titles, each with a page number at the right that is no lower than the one before."""
    rows, last = {e.span.row for e in entries}, max(e.span.col for e in entries)
    ends = [e.text for e in entries if e.span.col == last]
    pages = [int(text) for text in ends if text.isdecimal() and len(text) < 4]
    are_rising = len(pages) >= max(FEWEST_CONTENTS, CONTENTS_SHARE * len(ends)) and pages == sorted(pages)
    return are_rising and pages[0] < pages[-1] and len(entries) <= 3 * len(rows)


def _is_signed(entries: list[Entry]) -> bool:
    return any(entry.text.lower().startswith("/s/") for entry in entries)


def _is_grid(entries: list[Entry]) -> bool:
    return len({e.span.row for e in entries}) > 1 and len({e.span.col for e in entries}) > 1


def _with_spans_as_seen(entries: list[Entry]) -> list[Entry]:
    """A cell spans only the rows that are on this page."""
    end = max(entry.span.row for entry in entries) + 1
    return [replace(e, span=e.span._replace(rowspan=min(e.span.rowspan, end - e.span.row))) for e in entries]


def _as_a_reader_sees(entries: list[Entry]) -> list[Entry] | None:
    joined = _with_signs_joined(entries)
    placed = _columns_from_page(joined)
    if placed and len(joined) == len(entries) and _is_in_order(joined):
        same_count = len({e.span.col for e in joined}) == len({e.span.col for e in placed})
        return joined if same_count else placed
    return placed


def _with_signs_joined(entries: list[Entry]) -> list[Entry]:
    """A currency sign, a closing bracket or a per cent sign in a cell of its own belongs to its figure."""
    kept: list[Entry] = []
    for entry in entries:
        last = kept[-1] if kept and kept[-1].span.row == entry.span.row else None
        if last and OPENER.fullmatch(last.text) and not OPENER.fullmatch(entry.text):
            kept[-1] = Entry(entry.span, last.words + entry.words)
        elif last and CLOSER.fullmatch(entry.text) and entry.box[0] - last.box[2] < CLOSER_REACH_PT:
            kept[-1] = Entry(last.span, last.words + entry.words)
        else:
            kept.append(entry)
    return kept


def _columns_from_page(entries: list[Entry]) -> list[Entry] | None:
    """The fewest columns that keep the cells of each row apart; None if the page allows none."""
    x0, _, x1, _ = _boxes(entries).T
    rows, cols, _, colspans = np.array([entry.span for entry in entries]).T
    overlap = np.minimum(x1, x1[:, None]) - np.maximum(x0, x0[:, None]) > OVERLAP_PT
    is_wide = (np.add.reduceat(overlap.astype(int), np.unique(rows, return_index=True)[1], 1) > 1).any(1)
    bands: list[list[int]] = []
    for i in sorted(np.flatnonzero(~is_wide), key=x0.__getitem__):
        if bands and x1[bands[-1]].max() - x0[i] > OVERLAP_PT:
            bands[-1].append(i)
        else:
            bands.append([i])

    def share_a_row(a: list[int], b: list[int]) -> bool:
        return bool(np.isin(rows[a], rows[b]).any())

    def share_a_column(a: list[int], b: list[int]) -> bool:
        return np.median(cols[b]) < np.median((cols + colspans)[a])

    columns = bands[:1]
    for band, following in zip(bands[1:], [*bands[2:], []], strict=False):
        # A heading that stands clear of its figures goes with the column that the source gives it.
        goes_on = following and not share_a_row(band, following) and share_a_column(band, following)
        if share_a_row(band, columns[-1]) or (goes_on and not share_a_column(columns[-1], band)):
            columns.append(band)
        else:
            columns[-1] += band
    low, high, source = np.array([(x0[c].min(), x1[c].max(), np.median(cols[c])) for c in columns]).reshape(-1, 3).T
    seen = np.minimum(high, x1[:, None]) - np.maximum(low, x0[:, None]) > OVERLAP_PT
    if not seen.any(1).all():
        return None
    declared = seen | ((cols[:, None] <= source) & (source < (cols + colspans)[:, None]))
    _, firsts, own_row = np.unique(rows, return_index=True, return_inverse=True)
    is_clear = np.add.reduceat(declared.astype(int), firsts).max(1) == 1
    over = np.where(is_clear[own_row, None], declared, seen)
    spans = zip(over.argmax(1).tolist(), (len(columns) - over[:, ::-1].argmax(1)).tolist(), strict=True)
    return [replace(e, span=e.span._replace(col=a, colspan=b - a)) for e, (a, b) in zip(entries, spans, strict=True)]


def _is_in_order(entries: list[Entry], may_overlap: bool = False) -> bool:
    """Whether the cells lie as their rows and columns say. A tall cell may lack its span, so only its column counts."""
    boxes, (rows, cols, rowspans, colspans) = _boxes(entries), np.array([entry.span for entry in entries]).T
    left_of, above = (cols + colspans)[:, None] <= cols, (rows + rowspans)[:, None] <= rows
    overruns = boxes[:, 2:, None] > boxes[:, :2].T + DISORDER_PT * (1 + 4 * np.array([[may_overlap], [0]]))
    collide = ~(left_of | left_of.T | above | above.T)
    is_sound = not (left_of & overruns[:, 0]).any() and not (above & (cols[:, None] == cols) & overruns[:, 1]).any()
    return is_sound and collide.sum() == len(entries)


def _has_all_its_text(entries: list[Entry], page: Page) -> bool:
    inside = centres_inside(word_boxes(page.words), hull(_boxes(entries)))
    own = sum(len(word.text) for entry in entries for word in entry.words)
    return sum(len(page.words[i].text) for i in np.flatnonzero(inside)) <= own + MOST_STRAY_CHARS
