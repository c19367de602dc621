"""`tabx review`: starts the server, says where it is, and serves until Ctrl-C."""

import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from tabx.conversion.inputs import STDIN, Input
from tabx.conversion.unforeseen import explained
from tabx.errors import UsageError
from tabx.export.labels import counted
from tabx.export.options import ExportOptions
from tabx.options import Options
from tabx.review.desk import Desk, Item
from tabx.review.folder import doubtful_items
from tabx.review.server import serving
from tabx.review.session import Session
from tabx.terminal.opening import opened_by
from tabx.terminal.report import Report
from tabx.terminal.streams import write_line

TURN_S = 0.0001
"""While a long document is assembled, an edit would wait 5 ms for the interpreter at each of its many small steps."""


def review(path: Path, options: Options, writing: ExportOptions, port: int, *, opens_browser: bool) -> None:
    report = Report()
    if str(path) == STDIN or path.is_fifo():
        raise UsageError(str(path), "is a pipe, and corrections belong to a file", "Save it, and name the file")
    with explained(str(path)):
        desk = (
            _folder_desk(path, options, writing, report)
            if path.is_dir()
            else _file_desk(path, options, writing, report)
        )
    if desk is None:
        return
    sys.setswitchinterval(TURN_S)
    with serving(desk, port) as address:
        try:
            write_line(address)
            report.say("Each correction is saved as it is made. Ctrl-C ends the review.")
            if opens_browser:  # some browsers do not return until they are closed
                threading.Thread(target=_open_browser, args=[address], daemon=True).start()
            desk.run()
        except KeyboardInterrupt:
            for saved in filter(Path.exists, desk.saved):
                report.say(f"{saved}: saved. The next tabx convert applies it.", "green")


def _open_browser(address: str) -> None:
    with suppress(webbrowser.Error):
        webbrowser.open(address)


def _file_desk(path: Path, options: Options, writing: ExportOptions, report: Report) -> Desk:
    session = opened_by(Session, Input(path, path.parent, path.stem), options, report)
    desk = Desk([Item(path, path.name, session.options)], writing, session)
    if obstacle := desk.obstacle():
        report.warn(str(obstacle))
    return desk


def _folder_desk(folder: Path, options: Options, writing: ExportOptions, report: Report) -> Desk | None:
    items = doubtful_items(folder, options)
    report.say(f"{folder}: {counted(len(items), 'file') if items else 'no file'} with doubtful tables")
    return Desk(items, writing) if items else None
