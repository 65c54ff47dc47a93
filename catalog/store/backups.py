"""Copies of the store."""

import sqlite3
import tempfile
from contextlib import closing
from datetime import datetime
from pathlib import Path

from catalog.errors import FicharioError
from catalog.store.database import STORE_FILE, Store, has_store


def back_up(home: Path, target: Path) -> None:
    """A consistent copy, even during a load. It gets its name only once it is whole."""
    if target.resolve() == (home / STORE_FILE).resolve():
        raise FicharioError(f"{target} is the store itself. Name another file.")
    with Store(home) as store:
        _copy(store.sql, target)


def _copy(source: sqlite3.Connection, target: Path) -> None:
    draft = target.with_name(target.name + ".part")
    try:
        draft.unlink(missing_ok=True)
        with closing(sqlite3.connect(draft)) as copy:
            source.backup(copy)
        draft.replace(target)
    except (sqlite3.Error, OSError) as error:
        draft.unlink(missing_ok=True)
        raise FicharioError(f"The store could not be copied to {target}: {error}.") from error


def restore_store(home: Path, backup: Path) -> None:
    """The caller holds the writer's lock. A backup that is not a whole store changes nothing."""
    if not backup.is_file():
        raise FicharioError(f"There is no file {backup}.")
    with tempfile.TemporaryDirectory(dir=home) as folder:
        draft = Path(folder) / STORE_FILE
        address = f"{backup.resolve().as_uri()}?immutable=1"
        with closing(sqlite3.connect(address, uri=True)) as source:
            _copy(source, draft)
        if not has_store(draft.parent):
            raise FicharioError(f"{backup} holds no catalogue.")
        with Store(draft.parent) as store:
            if store.sql.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise FicharioError(f"The backup {backup} is damaged. Nothing was changed.")
        aside = f"replaced-{datetime.now():%Y%m%d-%H%M%S}.sqlite"
        for suffix in ("", "-wal", "-shm"):
            if (old := home / (STORE_FILE + suffix)).exists():
                old.replace(home / (aside + suffix))
        draft.replace(home / STORE_FILE)
