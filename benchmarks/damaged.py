"""Feed tabx randomly damaged PDFs. Each must give a result or a clear error: no traceback, crash, noise or hang.

python -m benchmarks.damaged --copies 3000
"""

import argparse
import multiprocessing
import os
import random
import re
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import pymupdf

import tabx
from tabx.errors import TabxError

ROOT = Path(__file__).resolve().parent.parent
HANG_S = 60
FAULTS = ("traceback", "crash", "noise", "hang")

_NUMBER = re.compile(rb"(?<![\w.])-?\d+\.?\d*")
_ODD_NUMBERS = (b"0", b"-1", b"1", b"7", b"0.00001", b"65536", b"2147483647", b"-99999999", b"9" * 40)


def originals() -> list[bytes]:
    """The first pages of the example report, saved in each way that files are: plain, packed and encrypted."""
    with pymupdf.open(ROOT / "examples" / "report.pdf") as report:
        report.select(range(min(2, len(report))))
        return [
            report.tobytes(garbage=4, expand=255, no_new_id=True),
            report.tobytes(garbage=4, deflate=True, no_new_id=True),
            report.tobytes(garbage=4, deflate=True, use_objstms=True, no_new_id=True),
            report.tobytes(garbage=4, encryption=pymupdf.PDF_ENCRYPT_RC4_128, owner_pw="owner", no_new_id=True),
        ]


def _cut(data: bytes, chance: random.Random) -> bytes:
    return data[: chance.randrange(len(data))]


def _flip_bytes(data: bytes, chance: random.Random) -> bytes:
    damaged = bytearray(data)
    for _ in range(chance.choice((1, 5, 50))):
        damaged[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(damaged)


def _replace_block(data: bytes, chance: random.Random) -> bytes:
    start, other, length = chance.randrange(len(data)), chance.randrange(len(data)), chance.choice((8, 200, 4096))
    block = chance.choice((b"", bytes(length), chance.randbytes(length), data[other : other + length]))
    return data[:start] + block + data[start + length :]


def _change_numbers(data: bytes, chance: random.Random) -> bytes:
    share = chance.choice((0.001, 0.01, 0.05))
    return _NUMBER.sub(lambda match: chance.choice(_ODD_NUMBERS) if chance.random() < share else match[0], data)


def _change_drawing(data: bytes, chance: random.Random) -> bytes:
    """Odd numbers in the instructions of a page, inside a sound file."""
    with pymupdf.open("pdf", data) as document:
        for xref in document[chance.randrange(len(document))].get_contents():
            document.update_stream(xref, _change_numbers(document.xref_stream(xref), chance))
        return document.tobytes(no_new_id=True)


DAMAGES: Sequence[Callable[[bytes, random.Random], bytes]] = (
    _cut,
    _flip_bytes,
    _replace_block,
    _change_numbers,
    _change_drawing,
)


def damaged_copy(files: Sequence[bytes], seed: int) -> bytes:
    chance = random.Random(seed)
    return chance.choice(DAMAGES)(chance.choice(files), chance)


def _serve(connection: Connection) -> None:
    """In a process of its own: answer each file with an outcome and its details."""
    warnings.simplefilter("ignore", tabx.SkippedPagesWarning)
    with tempfile.TemporaryFile() as noise, suppress(EOFError):
        os.dup2(noise.fileno(), 1)
        os.dup2(noise.fileno(), 2)
        while True:
            data = connection.recv_bytes()
            try:
                document = tabx.extract(data)
                answer = "some pages skipped" if document.skipped or document.damage else "result", ""
            except TabxError:
                answer = "clear error", ""
            except Exception:
                answer = "traceback", traceback.format_exc()
            sys.stdout.flush()
            sys.stderr.flush()
            noise.seek(0)
            printed = noise.read().decode(errors="replace")
            noise.seek(0)
            noise.truncate()
            connection.send(("noise", printed) if printed else answer)


def outcomes(files: Sequence[bytes], seeds: Sequence[int]) -> Iterator[tuple[int, str, str]]:
    """The seed, the outcome and the details for each copy. A worker that crashes or hangs is replaced."""
    context, pending = multiprocessing.get_context("spawn"), list(reversed(seeds))
    while pending:
        ours, theirs = context.Pipe()
        worker = context.Process(target=_serve, args=(theirs,), daemon=True)
        worker.start()
        theirs.close()
        try:
            outcome = ""
            while pending and outcome not in ("crash", "hang"):
                seed = pending.pop()
                try:
                    ours.send_bytes(damaged_copy(files, seed))
                    outcome, details = ours.recv() if ours.poll(HANG_S) else ("hang", "")
                except (EOFError, ConnectionError):
                    outcome, details = "crash", ""
                yield seed, outcome, details
        finally:
            worker.kill()
            worker.join()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--copies", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0, help="of the first copy; each further copy takes the next")
    parser.add_argument("--keep", type=Path, help="a folder for the copies that tabx fails on")
    arguments = parser.parse_args()
    files, counts = originals(), Counter[str]()
    for seed, outcome, details in outcomes(files, range(arguments.seed, arguments.seed + arguments.copies)):
        counts[outcome] += 1
        if outcome in FAULTS:
            print(f"seed {seed}: {outcome}\n{details}", flush=True)
            if arguments.keep:
                arguments.keep.mkdir(parents=True, exist_ok=True)
                (arguments.keep / f"{seed}.pdf").write_bytes(damaged_copy(files, seed))
    for outcome in ("result", "some pages skipped", "clear error", *FAULTS):
        print(f"{outcome:20}{counts[outcome]:6}")
    return int(any(counts[fault] for fault in FAULTS))


if __name__ == "__main__":
    sys.exit(main())
