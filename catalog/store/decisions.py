"""Librarians' decisions that records are the same or different."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import combinations, groupby
from typing import Literal, NamedTuple

from catalog.errors import BadRequestError, NotFoundError
from catalog.store import records
from catalog.store.database import Store

Verdict = Literal["same", "different"]
MAX_RECORDS = 200


@dataclass
class Decision:
    """`changed_ids` are the records that were edited or deleted since, and deserve a new look."""

    number: int
    verdict: Verdict
    ids: list[str]
    keep: str | None
    made: datetime
    changed_ids: list[str]
    deleted_ids: list[str]


class Merge(NamedTuple):
    """Records that patrons see as one."""

    keep: str
    others: tuple[str, ...]

    @property
    def ids(self) -> tuple[str, ...]:
        return (self.keep, *self.others)


def decisions(store: Store) -> list[Decision]:
    rows = store.sql.execute(
        """SELECT decisions.number, verdict, keep, made, decided.id,
                  decided.digest != records.digest, deleted
           FROM decisions JOIN decided_records AS decided ON decision = decisions.number
           JOIN records ON records.id = decided.id AND kind = 'bibliographic' ORDER BY 1, 5"""
    )
    found = []
    for (number, verdict, keep, made), group in groupby(rows, lambda row: row[:4]):
        members = [row[4:] for row in group]
        found.append(
            Decision(
                number,
                verdict,
                ids=[id_ for id_, _, _ in members],
                keep=keep,
                made=datetime.fromtimestamp(made // 1000, UTC),
                changed_ids=[id_ for id_, edited, deleted in members if edited or deleted],
                deleted_ids=[id_ for id_, _, deleted in members if deleted],
            )
        )
    return found


def merges(decided: Sequence[Decision]) -> dict[str, Merge]:
    """Each confirmed duplicate's group. The latest choice of a record to keep prevails."""
    deleted = {id_ for decision in decided for id_ in decision.deleted_ids}
    groups: dict[str, Merge] = {}
    for decision in decided:
        if decision.verdict == "same":
            earlier = [groups[id_] for id_ in decision.ids if id_ in groups]
            ids = sorted({*decision.ids, *(id_ for merge in earlier for id_ in merge.ids)})
            choices = [decision.keep, *(merge.keep for merge in earlier), *ids]
            keep = next((id_ for id_ in choices if id_ and id_ not in deleted), ids[0])
            groups |= dict.fromkeys(ids, Merge(keep, tuple(id_ for id_ in ids if id_ != keep)))
    return groups


def pairs(decided: Sequence[Decision], verdict: Verdict) -> list[tuple[str, str]]:
    return [p for each in decided if each.verdict == verdict for p in combinations(each.ids, 2)]


def record_decision(
    store: Store, verdict: Verdict, ids: Sequence[str], keep: str | None = None
) -> Decision:
    ids = list(dict.fromkeys(ids))
    if not 2 <= len(ids) <= MAX_RECORDS:
        raise BadRequestError("ids", f"name from 2 to {MAX_RECORDS} different records")
    if keep is not None and (keep not in ids or verdict != "same"):
        raise BadRequestError("keep", "must be one of the records marked as the same")
    with store.transaction():
        change = store.begin_change("decision")
        row = (verdict, (keep or ids[0]) if verdict == "same" else None, change.made)
        number = store.sql.execute("INSERT INTO decisions VALUES (NULL, ?, ?, ?)", row).lastrowid
        for id_ in ids:
            stored = records.by_id(store, id_)
            if stored is None or stored.deleted:
                raise NotFoundError(f"There is no record {id_!r}.")
            store.sql.execute(
                "INSERT INTO decided_records VALUES (?, ?, ?)", (number, id_, stored.digest)
            )
        decided = decisions(store)
        _refuse_contradiction(decided)
        if verdict == "same":
            records.RecordWriter(store, "", change).touch(ids[0])
    return decided[-1]


def _refuse_contradiction(decided: list[Decision]) -> None:
    groups = merges(decided)
    for decision in decided:
        for a, b in pairs([decision], "different"):
            if a in groups and b in groups[a].ids:
                earlier = [
                    str(each.number)
                    for each in decided[:-1]
                    if each.verdict != decided[-1].verdict
                    and len(set(each.ids) & set(groups[a].ids)) > 1
                ]
                raise BadRequestError(
                    "ids",
                    f"{a} and {b} would be both the same and different. "
                    f"Undo decision {' or '.join(earlier)} first.",
                )


def undo_decision(store: Store, number: int) -> Decision:
    with store.transaction():
        decided = decisions(store)
        undone = next((each for each in decided if each.number == number), None)
        if undone is None:
            raise NotFoundError(f"There is no decision {number}.")
        writer = records.RecordWriter(store, "", store.begin_change("decision"))
        if undone.verdict == "same":
            for id_ in merges(decided)[undone.ids[0]].ids:
                writer.touch(id_)
        store.sql.execute("DELETE FROM decisions WHERE number = ?", (number,))
        store.sql.execute("DELETE FROM decided_records WHERE decision = ?", (number,))
    return undone
