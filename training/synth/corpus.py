"""The text that tables and pages are made of: a data folder's, or else a small built-in vocabulary."""

import gzip
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any
from zlib import crc32

from training.synth.content import NUMERIC, Content, Entry

HELD_OUT_ONE_IN = 20
WORDS = """account annual area average balance board capital care centre change charge claim class control cost country
credit data demand design district education energy equipment estimate export factor field fund general goods grant
group growth health household income index industry insurance interest item labour land level loan local market
material measure method model national net number office operating order other output payment period plan policy
population power price private process product programme project public quality rate region report research reserve
result revenue risk sample school sector service share site source staff standard state stock study supply support
survey system tax test time trade transport type unit value volume water weight work year"""
LINKS = ["of", "and", "the", "for", "in", "to", "with", "by", "from", "per", "on", "or", "is", "are", "that"]


@dataclass(slots=True)
class Corpus:
    tables: dict[str, list[Content]] = field(default_factory=dict)
    """By source."""
    paragraphs: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    references: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    """What rows are called."""
    titles: list[str] = field(default_factory=list)
    """What columns are called."""
    captions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    chinese: list[str] = field(default_factory=list)

    def sentence(self, rng: Random, low: int, high: int) -> str:
        """The opening words of some sentence."""
        sentences = rng.choice(self.paragraphs).split(". ")
        words = ". ".join(sentences[rng.randrange(len(sentences)) :]).split()
        return " ".join(words[: rng.randint(low, high)]).rstrip(",;") or "None"

    def label(self, rng: Random, most_words: int = 12) -> str:
        return " ".join(rng.choice(self.labels).split()[:most_words])


def load_corpus(folder: Path | None, held_out: bool = False) -> Corpus:
    """One publication in twenty is held out for validation; `held_out` chooses the side."""
    corpus = _invented_corpus(Random(held_out))
    if folder is None:
        return corpus
    for record in _records(folder / "tables.jsonl.gz", held_out):
        table = _content(record)
        if table.rows < 2 or table.cols < 2:
            continue
        corpus.tables.setdefault(table.kind, []).append(table)
        texts = [e for e in table.entries if not NUMERIC.match(e.text) and 2 < len(e.text) < 90]
        if table.kind == "imtqa-chinese":
            corpus.chinese += [e.text for e in texts]
            continue
        weight = 1 if table.kind == "pmc" else 3
        corpus.labels += [e.text for e in texts if e.col == 0 and e.row >= table.header_rows][:8] * weight
        corpus.titles += [e.text for e in texts if e.col and e.row < table.header_rows] * weight
        corpus.captions += filter(None, [table.caption])
        corpus.notes += filter(None, [table.notes])
    for record in _records(folder / "prose.jsonl.gz", held_out):
        for key in ("paragraphs", "headings", "references"):
            getattr(corpus, key).extend(text for text in record[key] if text.strip())
    return corpus


def _records(path: Path, held_out: bool) -> Iterator[dict[str, Any]]:
    with gzip.open(path, "rt", encoding="utf-8-sig") as lines:
        for record in map(json.loads, filter(str.strip, lines)):
            if (crc32(record["ref"].encode()) % HELD_OUT_ONE_IN == 0) == held_out:
                yield record


def _content(record: dict[str, Any]) -> Content:
    def cased(text: str) -> str:
        text = " ".join(text.split())
        return text[:1].upper() + text[1:] if record["source"] == "hitab" else text

    entries, taken = [], set[tuple[int, int]]()
    for r, c, rs, cs, text in record["cells"]:
        slots = {(r + i, c + j) for i in range(rs) for j in range(cs)}
        if text.strip() and not slots & taken:
            entries.append(Entry(r, c, rs, cs, cased(text)))
            taken |= slots
    known = record["header_rows"] is not None
    table = Content(entries, record["rows"], record["cols"], record["header_rows"] or 0, record["source"]).keep()
    table.caption, table.notes = cased(record.get("caption") or ""), record.get("notes") or ""
    if not known or not table.header_rows:
        table.header_rows, table.header_known = _guess_header_rows(table), False
    return table


def _guess_header_rows(table: Content) -> int:
    """Enough to style the table with; the header flag is not trained on it."""
    if table.kind == "tatqa":
        return min([e.row for e in table.entries if e.col == 0 and e.row] + [3])
    deepest = max((e.rowspan for e in table.entries if e.row == 0), default=0)
    return min(deepest, 3) if table.cols > 2 else 0


def _invented_corpus(rng: Random) -> Corpus:
    nouns = WORDS.split()

    def text(low: int, high: int) -> str:
        count = rng.randint(low, high)
        words = [rng.choice(LINKS if 0 < i < count - 1 and rng.random() < 0.35 else nouns) for i in range(count)]
        return " ".join(words).capitalize()

    return Corpus(
        paragraphs=[" ".join(text(6, 28) + "." for _ in range(rng.randint(1, 7))) for _ in range(150)],
        headings=[text(1, 5) for _ in range(100)],
        references=[
            f"{i}. {text(2, 3)}. {text(5, 12)}. {rng.randint(1970, 2025)};{i}:1-{i + 9}." for i in range(1, 60)
        ],
        labels=[text(1, rng.choice([1, 2, 3, 7])) for _ in range(500)],
        titles=[text(1, rng.choice([1, 2, 4])) for _ in range(300)],
        captions=[text(3, 16) for _ in range(100)],
        notes=[text(4, 30) + "." for _ in range(100)],
        chinese=["".join(chr(rng.randint(0x4E00, 0x6FFF)) for _ in range(rng.randint(2, 9))) for _ in range(100)],
    )
