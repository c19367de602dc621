"""Text that is no table, however much it may look like one."""

from dataclasses import dataclass, replace
from random import Random

from training.synth import values
from training.synth.canvas import Canvas, Font, paragraph
from training.synth.corpus import Corpus


@dataclass(slots=True)
class Writer:
    """The habits of one document. Each method writes a block of the given width."""

    rng: Random
    corpus: Corpus
    font: Font
    leading: float
    align: str
    indent: float
    chinese: bool = False

    def _set(self, text: str, width: float, font: Font | None = None, first: float = 0, rest: float = 0) -> Canvas:
        return paragraph(text, font or self.font, width, self.leading, self.align, first=first, rest=rest)

    def _sized(self, scale: float, bold: bool = False) -> Font:
        return self.font._replace(size=self.font.size * scale, bold=bold)

    def text(self, width: float) -> Canvas:
        rng = self.rng
        words = rng.choice(self.corpus.paragraphs).split()[: rng.choice([12, 30, 60, 100, 160])]
        text = " ".join(words) + rng.choice(["", ".", ".", ":", " (see Table 2)."])
        if self.chinese:
            text = "，".join(rng.choices(self.corpus.chinese, k=rng.randint(2, 20))) + "。"
        elif rng.random() < 0.06:
            text = f"Table {rng.randint(1, 9)} {rng.choice(['shows', 'lists', 'presents'])} {text[0].lower()}{text[1:]}"
        if rng.random() < 0.08:
            hang = min(width / 4, self.font.size * rng.uniform(2, 4))
            canvas = self._set(text, width, first=hang, rest=hang * rng.randint(0, 1))
            canvas.text(rng.choice(["{}.", "3.{}", "({})"]).format(rng.randint(1, 40)), 0, 0, self.font)
            return canvas
        return self._set(text, width, first=self.indent * self.font.size)

    def heading(self, width: float) -> Canvas:
        rng = self.rng
        text, font = (
            rng.choice(self.corpus.headings)[:120],
            self._sized(rng.choice([1, 1, 1.15, 1.3, 1.8]), rng.random() < 0.8),
        )
        hang = font.size * 3 * (rng.random() < 0.25 and width > 16 * font.size)
        align = "left" if hang or rng.random() < 0.85 else "centre"
        canvas = paragraph(
            text.upper() if rng.random() < 0.15 else text, font, width, 1.2, align, first=hang, rest=hang
        )
        if hang:
            canvas.text(f"{rng.randint(1, 9)}.{rng.randint(1, 9)}", 0, 0, font)
        elif rng.random() < 0.2 and (left := canvas.words[0].x0 - 1.8 * font.size) > 0:
            canvas.text(f"{rng.randint(1, 9)}.", left, 0, font)
        if rng.random() < 0.1:
            canvas.rules.append((0, canvas.height + 2, width, canvas.height + 2))
        elif rng.random() < 0.06:
            canvas.fills.append((0, -2, width, canvas.height + 2))
        return canvas

    def _items(self, width: float, texts: list[str], mark: str, font: Font) -> Canvas:
        rng, canvas = self.rng, Canvas(width)
        left, gap = rng.choice([0, 0, 1.5]) * font.size, (self.leading - 1 + rng.choice([0, 0, 0.4, 0.9])) * font.size
        start = rng.choice([1, 1, 8, 23])
        hang = left + font.width(mark.format(start + 9, "a")) + rng.uniform(0.3, 1.8) * font.size
        inner, nested_share = rng.choice(["o", "–", "▪", "{1}."]), rng.choice([0, 0, 0.5]) * (width > 25 * font.size)
        for i, text in enumerate(texts):
            step = (hang - left) * (i > 0 and rng.random() < nested_share)
            item = self._set(text, width, font, hang + step, hang + step)
            item.text((inner if step else mark).format(start + i, chr(97 + i % 26)), left + step, 0, font)
            canvas.stack(item, gap * bool(i))
        return canvas

    def bullets(self, width: float) -> Canvas:
        rng, longest = self.rng, self.rng.choice([4, 10, 25, 45])
        texts = [self.corpus.sentence(rng, 2, longest) for _ in range(rng.randint(2, 9))]
        return self._items(
            width, texts, rng.choice(["•", "•", "–", "{0}.", "({0})", "({1})", "{1})", "o", "☐"]), self.font
        )

    def bullet_columns(self, width: float) -> Canvas:
        """One list of short items, set in two or three columns."""
        rng, canvas, mark = self.rng, Canvas(width), self.rng.choice(["•", "•", "–", "☐"])
        count = max(1, min(rng.choice([2, 2, 3]), int(width / self.font.size / 13)))
        items, seed = rng.randint(2, 7), rng.random()
        for i in range(count):
            texts = [self.corpus.label(rng, 6) for _ in range(items)]
            column = replace(self, rng=Random(seed))._items(width / count * 0.9, texts, mark, self.font)
            canvas.paste(column, i * width / count, 0)
            canvas.height = max(canvas.height, column.height)
        return canvas

    def masthead(self, width: float) -> Canvas:
        """A large title, with a few lines on the issue or the sender at the other side."""
        rng, canvas, small = self.rng, Canvas(width), self._sized(self.rng.uniform(0.8, 1))
        title = paragraph(self.corpus.label(rng, 3), self._sized(rng.uniform(1.4, 2.6), True), width * 0.6, 1.1, "left")
        lines = [self.corpus.label(rng, 3), f"Vol. {rng.randint(1, 99)}, No. {rng.randint(1, 250)}"]
        lines += [values.dates(rng)(), f"ISSN {rng.randint(1000, 9999)}-{rng.randint(1000, 9999)}"]
        text, align = "\n".join(rng.sample(lines, rng.randint(2, 4))), rng.choice(["left", "right"])
        side = paragraph(text, small, width * 0.32, rng.uniform(1.15, 1.9), align)
        canvas.paste(title, 0, 0)
        canvas.paste(side, width * 0.68, rng.uniform(0, small.size))
        canvas.height = max(title.height, side.height) + 1.5 * small.size
        canvas.rules += [(0, y, width, y) for y in (-small.size, canvas.height) if rng.random() < 0.7]
        return canvas

    def references(self, width: float) -> Canvas:
        rng, font = self.rng, self._sized(self.rng.uniform(0.75, 1))
        texts = [
            text.lstrip("0123456789. ")[:300] or "Ibid."
            for text in rng.choices(self.corpus.references, k=rng.randint(3, 18))
        ]
        if rng.random() < 0.3:
            return self._set("\n".join(texts), width, font, rest=1.5 * font.size)
        return self._items(width, texts, rng.choice(["{0}.", "[{0}]", "{0}"]), font)

    def footnotes(self, width: float) -> Canvas:
        texts = [self.corpus.sentence(self.rng, 4, 40) for _ in range(self.rng.randint(1, 4))]
        canvas = self._items(width, texts, self.rng.choice(["{0}", "²", "({0})"]), self._sized(0.8))
        canvas.rules.append((0, -4, min(width, 144), -4))
        return canvas

    def contents(self, width: float) -> Canvas:
        rng, canvas, page = self.rng, Canvas(width), self.rng.choice([1, 1, 3, 40])
        mark = rng.choice(["", "{0}.{1}", "{0}.{1}", "{0}.", "Table {0}.{1}", "Figure {0}", "Chapter {0}"])
        gap, stepped = (self.leading - 1 + rng.choice([0, 0.3, 1])) * self.font.size, rng.random() < 0.5
        hang = min(width / 3, self.font.width(mark.format(10, 1)) + self.font.size * rng.uniform(0.5, 3) * bool(mark))
        form, is_ruled = rng.choice(["{}"] * 6 + ["Page {}", "F-{}", "3-{}"]), rng.random() < 0.08
        if rng.random() < 0.25:
            canvas.text("Page", width, 0, self._sized(1, rng.random() < 0.5), 1)
            canvas.height = self.font.size
        for i in range(rng.randint(5, 35)):
            depth = stepped * rng.randint(0, 1) * self.font.size
            font = self._sized(1, stepped and not depth)
            title = rng.choice(self.corpus.captions if " " in mark else self.corpus.headings).lstrip("0123456789. ")[
                :130
            ]
            item = paragraph(
                title or "Annex", font, width * 0.9, self.leading, "left", first=hang + depth, rest=hang + depth
            )
            item.text(mark.format(i // 4 + 1, i % 4 + 1), depth, 0, font)
            item.text(form.format(page := page + rng.randint(0, 6)), width, item.height - font.size, font, 1)
            item.rules += [(0, item.height + gap / 2, width, item.height + gap / 2)] * is_ruled
            canvas.stack(item, gap)
        return canvas

    def index(self, width: float) -> Canvas:
        """Terms in the order of the alphabet, each with the pages that have it."""
        rng, canvas, font = self.rng, Canvas(width), self._sized(0.9)
        count, is_flush = max(1, int(width / font.size / 18)), rng.random() < 0.4
        rows, own = rng.randint(6, 30), width / count - 1.5 * font.size
        for i, term in enumerate(sorted((self.corpus.label(rng, 3)[:20] for _ in range(rows * count)), key=str.lower)):
            pages = ", ".join(map(str, sorted(rng.sample(range(1, 400), rng.choice([1, 1, 2, 3])))))
            x, y = i // rows * width / count, i % rows * self.leading * font.size
            canvas.text(term + ("" if is_flush else f", {pages}"), x + font.size * (rng.random() < 0.2), y, font)
            canvas.text(pages * is_flush, x + own, y, font, 1)
        canvas.height = rows * self.leading * font.size
        return canvas

    def signatures(self, width: float) -> Canvas:
        """Signers or authors side by side, each over an office and a place, in one row or several."""
        rng, canvas, who, where = self.rng, Canvas(width), values.people(self.rng), values.places(self.rng)
        count, is_signed = max(1, min(rng.randint(2, 4), int(width / self.font.size / 13))), rng.random() < 0.5
        align, lines = rng.choice(["left", "centre"]), rng.randint(2, 4)
        for _ in range(rng.choice([1, 1, 2, 3])):
            row = Canvas(width)
            for i in range(count):
                name = who()
                texts = [name, self.corpus.label(rng, 3), where(), f"{name.split()[0].lower()}@example.org"]
                stack = paragraph("\n".join(texts[:lines]), self.font, width / count * 0.85, self.leading, align)
                stack.rules += [(0, -3, stack.width, -3)] * is_signed
                row.paste(stack, i * width / count, 0)
                row.height = max(row.height, stack.height)
            canvas.stack(row, rng.uniform(1.2, 3) * self.font.size)
        return canvas

    def code(self, width: float) -> Canvas:
        rng, canvas, font = self.rng, Canvas(width), Font("co", self.font.size * 0.85)
        forms = [
            "{0} = {1}({2}, {n});",
            "if ({0} > {n}) {{",
            "}}",
            "for {0} in {1}:",
            "return {0}",
            "# {0} {1} {2}",
            "<{0}>{n}</{0}>",
        ]
        if rng.random() < 0.3:
            forms = [
                "<{0}>",
                "</{0}>",
                "<{0}>{n}</{0}>",
                '<{0} {1}="{2}" id="{n}"/>',
                "<!-- {0} {1} -->",
                '"{0}": {n},',
            ]
            font = rng.choice([font, self.font])
        numbered, depth = rng.random() < 0.3, 0
        for i in range(rng.randint(3, 20)):
            names = [self.corpus.label(rng, 1).lower()[:9] for _ in range(3)]
            depth, y = max(0, min(3, depth + rng.randint(-1, 1))), i * font.size * 1.2
            line = rng.choice(forms).format(*names, n=rng.randint(0, 99))
            canvas.text(line[: int(width / font.space) - 12], (numbered * 4 + depth * 2) * font.space, y, font)
            if numbered:
                canvas.text(str(i + 1), 2 * font.space, y, font, 1)
            if rng.random() < 0.15 and width > 64 * font.space:
                canvas.text(f"// {names[0]} {names[1]}", 44 * font.space, y, font)
            canvas.height = y + font.size
        return self._boxed(canvas) if rng.random() < 0.5 else canvas

    def equations(self, width: float) -> Canvas:
        rng, canvas, font, em = self.rng, Canvas(width), self.font._replace(italic=True), self.font.size
        terms = ["x", "y", "α", "βi", "f(x)", "n", "2", "1", "0", "σ²", "k", "λt", "ln", "Pij", "dt", "∑", "(1 − p)"]
        left = rng.uniform(0.05, 0.3) * width
        for i in range(rng.choice([1, 1, 2, 4])):
            x, y = left, canvas.height + em
            for k in range(rng.randint(3, 11)):
                shape = "sign" if k % 2 else rng.choices(["term", "fraction", "matrix"], [6, 3, 0.5])[0]
                if x > width * 0.75:
                    break
                if shape == "fraction":
                    for dy in (-0.7, 0.7):
                        canvas.text(
                            " ".join(rng.sample(terms, rng.randint(1, 2))), x + 1.5 * em, y + dy * em, font, 0.5
                        )
                    canvas.rules.append((x, y + em / 2, x + 3 * em, y + em / 2))
                    x += 3.3 * em
                elif shape == "matrix":
                    for cell in range(9):
                        canvas.text(
                            rng.choice(terms[:9]), x + cell % 3 * 2.4 * em, y + (cell // 3 - 1) * 1.1 * em, font
                        )
                    x += 7.5 * em
                else:
                    canvas.text("=" if k == 1 else rng.choice("+−×" if k % 2 else terms), x, y, font)
                    x = canvas.words[-1].x1 + rng.uniform(0.2, 0.6) * em
            canvas.text(f"({i + 3})", width, y, self.font, 1)
            canvas.height = y + 2.2 * em
        return canvas

    def definitions(self, width: float) -> Canvas:
        """Named quantities, each equal to a fraction of words."""
        rng, canvas, em = self.rng, Canvas(width), self.font.size
        font, centred = self.font._replace(italic=rng.random() < 0.7), rng.random() < 0.7
        terms = [self.corpus.label(rng, 1)[: rng.choice([2, 10])] for _ in range(4)]
        for i in range(rng.randint(1, 5)):
            name = self.corpus.label(rng, 2)[:18] + " ="
            parts = [rng.choice([" + ", " × ", " − "]).join(rng.sample(terms, rng.randint(1, 3))) for _ in range(2)]
            lead, bar, y = font.width(name) + 0.3 * em, max(map(font.width, parts)), canvas.height + em
            x = max(0, width - lead - bar) / 2 if centred else 2 * em
            canvas.text(name, x, y, font)
            for part, dy in zip(parts, (-0.7, 0.7), strict=True):
                canvas.text(part, x + lead + bar / 2, y + dy * em, font, 0.5)
            canvas.rules.append((x + lead, y + em / 2, x + lead + bar, y + em / 2))
            canvas.text(f"({i + 1})" * (x + lead + bar < width - 2 * em), width, y, self.font, 1)
            canvas.height = y + rng.uniform(2, 2.8) * em
        return canvas

    def addresses(self, width: float) -> Canvas:
        """Letterheads, author blocks and signatures: short lines in one to three stacks."""
        rng, canvas = self.rng, Canvas(width)
        who, where, day = values.people(rng), values.places(rng), values.dates(rng)
        count, align = (
            max(1, min(rng.randint(1, 3), int(width / self.font.size / 15))),
            rng.choice(["left", "left", "centre"]),
        )
        for i in range(count):
            lines = [
                who(),
                self.corpus.label(rng, 4),
                f"{rng.randint(1, 400)} {where()} Road",
                f"{rng.randint(1000, 99999)} {where()}",
            ]
            lines += [
                f"Tel: +{rng.randint(1, 99)} {rng.randint(100, 999)} {rng.randint(1000, 9999)}",
                f"Received: {day()}",
            ]
            text = "\n".join(line for line in lines if rng.random() < 0.75) or who()
            stack = paragraph(text, self.font, width / count * 0.9, self.leading, align)
            canvas.paste(stack, i * width / count, 0)
            canvas.height = max(canvas.height, stack.height)
        return canvas

    def front_matter(self, width: float) -> Canvas:
        """An article's history and keywords beside its abstract."""
        rng, canvas, day = self.rng, Canvas(width), values.dates(self.rng)
        keywords = "\n".join(self.corpus.label(rng, 3) for _ in range(rng.randint(3, 6)))
        sides = [
            ("ARTICLE INFO", f"Article history:\nReceived {day()}\nAccepted {day()}\n\nKeywords:\n{keywords}", 0, 0.27),
            ("ABSTRACT", rng.choice(self.corpus.paragraphs)[:1400], 0.31, 0.69),
        ]
        for title, text, left, share in sides:
            side = paragraph(
                rng.choice([title, title.title(), " ".join(title)]), self._sized(1, True), width * share, 1.2, "left"
            )
            side.rules += [(0, -5, side.width, -5), (0, side.height + 4, side.width, side.height + 4)]
            side.stack(paragraph(text, self._sized(0.85), side.width, 1.2, "justify" if left else "left"), 8)
            canvas.paste(side, left * width, 0)
            canvas.height = max(canvas.height, side.height)
        canvas.rules.append((0, canvas.height + 5, width, canvas.height + 5))
        return canvas

    def sidebar(self, width: float) -> Canvas:
        count, gutter = 1 + (width > 40 * self.font.size and self.rng.random() < 0.6), 1.5 * self.font.size
        whole, own = Canvas(width), (width - gutter * (count - 1)) / count
        for i in range(count):
            column = self.heading(own) if i == 0 else Canvas(own)
            for _ in range(self.rng.randint(1, 3)):
                column.stack(self.rng.choice([self.text, self.text, self.bullets])(own), self.font.size * 0.7)
            whole.paste(column, i * (own + gutter), 0)
            whole.height = max(whole.height, column.height)
        return self._boxed(whole)

    def _boxed(self, canvas: Canvas) -> Canvas:
        box = (-4, -4, canvas.width + 4, canvas.height + 4)
        if self.rng.random() < 0.6:
            canvas.frame(*box)
        else:
            canvas.fills.append(box)
        return canvas
