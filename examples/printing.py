"""What the scripts that make the examples share: the look of a page, and Chromium to print it."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

STYLE = """
@page { size: A4; margin: 20mm 22mm;
  @bottom-center { content: counter(page); font: 8pt "Liberation Sans", sans-serif; } }
body { font: 10pt/1.45 "Liberation Serif", serif; color: #1b1f24; }
h1, h2, table, .caption, .note { font-family: "Liberation Sans", sans-serif; }
h1 { font-size: 21pt; margin: 0 0 8pt; color: #14436b; }
h2 { font-size: 12.5pt; margin: 15pt 0 4pt; color: #14436b; }
p { margin: 0 0 7pt; text-align: justify; }
.caption { font-size: 9pt; font-weight: bold; margin: 12pt 0 4pt; }
.note { font-size: 7.5pt; margin: 4pt 0 12pt; }
table { border-collapse: collapse; width: 100%; font-size: 9pt; margin-bottom: 12pt; }
table:has(+ .note) { margin-bottom: 0; }
th, td { padding: 2.5pt 6pt; text-align: right; }
th:first-child, td:first-child, .left { text-align: left; }
th[colspan] { text-align: center; }
.total td { font-weight: bold; }
.ruled th, .ruled td { border: .6pt solid #66788a; }
.ruled th { background: #dfe9f3; }
.new-page { break-before: page; }
"""


def row(*cells: str, kind: str = "") -> str:
    return f'<tr class="{kind}">' + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"


def print_to_pdf(name: str, title: str, body: str, more_style: str = "") -> None:
    """`name` is the file's path under examples/."""
    browser = shutil.which("chromium") or sys.exit("Chromium is not on PATH. Install it, and run this again.")
    target = Path(__file__).resolve().parent / name
    target.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "page.html")
        head = f'<!DOCTYPE html><meta charset="utf-8"><title>{title}</title><style>{STYLE}{more_style}</style>'
        page.write_text(head + body, encoding="utf-8")
        flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        flags += ["--no-first-run", "--no-pdf-header-footer", f"--user-data-dir={folder}/profile"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        subprocess.run([browser, *flags, f"--print-to-pdf={target}", page.as_uri()], check=True, capture_output=True)
