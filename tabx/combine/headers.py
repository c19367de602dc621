"""When two headers are the same, and what the table under one is called."""

import hashlib
import json
import re
import unicodedata
from itertools import count

from tabx.document import Table

Key = tuple[str, ...]
"""For each column, what its header has in common with every other spelling of it."""

SOURCE_COLUMNS = ("Source file", "Source page")
DIGEST_CHARS = 6
LAST_PLAIN_CHAR = "\uffff"
"""Those above it count twice in a sheet's name."""

_HYPHEN_IN_A_WORD = re.compile(r"(?<=[^\W\d])[-‐](?=[^\W\d])")


def header_key(table: Table, header_rows: int) -> Key:
    """Levels are joined like lines, since a wrapped header can be read as either. With no header, the width is all."""
    texts = [""] * table.n_cols
    for cell in table.cells:
        if cell.row < header_rows:
            for col in range(cell.col, cell.col + cell.colspan):
                texts[col] += cell.text
    return tuple(map(_essence, texts))


def _essence(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text).casefold()
    seen = "".join(char for char in folded if not char.isspace() and unicodedata.category(char) != "Cf")
    return _HYPHEN_IN_A_WORD.sub("", seen)


def combined_columns(table: Table) -> list[str]:
    """The source's two columns, under names that the table does not use, and then the table's own."""
    names = table.column_names()
    if not any(names):
        names = [f"Column {number}" for number in range(1, len(names) + 1)]
    taken = set(map(_essence, names))

    def free(name: str) -> str:
        choices = (name if n == 1 else f"{name} {n}" for n in count(1))
        return next(choice for choice in choices if _essence(choice) not in taken)

    return [*map(free, SOURCE_COLUMNS), *names]


def table_name(key: Key, max_chars: int) -> str:
    """Such as "date-text-amount". It depends on the header alone, so it means the same table in every run.

    A name that does not spell out the whole header ends with a digest of it. So does a single word, which a
    workbook may need for another sheet.
    """
    if not any(key):
        return f"no_header-{len(key)}-wide"
    words = tuple("".join(filter(_suits_a_name, text)) for text in key)
    if words == key and all(words) and len(words) > 1 and len(whole := "-".join(words)) <= max_chars:
        return whole
    start, room = "-".join(filter(None, words)), max_chars - DIGEST_CHARS - 1
    if len(start) > room:
        start = start[: room + 1].rpartition("-")[0] or start[:room]
    digest = hashlib.sha256(json.dumps(key).encode()).hexdigest()[:DIGEST_CHARS]
    return f"{start}-{digest}".lstrip("-")


def _suits_a_name(char: str) -> bool:
    return unicodedata.category(char)[0] in "LMN" and char <= LAST_PLAIN_CHAR
