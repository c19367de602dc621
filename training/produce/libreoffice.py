"""Reports as flat OpenDocument text, laid out and exported by LibreOffice."""

import subprocess
from html import escape
from pathlib import Path
from typing import NamedTuple

from training.produce.report import Exhibit, Report

FONTS = (
    "Liberation Serif",
    "Caladea",
    "Liberation Sans",
    "Roboto",
    "Carlito",
    "Nimbus Sans",
    "Liberation Sans Narrow",
    "Nimbus Roman",
)
NAMESPACES = {name: name for name in ("office", "style", "text", "table")} | {"fo": "xsl-fo-compatible"}


class Template(NamedTuple):
    page_pt: tuple[int, int]
    margin_pt: int
    running: str
    """'header' or 'footer'."""
    align: str
    """Of tables and captions."""


TEMPLATES = (Template((612, 792), 64, "header", "left"), Template((595, 842), 54, "footer", "center"))


class _Styles(dict[tuple[str, str], str]):
    """Names each distinct automatic style as it is asked for."""

    def __missing__(self, key: tuple[str, str]) -> str:
        return self.setdefault(key, f"s{len(self)}")

    def paragraph(
        self, text: str, font: str, size: float, layout: str = "", color: str = "000000", bold: bool = False
    ) -> str:
        face = f'fo:font-family="{font}" fo:font-size="{size}pt" fo:color="#{color}"'
        face += f' fo:font-weight="{"bold" if bold else "normal"}"'
        name = self["paragraph", f"<style:paragraph-properties {layout}/><style:text-properties {face}/>"]
        return "".join(f'<text:p text:style-name="{name}">{escape(line)}</text:p>' for line in text.split("\n"))


def produce(report: Report, work: Path) -> Path:
    styles, font, body = _Styles(), report.pick(*FONTS), []
    (width, height), margin, running, align = report.pick(*TEMPLATES)
    top, bottom = (36, 66) if running == "header" else (66, 36)
    for block in report.blocks:
        if isinstance(block, Exhibit):
            body.append(_table(block, styles, font, align))
        elif block[0] in ("list", "chart"):
            bulleted = "\n".join(f"•   {item}" for item in block[1].split("\n"))
            body.append(
                styles.paragraph(
                    bulleted, font, report.size, 'fo:margin-left="30pt" fo:text-indent="-10pt" fo:margin-top="3pt"'
                )
            )
        else:
            is_heading = block[0] == "heading"
            body.append(
                styles.paragraph(
                    block[1],
                    font,
                    report.size + 2 * is_heading,
                    'fo:margin-top="10pt" fo:margin-bottom="8pt"',
                    bold=is_heading,
                )
            )
    head = styles.paragraph(report.head, font, 8, f'fo:margin-{"bottom" if top < bottom else "top"}="22pt"')
    spaces = " ".join(f'xmlns:{k}="urn:oasis:names:tc:opendocument:xmlns:{v}:1.0"' for k, v in NAMESPACES.items())
    automatic = "".join(
        f'<style:style style:name="{n}" style:family="{f}">{xml}</style:style>' for (f, xml), n in styles.items()
    )
    (work / "report.fodt").write_text(
        f"""<?xml version="1.0" encoding="UTF-8"?>
        <office:document {spaces} office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.text">
        <office:automatic-styles>{automatic}<style:page-layout style:name="page"><style:page-layout-properties
        fo:page-width="{width}pt" fo:page-height="{height}pt" fo:margin-left="{margin}pt" fo:margin-right="{margin}pt"
        fo:margin-top="{top}pt" fo:margin-bottom="{bottom}pt"/>
        </style:page-layout></office:automatic-styles><office:master-styles><style:master-page style:name="Standard"
        style:page-layout-name="page"><style:{running}>{head}</style:{running}></style:master-page>
        </office:master-styles>
        <office:body><office:text>{"".join(body)}</office:text></office:body></office:document>""",
        "utf-8",
    )
    profile = f"-env:UserInstallation={(work / 'libreoffice').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "report.fodt"],
        cwd=work,
        check=True,
        capture_output=True,
    )
    return work / "report.pdf"


def _table(exhibit: Exhibit, styles: _Styles, font: str, align: str) -> str:
    table, style, numeric, rows = exhibit.table, exhibit.style, exhibit.table.numeric_columns(), []
    size = style.font.size
    for slots in exhibit.slots():
        cells = []
        for e in slots:
            if e is None:
                cells.append("<table:covered-table-cell/>")
                continue
            look = [f'fo:border-{side}="0.5pt solid #000000"' for side in exhibit.borders(e)]
            look += [f'fo:padding-{side}="{style.pad_x * size:.1f}pt"' for side in ("left", "right")]
            look += [f'fo:padding-{side}="{style.pad_y * size:.1f}pt"' for side in ("top", "bottom")]
            look += [
                f'style:vertical-align="{exhibit.valign(e)}"',
                f'fo:background-color="#{shade}"' if (shade := exhibit.shade(e)) else "",
            ]
            name = styles["table-cell", f"<style:table-cell-properties {' '.join(look)}/>"]
            text = styles.paragraph(
                e.text, font, size, f'fo:text-align="{exhibit.align(e, numeric)}"', exhibit.color(e), exhibit.is_bold(e)
            )
            spans = f'table:number-rows-spanned="{e.rowspan}" table:number-columns-spanned="{e.colspan}"'
            cells.append(f'<table:table-cell table:style-name="{name}" {spans}>{text}</table:table-cell>')
        rows.append(f"<table:table-row>{''.join(cells)}</table:table-row>")
    widths = (
        styles["table-column", f'<style:table-column-properties style:column-width="{w:.1f}pt"/>']
        for w in exhibit.widths
    )
    columns = "".join(f'<table:table-column table:style-name="{name}"/>' for name in widths)
    breaks = f'style:may-break-between-rows="{str(table.rows >= 22).lower()}"'
    name = styles[
        "table",
        f'<style:table-properties style:width="{sum(exhibit.widths):.1f}pt" table:align="{align}"'
        f' table:border-model="collapsing" {breaks}/>',
    ]
    header = f"<table:table-header-rows>{''.join(rows[: table.header_rows])}</table:table-header-rows>" * bool(
        table.header_rows
    )
    return (
        styles.paragraph(
            table.caption,
            font,
            size + 1,
            f'fo:margin-bottom="5pt" fo:keep-with-next="always" fo:text-align="{align}"',
            exhibit.caption_color,
            True,
        )
        + f'<table:table table:style-name="{name}">{columns}{header}{"".join(rows[table.header_rows :])}</table:table>'
        + styles.paragraph(table.notes, font, size - 1, 'fo:margin-top="3pt"', exhibit.notes_color)
    )
