"""Make monthly/, six monthly reports of the ferry company that does not exist. Needs Chromium on PATH.

python examples/make_series.py
"""

from datetime import date
from random import Random

from printing import print_to_pdf, row

STYLE = """
body, table { font-family: "Liberation Sans", sans-serif; }
th { border-bottom: .6pt solid; }
.part td:first-child { padding-left: 22pt; }
.total td { border-top: .6pt solid; }
"""
YEAR, MONTHS = 2025, range(1, 7)
SALES = {
    "Passengers": {"Single tickets": 148_000, "Season tickets": 96_000, "Excursions": 21_000},
    "Vehicles": {"Cars": 83_000, "Vans and lorries": 37_000},
    "Freight and mail": {"": 99_000},
    "Cafés on board": {"": 31_000},
}
"""In a usual month. A kind of sale that has parts is printed above them, as their sum."""
SAILINGS = {"North Isle": 410, "Gull Point": 290, "Skerry": 120, "Long Sand": 60}


def sales(rng: Random, month: date) -> str:
    def line(label: str, amounts: list[list[int]], kind: str = "") -> str:
        now, before = map(sum, zip(*amounts, strict=True))
        return row(label, f"{now:,}", f"{before:,}", f"{now / before - 1:.1%}", kind=kind)

    rows, everything = [], []
    for kind, usual in SALES.items():
        parts = {name: [round(n * rng.uniform(low, low + 0.2)) for low in (0.95, 0.87)] for name, n in usual.items()}
        everything += parts.values()
        rows.append(line(kind, list(parts.values())))
        rows += [line(name, [amounts], "part") for name, amounts in parts.items() if name]
    header = f"<tr><th>Kind of sale<th>{month:%b} {YEAR} (£)<th>{month:%b} {YEAR - 1} (£)<th>Change"
    return f"<table>{header}{''.join(rows)}{line('Total', everything, 'total')}</table>"


def sailings(rng: Random) -> str:
    rows = (row(name, str(n + rng.randint(-20, 20)), str(rng.randint(0, 14))) for name, n in SAILINGS.items())
    return f'<table style="width: 60%"><tr><th>Route<th>Sailed<th>Cancelled{"".join(rows)}</table>'


def report(month: date) -> str:
    rng = Random(month.month)
    return f"""<h1>Skerry Ferries: monthly report</h1>
    <p>These figures are sent to the board in the first week of each month. The company and all of them are invented.
    </p><h2>Sales by kind, {month:%B %Y}</h2>{sales(rng, month)}
    <p>Season tickets are counted in the month in which they are sold, and freight when it is delivered.</p>
    <h2>Sailings by route, {month:%B %Y}</h2>{sailings(rng)}"""


if __name__ == "__main__":
    for number in MONTHS:
        first = date(YEAR, number, 1)
        print_to_pdf(f"monthly/{first:%Y-%m}.pdf", f"Skerry Ferries, {first:%B %Y}", report(first), STYLE)
