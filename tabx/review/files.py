"""The files under review. A few are open at a time; each keeps its corrections and their history throughout."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tabx.errors import PasswordError
from tabx.options import Options
from tabx.review.editing.reshaping import EditError
from tabx.review.review import Review
from tabx.review.session import Session
from tabx.review.store import Store

FILES_KEPT_OPEN = 8


@dataclass(frozen=True, slots=True)
class Item:
    path: Path
    name: str
    options: Options


class Files:
    def __init__(self, items: Sequence[Item], first: Session | None = None) -> None:
        """`first` is the first item, if that is open already."""
        self.items = list(items)
        self.done: set[int] = set()
        """Those that were seen to have nothing left to answer."""
        self._stores: dict[int, Store] = {}
        self._open = {0: Review(items[0].path, first, self._store(0))} if first else {}
        self._password: str | None = None

    @property
    def latest(self) -> Review | None:
        return next(reversed(self._open.values()), None)

    def __getitem__(self, file: int) -> Review:
        if not 0 <= file < len(self.items):
            raise EditError("There is no such file.")
        self._open[file] = self._open.pop(file) if file in self._open else self._opened(file)
        if len(self._open) > FILES_KEPT_OPEN:
            self._open.pop(next(iter(self._open))).close()
        return self._open[file]

    def open_again(self, file: int, password: str | None) -> None:
        """A password is tried on the other locked files too."""
        self._password = password or self._password
        if review := self._open.pop(file, None):
            review.close()
        self[file]

    def saved(self) -> list[Path]:
        """The files of corrections that were changed."""
        return [store.path for store in self._stores.values() if store.version and store.path.exists()]

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()

    def _opened(self, file: int) -> Review:
        item, store = self.items[file], self._store(file)
        options = replace(item.options, found_corrections=store.found, password=self._password or item.options.password)
        try:
            session = Session(item.path, item.name, options)
        except PasswordError:
            if item.options.password in (None, options.password):
                raise
            session = Session(item.path, item.name, replace(options, password=item.options.password))
        self.items[file] = replace(item, options=session.options)
        return Review(item.path, session, store)

    def _store(self, file: int) -> Store:
        if file not in self._stores or self._stores[file].lost_document():
            self._stores[file] = Store(self.items[file].path, self.items[file].options.corrections_folder)
        return self._stores[file]
