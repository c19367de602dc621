"""Open one input while its user watches, and ask for the password if it is needed."""

import getpass
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from tabx.conversion.corrections import with_corrections
from tabx.conversion.inputs import Input
from tabx.errors import PasswordError
from tabx.export.labels import printable
from tabx.options import OnPage, Options, Source
from tabx.terminal.report import Report
from tabx.terminal.streams import whole_source

PASSWORD_PROMPTS = 3


Opened = TypeVar("Opened")


def opened_by(
    open: Callable[[Source, str, Options, OnPage | None], Opened], item: Input, options: Options, report: Report
) -> Opened:
    """`open` gets the input's corrections among its options, and the password that works."""
    source = whole_source(item, options.limits)
    options = with_corrections(source, options)
    prompts_left = PASSWORD_PROMPTS if can_ask_for_password() else 0
    while True:
        try:
            with report.progress(item.name) as on_page:
                return open(source, item.name, options, on_page)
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
