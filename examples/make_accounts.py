"""Make accounts.pdf, the yearly accounts of the ferry company that does not exist. Needs Chromium on PATH.

python examples/make_accounts.py
"""

from printing import print_to_pdf, row

STYLE = """
td:not(:first-child), th:not(:first-child) { width: 70pt; }
th { border-bottom: .6pt solid; }
.part td:first-child { padding-left: 18pt; }
.total td:not(:first-child) { border-top: .6pt solid; }
.scale { font: italic 9pt "Liberation Sans", sans-serif; }
"""

Amounts = tuple[int, ...]
"""For 2025 and 2024."""
Lines = dict[str, Amounts]

REVENUE = {"Fares": (4_812, 4_392), "Freight and mail": (1_205, 1_187), "Cafés on board": (386, 342)}
COSTS = {"Crew and shore staff": (2_941, 2_815), "Fuel and charging": (1_119, 1_342), "Repairs": (310, 429)}
WEAR = {"Depreciation": (840, 765)}
CURRENT = {"Cash": (1_978, 1_265), "Receivables": (412, 388), "Fuel and spares": (156, 171)}
FIXED = {"Vessels": (11_240, 11_460), "Piers and buildings": (2_310, 2_205)}
DEBTS = {"Payables": (534, 570), "Tickets sold in advance": (298, 248), "Bank loans": (5_150, 5_750)}
EQUITY = {"Share capital": (4_000, 4_000), "Retained earnings": (6_114, 4_921)}
WORKING_CAPITAL = {"Changes in working capital": (5, -42)}
INVESTING = {"Purchase of vessels": (-540, -2_900), "Work on piers": (-185, -96)}
FINANCING = {"Loans taken": (0, 2_200), "Loans repaid": (-600, -450)}
STAFF = {"Deck and engine": (41, 40), "Cafés": (9, 8), "Shore and office": (14, 14)}


def total(*groups: Lines) -> Amounts:
    return tuple(map(sum, zip(*(amounts for group in groups for amounts in group.values()), strict=True)))


def line(label: str, amounts: Amounts, kind: str = "total") -> str:
    return row(label, *(f"({-n:,})" if n < 0 else f"{n:,}" if n else "–" for n in amounts), kind=kind)


def section(name: str, lines: Lines, sum_name: str = "") -> str:
    parts = "".join(line(label, amounts, "part") for label, amounts in lines.items())
    return row(name, "", "") + parts + line(sum_name or f"Total {name.lower()}", total(lines))


def table(when: str, *rows: str) -> str:
    return f"<table><tr><th>{when}</th><th>2025</th><th>2024</th></tr>{''.join(rows)}</table>"


def statement(title: str, when: str, *rows: str) -> str:
    return f"""<h2 class="new-page">{title}</h2><p class="scale">(In thousands of pounds)</p>{table(when, *rows)}
    <p class="note">See the accompanying notes.</p>"""


def accounts() -> str:
    profit = tuple(a - b for a, b in zip(total(REVENUE), total(COSTS, WEAR), strict=True))
    operating = {"Net profit": profit} | WEAR | WORKING_CAPITAL
    year = "Year ended 31 December"
    income = [section("Revenue", REVENUE), section("Costs", COSTS | WEAR), line("Net profit", profit)]
    balance = [
        section("Current assets", CURRENT),
        section("Fixed assets", FIXED),
        line("Total assets", total(CURRENT, FIXED)),
        section("Liabilities", DEBTS),
        section("Equity", EQUITY),
        line("Total liabilities and equity", total(DEBTS, EQUITY)),
    ]
    flows = [
        section("Operating activities", operating, "Net cash from operating activities"),
        section("Investing activities", INVESTING, "Net cash used in investing activities"),
        section("Financing activities", FINANCING, "Net cash from financing activities"),
        line("Net change in cash", total(operating, INVESTING, FINANCING)),
    ]
    staff = [*(line(*each, kind="") for each in STAFF.items()), line("Total", total(STAFF))]
    return f"""<h1>Skerry Ferries: accounts for 2025</h1>
    <p>The directors present the accounts for a year in which profit doubled and the company began to pay off its
    electric vessels. The company and all figures in these accounts are invented.</p>
    <h2>Employees</h2><p>The average number of people employed during the year was as follows:</p>
    {table("Department", *staff)}
    {statement("Income statement", year, *income)}
    {statement("Balance sheet", "At 31 December", *balance)}
    {statement("Statement of cash flows", year, *flows)}"""


if __name__ == "__main__":
    print_to_pdf("accounts.pdf", "Skerry Ferries: accounts for 2025", accounts(), STYLE)
