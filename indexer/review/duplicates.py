"""The duplicate report: the finder's groups, less what librarians have already decided."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Self

import orjson

from catalog.duplicates import Confidence, Group, find_duplicates
from catalog.settings import Settings
from catalog.store import decisions
from catalog.store.database import Store
from indexer.review.regrouping import Decided
from indexer.review.reports import Report
from indexer.review.shelf import Brief, StoreShelf, live_record, open_store, stored_brief
from indexer.workers import Workers
from mappings import Lang, Message


@dataclass
class DuplicateGroup:
    """Records that seem to describe one publication. `keep` is the one suggested to keep."""

    ids: list[str]
    confidence: Confidence
    score: float
    reasons: list[str]
    keep: str
    records: list[Brief]

    @classmethod
    def of(cls, group: Group, records: list[Brief], lang: Lang) -> Self:
        reasons = [reason.render(lang) for reason in group.reasons]
        ids = [record.id for record in records]
        return cls(ids, group.confidence, group.score, reasons, group.keep, records)


@dataclass
class DuplicateGroups:
    """`total` counts every group that awaits a decision, on any page."""

    total: int
    groups: list[DuplicateGroup]


@dataclass
class RecordDuplicates:
    """`same` and `different` are the records that librarians have already decided on."""

    id: str
    groups: list[DuplicateGroup]
    same: list[str]
    different: list[str]


def duplicate_report(settings: Settings, least: Confidence = "likely") -> Report:
    return Report(settings, f"duplicates-{least}", partial(_fill, least))


def _fill(least: Confidence, sql: sqlite3.Connection, home: Path, workers: Workers) -> None:
    with Store(home) as store:
        sequence = store.last_change().sequence
    groups = find_duplicates(StoreShelf(home), min_confidence=least, run=workers.map)
    sql.execute(
        "CREATE TABLE made AS SELECT ? AS least, ? AS sequence, ? AS count",
        (least, sequence, len(groups)),
    )
    sql.execute("CREATE TABLE found (rank INTEGER PRIMARY KEY, data BLOB)")
    sql.execute("CREATE TABLE members (id TEXT PRIMARY KEY, rank INTEGER) WITHOUT ROWID")
    for rank, group in enumerate(groups):
        sql.execute("INSERT INTO found VALUES (?, ?)", (rank, orjson.dumps(group, default=list)))
        sql.executemany("INSERT INTO members VALUES (?, ?)", ((id_, rank) for id_ in group.ids))


def _group(data: bytes) -> Group:
    ids, confidence, score, reasons, keep = orjson.loads(data)
    return Group(tuple(ids), confidence, score, tuple(Message(*each) for each in reasons), keep)


class Undecided:
    """The groups that await a decision, surest first."""

    def __init__(self, store: Store, sql: sqlite3.Connection, lang: Lang) -> None:
        self._store, self._sql, self._lang = store, sql, lang
        least, sequence, self._found = sql.execute("SELECT * FROM made").fetchone()
        self._decided = Decided(store, least, deleted_after=sequence)
        touched = sql.execute(
            """SELECT rank, data FROM found WHERE rank IN
               (SELECT rank FROM members WHERE id IN (SELECT value FROM json_each(?)))""",
            (orjson.dumps(self._decided.ids).decode(),),
        )
        self._left = {
            rank: [] if self._decided.settles(orjson.loads(data)[0]) else self._regroup(data)
            for rank, data in touched
        }
        self.total: int = self._found + sum(len(left) - 1 for left in self._left.values())

    def _regroup(self, data: bytes) -> list[Group]:
        return self._decided.left_of(_group(data))

    def _at(self, rank: int) -> list[Group]:
        if rank in self._left:
            return self._left[rank]
        query = "SELECT data FROM found WHERE rank = ?"
        return [_group(self._sql.execute(query, (rank,)).fetchone()[0])]

    def _shown(self, group: Group) -> DuplicateGroup:
        records = [stored_brief(self._store, id_) for id_ in group.ids]
        return DuplicateGroup.of(group, records, self._lang)

    def groups(self, offset: int = 0, limit: int | None = None) -> Iterator[DuplicateGroup]:
        places = (
            (rank, part)
            for rank in range(self._found)
            for part in (range(len(self._left[rank])) if rank in self._left else (0,))
        )
        for rank, part in islice(islice(places, offset, None), limit):
            yield self._shown(self._at(rank)[part])

    def of_record(self, record_id: str) -> RecordDuplicates:
        live_record(self._store, record_id)
        decided = decisions.bearing_on(self._store, [record_id])
        merge = decisions.merges(decided).get(record_id)
        own = set(merge.ids if merge else [record_id])
        apart = {id_ for each in decided if each.verdict == "different" for id_ in each.ids}
        ranks = self._sql.execute("SELECT rank FROM members WHERE id = ?", (record_id,))
        groups = [g for (rank,) in ranks.fetchall() for g in self._at(rank) if record_id in g.ids]
        shown = list(map(self._shown, groups))
        return RecordDuplicates(record_id, shown, sorted(own - {record_id}), sorted(apart - own))


@contextmanager
def undecided(report: Report, lang: Lang = "en") -> Iterator[Undecided]:
    """Read a duplicate report that has been made."""
    with open_store(report.settings.home) as store, report.open() as sql:
        yield Undecided(store, sql, lang)
