"""Accuracy against time per page, and against confidence."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

NAMES = {"pymupdf": "PyMuPDF", "camelot": "Camelot", "gmft": "Table Transformer"}
CONFIDENCE_EDGES = (0.3, 0.55, 0.75, 0.85, 0.95)


def plot_accuracy(results: dict[str, dict[str, tuple[float, float]]], path: Path) -> None:
    """By set and tool: milliseconds a page and TEDS."""
    figure = Figure(figsize=(4 * len(results), 3.2), layout="constrained")
    panels = figure.subplots(1, len(results), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (name, tools) in zip(panels, results.items(), strict=True):
        for tool, point in tools.items():
            axes.scatter(*point, s=60, color="#1f6feb" if tool == "tabx" else "#777777")
            offset = (0, 8) if tool == "camelot" else (0, -15)  # it lies next to pdfplumber
            axes.annotate(NAMES.get(tool, tool), point, offset, textcoords="offset points", ha="center")
        axes.set(title=name, xscale="log", xlabel="milliseconds a page, one core", ylim=(0, 1.03))
        axes.margins(x=0.15)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25, which="both")
    panels[0].set_ylabel("accuracy (TEDS)")
    figure.savefig(path, dpi=110)


def plot_calibration(confidences: list[float], right: list[bool], path: Path) -> None:
    """The share of tables with right data, by confidence."""
    figure = Figure(figsize=(4.2, 3.6), layout="constrained")
    axes, bins = figure.subplots(), np.digitize(confidences, CONFIDENCE_EDGES)
    axes.plot((0, 1), (0, 1), color="#999999", linewidth=1)
    for own in (bins == each for each in np.unique(bins)):
        point = np.mean(confidences, where=own), np.mean(right, where=own)
        axes.scatter(*point, color="#1f6feb", zorder=2)
        axes.annotate(str(own.sum()), point, (-5, 5), textcoords="offset points", ha="right", fontsize=8)
    axes.set(
        xlabel="confidence (with the number of tables)", ylabel="share with right data", xlim=(0, 1.03), ylim=(0, 1.08)
    )
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    figure.savefig(path, dpi=110)
