"""Tell from the words in and around a document's tables how its language writes thousands."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from tabx.document import Table
from tabx.pipeline.meaning.values.numbers import COMMA, POINT
from tabx.terms import words_of
from tabx.vocabulary.common import GROUPING_BY_COMMA, GROUPING_BY_POINT, GROUPING_BY_SPACE

MIN_WORDS = 2
"""So many different words of a language must be seen."""
LEAD = 3
"""They must be this many times as many as those of the languages that write the other way."""
MAX_TEXTS = 2000

_POINT_WORDS = frozenset(GROUPING_BY_COMMA.split())
_POINT_GROUP_WORDS = frozenset(GROUPING_BY_POINT.split())
_COMMA_WORDS = _POINT_GROUP_WORDS | frozenset(GROUPING_BY_SPACE.split())
_JAPANESE = re.compile("[\u3041-\u30ff円]|売上|営業|経常")


def usual_mark(tables: Sequence[Table]) -> str | None:
    """The decimal mark of the language, if that is clear and the language writes thousands with the other mark."""
    words = {word for text in islice(_texts(tables), MAX_TEXTS) for word in words_of(text)}
    for mark, own, others in ((POINT, _POINT_WORDS, _COMMA_WORDS), (COMMA, _POINT_GROUP_WORDS, _POINT_WORDS)):
        if len(words & own) >= max(MIN_WORDS, LEAD * len(words & others)):
            return mark
    return None


def is_japanese(table: Table) -> bool:
    return any(map(_JAPANESE.search, _texts([table])))


def _texts(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        yield from filter(None, (table.caption, table.notes))
        yield from (cell.text for cell in table.cells if cell.text and not cell.text[-1].isdecimal())
