"""Charts that look like tables from afar: heat maps, labelled bars, grids and panels. None of them is one."""

from random import Random

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from tabx.page import as_boxes
from training.pixels.sheets import Sheet
from training.synth.corpus import Corpus

DPI = 90
KINDS = {"heat": 5, "bars": 2, "lying": 3, "lines": 2, "boxes": 1, "intervals": 1, "pie": 0.5}
COLOURS = ["viridis", "coolwarm", "RdYlGn", "Blues", "YlOrRd", "Greys", "magma"]


def chart_sheet(rng: Random, corpus: Corpus) -> Sheet:
    rows, cols = rng.choice([(1, 1)] * 5 + [(1, 2), (2, 1), (2, 2)])
    figure = Figure((rng.uniform(3.5, 7), rng.uniform(1.8, 3.2) * rows**0.8), DPI)
    figure.subplots_adjust(0.2, 0.2 / rows, 0.96, 0.94, 0.6, 0.5)
    kind, names = (
        rng.choices(list(KINDS), list(KINDS.values()))[0],
        corpus.sentence(rng, 30, 40).replace("$", "").split(),
    )
    with matplotlib.rc_context({"font.size": rng.uniform(5, 9), "font.family": rng.choice(["serif", "sans-serif"])}):
        for axes in figure.subplots(rows, cols, squeeze=False).ravel():
            _draw(rng, axes, kind, [name[:14] for name in rng.choices(names, k=rng.randint(4, 14))])
        (canvas := FigureCanvasAgg(figure)).draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("L")
    return Sheet(image, as_boxes(), as_boxes(), figures=as_boxes([0, 0, *image.size]))


def _draw(rng: Random, axes: Axes, kind: str, names: list[str]) -> None:
    noise, places = np.random.default_rng(rng.getrandbits(32)), np.arange(len(names))
    values = noise.random((len(names), rng.randint(4, 16) if kind == "heat" else rng.randint(1, 4))) ** rng.choice(
        [1, 3]
    )
    if kind == "heat":
        if rng.random() < 0.5:  # a row for each of many genes
            values = noise.normal(values[0] / 2, 0.3, (rng.randint(20, 120), values.shape[1]))
        mesh = axes.pcolormesh(
            values, cmap=rng.choice(COLOURS), edgecolors=rng.choice(["none", "white", "grey"]), lw=0.4
        )
        axes.set_yticks(places + 0.5, names) if len(values) == len(names) else axes.set_yticks([])
        axes.set_xticks(
            np.arange(values.shape[1]) + 0.5, rng.choices(names, k=values.shape[1]), rotation=rng.choice([45, 90])
        )
        if rng.random() < 0.8:
            axes.figure.colorbar(mesh)
        return
    for i, series in enumerate(values.T):
        if kind in ("bars", "lying"):
            bars = (axes.bar if kind == "bars" else axes.barh)(
                places, series, 0.7, values[:, :i].sum(1), label=names[i]
            )
            axes.bar_label(
                bars, fmt="%.1f" if len(names) % 3 else "", label_type="center" if values.shape[1] > 1 else "edge"
            )
        elif kind == "lines":
            axes.plot(series.cumsum(), rng.choice(["-", "o-", "s"]), label=names[i])
    if kind == "boxes":
        axes.boxplot(noise.normal(values[:, 0], 0.3, (20, len(names))))
    elif kind == "intervals":
        axes.errorbar(values[:, 0], places, xerr=0.3 * values[:, -1], fmt="s")
    elif kind == "pie":
        axes.pie(values[:6, 0] + 0.05, labels=names[:6], autopct="%.0f%%")
    elif rng.random() < 0.6:
        axes.legend(ncols=rng.randint(1, 3), loc=rng.randint(1, 4))
    if kind in ("lying", "intervals"):
        axes.set_yticks(places, names)
    axes.grid(rng.random() < 0.6)
