"""Charts and diagrams, whose labels line up much as cells do."""

from collections.abc import Callable
from random import Random

from training.labels import PLAIN
from training.synth import values
from training.synth.canvas import Canvas, Font, paragraph, wrap
from training.synth.captions import numbered_text
from training.synth.corpus import Corpus


def figure(rng: Random, corpus: Corpus, font: Font, width: float) -> Canvas:
    small = font._replace(family="he", size=font.size * rng.uniform(0.55, 1))
    across = max(1, min(rng.choice([1, 1, 1, 2, 2, 3]), int(width / small.size / 18)))
    panel_width = width / across * (rng.uniform(0.7, 1) if across == 1 and width > 30 * small.size else 1)
    height = max(10 * small.size, min(260, panel_width * rng.uniform(0.45, 0.9)))
    draw = rng.choices([_chart, _diagram, _flow_chart, _picture, _heat_map, _schematic], [7, 1.5, 2.5, 2, 1.5, 1.5])[0]
    panels, seed = Canvas(width), rng.random()
    for row in range(rng.choice([1, 1, 1, 1, 2, 2, 3])):
        for col in range(across):
            panel = draw(Random(seed) if rng.random() < 0.5 else rng, corpus, small, panel_width - small.size, height)
            panels.paste(panel, col * panel_width, row * (height + small.size))
        panels.height = (row + 1) * (height + small.size)
    if rng.random() < 0.25:
        panels.frame(-3, -3, across * panel_width, panels.height)
    name = rng.choice(["Figure", "Figure", "Fig.", "Chart"])
    caption = numbered_text(rng, rng, name, rng.choice(corpus.captions)[:400], font, width, PLAIN)
    whole = Canvas(width)
    for part in (caption, panels) if rng.random() < 0.35 else (panels, caption):
        whole.stack(part, font.size * 0.6)
    if rng.random() < 0.25:
        whole.stack(paragraph("Source: " + corpus.sentence(rng, 2, 25), small, width, 1.2, "left"), font.size * 0.5)
    return whole


def _chart(rng: Random, corpus: Corpus, font: Font, width: float, height: float) -> Canvas:
    canvas, em = Canvas(width, height), font.size
    kind, legend = (
        rng.choice(["bars", "bars", "lying", "lines", "lines", "scatter", "pie"]),
        rng.choice(["right", "below", "inside", ""]),
    )
    x0, y0 = (width * 0.3 if kind == "lying" else 4.5 * em), 2 * em
    x1, y1 = width * (0.75 if legend == "right" else 0.95), height - (5 if legend == "below" else 3) * em
    figure_of = values.number(rng, (",", "."), rng.choice([1, 2, 2, 3]), rng.choice(["{}", "{}", "{}%"]))
    if rng.random() < 0.5:
        canvas.text(corpus.label(rng, int(width / em / 6) + 1), width / 2, 0, font._replace(bold=True), 0.5)
    _legend(rng, corpus, canvas, font, legend, x0, x1)
    if kind == "pie":
        canvas.graphics.append((x0 + 2 * em, y0 + em, min(x1, x0 + y1), y1))
        for _ in range(rng.randint(3, 9)):
            x, y = rng.uniform(x0, x1), rng.uniform(y0, y1)
            canvas.text(corpus.label(rng, 2), x, y, font, 0.5)
            canvas.text(figure_of(), x, y + 1.2 * em, font, 0.5)
        return canvas

    step, form = (
        rng.choice([0.1, 0.2, 1, 5, 10, 20, 500, 10_000]),
        rng.choice(["{:g}", "{:g}", "{:,.0f}", "{:.1f}", "{:g}%"]),
    )
    name: Callable[[], str] = rng.choice([values.periods(rng), values.places(rng), values.labels(rng, corpus, 3)])
    rows = max(2, min(rng.randint(4, 16 if kind == "lying" else 10), int((y1 - y0) / em / 1.2)))
    cols = max(2, min(rng.randint(3, 14), int((x1 - x0) / em / 3)))
    row_step, col_step = (y1 - y0) / rows, (x1 - x0) / cols
    gridded, second_axis, tagged, turned = (rng.random() < share for share in (0.5, 0.15, 0.45, 0.15))
    canvas.rules += [(x0, y1, x1, y1), (x0, y0, x0, y1)][: rng.choice([1, 2, 2])]
    if rng.random() < 0.35:
        canvas.frame(x0, y0, x1, y1)
    for r in range(rows + (kind != "lying")):
        y = y1 - r * row_step
        if kind == "lying":
            end = rng.uniform(x0 + em, x1 - 2 * em)
            canvas.text(name()[: int(x0 / em * 1.8)], x0 - em / 2, y - (row_step + em) / 2, font, 1)
            canvas.fills.append((x0, y - row_step * 0.8, end, y - row_step * 0.2))
            canvas.text(figure_of() * tagged, end + em / 2, y - (row_step + em) / 2, font)
        else:
            canvas.text(form.format(r * step), x0 - em / 2, y - em / 2, font, 1)
            canvas.text(f"{r * 5}" * second_axis, x1 + em / 2, y - em / 2, font)
            canvas.rules += [(x0, y, x1, y)] * gridded
    two_levels = legend != "below" and rng.random() < 0.2
    stacked, outlined, upright_grid = rng.choice([1, 1, 2, 4]), rng.random() < 0.4, gridded and rng.random() < 0.3
    for c in range(cols):
        x = x0 + (c + 0.5) * col_step
        text = form.format(c * step) if kind in ("lying", "scatter") else name()
        text += f"\n{corpus.label(rng, 1)}" * two_levels
        if turned:
            line = wrap(text[:7], font, 1e9)[0]
            canvas.put_upright(line, x - em / 2, y1 + em / 2 + line.width, font)
        else:
            canvas.block(
                wrap(text, font, col_step)[:2], x - col_step / 2, y1 + em / 2, col_step, font, 1.15 * em, "centre"
            )
        canvas.rules += [(x, y0, x, y1)] * upright_grid
        foot = y1
        for _ in range(stacked if kind in ("bars", "lines") else 0):
            top = foot - rng.uniform(0.2, 1) * (y1 - y0) / stacked
            if kind == "bars":
                canvas.fills.append((x - col_step * 0.3, top, x + col_step * 0.3, foot))
                if outlined:
                    canvas.frame(*canvas.fills[-1])
            canvas.text(figure_of() * tagged, x, top - 1.2 * em if stacked == 1 else (top + foot - em) / 2, font, 0.5)
            foot = top
    if kind == "lines" and legend != "below" and rng.random() < 0.45:  # numbers at risk, under the axis
        for r in range(2):
            y = y1 + (1.8 + 1.1 * r) * em
            canvas.text(corpus.label(rng, 2)[:8], x0 - em / 2, y, font, 1)
            for c in range(cols):
                canvas.text(str(rng.randint(0, 200)), x0 + (c + 0.5) * col_step, y, font, 0.5)
    if kind in ("lines", "scatter"):
        canvas.graphics += [
            (x0, rng.uniform(y0, (y0 + y1) / 2), x1, rng.uniform((y0 + y1) / 2, y1)) for _ in range(stacked)
        ]
    if kind != "lying" and rng.random() < 0.6:
        line = wrap(corpus.label(rng, 4), font, y1 - y0)[0]
        canvas.put_upright(line, 0, (y0 + y1 + line.width) / 2, font)
    return canvas


def _legend(rng: Random, corpus: Corpus, canvas: Canvas, font: Font, place: str, x0: float, x1: float) -> None:
    em, per_line, keys = font.size, rng.randint(2, 4), rng.choice([canvas.fills, canvas.graphics])
    for i in range(rng.randint(2, 6) if place else 0):
        if place == "below":
            x, y = x0 + i % per_line * (x1 - x0) / per_line, canvas.height - (2 - i // per_line * 1.2) * em
        elif place == "inside" and per_line == 2:
            x, y = x0 + em + i % 2 * (x1 - x0) / 2, (2.5 + i // 2 * 1.4) * em
        else:
            x, y = x1 + em if place == "right" else x1 * 0.65, (3 + i * 1.4) * em
        keys.append((x, y + 0.2 * em, x + 0.7 * em, y + 0.9 * em))
        canvas.text(corpus.label(rng, 3)[: max(3, int(canvas.width / em / 3))], x + em, y, font)


def _diagram(rng: Random, corpus: Corpus, font: Font, width: float, height: float) -> Canvas:
    """Boxes joined by arrows."""
    canvas, em, rounded = Canvas(width, height), font.size, rng.random() < 0.3
    levels = max(2, min(rng.randint(2, 6), int(height / em / 4.5)))
    for level in range(levels):
        count = max(1, min(rng.randint(1, 4), int(width / em / 9)))
        for i in range(count):
            x, y, inner = (i + 0.12) * width / count, level * height / levels, 0.76 * width / count
            lines = wrap(corpus.label(rng, 8) + rng.choice(["", f" (n = {rng.randint(2, 900)})"]), font, inner)[:2]
            box = (x - 3, y - 3, x + inner + 3, canvas.block(lines, x, y, inner, font, 1.2 * em, "centre") + 3)
            if rounded:
                canvas.graphics.append(box)
            else:
                canvas.frame(*box)
            if level:
                canvas.rules.append((x + inner / 2, y - 1.5 * em, x + inner / 2, y - 3))
                canvas.graphics.append((x + inner / 2 - 2, y - 7, x + inner / 2 + 2, y - 3))
    return canvas


def _flow_chart(rng: Random, corpus: Corpus, font: Font, width: float, height: float) -> Canvas:
    """Steps down the middle, and beside them boxes that list who dropped out."""
    canvas, em, lanes = Canvas(width, height), font.size, 3 if width > 45 * font.size else 2
    align, form = (
        rng.choice(["left", "left", "centre"]),
        rng.choice(["{n} {text}", "{text} (n = {n})", "{text}\n(n = {n})"]),
    )
    inner, staggered, arrows = width / lanes * rng.uniform(0.6, 0.85), rng.random() < 0.6, rng.random() < 0.7
    for lane in range(lanes):
        x, is_main = lane * width / lanes + 3, lane == lanes - 2
        y = 3 * em * (staggered and not is_main)
        while True:
            items = [
                form.format(n=rng.randint(1, 400), text=corpus.label(rng, 6).lower())
                for _ in range(rng.choice([1, 1, 2] if is_main else [1, 2, 4, 6]))
            ]
            lines = wrap("\n".join(items), font, inner)
            if y + len(lines) * 1.2 * em > height:
                break
            foot = canvas.block(lines, x, y, inner, font, 1.2 * em, align) + 3
            canvas.frame(x - 3, y - 3, x + inner + 3, foot)
            step = rng.uniform(1.5, 4) * em
            link = (
                (x + inner / 2, foot, x + inner / 2, foot + step - 3)
                if is_main
                else (x - 2 * em, y + em, x - 3, y + em)
            )
            canvas.rules.append(link)
            canvas.graphics += [(link[2] - 3, link[3] - 3, link[2] + 1, link[3] + 1)] * arrows
            y = foot + step
    return canvas


def _picture(rng: Random, corpus: Corpus, font: Font, width: float, height: float) -> Canvas:
    """A photograph, blot or map with lettering over and beside it."""
    canvas, em = Canvas(width, height), font.size
    canvas.graphics.append((4 * em, 2 * em, width, height))
    for _ in range(rng.choice([0, 1, 5, 20])):
        canvas.text(
            corpus.label(rng, 2)[:14], rng.uniform(4 * em, width - 4 * em), rng.uniform(2 * em, height - em), font, 0.5
        )
    if rng.random() < 0.3:  # an illustration of many labelled parts
        across, down = rng.randint(2, 5), rng.randint(2, 4)
        canvas.graphics.pop()
        for i in range(across * down):
            x, y = (i % across + 0.5) * width / across, (i // across + 1) * height / down - 1.2 * em
            canvas.graphics.append((x - width / across / 3, y - height / down * 0.6, x + width / across / 3, y))
            canvas.text(corpus.label(rng, 2)[:10], x, y, font, 0.5)
    elif rng.random() < 0.5:
        for i in range(lanes := rng.randint(2, 6)):
            canvas.text(corpus.label(rng, 1)[:5], 4 * em + (i + 0.5) * (width - 4 * em) / lanes, em / 2, font, 0.5)
            canvas.text(corpus.label(rng, 1)[:6], 3.5 * em, 2 * em + (i + 0.3) * (height - 2 * em) / lanes, font, 1)
    return canvas


def _heat_map(rng: Random, corpus: Corpus, font: Font, width: float, height: float) -> Canvas:
    """Tiles or one picture, named along two sides, with a colour bar."""
    canvas, em = Canvas(width, height), font.size
    x0, y0, x1, y1 = 5 * em, em, width - 5 * em, height - 4.5 * em
    rows, cols = (
        max(2, min(rng.randint(4, 18), int((y1 - y0) / em))),
        max(2, min(rng.randint(3, 12), int((x1 - x0) / em / 2.4))),
    )
    step_x, step_y = (x1 - x0) / cols, (y1 - y0) / rows
    is_picture, is_numbered, turned = rng.random() < 0.4, rng.random() < 0.5, rng.random() < 0.6
    canvas.graphics += [(x0, y0, x1, y1)] * is_picture + [(x1 + em, y0, x1 + 2 * em, y1)]
    for r in range(rows):
        y = y0 + r * step_y
        canvas.text(corpus.label(rng, 1)[:8], x0 - em / 3, y + (step_y - em) / 2, font, 1)
        for x in (x0 + c * step_x for c in range(cols)):
            canvas.fills += [(x, y, x + step_x, y + step_y)] * (not is_picture)
            canvas.text(f"{rng.random():.2f}" * is_numbered, x + step_x / 2, y + (step_y - em) / 2, font, 0.5)
    for x in (x0 + (c + 0.5) * step_x for c in range(cols)):
        line = wrap(corpus.label(rng, 1)[: 7 if turned else 4], font, 1e9)[0]
        if turned:
            canvas.put_upright(line, x - em / 2, y1 + em / 3 + line.width, font)
        else:
            canvas.put(line, x - line.width / 2, y1 + em / 3, font)
    for i in range(5):
        canvas.text(f"{1 - i / 4:.2f}", x1 + 2.3 * em, y0 + i * (y1 - y0 - em) / 4, font)
    return canvas


def _schematic(rng: Random, corpus: Corpus, font: Font, width: float, height: float) -> Canvas:
    """Two parts with their pins in rows, and a named wire from each pin to its partner."""
    canvas, em, name = Canvas(width, height), font.size, values.codes(rng)
    left, right, pitch = width * rng.uniform(0.2, 0.35), width * rng.uniform(0.65, 0.85), em * rng.uniform(1.3, 2)
    boxed, arrows, y = rng.random() < 0.5, rng.random() < 0.7, 2.5 * em
    for x0, x1 in ((0, left), (right, width)):
        canvas.text(corpus.label(rng, 1)[:8], (x0 + x1) / 2, em / 2, font._replace(bold=True), 0.5)
        canvas.frame(x0, 0, x1, height) if boxed else canvas.graphics.append((x0, 0, x1, height))
    while y < height - em:
        canvas.text(name(), left - em / 3, y - em / 2, font, 1)
        canvas.text(name() * (rng.random() < 0.8), right - em, y - 1.05 * em, font, 1)
        canvas.text(str(rng.randint(1, 260)), right + em / 3, y - em / 2, font)
        canvas.rules.append((left + rng.choice([0, 0, 0, 3 * em]), y, right, y))
        canvas.graphics += [(left, y - 2, left + 5, y + 2)] * (arrows and rng.random() < 0.7)
        y += pitch * rng.choice([1, 1, 1, 1, 2])
    return canvas
