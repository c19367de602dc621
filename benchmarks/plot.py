"""Accuracy against time per page."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

NAMES = {"pymupdf": "PyMuPDF", "camelot": "Camelot"}


def plot(results: dict[str, dict[str, tuple[float, float]]], path: Path) -> None:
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
