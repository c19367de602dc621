"""Real HTML, printed by Chromium: filings in their own styles, and bare tables in styles drawn at random."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from pathlib import Path
from random import Random
from typing import Any

from tabx.pipeline.detect.roles import Role
from training.labels import Label, Span
from training.real.printed import Palette, label_printed
from training.synth.corpus import Corpus

PAGE_BREAK = re.compile(r"(?=<[^<>]*break-(?:before|after)\s*:\s*(?:always|page))", re.I)
MOST_TABLE_PAGES, MOST_OTHER_PAGES = 30, 3
FEWEST_CELLS = 25
FONTS = ("Liberation Sans", "Carlito", "Liberation Serif", "Caladea", "Open Sans", "Roboto", "DejaVu Sans", "P052")
RULINGS = (
    "td, th { border: 1px solid #888 }",
    "td, th { border: 1px solid #888 } table { border-style: hidden }",
    "tr { border-bottom: 1px solid #999 }",
    "table { border-block: 2px solid #000 } thead { border-bottom: 1px solid #000 }",
    "table { border-block: 1px solid #000 } thead, thead [colspan] { border-bottom: 1px solid #000 }",
    "thead { border-bottom: 1px solid #000 }",
    "td, th { border-inline: 1px solid #555 } table, thead { border-block: 1px solid #555 }",
    "tbody tr:nth-child(odd) { background: #e4ecf7 } thead { background: #bcd }",
    "td, th { border: 2px solid #fff; background: #dde4f0 } th { background: #abc }",
    "",
)
LIST_CELLS = """(mostRows) => [...document.querySelectorAll("table")].flatMap((table, number) => {
    if (table.querySelector("table")) return [];
    if (mostRows) [...table.rows].slice(mostRows).forEach(row => row.remove());
    const rows = [...table.rows], taken = new Set(), cells = [];
    const header = Math.max(0, rows.findIndex(row => row.querySelector("td:not(:empty)") || !row.cells.length));
    const reachesBody = rows.slice(0, header).some((row, r) => [...row.cells].some(c => r + c.rowSpan > header));
    if (mostRows && !table.tHead && !reachesBody)
        table.createTHead().append(...rows.slice(0, header));
    rows.forEach((row, r) => {
        let c = 0;
        for (const cell of row.cells) {
            if (cell.style.display == "none") continue;
            while (taken.has(`${r} ${c}`)) c++;
            const down = Math.min(cell.rowSpan || 1, rows.length - r);
            for (let i = 0; i < down; i++) for (let j = 0; j < cell.colSpan; j++) taken.add(`${r + i} ${c + j}`);
            if (cell.textContent.trim()) {
                cell.classList.add("labelled");
                cells.push([number, r, c, down, cell.colSpan, header]);
            }
        }
    });
    return cells;
})"""
COLOR_CELLS = """(colors) => document.querySelectorAll(".labelled").forEach((cell, i) =>
    cell.style.setProperty("color", "#" + colors[i], "important"))"""


@contextmanager
def chromium() -> Iterator[Any]:
    """A tab that runs no script of the page's and fetches nothing."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser.new_context(java_script_enabled=False, offline=True).new_page()
        browser.close()


def print_filing(tab: Any, html: str, pdf: Path) -> None:
    """A sample of its pages, most of them with tables."""
    rng, pages = Random(pdf.name), PAGE_BREAK.split(html)
    with_tables = [i for i, page in enumerate(pages) if len(re.findall("(?i)<td", page)) >= FEWEST_CELLS]
    chosen = rng.sample(with_tables, min(len(with_tables), MOST_TABLE_PAGES))
    chosen += rng.sample(range(len(pages)), min(len(pages), MOST_OTHER_PAGES))
    _print(rng, tab, "".join(pages[i] for i in sorted(set(chosen))), Palette(), pdf, most_rows=0)


def print_tables(tab: Any, tables: Sequence[str], corpus: Corpus, pdf: Path) -> None:
    """The tables amid prose, as a report in one style."""
    rng, palette, parts = Random(pdf.name), Palette(), []
    numbered, titled = rng.random() < 0.5, rng.choice([0, 0.5, 1, 1])
    for number, table in enumerate(tables):
        caption = f"Table {number + 1}. " * numbered + corpus.sentence(rng, 2, 16 if numbered else 6)
        blocks = [f"<p>{escape(rng.choice(corpus.paragraphs)[:500])}</p>" for _ in range(rng.choice([0, 1, 1, 2]))]
        if rng.random() < titled:
            blocks.append(_colored("h4", caption, palette.color(Label(Role.CAPTION, number))))
        blocks.append(re.sub(r"(?is)<caption.*?</caption>|(?<=<)(?=table).*?(?=>)", _bare_table, table))
        if rng.random() < 0.2:
            note = rng.choice(["Source: ", "Note: ", "* "]) + corpus.sentence(rng, 2, 30)
            blocks.append(_colored("small", note, palette.color(Label(Role.NOTE, number))))
        parts += blocks
    _print(rng, tab, f"<style>{_style(rng)}</style>{''.join(parts)}", palette, pdf, rng.choice([8, 14, 22, 45]))


def _bare_table(match: re.Match[str]) -> str:
    return "" if match[0].startswith("<") else "table"


def _colored(tag: str, text: str, color: str) -> str:
    return f'<{tag} style="color: #{color} !important">{escape(text)}</{tag}>'


def _style(rng: Random) -> str:
    ruling = rng.choice(RULINGS)
    pad_y = rng.uniform(0.05, 0.45) if "td" in ruling else rng.uniform(0.15, 0.5)
    return f"""body {{ font: {rng.uniform(8, 11):.1f}pt/{rng.uniform(1.1, 1.45):.2f} "{rng.choice(FONTS)}" }}
        table {{ border-collapse: collapse; font-size: {rng.uniform(0.75, 1):.2f}em; margin: .5em 0 2em;
                 width: {rng.choice(["auto", "100%"])} }}
        td, th {{ padding: {pad_y:.2f}em {rng.uniform(0.25, 0.8):.2f}em; text-align: {rng.choice(["revert", "left"])};
                  vertical-align: {rng.choice(["top", "top", "middle"])} }}
        th {{ font-weight: {rng.choice(["bold", "bold", "normal"])} }} tr {{ break-inside: avoid }}
        thead {{ display: {rng.choice(["table-header-group", "table-row-group"])} }}
        h4 {{ margin: 1.4em 0 0; break-after: avoid; font-weight: {rng.choice(["bold", "normal"])} }}
        small {{ display: block; margin: -1.6em 0 2em }} {ruling}
        {"tr, td, th { background: none !important }" * ("background" not in ruling and rng.random() < 0.6)}
        {"a { text-decoration: underline }" * (rng.random() < 0.15)}"""


def _print(rng: Random, tab: Any, html: str, palette: Palette, pdf: Path, most_rows: int) -> None:
    """Tables that are cut to `most_rows` are bare ones, whose markup is their grid."""
    tab.set_content(f"<!doctype html><style>body * {{ color: inherit !important }}</style><body>{html}")
    colors = [
        palette.color(Label(Role.CELL, table, Span(*span), span[0] < header if header else None))
        for table, *span, header in tab.evaluate(LIST_CELLS, most_rows)
    ]
    tab.evaluate(COLOR_CELLS, colors)
    margin = dict.fromkeys(("top", "bottom", "left", "right"), f"{rng.uniform(8, 22):.0f}mm")
    paper = {"format": rng.choice(["A4", "Letter"]), "landscape": bool(most_rows) and rng.random() < 0.15}
    tab.pdf(path=pdf, margin=margin, print_background=rng.random() < 0.85, scale=rng.uniform(0.8, 1), **paper)
    label_printed(pdf, palette, exact=bool(most_rows))
