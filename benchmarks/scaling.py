"""Start-up, memory, and how time grows with pages, rows and words, on PDFs made here."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

import pymupdf

from benchmarks.process import Cost, Tool

REPEATS = 3
PLAN_SIDES = 300, 440
"""The second is just within the limit on cells."""
PROSE = "Sales rose in every region over the year, and the costs of transport and storage fell for the first time. "


def make_pdf(path: Path, pages: int = 1, rows: int = 25, paragraphs: int = 4) -> Path:
    """Each page has paragraphs of a hundred words and one table of six columns, and is as tall as they need."""
    rng = Random(0)
    with pymupdf.open() as pdf:
        for number in range(pages):
            top = 90 + paragraphs * 66
            page = pdf.new_page(width=595, height=max(842, top + rows * 13 + 90))
            shape = page.new_shape()
            for i in range(paragraphs):
                shape.insert_textbox((60, 60 + i * 66, 535, 126 + i * 66), PROSE * 5, fontsize=9)
            shape.insert_text((60, top - 16), f"Table {number + 1}. Sales by region", fontsize=9)
            for r in range(rows):
                for c in range(6):
                    text = f"Year {c}" if r == 0 else f"{rng.uniform(10, 9000):,.1f}" if c else f"Region {r}"
                    shape.insert_text((60 + c * 80, top + r * 13), text, fontsize=8, fontname="helv" if r else "hebo")
            for y in (top - 10, top + 3, top + rows * 13 - 8):
                shape.draw_line((60, y), (535, y))
            shape.finish(width=0.5)
            shape.commit()
        pdf.save(path, deflate=True)
    return path


def make_plan(path: Path, count: int) -> Path:
    """A ruled square of so many rows and columns, with numbers along its top, its side and its diagonal."""
    far = 20 + 14 * count
    with pymupdf.open() as pdf:
        shape = pdf.new_page(width=far + 20, height=far + 20).new_shape()
        for at in range(20, far + 1, 14):
            shape.draw_line((20, at), (far, at))
            shape.draw_line((at, 20), (at, far))
        shape.finish(width=0.5, closePath=False)
        for row, col in sorted({place for at in range(count) for place in ((0, at), (at, 0), (at, at))}):
            shape.insert_text((22 + 14 * col, 30 + 14 * row), f"{row + col}", fontsize=5)
        shape.commit()
        pdf.save(path, deflate=True)
    return path


def scaling(work: Path, tools: list[Tool]) -> Iterator[str]:
    """The first tool is tabx. The others convert only the one page, and the peers write no workbook."""

    def cost(tool: Tool = tools[0], **size: int) -> Cost:
        path = make_pdf(work / "made.pdf", **size)
        return min(tool.convert([path], work / "made", "xlsx") for _ in range(REPEATS))

    yield "one page to XLSX, whole process: " + "; ".join(f"{tool.name} {cost(tool).seconds:.2f} s" for tool in tools)
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "tabx", "--help"], capture_output=True, text=True
    )
    loaded = [name for name in ("pymupdf", "onnxruntime") if name in imports.stderr]
    yield f"--help loads {' and '.join(loaded) or 'neither pymupdf nor onnxruntime'}"
    for name, small in (("pages", 10), ("rows", 100), ("paragraphs", 20)):
        few, many = (cost(tools[0], **{name: count}) for count in (small, small * 10))
        yield (
            f"{small} and {small * 10} {name}: {few.seconds:.2f} s and {many.seconds:.2f} s "
            f"({many.seconds / few.seconds:.1f} times), {few.peak_mb:.0f} MB and {many.peak_mb:.0f} MB"
        )
    for count in PLAN_SIDES:
        plan = tools[0].convert([make_plan(work / "plan.pdf", count)], work / "made", "xlsx")
        yield f"a ruled plan of {count} by {count}: {plan.seconds:.2f} s, {plan.peak_mb:.0f} MB"
