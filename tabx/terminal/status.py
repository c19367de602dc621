"""`tabx status`, as a table or as JSON."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict

from tabx.export.labels import counted
from tabx.folders.status import FORMAT_VERSION, STATES, CombinedStatus, InputStatus
from tabx.terminal.streams import one_line, write_line, write_stdout

MAX_PATH_CHARS = 48
STATE_CHARS = max(map(len, STATES))


def print_json(statuses: Iterable[InputStatus], combined: CombinedStatus | None) -> None:
    """An input a line, so that a million need no more memory than ten."""
    counts = dict.fromkeys(STATES, 0)
    write_stdout(f'{{"format_version": {FORMAT_VERSION}, "inputs": ['.encode())
    for index, status in enumerate(statuses):
        counts[status.state] += 1
        write_stdout(f"{',' if index else ''}\n{json.dumps(asdict(status))}".encode())
    more = f', "combined": {json.dumps(asdict(combined))}' if combined else ""
    write_stdout(f'\n], "counts": {json.dumps(counts)}{more}}}\n'.encode())


def print_table(statuses: Iterable[InputStatus], combined: CombinedStatus | None) -> None:
    """What needs attention comes last, where it stays on the screen."""
    counts: Counter[str] = Counter()
    rows = []
    for status in statuses:
        counts[status.state] += 1
        tables = "" if status.tables is None else f"{status.tables:,}"
        rows.append((status.state, one_line(status.path), tables, status.reasons))
    width = min(MAX_PATH_CHARS, max([len("Input"), *(len(path) for _, path, _, _ in rows)]))
    rows.sort(key=lambda row: (row[0] == "failed", row[0] == "doubtful", row[0]))
    for state, path, tables, reasons in [("State", "Input", "Tables", ["Why"]), *rows] if rows else []:
        start = f"{state:{STATE_CHARS}}  {path:{width}}  {tables:>6}  "
        text = (start + f"\n{'':{len(start)}}".join(map(one_line, reasons))).rstrip()
        write_stdout(f"{text}\n".encode())
    parts = ", ".join(f"{counts[state]:,} {state}" for state in STATES if counts[state])
    write_stdout(f"{counted(len(rows), 'input')}{': ' if rows else ''}{parts}\n".encode())
    if combined:
        _print_combined(combined)


def _print_combined(combined: CombinedStatus) -> None:
    state = "" if combined.up_to_date else ", not up to date until a run with --combine has ended well"
    write_line(f"combined: {counted(len(combined.tables), 'table')}{state}")
    for line in (*combined.tables, *combined.lacks, *combined.notices):
        write_line(f"  {line}")
