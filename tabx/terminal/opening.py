"""Extract one input while its user watches, and ask for the password if it is needed."""

import getpass
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from tabx.conversion import convert
from tabx.conversion.inputs import Input
from tabx.document import Document
from tabx.errors import PasswordError
from tabx.export.labels import printable
from tabx.options import Options
from tabx.terminal.report import Report
from tabx.terminal.streams import whole_source

PASSWORD_PROMPTS = 3


@dataclass(frozen=True, slots=True)
class Opened:
    document: Document
    source: Path | bytes
    options: Options
    """With the password that worked."""


def open_input(item: Input, options: Options, report: Report) -> Opened:
    source = whole_source(item, options.limits)
    prompts_left = PASSWORD_PROMPTS if can_ask_for_password() else 0
    while True:
        try:
            with report.progress(item.name) as on_page:
                return Opened(convert.extract(source, item.name, options, on_page), source, options)
        except PasswordError:
            if not prompts_left or not (password := _ask(item.name)):
                raise
            options, prompts_left = replace(options, password=password), prompts_left - 1


def can_ask_for_password() -> bool:
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _ask(name: str) -> str:
    try:
        return getpass.getpass(f"Password for {printable(name)}: ", sys.stderr)
    except EOFError:
        return ""
