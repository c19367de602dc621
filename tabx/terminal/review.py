"""`tabx review`: starts the server, says where it is, and serves until Ctrl-C."""

import sys
import threading
import webbrowser
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from tabx.conversion.inputs import STDIN, Input
from tabx.conversion.unforeseen import explained
from tabx.errors import UsageError
from tabx.export.labels import counted
from tabx.export.options import ExportOptions
from tabx.folders.last_run import load_last_run
from tabx.options import Options
from tabx.review.api import Api
from tabx.review.files import Files, Item
from tabx.review.folder import doubtful_items, with_recorded
from tabx.review.server import serving
from tabx.review.session import Session
from tabx.review.worker import Worker
from tabx.terminal.opening import opened_by
from tabx.terminal.report import Report
from tabx.terminal.streams import write_line

TURN_S = 0.0001
"""While a long document is assembled, an edit would wait 5 ms for the interpreter at each of its many small steps."""


def review(path: Path, options: Options, writing: ExportOptions, port: int, *, opens_browser: bool) -> None:
    report = Report()
    if str(path) == STDIN or path.is_fifo():
        raise UsageError(str(path), "is a pipe, and corrections belong to a file", "Save it, and name the file")
    command = None
    with explained(str(path)):
        if path.is_dir():
            last = load_last_run(path)
            options = with_recorded(options, {"corrections_folder": last.corrections_folder})
            writing, command = with_recorded(writing, asdict(last.writing)), last.command(options.corrections_folder)
            files = _of_folder(path, options, report)
        else:
            files = _of_file(path, options, report)
    if not files.items:
        return
    sys.setswitchinterval(TURN_S)
    worker = Worker(files)
    with serving(Api(files, writing, command), worker, port) as address:
        try:
            write_line(address)
            report.say("Each correction is saved as it is made. Ctrl-C ends the review.")
            if opens_browser:  # some browsers do not return until they are closed
                threading.Thread(target=_open_browser, args=[address], daemon=True).start()
            worker.run()
        except KeyboardInterrupt:
            for saved in files.saved():
                report.say(f"{saved}: saved. The next tabx convert applies it.", "green")
            if command and files.saved():
                report.say(f"To bring the outputs up to date: {command}")


def _open_browser(address: str) -> None:
    with suppress(webbrowser.Error):
        webbrowser.open(address)


def _of_file(path: Path, options: Options, report: Report) -> Files:
    session = opened_by(Session, Input(path, path.parent, path.stem), options, report)
    files = Files([Item(path, path.name, session.options)], session)
    if obstacle := files[0].store.obstacle():
        report.warn(str(obstacle))
    return files


def _of_folder(folder: Path, options: Options, report: Report) -> Files:
    items = doubtful_items(folder, options)
    report.say(f"{folder}: {counted(len(items), 'file') if items else 'no file'} with doubtful tables")
    return Files(items)
