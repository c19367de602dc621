"""Words that know where they belong. Generated, produced and real pages all come to training in this form."""

from dataclasses import dataclass, fields
from operator import attrgetter
from typing import NamedTuple

from tabx.page import Word
from tabx.pipeline.detect.roles import Role


class Span(NamedTuple):
    row: int
    col: int
    rowspan: int = 1
    colspan: int = 1


class Label(NamedTuple):
    role: Role = Role.OTHER
    table: int = 0
    """Tells the tables of one page apart; a caption or note has its table's number."""
    span: Span | None = None
    header: bool | None = None
    """None where the source does not say."""


PLAIN = Label()


@dataclass(slots=True)
class LabelledWord(Word):
    label: Label = PLAIN


_WORD_FIELDS = attrgetter(*(field.name for field in fields(Word)))


def labelled(word: Word, label: Label = PLAIN) -> LabelledWord:
    return LabelledWord(*_WORD_FIELDS(word), label)  # type: ignore[call-arg]


def label_of(phrase: list[Word]) -> Label:
    word = phrase[len(phrase) // 2]
    return word.label if isinstance(word, LabelledWord) else PLAIN
