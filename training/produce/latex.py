"""Reports as LaTeX, set by pdfTeX."""

import re
import subprocess
from pathlib import Path

from training.produce.charts import draw_chart
from training.produce.report import Exhibit, Report
from training.synth.content import Entry

FONTS = ("lmodern", "mathpazo", "mathptmx", "charter")
TEMPLATES = (
    r"\documentclass{article}\usepackage[a4paper,hmargin=55pt,vmargin=80pt]{geometry}\def\placed{}",
    r"\documentclass{amsart}\usepackage[letterpaper,hmargin=62pt,vmargin=72pt]{geometry}\def\placed{\centering}"
    r"\pagestyle{myheadings}\markboth{Working papers}{Results}\parskip=5pt\linespread{1.1}",
)
RAGGED = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}


def produce(report: Report, work: Path) -> Path:
    body = []
    for i, block in enumerate(report.blocks):
        if isinstance(block, Exhibit):
            body.append(_table(block))
        elif block[0] == "chart":
            draw_chart(block[1], work / f"chart{i}.pdf")
            body.append(rf"\begin{{center}}\includegraphics{{chart{i}}}\\ Figure 2: {_escaped(block[1])}\end{{center}}")
        elif block[0] == "list":
            items = "".join(rf"\item{{}} {_escaped(item)}" for item in block[1].split("\n"))
            body.append(
                rf"\begin{{enumerate}}{items}\end{{enumerate}}\begin{{equation}}y_i=\sum_{{k=1}}^n\frac{{a_k+{i}}}{{b_k}}x^k\end{{equation}}"
            )
        else:
            body.append(rf"\section{{{_escaped(block[1])}}}" if block[0] == "heading" else _escaped(block[1]))
    preamble = (
        rf"{report.pick(*TEMPLATES)}\usepackage[T1]{{fontenc}}"
        rf"\usepackage[table]{{xcolor}}\usepackage{{{report.pick(*FONTS)},booktabs,multirow,longtable,graphicx}}\begin{{document}}"
    )
    (work / "report.tex").write_text("\n\n".join([preamble, *body, r"\end{document}"]), "utf-8")
    for _ in range(2):  # longtable settles its columns on the second pass
        subprocess.run(["pdflatex", "-interaction=batchmode", "report.tex"], cwd=work, check=True, capture_output=True)
    return work / "report.pdf"


def _table(exhibit: Exhibit) -> str:
    table, style, numeric = exhibit.table, exhibit.style, exhibit.table.numeric_columns()
    size, boxed = style.font.size, style.ruling in ("grid", "tiles", "columns")
    bar, pad = "|" * boxed, style.pad_x * size

    def cell(e: Entry, shown: bool) -> str:
        width = sum(exhibit.widths[e.col : e.col + e.colspan]) - 2 * pad - boxed * 0.4
        lines = r"\par ".join(
            rf"\leavevmode\textcolor[HTML]{{{exhibit.color(e)}}}{{{_escaped(line)}}}" for line in e.text.split("\n")
        )
        text = (
            RAGGED[exhibit.align(e, numeric)] + r"\arraybackslash" + r"\bfseries" * exhibit.is_bold(e) + lines
        ) * shown
        if shown and e.rowspan > 1 and len(e.text) * size / 1.8 < width * e.rowspan:
            text = rf"\multirow{{{e.rowspan}}}{{{width:.1f}pt}}{{{text}}}"
        kind = {"top": "p", "middle": "m", "bottom": "b"}[exhibit.valign(e._replace(rowspan=1))]
        return rf"\multicolumn{{{e.colspan}}}{{{bar * (e.col == 0)}{kind}{{{width:.1f}pt}}{bar}}}{{{text}}}"

    rows, open_cells = [], list[Entry]()
    for r, slots in enumerate(exhibit.slots()):
        open_cells = sorted(
            [e for e in open_cells if e.row + e.rowspan > r] + list(filter(None, slots)), key=lambda e: e.col
        )
        ruled = [e for e in open_cells if e.row + e.rowspan == r + 1 and "bottom" in exhibit.borders(e)]
        partial = "".join(
            (r"\cline" if boxed else r"\cmidrule(lr)") + f"{{{e.col + 1}-{e.col + e.colspan}}}" for e in ruled
        )
        whole = r"\hline" if boxed or style.ruling == "rows" else r"\midrule"
        rows.append(
            " & ".join(cell(e, e.row == r) for e in open_cells)
            + r"\\"
            + (whole if ruled == open_cells else partial)
            + "\n"
        )
    top = (r"\hline" if boxed else r"\toprule") * ("top" in exhibit.borders(Entry(0, 0, 1, 1, "")))
    is_long = table.rows >= 22 or sum(len(e.text) for e in table.entries) > 2500
    caption, notes = (
        rf"\noindent\textcolor[HTML]{{{color}}}{{{_escaped(text)}}}\par\nopagebreak" if text else ""
        for text, color in ((table.caption, exhibit.caption_color), (table.notes, exhibit.notes_color))
    )
    name, header = "longtable" if is_long else "tabular", table.header_rows
    grid = (
        rf"\begin{{{name}}}{{{'l' * table.cols}}}{top} {''.join(rows[:header])}"
        + r"\endhead " * is_long
        + rf"{''.join(rows[header:])}\end{{{name}}}"
    )
    setting = rf"\fontsize{{{size}}}{{{size * 1.2:.1f}}}\selectfont\tabcolsep={pad:.1f}pt"
    setting += rf"\LTpre=4pt\LTpost=4pt\LTleft=0pt\def\arraystretch{{{1 + style.pad_y:.2f}}}"
    if is_long:
        return rf"\bigskip{{{setting}{caption}{grid}{notes}}}\bigskip"
    whole = rf"{setting}{caption}\medskip{grid}\par\smallskip{notes}"
    return rf"\bigskip\noindent\begin{{minipage}}{{\textwidth}}\placed{whole}\end{{minipage}}\bigskip"


def _escaped(text: str) -> str:
    return re.sub(r"[\\{}$&#_%~^\[\]<>*]", lambda match: rf"{{\char{ord(match[0])}}}", text.replace("\n", " "))
