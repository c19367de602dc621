"""What each sample says of a table -> what holds for them all. What varies among them may vary."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from tabx.conversion.templated.headers import essence, header_likeness, in_order
from tabx.document import Table
from tabx.templates.model import ANY, WILDCARD, RowRule, Wanted, WantedColumn
from tabx.templates.signature import PARTLY, best_pairs, likeness, shared, signature_of

Learned = tuple[Wanted, Table]


def merged(samples: Sequence[Sequence[Learned]]) -> tuple[Wanted, ...]:
    """Tables are paired by the same evidence as in combining."""
    series: list[list[Learned]] = []
    for tables in samples:
        pairs = best_pairs([[_likeness(own[0][1], table) for own in series] for _, table in tables])
        for learned, index in zip(tables, pairs, strict=True):
            if index is None:
                series.append([learned])
            else:
                series[index].append(learned)
    in_all = [own for own in series if len(own) == len(samples)]
    longest = max(in_all, key=lambda own: sum(len(table.cells) for _, table in own), default=None)
    return tuple(replace(_of_all([wanted for wanted, _ in own]), optional=own is not longest) for own in series)


def _likeness(a: Table, b: Table) -> float:
    """The samples are said to be of one layout, so half of a header will do where nothing is more alike."""
    ours, theirs = signature_of(a), signature_of(b)
    header = shared(ours.header, theirs.header) or 0
    return 1 + own if (own := likeness(ours, theirs)) else header * (header >= PARTLY)


def _of_all(own: Sequence[Wanted]) -> Wanted:
    if len(own) == 1:
        return own[0]
    counts = Counter(label for wanted in own for label in wanted.labels)
    labels = tuple(label for label, count in counts.items() if count > 1)
    has_own_rows = len(labels) < PARTLY * min(len(wanted.labels) for wanted in own) or not labels
    title = [word for word in own[0].title.split() if all(word in wanted.title.split() for wanted in own)]
    columns = reduce(_with_columns, (wanted.columns for wanted in own))
    is_one_shape = all(len(wanted.columns) == len(columns) for wanted in own)
    groups = [{group.header for group in wanted.groups} for wanted in own]
    rules = {wanted.rows for wanted in own}
    return Wanted(
        columns=columns,
        groups=tuple(group for group in own[0].groups if is_one_shape and all(group.header in each for each in groups)),
        rows=_rule_for(own[0], columns) if len({rule and rule.begin for rule in rules}) == 1 else None,
        title=" ".join(title),
        labels=() if has_own_rows else labels,
        page=own[0].page,
        has_twins=any(wanted.has_twins for wanted in own),
        runs_on=all(wanted.runs_on for wanted in own),
        columns_vary=not has_own_rows,
    )


def _rule_for(first: Wanted, columns: Sequence[WantedColumn]) -> RowRule | None:
    if first.rows is None:
        return None
    pairs = dict(in_order([[header_likeness(a.headers, b.headers) for b in columns] for a in first.columns]))
    return replace(first.rows, keys=tuple(pairs[key] for key in first.rows.keys if key in pairs))


def _with_columns(known: Sequence[WantedColumn], more: Sequence[WantedColumn]) -> tuple[WantedColumn, ...]:
    """A column that only one of the two has is optional."""
    pairs = in_order([[header_likeness(a.headers, b.headers) for b in more] for a in known])
    columns, left, right = list[WantedColumn](), 0, 0
    for i, j in [*pairs, (len(known), len(more))]:
        columns += [replace(each, optional=True) for each in known[left:i]]
        columns += [replace(each, optional=True, edges=(), header_at=()) for each in more[right:j]]
        columns += [_either(known[i], more[j])] if i < len(known) else []
        left, right = i + 1, j + 1
    return tuple(columns)


def _either(a: WantedColumn, b: WantedColumn) -> WantedColumn:
    """A single word that differs, such as a currency, may be any."""
    ours, theirs = a.header.split(), b.header.split()
    words = [word if essence(word) == essence(other) else WILDCARD for word, other in zip(ours, theirs, strict=False)]
    is_one_word = len(ours) == len(theirs) > 1 and words.count(WILDCARD) <= ours.count(WILDCARD) + 1 < len(words)
    headers = (" ".join(words), *a.headers[1:]) if is_one_word else tuple(dict.fromkeys([*a.headers, *b.headers]))
    return replace(
        a, headers=headers, name=b.name if a.name is None else a.name, type=a.type if a.type == b.type else ANY
    )
