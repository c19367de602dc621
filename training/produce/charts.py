"""Real charts, drawn by matplotlib with their text as text."""

from pathlib import Path
from random import Random

import matplotlib
from matplotlib.figure import Figure


def draw_chart(text: str, path: Path) -> None:
    """The lines of `text` name the series; the suffix of `path` chooses the format."""
    rng, names = Random(text), [line[:18].replace("$", "") for line in text.split("\n")]
    figure = Figure(figsize=(rng.uniform(4, 6.2), rng.uniform(2, 3.2)))
    with matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42, "font.size": rng.choice([7, 8, 9])}):
        axes, kind, first = (
            figure.add_axes((0.2, 0.14, 0.75, 0.76)),
            rng.choice(["bars", "lying", "lines", "map"]),
            rng.randint(1990, 2020),
        )
        years, top = [str(first + i) for i in range(rng.randint(3, 8))], rng.choice([9, 90, 9000])
        series = [[rng.randint(1, top) for _ in years] for _ in names]
        if kind == "lying":
            axes.bar_label(axes.barh(names, [values[0] for values in series]))
        for i, (name, values) in enumerate(zip(names, series, strict=True)):
            if kind == "bars":
                bars = axes.bar(
                    years, values, bottom=[sum(s[k] for s in series[:i]) for k in range(len(years))], label=name
                )
                axes.bar_label(bars, label_type="center")
            elif kind != "lying":
                axes.plot(years, values, "o-" if kind == "lines" else "s", label=name)
        if kind != "lying":
            axes.legend(ncols=rng.randint(1, 3))
        axes.grid(rng.random() < 0.5)
        axes.set_title(names[0])
        figure.savefig(path)
