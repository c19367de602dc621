"""A document under review: directly, and through the page in a browser."""

import os
from pathlib import Path

import tabx
from tabx.export.json import to_json
from tabx.options import Options
from tabx.review.editing.edits import Edit
from tabx.review.files import Files, Item
from tests.pictures import texts
from tests.runs import put

SCREENSHOTS = os.environ.get("TABX_SCREENSHOTS")
"""A folder that gets a picture of each step."""


class Reviewer:
    def __init__(self, page, name):
        self.page, self._name, self._steps = page, name, 0

    def settle(self):
        self.page.wait_for_selector("body[aria-busy=false] #doubt:not(.waiting)")
        if SCREENSHOTS:
            self._steps += 1
            self.page.screenshot(path=Path(SCREENSHOTS, f"{self._name}-{self._steps:02}.png"))

    def _screen(self, x, y):
        return self.page.evaluate(
            "([x, y]) => { const p = new DOMPoint(x, y).matrixTransform(upright.getScreenCTM()); return [p.x, p.y] }",
            [x, y],
        )

    def click(self, x, y, times=1):
        self.page.mouse.click(*self._screen(x, y), click_count=times)
        self.settle()

    def drag(self, start, end):
        self.page.mouse.move(*self._screen(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self._screen(*end), steps=2)
        self.page.mouse.up()
        self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name).first

    def choose(self, name):
        self.button(name).click()
        self.settle()

    def cell(self, text):
        return self.page.locator("#tables [data-cell]").get_by_text(text, exact=True).first

    def text(self, selector):
        return self.page.locator(selector).text_content()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def rows(self):
        return self.page.evaluate(
            """() => [...document.querySelectorAll("#tables tr")]
                .map(row => [...row.querySelectorAll("[data-cell]")].map(cell => cell.textContent))
                .filter(row => row.length)"""
        )

    def doubt(self):
        return self.page.locator("#doubt h2").text_content()


def opened(content=None, path="a.pdf", **options):
    path = put(path, content) if content else Path(path)
    return Files([Item(path, str(path), Options(**options))])[0]


def at(x, y):
    return x, y, x, y


def edited(review, action, page=1, **fields):
    """The first table's texts after the edit, which a conversion must give to the byte."""
    review.edit(Edit(action=action, page=page, **fields))
    assert to_json(review.whole()) == to_json(tabx.extract(review.path))
    return texts(review.whole().tables[0]) if review.whole().tables else None
