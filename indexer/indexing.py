"""Brings the index up to the store: by the records that changed, or as a new generation."""

import secrets
from array import array
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path

from catalog.authority import authority_of
from catalog.catalogue import RECORDS
from catalog.engines.meta import IndexMeta
from catalog.engines.protocol import Engine, Request, Snapshot
from catalog.marc.privacy import public_record
from catalog.marc.profiles import Profiles
from catalog.marc.record import Kind
from catalog.search.evidence import authority_token
from catalog.search.tree import Terms, all_of
from catalog.store import authorities, decisions, records, sources
from catalog.store.database import Store, now
from indexer.documents.builder import Builder, Built
from indexer.progress import Progress
from indexer.state import IndexState, current_profiles, rules_digest
from indexer.workers import Workers, batches

_BATCH = 250
_REMEMBERED_DELAYS = 100


@dataclass
class Indexed:
    documents: int = 0
    rebuilt: bool = False
    dated_by_imprint: list[str] = field(default_factory=list)


def bring_up_to_date(
    store: Store,
    engine: Engine,
    state: IndexState,
    workers: Workers,
    progress: Progress,
    *,
    rebuild: bool = False,
) -> Indexed:
    """The caller holds the writer's lock. Interrupted at any point, this can be run again."""
    rebuild = rebuild or state.needs_rebuilding
    if state.condition == "current" and not rebuild:
        return Indexed()
    since = 0 if rebuild else state.meta.sequence
    with store.transaction():
        for name, table in current_profiles(store).items():
            sources.remember_profile(store, name, table)
        changed_authorities = records.touched_since(store, since, Kind.AUTHORITY)
        _file_authorities(store, changed_authorities)
    numbers = set(records.touched_since(store, since, Kind.BIBLIOGRAPHIC))
    if not rebuild:
        numbers.update(_linked_titles(store, engine.snapshot(), changed_authorities))
        numbers.update(_merged_with(store, numbers))
    ordered = sorted(numbers.union(changed_authorities))
    del numbers

    result, started = Indexed(rebuilt=rebuild), now()
    published = array("q")  # Numbers and digests in turn: a million tuples would take 150 MB.
    progress.start("indexing", len(ordered))
    with closing(engine.build() if rebuild else engine.update()) as writer:
        build = partial(_build, store.path.parent, started)
        try:
            for built in workers.map(build, batches(ordered, _BATCH)):
                writer.put(built.documents)
                if built.removed and not rebuild:
                    writer.delete(built.removed)
                published.extend(value for pair in built.published for value in pair)
                result.documents += len(built.documents)
                result.dated_by_imprint += built.dated_by_imprint
                progress.advance(len(built.documents) + len(built.removed))
        finally:
            _forget_builder(store.path.parent)
        ended = now()
        delays = [] if rebuild else state.meta.became_public[-_REMEMBERED_DELAYS:]
        writer.commit(asdict(_meta(store, ended, delays + [(started, ended)] * bool(published))))
    with store.transaction():
        records.note_published(store, zip(published[::2], published[1::2], strict=True), ended)
    return result


def _meta(store: Store, ended: int, became_public: list[tuple[int, int]]) -> IndexMeta:
    change = store.last_change()
    return IndexMeta(
        store=store.id,
        sequence=change.sequence,
        token=change.token,
        rules=rules_digest(),
        version=secrets.token_hex(8),
        committed=ended,
        created=store.value("SELECT min(made) FROM changes"),
        has_authorities=authorities.has_authorities(store),
        sources={name: source.profile for name, source in sources.sources(store).items()},
        profiles=sources.own_profiles(store),
        became_public=became_public,
    )


# Each process keeps its builder, and the caches in it, for the length of one run.
_builders: dict[Path, tuple[int, Store, Builder]] = {}


def _build(home: Path, started: int, numbers: Sequence[int]) -> Built:
    if home not in _builders or _builders[home][0] != started:
        _forget_builder(home)
        store = Store(home)
        _builders[home] = (started, store, Builder(store, started))
    return _builders[home][2].build(numbers)


def _forget_builder(home: Path) -> None:
    if home in _builders:
        _builders.pop(home)[1].sql.close()


def _file_authorities(store: Store, numbers: list[int]) -> None:
    profiles = Profiles(sources.own_profiles(store))
    for batch in batches(numbers, _BATCH):
        for row in records.by_numbers(store, batch):
            authority = authority_of(public_record(row.record(), profiles[row.profile]))
            usable = authority and not authority.withdrawn and not row.deleted
            authorities.set_keys(
                store, row.number, authority.lookup_keys if authority and usable else ()
            )


def _linked_titles(store: Store, snapshot: Snapshot, changed: list[int]) -> Iterator[int]:
    """The indexed titles with a heading that these authority records did or now do control."""
    for keys in batches(authorities.keys_ever_held(store, changed), 5000):
        query = all_of([Terms("links", tuple(map(authority_token, keys))), RECORDS])
        after = None
        while hits := snapshot.search(
            Request(query, sort="sort_added", limit=1000, after=after)
        ).hits:
            yield from (-int(hit.position.sort_value) for hit in hits)
            after = hits[-1].position


def _merged_with(store: Store, numbers: set[int]) -> list[int]:
    """Confirmed duplicates make one document, so a change to one is a change to all."""
    affected = []
    for merge in set(decisions.merges(decisions.decisions(store)).values()):
        members = [row.number for id_ in merge.ids if (row := records.by_id(store, id_))]
        if not numbers.isdisjoint(members):
            affected += members
    return affected
