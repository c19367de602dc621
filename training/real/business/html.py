"""A business document as HTML, with its labels in its colours."""

from html import escape
from random import Random

from tabx.pipeline.detect.roles import Role
from training.labels import Known, Label, Span
from training.real.business.documents import Document
from training.real.printed import Palette
from training.synth.business import CASES
from training.synth.content import Content, Entry
from training.synth.terms import CLOSING

_BREAK = "<br>"
GREY, ACCENT = 0x777777, 0x1F4E8C
RULES = {
    "rows": "tbody td {{ border-bottom: {thin} }} thead td {{ border-bottom: {thick} }}",
    "header": "thead td {{ border-bottom: {thick} }}",
    "none": "",
    "grid": "td {{ border: {thin} }}",
    "columns": "td {{ border-inline: {thin} }} table, thead {{ border-block: {thin} }}",
    "zebra": "tbody tr:nth-child(odd) {{ background: #eef1f5 }}",
    "frame": "table {{ border-block: {thick} }} thead td {{ border-bottom: {thin} }}",
}


class HtmlWriter:
    """Tables and captions take their numbers from `number` on."""

    def __init__(self, rng: Random, document: Document, palette: Palette, number: int) -> None:
        self.rng, self.document, self.palette, self.number = rng, document, palette, number
        self.header_ink, self.detail_ink = rng.choice([0, 0, GREY, ACCENT]), rng.choice([0, 0, GREY])
        self.first_line = rng.choice(["", "", "", "font-weight: bold"])
        self.detail = rng.choice(["", "", "", "font-size: .85em", "font-style: italic", "margin-left: .8em"])
        self.wordy_align, self.figure_align = (
            rng.choice(["left"] * 9 + ["center"]),
            rng.choice(["right"] * 7 + ["left"]),
        )
        self.header_align = rng.choice([None, None, None, None, "center", "left"])
        self.has_wide_column = document.layout.is_tight or rng.random() < 0.2
        self.total_align = rng.choice(["right", "right", "left"])
        self.header_case, self.hugs = rng.choice([str, *CASES]), rng.random() < 0.12

    def html(self) -> str:
        rng, document = self.rng, self.document
        unknown = Label(table=self.number + len(document.tables), known=Known.NOTHING)
        # A title right over a table without one of its own may be taken for its caption.
        heading = f"<h1>{self._colored(document.title, unknown._replace(table=unknown.table + 1))}</h1>"
        particulars = "".join(
            f"<div><span class=key>{self._colored(key, unknown)}</span>{self._colored(value, unknown)}</div>"
            for key, value in document.particulars
        )
        blocks = [self._stacks(document.sender), heading, f"<div class=facts>{particulars}</div>"]
        blocks += [self._table(table, self.number + i) for i, table in enumerate(document.tables)]
        blocks += [f"<p>{escape(remark)}</p>" for remark in document.remarks]
        blocks += [
            f"<div style='margin-top: {rng.uniform(2, 9):.1f}em; font-size: .8em'>{self._stacks(document.foot)}</div>"
        ]
        return f"<style>#d{self.number} {{ {self._style()} }}</style><div id=d{self.number}>{''.join(blocks)}</div>"

    def _colored(self, text: str, label: Label, ink: int = 0) -> str:
        return f"<span style='color: #{self.palette.color(label, ink)}'>{escape(text)}</span>"

    def _stacks(self, stacks: list[list[str]]) -> str:
        return f"<div class=stacks>{''.join(f'<div>{_BREAK.join(map(escape, lines))}</div>' for lines in stacks)}</div>"

    def _table(self, table: Content, number: int) -> str:
        rng, layout, numeric = self.rng, self.document.layout, table.figure_columns()
        aligns = [self.figure_align if is_numeric else self.wordy_align for is_numeric in numeric]
        aligns = [rng.choice(["left", "center", "right"]) if rng.random() < 0.08 else align for align in aligns]
        closing = {e.row for e in table.entries if e.row and e.text in CLOSING}
        first_total = min((row for row in closing if row > table.rows - 5), default=table.rows)
        sections, rows = table.section_rows(), []
        wordiest = max((e for e in table.entries if e.row not in sections), key=lambda e: len(e.text)).col
        for r in range(table.rows):
            own, cells, c = {e.col: e for e in table.entries if e.row == r}, [], 0
            is_total = r >= first_total or r in closing
            while c < table.cols:
                e = own.get(c, Entry(r, c, 1, 1, ""))
                e = e._replace(colspan=table.cols) if r in sections and not c else e
                align = "left" if r in sections else self.total_align if e.colspan > 1 else aligns[c]
                at = layout.figures_at if (numeric[c] and c > 1) or layout.figures_at == "middle" else "top"
                looks = f"text-align: {align if r else self.header_align or align}; vertical-align: {at};"
                looks += "white-space: nowrap;" * bool(r and (numeric[c] or len(e.text) < 14))
                looks += "width: 45%" * (not r and c == wordiest and self.has_wide_column)
                classes = "blank" if is_total and not any(col <= c for col in own) else ""
                cells.append(f"<td colspan={e.colspan} class='{classes}' style='{looks}'>{self._cell(e, number)}</td>")
                c += e.colspan
            if is_total and self.hugs and len(own) == 2:  # the label stands just before its figure
                label, figure = (self._cell(e, number, "span") for e in own.values())
                cells = [f"<td colspan={table.cols} style='text-align: right'><b>{label}</b>&ensp;{figure}</td>"]
            kind = "section" if r in sections else "total" * is_total + " first" * (r == first_total)
            rows.append(f"<tr class='{kind}{' last' * (r == table.rows - 1)}'>{''.join(cells)}</tr>")
        caption = "".join(
            f"<div class=caption{min(i, 1)}>{self._colored(line, Label(Role.CAPTION, number))}</div>"
            for i, line in enumerate(filter(None, table.caption.split("\n")))
        )
        is_narrow = table.cols <= 4 and (number > self.number or table.kind == "contests")
        width = f"width: {Random(self.number).choice([35, 50, 60, 100])}%;" * is_narrow
        width += "margin-left: auto" * (is_narrow and table.kind == "invoice" and rng.random() < 0.6)
        return f"<section>{caption}<table style='{width}'><thead>{rows[0]}</thead>{''.join(rows[1:])}</table></section>"

    def _cell(self, e: Entry, number: int, tag: str = "div") -> str:
        label = Label(Role.CELL, number, Span(*e[:4]), not e.row)
        first, *rest = (e.text if e.row else self.header_case(e.text)).split("\n")
        if not e.row:
            return _BREAK.join(self._colored(line, label, self.header_ink) for line in [first, *rest])
        lead = f"<{tag} style='{self.first_line * bool(rest)}'>{self._colored(first, label)}</{tag}>"
        return lead + "".join(f"<div class=detail>{self._colored(line, label, self.detail_ink)}</div>" for line in rest)

    def _style(self) -> str:
        rng, layout = self.rng, self.document.layout
        leading = rng.choice([rng.uniform(1.1, 1.45)] * 5 + [rng.uniform(1.5, 2.3)])
        pad_y = rng.choice([0, 0, rng.uniform(0.05, 0.3), rng.uniform(0.2, 0.7)]) + 0.1 * (
            layout.ruling in ("rows", "grid")
        )
        pad_x = rng.uniform(0.12, 0.25) if layout.is_tight else rng.uniform(0.3, 0.9)
        thin, thick = rng.choice(["1px solid #bbb", ".5px solid #000"]), f"{rng.choice([1, 1, 2])}px solid #000"
        totals = {
            "close": f".total.first td {{ border-top: {rng.choice([thick, 'none'])} }}",
            "apart": f".total td {{ border: none }} .total.first td {{ padding-top: {rng.uniform(1, 4):.1f}em }}",
            "boxed": f".total td {{ border: {thin} }} .total td.blank {{ border: none }}",
            "large": f""".total td {{ border: none }}
                .total.last td:not(.blank) {{ font-size: {rng.uniform(1.15, 1.6):.2f}em;
                padding-top: {rng.uniform(0.2, 1.6):.1f}em; border-bottom: {rng.choice([thick, "none"])} }}""",
        }
        shaded = "background: #e2e6ec;"
        return f"""font: {rng.uniform(7, 10.5):.1f}pt/1.3 "{self.document.font}"; break-after: page;
            h1 {{ font-size: {rng.uniform(1.2, 2.4):.1f}em; font-weight: {rng.choice(["bold", "normal"])};
                  text-align: {rng.choice(["left"] * 4 + ["center", "right"])};
                  margin: 1em 0 {rng.uniform(0.4, 1.6):.1f}em }}
            .stacks {{ display: flex; justify-content: space-between }} .key {{ display: inline-block; width: 11em }}
            .facts {{ margin: 0 0 2em {rng.choice([0, 55])}% }}
            section {{ margin-bottom: {rng.uniform(0.7, 2.8):.1f}em }} section:has(.caption0) {{ break-inside: avoid }}
            .caption0 {{ font-size: {rng.uniform(1, 1.3):.2f}em;
                         font-weight: {rng.choice(["bold", "bold", "normal"])} }}
            .caption1 {{ font-size: .9em }} .caption0, .caption1 {{ margin-bottom: {rng.uniform(0, 0.6):.1f}em }}
            table {{ border-collapse: collapse; font-size: 1em; line-height: {leading:.2f};
                     width: {"auto" if layout.is_tight and rng.random() < 0.5 else "100%"} }}
            td {{ padding: {pad_y:.2f}em {pad_x:.2f}em }} tr {{ break-inside: avoid }} .detail {{ {self.detail} }}
            thead {{ display: {rng.choice(["table-header-group", "table-header-group", "table-row-group"])};
                     font-weight: {rng.choice(["bold", "bold", "normal"])}; {shaded * (rng.random() < 0.3)} }}
            {RULES[layout.ruling].format(thin=thin, thick=thick)} {totals[layout.totals]}
            tbody tr.total {{ background: none }}
            .total.last {{ font-weight: {rng.choice(["bold", "bold", "normal"])} }}
            .section {{ font-weight: bold; {shaded * (rng.random() < 0.4)} }}"""
