"""Draws a table's content from the real and the made-up ones, and varies it."""

import re
from dataclasses import replace
from random import Random

from training.synth.content import Content, Entry
from training.synth.corpus import Corpus
from training.synth.kinds import KINDS, invent

REAL_SHARES = {"pmc": 56, "hitab": 7, "imtqa-english": 3, "imtqa-chinese": 2, "tatqa": 1}
SHARES = REAL_SHARES | dict.fromkeys(KINDS, 2) | {"yearbook": 14, "manual": 12, "journal": 8, "plain": 5}
SHARES |= {"financial": 6, "spreadsheet": 4, "bank": 6, "invoice": 7, "form": 4, "results": 6}
REMARK_SHARE = 0.05
_TAIL = re.compile(r" (?=[(\[][^(\[]*[)\]]$)")
_ITEM = re.compile(r"(?<=\S) ?(?=[•●▪◦■]|(?<= )(?:\(?\d[.)]|\([a-f]\)) [A-Za-z])")


def choose_content(rng: Random, corpus: Corpus, most_cells: int = 260, kind: str | None = None) -> Content:
    kinds = [name for name in SHARES if name in KINDS or name in corpus.tables]
    while True:
        name = kind or rng.choices(kinds, [SHARES[name] for name in kinds])[0]
        table = invent(name, rng, corpus) if name in KINDS else replace(rng.choice(corpus.tables[name]))
        table = _vary_text(rng, corpus, _with_remarks(rng, corpus, _vary_grid(rng, table, most_cells)))
        if table.rows >= 2 and table.cols >= 2 and len(table.entries) >= 4 and table.rows > table.header_rows:
            return table


def _vary_grid(rng: Random, table: Content, most_cells: int) -> Content:
    if table.cols > 3 and rng.random() < 0.08:
        table = table.keep(cols=range(rng.randint(2, table.cols - 1)))
    body = table.rows - table.header_rows
    wanted = min(body, max(3, most_cells // max(1, table.cols)))
    if rng.random() < 0.08:
        wanted = min(wanted, rng.randint(1, 4))
    headless = rng.random() < 0.05
    if wanted < body or headless:
        first = table.header_rows + rng.choice([0, body - wanted, rng.randint(0, body - wanted)])
        table = table.keep(rows=[*range(0 if headless else table.header_rows), *range(first, first + wanted)])
    if table.header_rows and table.kind != "pmc" and rng.random() < 0.03:
        message = Entry(table.header_rows, 0, 1, table.cols, rng.choice(["No results", "None", "Nothing to report"]))
        return replace(table, entries=[e for e in table.entries if e.row < table.header_rows] + [message]).keep()
    if rng.random() < 0.03:  # a column, or all of them, left blank to be filled in
        first = rng.randint(1, table.cols)
        last = rng.choice([first, table.cols])
        kept = [e for e in table.entries if e.row < table.header_rows or not first <= e.col <= last]
        table = replace(table, entries=kept).keep()
    return table


def _with_remarks(rng: Random, corpus: Corpus, table: Content) -> Content:
    """Now and then a row has one long text in place of its values, which hides the gaps between their columns."""
    if table.cols < 3 or table.rows - table.header_rows < 2 or rng.random() > REMARK_SHARE:
        return table
    row = rng.randrange(table.header_rows, table.rows)
    if any(e.rowspan + e.colspan > 2 and e.row <= row < e.row + e.rowspan for e in table.entries):
        return table
    count = rng.choice([1, 1, 2, 5])
    text = "\n".join("• " * (count > 1) + corpus.sentence(rng, 3, 12) for _ in range(count))
    kept = [e for e in table.entries if e.row != row or not e.col]
    return replace(table, entries=sorted([*kept, Entry(row, 1, 1, table.cols - 1, text)])).keep()


def _vary_text(rng: Random, corpus: Corpus, table: Content) -> Content:
    entries, header = table.entries, table.header_rows
    if rng.random() < 0.85:
        entries = [e._replace(text=_ITEM.sub("\n", e.text)) if len(e.text) > 30 else e for e in entries]
    if rng.random() < 0.3:
        entries = [e._replace(text=_TAIL.sub("\n", e.text)) if e.row < header else e for e in entries]
    if rng.random() < 0.05:
        entries = [e._replace(text=_TAIL.sub("\n", e.text)) if e.row >= header and e.col else e for e in entries]
    if rng.random() < 0.05:
        entries = [e._replace(text=re.sub(r"(?<=[a-z]{3}[.;]) (?=[A-Z])", "\n", e.text)) for e in entries]
    if rng.random() < 0.04:
        entries = [
            e._replace(text=e.text.replace("\n", "\n\n").replace(". ", ".\n\n", 1)) if e.row >= header else e
            for e in entries
        ]
    if rng.random() < 0.15:
        case, everywhere = rng.choice([str.upper, str.title, str.title]), rng.random() < 0.4
        entries = [e._replace(text=case(e.text)) if everywhere or e.row < header else e for e in entries]
    if rng.random() < 0.15:
        entries = [
            e._replace(text=e.text + rng.choice(["¹", "²", "^a", "*"])) if rng.random() < 0.04 else e for e in entries
        ]
    caption = table.caption or rng.choice(corpus.chinese if table.kind == "imtqa-chinese" else corpus.captions)
    notes = table.notes if table.kind == "pmc" else _notes(rng, corpus) * (rng.random() < 0.45)
    return replace(table, entries=entries, caption=caption[:600], notes=notes[:900])


def _notes(rng: Random, corpus: Corpus) -> str:
    openings = ["Source: ", "Source: ", "SOURCE: ", "Note: ", "Notes: ", "NOTE: ", "* ", "¹ ", "^a ", "(1) ", "† "]
    lines = [
        rng.choice(openings) + corpus.sentence(rng, 2, rng.choice([6, 14, 45]))
        for _ in range(rng.choice([1, 1, 2, 3, 5]))
    ]
    return "\n".join(lines)
