"""Reports as HTML, laid out and printed by Chromium."""

import os
import subprocess
from html import escape
from pathlib import Path
from random import Random

from training.produce.charts import draw_chart
from training.produce.report import Exhibit, Report

FONTS = (
    "Liberation Sans",
    "Carlito",
    "Liberation Serif",
    "Caladea",
    "Open Sans",
    "Roboto",
    "Linux Libertine O",
    "P052",
)
TEMPLATES = (
    """@page { size: A4; margin: 72pt 55pt; @top-left { content: "HEAD"; font-size: 8pt }
        @bottom-center { content: counter(page); font-size: 8pt } }
    table { border-collapse: collapse }""",
    """@page { size: letter; margin: 80pt 60pt 64pt; @top-right { content: "HEAD"; font-size: 9pt; font-style: italic }
        @bottom-right { content: "Page " counter(page) " of " counter(pages); font-size: 9pt } }
    h3 { border-bottom: 2px solid #468; text-transform: uppercase } p { text-indent: 2em }
    table { border-spacing: 1px; margin: auto } .caption { text-align: center; font-style: italic }
    .notes { padding-left: 2em; text-indent: -1em }""",
)
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --no-pdf-header-footer"""


def produce(report: Report, work: Path) -> Path:
    rng, parts = Random(report.seed), []
    full_width, spacing = rng.random() < 0.6, rng.uniform(1.15, 1.45)
    for block in report.blocks:
        if isinstance(block, Exhibit):
            parts.append(_table(block, full_width))
        elif block[0] == "chart":
            draw_chart(block[1], work / "chart.svg")
            svg = (work / "chart.svg").read_text("utf-8")
            parts.append(
                f"<figure>{svg[svg.index('<svg') :]}<figcaption>Figure 1. {escape(block[1])}</figcaption></figure>"
            )
        else:
            opening, closing = {"heading": ("<h3>", "</h3>"), "list": ("<ul><li>", "</ul>")}.get(
                block[0], ("<p>", "</p>")
            )
            parts.append(opening + escape(block[1]).replace("\n", "<li>") + closing)
    head = "".join(char for char in report.head if char.isalnum() or char == " ")
    (work / "report.html").write_text(
        f"""<!doctype html><meta charset=utf-8><style>
        {report.pick(*TEMPLATES).replace("HEAD", head)}
        body {{ margin: 0; font: {report.size}pt/{spacing} "{report.pick(*FONTS)}"; print-color-adjust: exact }}
        p {{ text-align: {rng.choice(["left", "justify"])}; columns: {rng.choice([1, 1, 2])} }}
        tr {{ break-inside: avoid }}
        figure {{ margin: 1em 0; break-inside: avoid }}
        </style>{"".join(parts)}""",
        "utf-8",
    )
    flags = [*FLAGS.split(), *["--no-sandbox"] * (os.geteuid() == 0), f"--user-data-dir={work / 'chromium'}"]
    subprocess.run(
        ["chromium", *flags, "--print-to-pdf=report.pdf", "report.html"], cwd=work, check=True, capture_output=True
    )
    return work / "report.pdf"


def _table(exhibit: Exhibit, full_width: bool) -> str:
    table, style, numeric, rows = exhibit.table, exhibit.style, exhibit.table.numeric_columns(), []
    for slots in exhibit.slots():
        cells = []
        for e in filter(None, slots):
            css = (
                f"color:#{exhibit.color(e)};text-align:{exhibit.align(e, numeric)};vertical-align:{exhibit.valign(e)};"
            )
            css += f"padding:{style.pad_y}em {style.pad_x}em;" + "".join(
                f"border-{side}:1px solid;" for side in exhibit.borders(e)
            )
            css += "font-weight:bold;" * exhibit.is_bold(e) + (
                f"background:#{shade};" if (shade := exhibit.shade(e)) else ""
            )
            css += "white-space:nowrap" * (numeric[e.col] and e.row >= table.header_rows and len(e.text) < 16)
            cells.append(
                f'<td rowspan={e.rowspan} colspan={e.colspan} style="{css};border-color:#000">{_lines(e.text)}'
            )
        rows.append("<tr>" + "".join(cells))
    header = table.header_rows * all(
        e.row + e.rowspan <= table.header_rows for e in table.entries if e.row < table.header_rows
    )
    return (
        f'<div style="margin:1.4em 0;break-inside:{"avoid" if table.rows < 22 else "auto"}">'
        f'<div class=caption style="color:#{exhibit.caption_color};margin-bottom:.5em;break-after:avoid">'
        f"{_lines(table.caption)}</div>"
        f'<table style="font-size:{style.font.size}pt;{"width:100%" * full_width}">'
        f"<thead>{''.join(rows[:header])}<tbody>{''.join(rows[header:])}</table>"
        f'<div class=notes style="color:#{exhibit.notes_color};font-size:{style.font.size - 1}pt;margin-top:.4em">'
        f"{_lines(table.notes)}</div></div>"
    )


def _lines(text: str) -> str:
    return escape(text).replace("\n", "<br>")
