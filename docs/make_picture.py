"""Make page-and-workbook.png: the example's first page beside its workbook as LibreOffice shows it.

Needs soffice on PATH, and the extra `dev`.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
import pymupdf
from openpyxl.utils import get_column_letter

DOCS = Path(__file__).resolve().parent
EXAMPLE = DOCS.parent / "examples" / "report.pdf"
WIDTH, HEIGHT, MARGIN, TITLE_HEIGHT, GAP = 1100, 700, 20, 24, 14
PAGE_CLIP = pymupdf.Rect(40, 45, 555, 730)
BACKGROUND, INK, WHITE = (0.93, 0.945, 0.965), (0.2, 0.25, 0.32), (1, 1, 1)
SHEET_SCALE = 1.2
MIN_COLUMNS = 6
DPI = 110


def print_workbook(folder: Path) -> tuple[list[str], Path]:
    """The sheets' names, and a PDF of them with the grid and the headings that a screen has."""
    arguments = ["convert", str(EXAMPLE), "--pages", "1", "--to", "xlsx", "-o", str(folder)]
    subprocess.run([sys.executable, "-m", "tabx", *arguments], check=True)
    book = openpyxl.load_workbook(folder / "report.xlsx")
    for sheet in book:
        sheet.print_options.gridLines = sheet.print_options.headings = True
        sheet.page_setup.orientation = "landscape"
        sheet.print_area = f"A1:{get_column_letter(max(sheet.max_column, MIN_COLUMNS))}{sheet.max_row}"
    book.save(folder / "shown.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "shown.xlsx"], cwd=folder, check=True)
    return book.sheetnames, folder / "shown.pdf"


def panel(canvas: pymupdf.Page, title: str, box: pymupdf.Rect, page: pymupdf.Page, clip: pymupdf.Rect) -> None:
    canvas.insert_text((box.x0, box.y0 - 7), title, fontname="hebo", fontsize=13, color=INK)
    canvas.draw_rect(box, color=None, fill=WHITE)
    canvas.show_pdf_page(box, page.parent, page.number, clip=clip)


def main() -> None:
    canvas = pymupdf.open().new_page(width=WIDTH, height=HEIGHT)
    canvas.draw_rect(canvas.rect, color=None, fill=BACKGROUND)
    top = MARGIN + TITLE_HEIGHT
    right = MARGIN + PAGE_CLIP.width * (HEIGHT - MARGIN - top) / PAGE_CLIP.height
    panel(
        canvas,
        "report.pdf, page 1",
        pymupdf.Rect(MARGIN, top, right, HEIGHT - MARGIN),
        pymupdf.open(EXAMPLE)[0],
        PAGE_CLIP,
    )
    with tempfile.TemporaryDirectory() as folder:
        names, printed = print_workbook(Path(folder))
        for name, page in zip(names, pymupdf.open(printed).pages(), strict=True):
            clip = pymupdf.Rect()
            for drawing in page.get_drawings():
                clip |= drawing["rect"] + (-1, -1, 1, 1)
            left = right + 2 * MARGIN
            scale = min(SHEET_SCALE, (WIDTH - MARGIN - left) / clip.width)
            box = pymupdf.Rect(left, top, left + clip.width * scale, top + clip.height * scale)
            panel(canvas, f"report.xlsx, sheet {name}", box, page, clip)
            top = box.y1 + GAP + TITLE_HEIGHT
    canvas.get_pixmap(dpi=DPI).save(DOCS / "page-and-workbook.png")


if __name__ == "__main__":
    main()
