"""Generations of a Tantivy index, each in its folder, and the file that names the live one."""

import json
import os
import secrets
import shutil
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import tantivy

from catalog.engines.embedded.integrity import OpenFiles, check_files
from catalog.engines.embedded.opening import lockable
from catalog.engines.embedded.snapshot import TantivySnapshot, reporting
from catalog.engines.embedded.translate import register_tokenizers, schema
from catalog.engines.protocol import Document
from catalog.engines.schema import KEY, Fields
from catalog.errors import EngineError, FicharioError, NoIndexError
from catalog.files import read_file, replace_file

_DAMAGED = "The index is damaged ({}). `fichario reindex` rebuilds it from the store."
_UNWRITTEN = "The index could not be written ({}). Searches still use the last complete one."
# The writer ends a segment when its memory is full, and merges segments when it has eight alike,
# which costs half as much as indexing them again. A search reads every segment, too. So a build
# gets room to need four for 100,000 records, and fewer than eight for a million.
_LEAST_MEMORY, _MOST_MEMORY, _MEMORY_A_DOCUMENT = 102_000_000, 900_000_000, 1550
_SECONDS_BETWEEN_TRIES = 2  # To open a damaged index, which means reading all of it.


class _Open(NamedTuple):
    stamp: tuple[int, int]  # Of the file that names the live generation.
    snapshot: TantivySnapshot
    files: OpenFiles


class _Failure(NamedTuple):
    stamp: tuple[int, int]
    message: str
    until: float


class TantivyEngine:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._pointer = folder / "generations.json"
        self._opening = threading.Lock()
        self._open: _Open | None = None
        self._failure: _Failure | None = None

    @property
    def description(self) -> str:
        return f"Tantivy in {self.folder}"

    def snapshot(self) -> TantivySnapshot:
        return self._live(verify=False)

    def verify(self) -> None:
        self._live(verify=True)

    def _live(self, *, verify: bool) -> TantivySnapshot:
        """Once damage is found, nothing is served until the index is replaced or found whole."""
        try:
            stat = self._pointer.stat()
        except FileNotFoundError:
            raise NoIndexError(
                f"There is no index in {self.folder}. `fichario load` or `fichario reindex` "
                "makes one."
            ) from None
        stamp = (stat.st_ino, stat.st_mtime_ns)
        with self._opening:
            if self._failure and self._failure.stamp == stamp:
                if time.monotonic() < self._failure.until and not verify:
                    raise NoIndexError(self._failure.message)
                verify = True
            elif self._open and self._open.stamp == stamp and not verify:
                if not self._open.files.have_changed():
                    return self._open.snapshot
                verify = True
            try:
                opened = self._open_live(changed_after=0 if verify else stat.st_mtime_ns)
            except NoIndexError as error:
                until = time.monotonic() + _SECONDS_BETWEEN_TRIES
                self._open, self._failure = None, _Failure(stamp, str(error), until)
                raise
            self._open, self._failure = _Open(stamp, *opened), None
            return self._open.snapshot

    @reporting(NoIndexError, _DAMAGED)
    def _open_live(
        self, changed_after: int, attempts: int = 3
    ) -> tuple[TantivySnapshot, OpenFiles]:
        live = self.generations()["live"]
        folder = self.folder / live["folder"]
        try:
            check_files(folder, changed_after)
        except FileNotFoundError:
            if attempts > 1:  # A writer may just have merged the segment away.
                return self._open_live(changed_after, attempts - 1)
            raise
        return _snapshot_of(folder, live["meta"]), OpenFiles(folder)

    def generations(self) -> dict[str, Any]:
        """The folder and meta of the `live` generation and, if there is one, the `previous`."""
        generations: dict[str, Any] = json.loads(read_file(self._pointer))
        return generations

    def point_to(self, generations: Mapping[str, Any]) -> None:
        draft = self._pointer.with_suffix(".new")
        with draft.open("w", encoding="utf-8") as file:
            json.dump(generations, file)
            file.flush()
            os.fsync(file.fileno())
        replace_file(draft, self._pointer)

    def remove_unused(self) -> None:
        used = {generation["folder"] for generation in self.usable_generations().values()}
        for folder in self.folder.glob("generation-*"):
            if folder.name not in used:
                shutil.rmtree(folder, ignore_errors=True)

    def usable_generations(self) -> dict[str, Any]:
        with suppress(OSError, ValueError):
            return self.generations()
        return {}

    @reporting(EngineError, _UNWRITTEN)
    def update(self) -> "_Writer":
        self.snapshot()
        return _Writer(self, self.generations()["live"]["folder"], is_new=False)

    @reporting(EngineError, _UNWRITTEN)
    def build(self, expected: int = 0, own_fields: Fields | None = None) -> "_Writer":
        self.remove_unused()
        name = f"generation-{secrets.token_hex(6)}"
        (self.folder / name).mkdir(parents=True)
        tantivy.Index(schema(*(own_fields or {}).items()), str(self.folder / name))
        return _Writer(self, name, is_new=True, expected=expected)

    @reporting(EngineError, "The previous index is damaged ({}).")
    def previous_snapshot(self) -> TantivySnapshot:
        previous = self.usable_generations().get("previous")
        if previous is None:
            raise FicharioError("There is no previous index to return to.")
        folder = self.folder / previous["folder"]
        check_files(folder)
        return _snapshot_of(folder, previous["meta"])

    @reporting(EngineError, _UNWRITTEN)
    def update_previous(self) -> "_Writer":
        name = self.generations()["previous"]["folder"]
        return _Writer(self, name, is_new=False, role="previous")

    def rollback(self) -> None:
        self.previous_snapshot()
        generations = self.generations()
        self.point_to({"live": generations["previous"], "previous": generations["live"]})

    def close(self) -> None:
        self._open = None


def _snapshot_of(folder: Path, meta: Mapping[str, Any]) -> TantivySnapshot:
    with lockable(folder) as usable:
        return TantivySnapshot(_configured(tantivy.Index.open(str(usable))), meta)


def _configured(index: tantivy.Index, *, writing: bool = False) -> tantivy.Index:
    # By default a thread watches for commits. Here the pointer file says when to reopen.
    index.config_reader(reload_policy="manual")
    register_tokenizers(index, writing=writing)
    return index


class _Writer:
    def __init__(
        self, engine: TantivyEngine, name: str, is_new: bool, expected: int = 0, role: str = "live"
    ) -> None:
        self._role = role
        self._engine = engine
        self._name = name
        self._is_new = is_new
        self._written = 0
        self._index = _configured(tantivy.Index.open(str(engine.folder / name)), writing=True)
        # One thread keeps up with many document builders, and makes the fewest segments.
        memory = min(max(expected * _MEMORY_A_DOCUMENT, _LEAST_MEMORY), _MOST_MEMORY)
        self._writer = self._index.writer(memory, num_threads=1)

    @reporting(EngineError, _UNWRITTEN)
    def put(self, documents: Sequence[Document]) -> None:
        for document in documents:
            if not self._is_new:
                self._writer.delete_documents_by_term(KEY, document.key)
            self._writer.add_json(document.json.decode())
        self._written += len(documents)

    @reporting(EngineError, _UNWRITTEN)
    def delete(self, keys: Sequence[str]) -> None:
        for key in keys:
            self._writer.delete_documents_by_term(KEY, key)

    @reporting(EngineError, _UNWRITTEN)
    def commit(self, meta: Mapping[str, Any]) -> None:
        self._writer.commit()
        self._writer.garbage_collect_files()
        self._writer.wait_merging_threads()
        generations = self._engine.usable_generations()
        if self._is_new:
            self._index.reload()
            if (held := self._index.searcher().num_docs) != self._written:
                raise ValueError(f"it holds {held} of {self._written} documents")
            generations = {"previous": generations["live"]} if generations else {}
        self._engine.point_to(
            {**generations, self._role: {"folder": self._name, "meta": dict(meta)}}
        )

    def close(self) -> None:
        # This ends the writer's threads and frees its lock. After a commit they are gone already.
        with suppress(EngineError, RuntimeError), reporting(EngineError, _UNWRITTEN):
            self._writer.wait_merging_threads()
        self._engine.remove_unused()
