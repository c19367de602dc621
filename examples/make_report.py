"""Make report.pdf, the annual report of a ferry company that does not exist. Needs Chromium on PATH.

python examples/make_report.py
"""

from printing import print_to_pdf, row

ROUTES = {
    "Harbour – North Isle": (184_320, 201_775, 41_208, 43_950),
    "Harbour – Gull Point": (96_411, 99_032, 22_764, 21_318),
    "North Isle – Skerry": (31_870, 35_446, 6_095, 7_231),
    "Gull Point – Long Sand": (12_504, 11_987, 2_870, 2_644),
    "Evening circuit": (8_236, 10_419, 512, 687),
}
ACCOUNTS = {
    "Fares": (4_812.40, 4_391.75),
    "Freight and mail": (1_204.50, 1_187.20),
    "Cafés on board": (386.15, 341.90),
    "Crew and shore staff": (-2_940.80, -2_815.35),
    "Fuel and charging": (-1_118.60, -1_342.10),
    "Repairs": (-310.25, -428.65),
}
FLEET = [
    ("Electric", [("Tern", "2023-04-18", 240, 99.2), ("Petrel", "2024-09-02", 240, 98.7)]),
    ("Hybrid", [("Fulmar", "2017-06-30", 310, 96.4), ("Gannet", "2015-03-12", 310, 95.1)]),
    ("Diesel", [("Old Cormorant", "1998-11-05", 120, 88.5)]),
]


def money(amount: float) -> str:
    return f"({-amount:,.2f})" if amount < 0 else f"{amount:,.2f}"


def traffic() -> str:
    totals = tuple(map(sum, zip(*ROUTES.values(), strict=True)))
    rows = [
        row(name, *(f"{n:,}" for n in counts), f"{counts[1] / counts[0] - 1:.1%}".replace("-", "−"), kind=kind)
        for name, counts, kind in [*((*route, "") for route in ROUTES.items()), ("Total", totals, "total")]
    ]
    return f"""<p class="caption">Table 1. Traffic by route</p><table class="ruled">
    <tr><th rowspan="2">Route</th><th colspan="2">Passengers</th><th colspan="2">Vehicles</th>
    <th rowspan="2">Growth</th></tr>
    <tr><th style="text-align: right">2024</th><th>2025</th><th>2024</th><th>2025</th></tr>
    {"".join(rows)}</table><p class="note">Note: Growth is in passengers. Children under four are not counted.</p>"""


def accounts() -> str:
    rows = [row(name, *map(money, amounts)) for name, amounts in ACCOUNTS.items()]
    rows.append(row("Total", *(money(sum(year)) for year in zip(*ACCOUNTS.values(), strict=True)), kind="total"))
    return f"""<p class="caption">Table 2. Operating result, in thousands of pounds</p>
    <table style="width: 72%"><tr><th>Item</th><th>2025</th><th>2024</th></tr>{"".join(rows)}</table>"""


def fleet() -> str:
    rows = []
    for drive, vessels in FLEET:
        for index, (name, since, seats, share) in enumerate(vessels):
            lead = f'<td rowspan="{len(vessels)}">{drive}</td>' if index == 0 else ""
            rows.append(f'<tr>{lead}<td class="left">{name}</td><td>{since}</td><td>{seats}</td><td>{share}%</td></tr>')
    return f"""<p class="caption">Table 3. The fleet at the end of 2025</p><table class="ruled">
    <tr><th>Drive</th><th class="left">Vessel</th><th>In service since</th><th>Seats</th><th>Days available</th></tr>
    {"".join(rows)}</table>"""


def report() -> str:
    return f"""<h1>Skerry Ferries: the year 2025</h1>
    <p>More people crossed with us this year than in any year since the company was founded. A calm summer helped, and
    so did the earlier first sailing to North Isle, which islanders had long asked for. The company and all figures in
    this report are invented.</p>
    <h2>Traffic</h2>
    <p>Four of our five routes grew. The evening circuit, begun as a trial, now pays its way, while the crossing to Long
    Sand lost three weeks in February to repairs of the pier.</p>
    {traffic()}
    <p>Vehicle traffic rose more slowly than foot traffic. The new bus link at Gull Point lets many commuters leave
    their cars at home, and we expect that to continue.</p>
    <h2>Money</h2>
    <p>Fares were held at last year's level, so the rise in income comes from traffic alone. The second electric vessel
    completed its first full year and brought the cost of fuel down by a sixth.</p>
    {accounts()}
    <p>The board proposes to keep the whole surplus for the renewal of the fleet, as it did last year.</p>
    <h2 class="new-page">The fleet</h2>
    <p>Five vessels served the routes. The two electric ferries charge at the harbour between sailings and have proved
    the most dependable that we have owned.</p>
    {fleet()}
    <p>Old Cormorant will retire when her successor arrives in the spring of 2027. The maritime museum has asked for
    her wheelhouse, and we are glad to give it.</p>"""


if __name__ == "__main__":
    print_to_pdf("report.pdf", "Skerry Ferries 2025", report())
