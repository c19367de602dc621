"""What an output folder's combined tables were made of, kept beside the ledger."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tabx.combine.stored import reader
from tabx.combine.summary import Summary
from tabx.conversion.write import sync_folder, write_files
from tabx.errors import LedgerError
from tabx.folders.ledger import Output
from tabx.folders.lock import STATE_FOLDER, too_new

FORMAT_VERSION = 1
RECORD = Path(STATE_FOLDER, "combined.json")


@dataclass(slots=True, kw_only=True)
class CombinedRecord:
    inputs: str = ""
    """A digest of the inputs' names, tables and failures."""
    options: str = ""
    """How the outputs were written; empty until all of them are in place."""
    up_to_date: bool = False
    """False from when a run begins to convert until it has combined."""
    outputs: list[Output] = field(default_factory=list)
    summary: Summary = field(default_factory=Summary)


def load_record(folder: Path) -> CombinedRecord | None:
    """None if it is missing or damaged. The tables are then made anew, as after the loss of a ledger."""
    path = folder / RECORD
    try:
        content = json.loads(path.read_bytes())
        if content["format_version"] > FORMAT_VERSION:
            raise too_new(path, content["format_version"], FORMAT_VERSION)
        record: CombinedRecord = reader(CombinedRecord)(content)
        record.outputs = [Output(*output) for output in record.outputs]
    except (FileNotFoundError, NotADirectoryError, ValueError, TypeError, KeyError, AttributeError):
        return None
    except OSError as error:
        raise LedgerError(str(path), f"cannot be read ({error.strerror})", "Check its permissions") from error
    return record


def save_record(folder: Path, record: CombinedRecord) -> None:
    content = json.dumps({"format_version": FORMAT_VERSION} | asdict(record)) + "\n"
    write_files({folder / RECORD: content.encode()}, force=True)
    sync_folder(folder / STATE_FOLDER)


def mark_out_of_date(folder: Path) -> None:
    if (record := load_record(folder)) and record.up_to_date:
        record.up_to_date = False
        save_record(folder, record)
