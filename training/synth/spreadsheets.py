"""Pages of printed spreadsheets: fixed columns, text cut at their edges, and often neither header nor row labels."""

from random import Random

from tabx.pipeline.detect.roles import Role
from training.labels import Label, Span
from training.synth import values
from training.synth.canvas import Canvas, Font, wrap
from training.synth.corpus import Corpus
from training.synth.style import choose_font
from training.synth.values import Maker

PADS_EM = (0.09, 0.1, 0.12, 0.16, 0.24)
WIDE_FACE = 1.15


def spreadsheet_page(rng: Random, corpus: Corpus, most_cells: int) -> Canvas:
    page, font = Canvas(*rng.choice([(595, 842), (612, 792), (842, 595)])), choose_font(rng, rng.uniform(7, 12))
    font = font._replace(family="he", stretch=WIDE_FACE) if rng.random() < 0.2 else font
    left, top, pitch = rng.uniform(30, 75), rng.uniform(55, 85), font.size * rng.uniform(1.15, 1.6)
    room, most_rows = page.width - 2 * left, int((page.height - 2 * top) / pitch)
    rows = rng.choice([most_rows, most_rows, rng.randint(1, most_rows), rng.randint(1, 5)])
    columns = _columns(rng, corpus, font, room * rng.choice([1, 1, rng.uniform(0.15, 1)]))
    if rows * len(columns) > most_cells:
        keeps_rows = rng.random() < 0.5 and most_cells >= 3 * rows
        columns, rows = (columns[: most_cells // rows], rows) if keeps_rows else (columns, most_cells // len(columns))
    has_header, seed = rows > 1 and rng.random() < 0.6, rng.random()
    if has_header and rng.random() < 0.15:
        title = font._replace(bold=True, size=font.size * rng.choice([1, 1.2, 1.5]))
        page.text(corpus.sentence(rng, 2, 5), left, top - 0.5 * pitch, title, 0, Label(Role.CAPTION, 1))
        top += 2 * pitch
    width = sum(each for each, _, _ in columns)
    page.paste(_grid(Random(seed), corpus, columns, rows, has_header, font, pitch, 1), left, top)
    gap = width / len(columns) * rng.uniform(1.3, 3)
    if len(columns) > 1 and rows > 3 and 2 * width + gap < room and rng.random() < 0.5:
        twin = _grid(Random(seed), corpus, columns, rng.randint(3, rows), has_header, font, pitch, 2)
        page.paste(twin, left + width + gap, top)
    foot = top + rows * pitch + rng.uniform(0.4, 3) * font.size if rows == most_rows else page.height - top / 1.5
    if rng.random() < 0.5:
        page.text(rng.choice(["Sheet1", corpus.label(rng, 2)]), page.width / 2, rng.uniform(20, 36), font, 0.5)
    if rng.random() < 0.6:
        number = rng.choice(["Page {}", "Page {}", "{}", "- {} -", "[ {} ]", "(xiv)", "{} of 12"]).format(
            rng.randint(1, 60)
        )
        page.text(number, rng.choice([page.width / 2] * 3 + [left + room - 20]), foot, font, 0.5)
    return page


def _columns(rng: Random, corpus: Corpus, font: Font, room: float) -> list[tuple[float, Maker, float]]:
    """Each column's width, its maker, and where its text stands: 0 at the left, 1 at the right."""

    def counting() -> Maker:
        count = iter(range(rng.choice([1, 1, 100, 1850, 1990, rng.randint(2, 900)]), 100_000))
        stem = rng.choice(["", "", corpus.label(rng, 1)[:7] + " "])
        return lambda: f"{stem}{next(count)}"

    def figures() -> Maker:
        return values.number(
            rng, rng.choice([("", "."), ("", "."), (",", "."), ("", ",")]), rng.choice([1, 2, 3, 3, 4])
        )

    def words() -> Maker:
        makers = [values.people(rng), values.places(rng), values.labels(rng, corpus, rng.choice([1, 2, 4]))]
        return rng.choice([*makers, values.dates(rng), values.codes(rng), values.choices(rng, corpus)])

    shared, mix = (
        figures(),
        rng.choice([[1, 0, 0, 0], [0, 0, 1, 0], [0, 4, 4, 1], [0, 4, 4, 1], [0, 3, 3, 3], [0, 3, 3, 3], [0, 1, 0, 2]]),
    )
    even, all_left = rng.choice([None, rng.uniform(3.5, 7)]), rng.random() < 0.12
    columns: list[tuple[float, Maker, float]] = []
    while True:
        kind = rng.choices([lambda: shared, figures, words, counting], mix)[0]
        make = (rng.choice([kind, words, counting]) if not columns else kind)()
        samples = [make() or "x" for _ in range(5)]
        is_text = any(char.isalpha() for char in "".join(samples))
        needed = max(map(font.width, samples)) / font.size * (rng.uniform(0.75, 1.3) if is_text else 1.2) + 0.5
        width = font.size * (max(even, needed * (not is_text)) if even else max(2.2, needed + rng.choice([0, 1, 3, 5])))
        if columns and sum(each for each, _, _ in columns) + width > room:
            return columns
        columns.append(
            (width, values.sparse(rng, make, rng.choice([0] * 7 + [0.2])), float(not is_text and not all_left))
        )


def _grid(
    rng: Random,
    corpus: Corpus,
    columns: list[tuple[float, Maker, float]],
    rows: int,
    has_header: bool,
    font: Font,
    pitch: float,
    number: int,
) -> Canvas:
    canvas, pad, x = Canvas(), rng.choice(PADS_EM) * font.size, 0.0
    heading, header_anchor = font._replace(bold=rng.random() < 0.6), rng.choice([0, 0, 0.5, 0.5, 1, None])
    stem, is_ruled = rng.choice([None, None, corpus.label(rng, 1)[:5]]), rng.random() < 0.2
    first = rng.choice([None, None, rng.randint(1, 20)])
    for c, (width, make, anchor) in enumerate(columns):
        name = f"{stem} {c + 1}" if stem and c else " ".join(rng.choice(corpus.titles).split()[: rng.randint(1, 2)])
        name += f" {first + c}" if first and not stem else ""
        for r in range(rows):
            is_header = has_header and r == 0
            text, face = (name, heading) if is_header else (make(), font)
            own = header_anchor if is_header and header_anchor is not None else anchor
            fitting = _cut(text, face, width - pad)
            label = Label(Role.CELL, number, Span(r, c), is_header)
            own *= fitting == text
            canvas.text(fitting, x + pad + own * (width - 2 * pad), (r + 1) * pitch - 1.1 * font.size, face, own, label)
            if fitting and fitting != text:
                canvas.words[-1].clipped = True
        x += width
        canvas.rules += [(x, 0, x, rows * pitch)] * is_ruled
    canvas.rules += [(0, 0, 0, rows * pitch), *((0, r * pitch, x, r * pitch) for r in range(rows + 1))] * is_ruled
    return canvas


def _cut(text: str, font: Font, width: float) -> str:
    while text and wrap(text, font, 1e9)[0].width > width:
        text = text[: min(len(text) - 1, int(width / font.size * 2.6))].rstrip()
    return text
