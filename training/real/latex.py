"""Papers set by pdfLaTeX around real tables, in the habits of preprints and journals."""

import re
import subprocess
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tabx.errors import InputError
from tabx.pipeline.detect.roles import Role
from training.labels import Label, Span
from training.real.printed import Palette, label_printed
from training.synth.canvas import Font, longest_word
from training.synth.choose import choose_content
from training.synth.content import NUMERIC, Content, Entry
from training.synth.corpus import Corpus

TABLES_A_PAPER = 22
KINDS = {"pmc": 60, "results": 26, "journal": 5, "manual": 4, "yearbook": 5}
FONTS = ("lmodern", "lmodern", "mathptmx", "mathptmx", "mathpazo", "charter", "helvet")
SIZES_PT = {r"\normalsize": 10, r"\small": 9, r"\footnotesize": 8, r"\scriptsize": 7}
RULINGS = {"booktabs": 50, "lines": 18, "bars": 12, "grid": 14, "rows": 6}
MOST_LINES = 42
TIMEOUT_S = 120
SIGNS = {"±": r"$\pm$", "−": "$-$", "×": r"$\times$", "≤": r"$\leq$", "≥": r"$\geq$", "–": "--", "—": "---"}
SIGNS |= {"•": r"\textbullet{}", "†": r"\dag{}", "‡": r"\ddag{}", "°": r"\textdegree{}", "✓": r"\checkmark{}"}
SIGNS |= {"↑": r"$\uparrow$", "↓": r"$\downarrow$", "α": r"$\alpha$", "β": r"$\beta$", "μ": r"$\mu$", "✗": r"$\times$"}
SIGNS |= {"χ": r"$\chi$", "Δ": r"$\Delta$", "λ": r"$\lambda$", "²": "$^2$", "¹": "$^1$", "’": "'"}


@dataclass(slots=True)
class _Paper:
    rng: Random
    corpus: Corpus
    palette: Palette
    width: float
    """Of the text, in points."""
    columns: int
    captions_below: bool
    captioned_share: float

    def colored(self, text: str, label: Label) -> str:
        return rf"\leavevmode\textcolor[HTML]{{{self.palette.color(label)}}}{{{text}}}"

    def table(self, number: int) -> str:
        rng = self.rng
        while True:
            kinds = {kind: share for kind, share in KINDS.items() if kind != "pmc" or kind in self.corpus.tables}
            kind = rng.choices(list(kinds), list(kinds.values()))[0]
            table, size = choose_content(rng, self.corpus, rng.choice([40, 80, 160]), kind), rng.choice(list(SIZES_PT))
            pad = rng.choice([2, 3, 4, 6, 6, 6, 8])
            is_wide = self.columns == 1 or table.cols > 5 or rng.random() < 0.3
            room = self.width if is_wide else self.width / 2 - 8
            widths = _column_widths(rng, table, Font("ti", SIZES_PT[size], 1.15), room - 2 * pad * table.cols)
            if widths is not None:
                break
        grid = _Tabular(self, table, number, widths, pad).text()
        stretch = rng.choice([1, 1, 1, 1, 0.9, 1.1, 1.2, 1.4])
        body = rf"{size}\tabcolsep={pad}pt\def\arraystretch{{{stretch}}}\fitted{{{grid}}}"
        parts = [body]
        if table.notes and rng.random() < 0.3 and not self.captions_below:
            parts.append(rf"\raggedright\scriptsize{self.colored(_tex(table.notes[:300]), Label(Role.NOTE, number))}")
        if rng.random() < self.captioned_share:
            name = rng.choice(["Table {}:"] * 5 + [r"\textbf{{Table {}.}}", r"\textsc{{Table {}}}\quad"]).format(number)
            text = _tex(table.caption[: rng.choice([60, 150, 400])])
            caption = rf"\small\headed{{{self.colored(f'{name} {text}', Label(Role.CAPTION, number))}}}"
            parts.insert(len(parts) * self.captions_below, caption)
        joint = rf"\par\vspace{{{rng.uniform(2, 10):.1f}pt}}"
        float_name = "table*" if is_wide and self.columns > 1 else "table"
        inner = joint.join(rf"{{\centering{part}\par}}" for part in parts)
        return rf"\begin{{{float_name}}}[{'tp' if '*' in float_name else '!htbp'}]{inner}\end{{{float_name}}}"

    def prose(self) -> str:
        rng, corpus = self.rng, self.corpus
        return rng.choices(
            [
                _tex(rng.choice(corpus.paragraphs)[: rng.choice([150, 400, 900])]),
                rf"\section{{{_tex(rng.choice(corpus.headings)[:60])}}}{_tex(corpus.sentence(rng, 10, 50))}",
                r"\begin{align}y_i&=\sum_{k=1}^n\frac{a_k+1}{b_k}x^k&&\text{if }i>0\\z&=f(y_i)&&\text{else}\end{align}",
                r"\[A=\begin{pmatrix}1&0&a\\0&x_2&b\\c&0&1\end{pmatrix}\qquad b=\begin{pmatrix}0\\1\\n\end{pmatrix}\]",
            ],
            [14, 3, 1, 1],
        )[0]


class _Tabular:
    def __init__(self, paper: _Paper, table: Content, number: int, widths: list[float], pad: float) -> None:
        """A column of width 0 does not wrap."""
        rng = self.rng = paper.rng
        self.paper, self.table, self.number, self.widths, self.pad = paper, table, number, widths, pad
        self.ruling = rng.choices(list(RULINGS), list(RULINGS.values()))[0]
        numeric, figures, words = table.numeric_columns(), rng.choice("cccrl"), rng.choice("llc")
        self.aligns = [figures if is_numeric else words for is_numeric in numeric]
        self.aligns[0] = rng.choice("lllc")
        self.paragraph = rng.choice("ppm")
        self.ragged = rng.choice([r"\raggedright", r"\raggedright", r"\centering", ""])
        group_starts = {e.col for e in table.entries if e.row == 0} if rng.random() < 0.7 else {1}
        bars = {"grid": set(range(table.cols + 1)), "bars": group_starts - {0}}
        self.bars = bars.get(self.ruling, set())
        self.bold_header, self.bold_share = rng.random() < 0.5, rng.choice([0, 0, 0.12])
        self.centres_spans, self.rules_groups = rng.random() < 0.75, rng.random() < 0.7
        self.stacks_header = rng.random() < 0.3

    def text(self) -> str:
        table, rng = self.table, self.rng
        top, middle, foot = (r"\toprule", r"\midrule", r"\bottomrule") if self.ruling == "booktabs" else [r"\hline"] * 3
        groups = table.section_rows() | {e.row for e in table.entries if e.col == 0 and e.rowspan > 1}
        groups |= {e.row + e.rowspan for e in table.entries if e.col == 0 and e.rowspan > 1}
        shaded = rng.choice([set(), set(), set(), table.section_rows(), set(range(table.rows)[1::2]), {table.rows - 1}])
        shaded = set() if any(e.rowspan > 1 for e in table.entries) else shaded
        rows = []
        for r in range(table.rows):
            own = {e.col: e for e in table.entries if e.row <= r < e.row + e.rowspan}
            cells, c = [], 0
            while c < table.cols:
                cells.append(self._cell(e := own.get(c, Entry(r, c, 1, 1, "")), e.row == r))
                c += e.colspan
            is_ruled = self.ruling in ("grid", "rows") or r + 1 == table.header_rows
            is_ruled |= self.rules_groups and r + 1 in groups and r >= table.header_rows
            rule = foot if r + 1 == table.rows else self._rule(r, list(own.values()), is_ruled, middle)
            rows.append(r"\rowcolor{black!8}" * (r in shaded) + " & ".join(cells) + r"\tabularnewline" + rule)
        return "\n".join([rf"\begin{{tabular}}{{{'l' * table.cols}}}{top}", *rows, r"\end{tabular}"])

    def _rule(self, row: int, entries: list[Entry], is_ruled: bool, whole: str) -> str:
        going_on = {c for e in entries if e.row + e.rowspan > row + 1 for c in range(e.col, e.col + e.colspan)}
        if is_ruled and not going_on:
            return whole
        if is_ruled:
            return "".join(rf"\cline{{{c + 1}-{c + 1}}}" for c in range(self.table.cols) if c not in going_on)
        if row + 1 >= self.table.header_rows or not self.rules_groups:
            return ""
        part = r"\cmidrule(lr)" if self.ruling == "booktabs" else r"\cline"
        spanners = [e for e in entries if e.colspan > 1 and e.col not in going_on]
        return "".join(rf"{part}{{{e.col + 1}-{e.col + e.colspan}}}" for e in spanners)

    def _cell(self, e: Entry, is_shown: bool) -> str:
        in_header, width = e.row < self.table.header_rows, self.widths[e.col]
        kind = self.aligns[e.col] if e.colspan == 1 or (e.col == 0 and not self.centres_spans) else "c"
        if e.colspan > 1:
            width = 60.0 * e.colspan * (len(e.text) > 16 * e.colspan)
        if width:
            kind = rf">{{{self.ragged}}}{self.paragraph}{{{width:.1f}pt}}"
        text = ""
        if is_shown and e.text:
            lines = e.text.split("\n")
            if in_header and self.stacks_header and not width and len(lines) == 1 and e.colspan == 1:
                lines = re.split(r" (?=\S{4,}$)", e.text)
            is_bold = self.bold_header if in_header else self.rng.random() < self.bold_share
            label = Label(Role.CELL, self.number, Span(*e[:4]), in_header if self.table.header_known else None)
            lines = [self.paper.colored(r"\bfseries " * is_bold + _tex(line), label) for line in lines if line.strip()]
            text = r"\endgraf ".join(lines)
            if not width and len(lines) > 1:
                text = rf"\begin{{tabular}}{{@{{}}{kind}@{{}}}}" + r"\\".join(lines) + r"\end{tabular}"
            if e.rowspan > 1 and self.centres_spans and len(lines) <= e.rowspan and len(e.text) * 5 < (width or 999):
                text = rf"\multirow{{{e.rowspan}}}{{{'=' if width else '*'}}}{{{text}}}"
        left, right = "|" * (e.col == 0 and 0 in self.bars), "|" * (e.col + e.colspan in self.bars)
        return rf"\multicolumn{{{e.colspan}}}{{{left}{kind}{right}}}{{{text}}}"


def _column_widths(rng: Random, table: Content, font: Font, room: float) -> list[float] | None:
    """0 for a column that is as wide as its text. None if the table is too wide or too long for a page."""
    least, most = [0.0] * table.cols, [0.0] * table.cols
    for e in (e for e in table.entries if e.colspan == 1):
        whole = max(map(font.width, e.text.split("\n")))
        least[e.col] = max(least[e.col], whole if NUMERIC.match(e.text) else longest_word(e.text, font))
        most[e.col] = max(most[e.col], whole)
    if sum(least) > 1.3 * room:
        return None
    share = 1.0
    if sum(most) > room * rng.choice([1, 1.3]):
        share = min(1, max(0, room - sum(least)) / max(sum(most) - sum(least), 1) * rng.uniform(0.7, 1))
    widths = [a + share * (b - a) if share < 1 and b > a + font.size else 0 for a, b in zip(least, most, strict=True)]
    heights = [1.0] * table.rows
    for e in table.entries:
        heights[e.row] = max(heights[e.row], font.width(e.text) / (widths[e.col] * e.colspan or 1e9) + 0.5)
    return widths if sum(heights) < MOST_LINES else None


def _tex(text: str) -> str:
    def escaped(char: str) -> str:
        if char.isascii():
            return rf"{{\char{ord(char)}}}" if char in "\\{}$&#_%~^[]<>*|" else char if char.isprintable() else " "
        return SIGNS.get(char) or unicodedata.normalize("NFD", char).encode("ascii", "ignore").decode() or "x"

    return re.sub(r"\{\\char94\}(\w)", r"\\textsuperscript{\1}", "".join(map(escaped, text)))


def print_paper(corpus: Corpus, pdf: Path) -> None:
    rng = Random(f"{pdf.parent.parent.name} {pdf.name}")
    margin, columns, font = rng.uniform(45, 95), rng.choice([1, 1, 2]), rng.choice(FONTS)
    paper = _Paper(rng, corpus, Palette(), 597 - 2 * margin, columns, rng.random() < 0.45, rng.choice([0.1, 1, 1, 1]))
    blocks, prose = [], rng.choice([[0], [0, 0, 1], [0, 1, 2]])
    for number in range(1, TABLES_A_PAPER + 1):
        blocks += [paper.table(number), *(paper.prose() for _ in range(rng.choice(prose)))]
    apart, sans = rng.uniform(8, 20), r"\let\rmdefault\sfdefault" * (font == "helvet")
    preamble = rf"""\documentclass[{"twocolumn" * (columns > 1)}]{{article}}\usepackage[T1]{{fontenc}}
        \usepackage[a4paper,hmargin={margin:.0f}pt,vmargin=75pt]{{geometry}}\usepackage[table]{{xcolor}}
        \usepackage{{amsmath,amssymb,array,booktabs,multirow,graphicx,{font}}}\extrafloats{{50}}
        {sans}
        \floatsep={apart:.0f}pt\intextsep={apart:.0f}pt\dblfloatsep={apart:.0f}pt\setcounter{{totalnumber}}{{9}}
        \makeatletter\@fpsep={apart:.0f}pt\@dblfpsep={apart:.0f}pt\makeatother\newbox\held
        \long\def\fitted#1{{\sbox\held{{#1}}\ifdim\wd\held>\linewidth\resizebox{{\linewidth}}{{!}}{{\usebox\held}}%
        \else\usebox\held\fi}}\long\def\headed#1{{\sbox\held{{#1}}%
        \ifdim\wd\held>\linewidth\parbox{{\linewidth}}{{#1}}\else#1\fi}}"""
    with TemporaryDirectory() as work:
        source = "\n\n".join([preamble, r"\begin{document}", *blocks, r"\end{document}"])
        Path(work, "paper.tex").write_text(source, "utf-8")
        command = ["pdflatex", "-interaction=batchmode", "-no-shell-escape", "paper.tex"]
        if subprocess.run(command, cwd=work, capture_output=True, timeout=TIMEOUT_S).returncode:
            fault = re.search(r"(?m)^! (.*(?:\n.*){,3})", Path(work, "paper.log").read_text("latin-1"))
            cause = f"pdfLaTeX could not set it: {fault[1] if fault else 'no reason given'}"
            raise InputError(str(pdf), cause, "Install the packages that docs/training.md names")
        pdf.write_bytes(Path(work, "paper.pdf").read_bytes())
    label_printed(pdf, paper.palette, exact=True)
