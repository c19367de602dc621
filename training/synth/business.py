"""The tables that a bank, a shop, an employer or an election office prints."""

from collections.abc import Callable
from random import Random

from training.synth import values
from training.synth.corpus import Corpus
from training.synth.terms import TERMS
from training.synth.values import SEPARATORS, Maker

Rows = list[list[str]]
Column = tuple[str, Maker]
ENGLISH_SHARE = 0.35
CASES: list[Callable[[str], str]] = [str, str, str.upper]
CURRENCIES = ["{}"] * 8 + ["${}", "$ {}", "£{}", "{} €", "{} €", "€ {}", "CHF {}", "{} EUR", "{} kr", "{} zł", "R$ {}"]


class Firm:
    """One sender's language and habits. A table comes as rows, '<' continuing a cell, and its count of header rows."""

    def __init__(self, rng: Random, corpus: Corpus) -> None:
        self.rng, self.corpus = rng, corpus
        self.language = "en" if rng.random() < ENGLISH_SHARE else rng.choice(list(TERMS))
        separators = rng.choice(SEPARATORS[:10] if self.language in ("en", "zh") else SEPARATORS[10:])
        self._marks = str.maketrans({",": separators[0], ".": separators[1]})
        self._currency, self._digits = rng.choice(CURRENCIES), rng.uniform(1.3, 3.4)
        self.day, self.code, self.who = values.dates(rng), values.codes(rng), values.people(rng)
        self.place = values.places(rng)

    def word(self, key: str) -> str:
        return self.rng.choice(TERMS[self.language][key])

    def money(self, more_digits: float = 0) -> str:
        amount = 10 ** self.rng.gauss(self._digits + more_digits, 0.5)
        return self._currency.format(f"{amount:,.2f}".translate(self._marks))

    def goods(self) -> str:
        rng = self.rng
        name = self.corpus.label(rng, 6) if self.language == "en" and rng.random() < 0.6 else self.word("goods")
        return name + rng.choice(["", "", "", f" {self.code()}", f", {rng.randint(2, 500)} mm", f" {self.place()}"])

    def _count(self, usual: float) -> int:
        return max(1, min(70, round(self.rng.lognormvariate(0, 0.75) * usual)))

    def _with_details(self, first: Maker) -> Maker:
        """An entry's text, with further lines under it."""
        rng, fewest, most = self.rng, *self.rng.choice([(0, 0), (0, 0), (0, 1), (0, 2), (1, 1), (0, 4), (1, 3), (3, 3)])
        makers: list[Maker] = [self.who, self.place, self.goods, self.code, self.day]
        makers += [lambda: f"{self.word('reference')}: {self.code()}", lambda: f"{self.day()} - {self.day()}"]
        makers += [lambda: f"{self.word('rate')} {self.money(-1)}", lambda: self.corpus.sentence(rng, 2, 14)]
        own, is_fixed = rng.choices(makers, k=4), rng.random() < 0.5

        def make() -> str:
            lines = own[: rng.randint(fewest, most)]
            return "\n".join([first(), *((line if is_fixed else rng.choice(makers))() for line in lines)])

        return make

    def _stacked(self, *columns: Column) -> Column:
        """Fields that share a column, each on its line. The later ones may be missing."""
        shown = self.rng.choice([1, 0.6, 0.3])

        def make() -> str:
            return "\n".join(make() for _, make in columns[: len(columns) if self.rng.random() < shown else 1])

        return "\n".join(name for name, _ in columns), make

    def _some(self, *columns: tuple[float, str, Maker]) -> list[Column]:
        return [(self.word(key), make) for share, key, make in columns if self.rng.random() < share]

    def _closing(self, columns: int, label: str, figures: list[str], first: int) -> list[str]:
        """A label that stands anywhere from column `first` up to its figures."""
        start = columns - len(figures)
        first = min(first, start - 1)
        return [""] * first + [label] + ["<"] * (start - first - 1) + figures

    def statement(self) -> tuple[Rows, int]:
        rng, case = self.rng, self.rng.choice(CASES)
        text = self._with_details(lambda: rng.choice([self.word("payment") + " ", ""]) + self.who())
        types = [values.codes(rng)()[: rng.randint(2, 3)] for _ in range(4)]
        kind = rng.choice([lambda: rng.choice(types), lambda: self.word("payment")])
        columns: list[Column] = [(self.word("date"), self.day)]
        columns += self._some((0.25, "value_date", self.day), (0.3, "type", kind))
        wordy = len(columns)
        columns += [(self.word("details"), lambda: case(text()))]
        columns += self._some((0.25, "reference", values.sparse(rng, self.code, rng.choice([0, 0.6]))))
        is_stacked, is_signed, has_balance = rng.random() < 0.15, rng.random() < 0.45, rng.random() < 0.7
        if is_stacked:
            more = self._some((0.8, "value_date", self.day), (0.5, "reference", self.code))
            columns[0] = self._stacked(columns[0], *more)
            columns[-1] = self._stacked(columns[-1], (self.word("code"), self.code))
        signs = rng.choice([("-{}", "{}"), ("-{}", "+{}"), ("{}-", "{}"), ("{} DR", "{} CR"), ("({})", "{}")])
        signs = rng.choice([signs, signs, ("{} S", "{} H"), ("- {}", "+ {}")])
        names = [
            self.word(key) for key in (["amount"] if is_signed else ["debit", "credit"]) + ["balance"] * has_balance
        ]
        rows, credits, same_day = (
            [[name for name, _ in columns] + names],
            rng.choice([0, 0.1, 0.3]),
            rng.choice([0, 0, 0.5]),
        )
        is_new_day = True
        for _ in range(self._count(13)):
            row, is_credit, amount = [make() for _, make in columns], rng.random() < credits, self.money()
            row[0], is_new_day = row[0] * (is_new_day or is_stacked), rng.random() > same_day
            if is_signed:
                amount = signs[is_credit].format(amount) + f"\n{self.money()}" * (is_stacked and rng.random() < 0.3)
            figures = [amount] if is_signed else [amount * (not is_credit), amount * is_credit]
            rows.append(row + figures + [self.money(0.7) * is_new_day] * has_balance)
        width = len(rows[0])
        for at, key in ((1, "opening"), (len(rows) + 1, "closing")):
            if rng.random() < 0.5:
                row = [self.day() * (rng.random() < 0.5), *[""] * (width - 2), self.money(0.7)]
                row[wordy] = self.word(key)
                rows.insert(at, row)
        if not is_signed and rng.random() < 0.2:
            sums = [self.money(1), self.money(1), *[""] * has_balance]
            rows.append(self._closing(width, self.word("total"), sums, wordy))
        return rows, 1

    def invoice(self) -> tuple[Rows, int]:
        rng, form = self.rng, self.rng.choice(["{}", "{}", "{}.00", "{} x", "{} pcs", "{},000", "{} ST"])
        rates = rng.sample(["20%", "19 %", "7%", "21 %", "8.1", "0%", "A"], rng.choice([1, 1, 2]))
        count: Column = self.word("quantity"), lambda: form.format(rng.choice([1, 1, 1, 2, rng.randint(1, 250)]))
        before = self._some((0.45, "position", values.serial(rng)), (0.35, "code", self.code), (0.08, "date", self.day))
        after = self._some((0.25, "unit", lambda: rng.choice(["pcs", "h", "kg", "m²"])), (0.9, "price", self.money))
        after += self._some(
            (0.25, "discount", values.sparse(rng, lambda: f"{rng.randint(1, 30)}%", rng.choice([0, 0.7, 1]))),
            (0.15, "net", self.money),
            (0.45, "tax", rng.choice([lambda: rng.choice(rates)] * 3 + [self.money])),
        )
        own = before if rng.random() < 0.25 else after
        own.insert(len(own) if own is before else rng.choice([0, 0, 0, len(own)]), count)
        columns = [
            *before,
            (self.word("item"), self._with_details(self.goods)),
            *after,
            (self.word("amount"), self.money),
        ]
        rows, width = [[name for name, _ in columns]], len(columns)
        first, sections = rng.choice([0, len(before), width - 3, width - 2, width - 2]), rng.choice([1] * 6 + [2, 3])
        first, has_subtotals = max(first, 0), rng.random() < 0.6
        for _ in range(sections):
            rows += [[self.word("goods")] + [""] * (width - 1)] * (sections > 1)
            rows += [[make() for _, make in columns] for _ in range(self._count(4 / sections**0.5))]
            if sections > 1 and has_subtotals:
                rows.append(self._closing(width, self.word("subtotal"), [self.money(0.4)], first))
        keys = rng.choice(
            [["subtotal", "tax", "total"]] * 2 + [["subtotal", "shipping", "tax", "total"], ["total"], []]
        )
        for key in keys:
            label = self.word(key) + f" {rates[0]}" * (key == "tax" and rng.random() < 0.6)
            rows.append(self._closing(width, label, [self.money(0.6 * (key in ("subtotal", "total")))], first))
        return rows, 1

    def taxes(self) -> tuple[Rows, int]:
        keys = ["net", "tax", "amount"][: self.rng.randint(2, 3)]
        rates = self.rng.sample(["20%", "19 %", "7%", "5,5 %", "0%"], self.rng.randint(1, 3))
        return [
            [self.word(key) for key in ["rate", *keys]],
            *([rate, *(self.money() for _ in keys)] for rate in rates),
        ], 1

    def payslip(self) -> tuple[Rows, int]:
        rng = self.rng
        sparse = rng.choice([0, 0.5])
        columns = self._some((0.4, "code", self.code), (1, rng.choice(["earnings", "deductions"]), self.goods))
        label = len(columns) - 1
        columns += self._some(
            (0.6, "hours", values.sparse(rng, lambda: f"{rng.uniform(1, 170):.2f}", sparse)),
            (0.6, "rate", values.sparse(rng, lambda: self.money(-1), sparse)),
            (1, "amount", self.money),
            (0.4, "total", lambda: self.money(1)),
        )
        rows = [[name for name, _ in columns], *([make() for _, make in columns] for _ in range(1 + self._count(4)))]
        return [*rows, self._closing(len(columns), self.word("total"), [self.money(0.6)], label)], 1

    def holdings(self) -> tuple[Rows, int]:
        """A register or a price list, in which a column may have a header and nothing under it."""
        rng, corpus = self.rng, self.corpus
        options: list[Maker] = [self.code, self.day, self.place, self.money, self.money, values.choices(rng, corpus)]
        options += [lambda: f"{self.money()} - {self.money(1)}", values.labels(rng, corpus, 5)]
        makers = [values.serial(rng)] * rng.randint(0, 1) + [rng.choice([self.goods, self.who])]
        rest = rng.choices(options, k=rng.randint(2, 5))
        if rng.random() < 0.5:
            rest.insert(rng.randint(0, len(rest)), values.sparse(rng, self.code, rng.choice([1, 1, 0.9])))
        keys = ["code", "type", "price", "amount", "unit", "date", "reference", "net", "rate"]
        english = [" ".join(rng.choice(corpus.titles).split()[:2]) for _ in makers + rest]
        names = english if self.language == "en" else [self.word(key) for key in rng.sample(keys, len(english))]
        return [names, *([make() for make in makers + rest] for _ in range(2 + self._count(9)))], 1

    def contests(self) -> Callable[[], tuple[Rows, int]]:
        """The results of one election or race after another, all in the same columns."""
        rng, case = self.rng, self.rng.choice(CASES)
        names = [
            "Total",
            *rng.sample(["Election Day", "Mail", "Provisional", "Percent", "Points"], rng.choice([0, 1, 3])),
        ]
        header, has_total = [rng.choice(["", "", "Candidate", "Name"]), *map(case, names)], rng.random() < 0.7

        def make() -> tuple[Rows, int]:
            labels = [case(self.who()) for _ in range(rng.randint(2, 5))] + ["Other", self.word("total")] * has_total
            return [header, *([label, *(str(int(10 ** rng.uniform(0, 3.3))) for _ in names)] for label in labels)], 1

        return make
