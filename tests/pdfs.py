"""PDFs for tests, written operator by operator so that a test controls exactly how a page is saved.

Coordinates are PDF's own: points from the bottom left.
"""

import shutil
import subprocess
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import pymupdf
import pytest

Rows = Sequence[Sequence[str]]

TABLE = [
    ["Region", "Units", "Revenue", "Change"],
    ["North East", "1,204", "18,340.50", "-4.2%"],
    ["South", "980", "(310.25)", "12.5%"],
    ["Midlands", "15", "7,002.00", "0.8%"],
    ["West Coast", "2,417", "44,918.75", "-11.0%"],
    ["Total", "4,616", "69,951.00", "3.1%"],
]
LEFT, TOP, COLUMN_WIDTH, ROW_HEIGHT, PADDING, SIZE = 72, 700, 110, 20, 6, 10

FONTS = {
    "F": "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    "Bold": "<</Type/Font/Subtype/Type1/BaseFont/Helvetica-Bold/Encoding/WinAnsiEncoding>>",
    "Italic": "<</Type/Font/Subtype/Type1/BaseFont/Times-Italic/Encoding/WinAnsiEncoding>>",
    "Mono": "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
}
_HELVETICA = pymupdf.Font("helv")


class Builder:
    """A PDF with a classic cross-reference table. The catalog and the page tree are objects 1 and 2."""

    def __init__(self) -> None:
        self.objects: list[bytes] = [b"", b""]
        self.pages: list[str] = []
        self.fonts = dict(FONTS)
        self.resources = ""
        self.catalog = ""

    def add(self, body: str | bytes) -> str:
        """Returns a reference to the new object."""
        self.objects.append(body.encode("latin-1") if isinstance(body, str) else body)
        return f"{len(self.objects)} 0 R"

    def stream(self, data: str | bytes, entries: str = "", compress: bool = False) -> str:
        data = data.encode("latin-1") if isinstance(data, str) else data
        if compress:
            data, entries = zlib.compress(data), entries + "/Filter/FlateDecode"
        return self.add(f"<<{entries}/Length {len(data)}>>\nstream\n".encode() + data + b"\nendstream")

    def image(self, width: int, height: int, gray: bytes) -> str:
        entries = f"/Subtype/Image/Width {width}/Height {height}/ColorSpace/DeviceGray/BitsPerComponent 8"
        return self.stream(gray, entries, compress=True)

    def form(self, content: str, entries: str = "") -> str:
        return self.stream(content, f"/Subtype/Form/BBox[-2000 -2000 2000 2000]/Resources{self._resources()}{entries}")

    def mapped_font(self, meanings: dict[int, str], name: str = "Helvetica", entries: str = "") -> str:
        """A font whose codes extract as the given text, whatever they show."""
        pairs = "".join(f"<{code:02x}><{text.encode('utf-16-be').hex()}>\n" for code, text in meanings.items())
        cmap = self.stream(
            "/CIDInit/ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange <00><ff> "
            f"endcodespacerange {len(meanings)} beginbfchar\n{pairs}endbfchar endcmap end end"
        )
        return f"<</Type/Font/Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding/ToUnicode {cmap}{entries}>>"

    def page(self, content: str, entries: str = "", box: str = "0 0 612 792", compress: bool = False) -> "Builder":
        return self.page_of(self.stream(content, compress=compress), entries, box)

    def page_of(self, contents: str, entries: str = "", box: str = "0 0 612 792") -> "Builder":
        body = f"/Type/Page/Parent 2 0 R/MediaBox[{box}]/Contents {contents}/Resources{self._resources()}{entries}"
        self.pages.append(self.add(f"<<{body}>>"))
        return self

    def save(self, tree_last: bool = False) -> bytes:
        """With `tree_last` the catalog and page tree come at the end of the file, as many producers write them."""
        self.objects[0] = f"<</Type/Catalog/Pages 2 0 R{self.catalog}>>".encode()
        self.objects[1] = f"<</Type/Pages/Count {len(self.pages)}/Kids[{' '.join(self.pages)}]>>".encode()
        numbers = list(range(1, len(self.objects) + 1))
        data, offsets = bytearray(b"%PDF-1.7\n"), {}
        for number in numbers[2:] + numbers[:2] if tree_last else numbers:
            offsets[number] = len(data)
            data += b"%d 0 obj\n%s\nendobj\n" % (number, self.objects[number - 1])
        size, entries = len(numbers) + 1, "".join(f"{offsets[number]:010} 00000 n \n" for number in numbers)
        end = f"trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{len(data)}\n%%EOF\n"
        return bytes(data) + f"xref\n0 {size}\n0000000000 65535 f \n{entries}{end}".encode()

    def _resources(self) -> str:
        return f"<</Font<<{''.join(f'/{name} {font}' for name, font in self.fonts.items())}>>{self.resources}>>"


def make_pdf(*contents: str, entries: str = "", box: str = "0 0 612 792") -> bytes:
    """A page for each content stream."""
    builder = Builder()
    for content in contents:
        builder.page(content, entries, box)
    return builder.save()


def width(text: str, size: float = SIZE) -> float:
    return _HELVETICA.text_length(text, size)


def string(text: str) -> str:
    return f"<{text.encode('cp1252').hex()}>"


def show(x: float, y: float, text: str, size: float = SIZE, font: str = "F", state: str = "") -> str:
    """`state` is for operators such as "3 Tr" or "1 0 0 rg"."""
    return f"q BT /{font} {size} Tf {state} {x:.3f} {y:.3f} Td {string(text)} Tj ET Q\n"


def line(x0: float, y0: float, x1: float, y1: float) -> str:
    return f"0.5 w {x0} {y0} m {x1} {y1} l S\n"


def transformed(matrix: str, content: str) -> str:
    return f"q {matrix} cm\n{content}Q\n"


def placed(rows: Rows = TABLE) -> Iterator[tuple[float, float, str]]:
    """Where each cell's text starts: the first column is flush left, and the others flush right."""
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            x = LEFT + (column + 1) * COLUMN_WIDTH - PADDING - width(text) if column else LEFT + PADDING
            if text:
                yield x, baseline(row), text


def baseline(row: int) -> float:
    return TOP - (row + 1) * ROW_HEIGHT + PADDING


def grid_lines(rows: Rows = TABLE) -> list[tuple[float, float, float, float]]:
    right, foot = LEFT + len(rows[0]) * COLUMN_WIDTH, TOP - len(rows) * ROW_HEIGHT
    level = [(LEFT, y, right, y) for y in range(foot, TOP + 1, ROW_HEIGHT)]
    return level + [(x, foot, x, TOP) for x in range(LEFT, right + 1, COLUMN_WIDTH)]


def grid(rows: Rows = TABLE, draw: Callable[[float, float, float, float], str] = line) -> str:
    return "".join(draw(*ends) for ends in grid_lines(rows))


def cells(rows: Rows = TABLE, draw: Callable[[float, float, str], str] = show) -> str:
    return "".join(draw(x, y, text) for x, y, text in placed(rows))


def table(rows: Rows = TABLE, draw: Callable[[float, float, str], str] = show) -> str:
    """The content stream of a ruled table."""
    return grid(rows) + cells(rows, draw)


def with_cell(row: int, column: int, text: str, rows: Rows = TABLE) -> list[list[str]]:
    changed = [list(texts) for texts in rows]
    changed[row][column] = text
    return changed


def typeset(rows: Rows, direction: str = "ltr") -> bytes:
    """A ruled table in any script, shaped and set with embedded fonts by MuPDF's HTML engine."""
    document = pymupdf.open()
    page = document.new_page(width=612, height=792)
    for x0, y0, x1, y1 in grid_lines(rows):
        page.draw_line((x0, 792 - y0), (x1, 792 - y1), width=0.5)
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            x, y = LEFT + column * COLUMN_WIDTH + PADDING, 792 - TOP + row * ROW_HEIGHT + 2
            box = x, y, x + COLUMN_WIDTH - 2 * PADDING, y + ROW_HEIGHT
            side = direction if any(map(str.isalpha, text)) else "ltr"
            page.insert_htmlbox(box, f'<p dir="{side}" style="font-size:10px;margin:0">{text}</p>')
    return document.tobytes(garbage=4)


def scan(content: str, over: str = "", under: str = "", dpi: int = 100) -> bytes:
    """A page that is a picture of `content`, with real content over or under the picture."""
    pixmap = pymupdf.open("pdf", make_pdf(content))[0].get_pixmap(dpi=dpi, colorspace="gray")
    builder = Builder()
    builder.resources = f"/XObject<</Scan {builder.image(pixmap.width, pixmap.height, pixmap.samples)}>>"
    return builder.page(under + transformed("612 0 0 792 0 0", "/Scan Do\n") + over).save()


def encrypted(data: bytes, user: str = "", owner: str = "owner", method: int = pymupdf.PDF_ENCRYPT_AES_256) -> bytes:
    return pymupdf.open("pdf", data).tobytes(encryption=method, user_pw=user, owner_pw=owner, permissions=0)


def printed(source: str, suffix: str, folder: Path) -> bytes:
    """A document as its own program prints it: HTML by Chromium, and anything else by LibreOffice."""
    program = "chromium" if suffix == "html" else "soffice"
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    path, result = folder / f"source.{suffix}", folder / "source.pdf"
    path.write_text(source, "utf-8")
    if program == "chromium":
        flags = ["--no-sandbox", "--no-pdf-header-footer", f"--user-data-dir={folder}", f"--print-to-pdf={result}"]
    else:
        flags = [f"-env:UserInstallation={folder.as_uri()}", "--convert-to", "pdf", "--outdir", str(folder)]
    subprocess.run([program, "--headless", *flags, path], check=True, capture_output=True, timeout=300)
    return result.read_bytes()
