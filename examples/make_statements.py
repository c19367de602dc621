"""Make statements/, three statements of a bank account that does not exist. Needs Chromium on PATH.

python examples/make_statements.py
"""

from datetime import date
from random import Random

from printing import print_to_pdf, row

STYLE = """
body, table { font-family: "Liberation Sans", sans-serif; }
th { border-bottom: .6pt solid; }
td { vertical-align: top; }
th:nth-child(2), td:nth-child(2) { text-align: left; }
tr { break-inside: avoid; }
"""
YEAR, MONTHS, OPENING_PENCE = 2025, range(1, 4), 1_265_000
PAYEES = ["Harbour Fuel Depot", "Gull Point Chandlers", "North Isle Bakery", "Island Power", "Long Sand Boatyard"]
PAYERS = ["Card takings", "Ticket office", "Post contract"]


def money(pence: int) -> str:
    return f"{pence / 100:,.2f}"


def statement(month: date, pence: int) -> tuple[str, int]:
    """Its header is on the first page only. With the closing balance."""
    rng = Random(month.month)
    rows = [row(f"{month:%d %b %Y}", "Opening balance", "", "", money(pence))]
    for day in sorted(rng.choices(range(1, 29), k=rng.randint(44, 56))):
        is_income = rng.random() < 0.3
        amount = rng.randrange(2_000, 240_000 if is_income else 90_000)
        pence += amount if is_income else -amount
        details = rng.choice(PAYERS if is_income else PAYEES)
        if not is_income and rng.random() < 0.3:
            details += f"<br>Invoice {rng.randrange(10_000, 99_999)}"
        sums = ("", money(amount)) if is_income else (money(amount), "")
        rows.append(row(f"{month.replace(day=day):%d %b %Y}", details, *sums, money(pence)))
    page = f"""<h1>Example Savings Bank</h1>
    <p>Skerry Ferries, The Harbour. The bank, the account and all entries are invented.</p>
    <h2>Current account, {month:%B %Y}</h2>
    <table><tr><th>Date<th>Details<th>Paid out<th>Paid in<th>Balance{"".join(rows)}</table>"""
    return page, pence


if __name__ == "__main__":
    balance = OPENING_PENCE
    for number in MONTHS:
        first = date(YEAR, number, 1)
        body, balance = statement(first, balance)
        print_to_pdf(f"statements/{first:%Y-%m}.pdf", f"Statement for {first:%B %Y}", body, STYLE)
