"""Words that know where they belong. Generated, produced and real pages all come to training in this form."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from operator import attrgetter
from typing import Any, NamedTuple

from tabx.page import Word
from tabx.pipeline.detect.roles import Role


class Span(NamedTuple):
    row: int
    col: int
    rowspan: int = 1
    colspan: int = 1


class Known(IntEnum):
    """How much of a word's role its source knows."""

    ROLE = 0
    NO_CELL = 1
    """It may be a caption or a note."""
    NOTHING = 2


class Label(NamedTuple):
    role: Role = Role.OTHER
    table: int = 0
    """Tells the tables of one page apart; a caption or note has its table's number."""
    span: Span | None = None
    header: bool | None = None
    """None where the source does not say."""
    known: Known = Known.ROLE
    loose: bool = False
    """Whether its table may lack spans, or have a wrapped line for a row, as authors' tags do."""


PLAIN = Label()
UNKNOWN = Label(known=Known.NOTHING)


@dataclass(slots=True)
class LabelledWord(Word):
    label: Label = PLAIN

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """A word that was stored before it had some field gets that field's default."""
        LabelledWord.__init__(self, **state[1])


_WORD_FIELDS = attrgetter(*(field.name for field in fields(Word)))


def labelled(word: Word, label: Label = PLAIN) -> LabelledWord:
    return LabelledWord(*_WORD_FIELDS(word), label)  # type: ignore[call-arg]


def label_of(phrase: Sequence[Word]) -> Label:
    word = phrase[len(phrase) // 2]
    return word.label if isinstance(word, LabelledWord) else PLAIN
