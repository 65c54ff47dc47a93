"""Brings the index up to the store: by the records that changed, or as a new generation."""

import secrets
from array import array
from contextlib import closing
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

from catalog.authority import authority_of
from catalog.engines.meta import IndexMeta
from catalog.engines.protocol import Engine
from catalog.marc.privacy import is_withheld, public_record
from catalog.marc.profiles import Profiles
from catalog.marc.record import Kind
from catalog.store import authorities, decisions, records, sources
from catalog.store.database import Store, now
from catalog.store.details import read_details
from indexer.documents.builder import build_documents, forget_builder
from indexer.linked_titles import linked_titles
from indexer.progress import Progress
from indexer.restoring import adopt_from_index
from indexer.state import IndexState, current_profiles, own_fields, rules_digest
from indexer.workers import Workers, batches, return_freed_memory

_BATCH = 160
_BATCHES_BETWEEN_RETURNS = 10
_REMEMBERED_DELAYS = 100
# Under this key a record controls no heading, but counts as an authority that may have references.
_WITHDRAWN = "#(withdrawn)"


@dataclass
class Indexed:
    documents: int = 0
    rebuilt: bool = False
    dated_by_imprint: list[str] = field(default_factory=list)
    newly_withheld: list[str] = field(default_factory=list)  # Titles that were public until now.
    repaired_anew: list[str] = field(default_factory=list)  # Records that newer readers changed.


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
    if state.condition == "restored":
        adopt_from_index(store, engine)
    since = 0 if rebuild else state.meta.sequence
    with store.transaction():
        for name, table in current_profiles(store).items():
            sources.remember_profile(store, name, table)
        changed_authorities = records.touched_since(store, since, Kind.AUTHORITY)
        _file_authorities(store, changed_authorities)
    numbers = set(records.touched_since(store, since, Kind.BIBLIOGRAPHIC))
    if not rebuild:
        numbers.update(linked_titles(store, engine.snapshot(), changed_authorities))
        numbers.update(merged_with(store, numbers))
    ordered = sorted(numbers.union(changed_authorities))
    del numbers
    store.use_small_cache()

    result, started = Indexed(rebuilt=rebuild), now()
    published = array("q")  # Numbers and digests in turn: a million tuples would take 150 MB.
    progress.start("indexing", len(ordered))
    added_fields = own_fields(sources.own_profiles(store))
    with closing(
        engine.build(len(ordered), added_fields) if rebuild else engine.update()
    ) as writer:
        build = partial(build_documents, store.path.parent, started)
        try:
            for turn, built in enumerate(workers.map(build, batches(ordered, _BATCH))):
                if turn % _BATCHES_BETWEEN_RETURNS == 0:
                    return_freed_memory()
                writer.put(built.documents)
                if built.removed and not rebuild:
                    writer.delete(built.removed)
                published.extend(value for pair in built.published for value in pair)
                result.documents += len(built.documents)
                result.dated_by_imprint += built.dated_by_imprint
                result.newly_withheld += built.newly_withheld
                progress.advance(len(built.documents) + len(built.removed))
        finally:
            forget_builder(store.path.parent)
        workers.dismiss()
        earlier = [] if rebuild else state.meta.became_public[-_REMEMBERED_DELAYS:]

        def meta(ended: int) -> dict[str, Any]:
            return asdict(
                _meta(store, ended, [*earlier, (started, ended)] if published else earlier)
            )

        writer.commit(meta(ended := now()))
    # Datestamps count seconds. If the commit ran into a later one, so must they.
    if published and now() // 1000 > ended // 1000:
        with closing(engine.update()) as writer:
            writer.commit(meta(ended := now()))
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
        has_arrivals=True,
        sources={name: source.profile for name, source in sources.sources(store).items()},
        profiles=sources.own_profiles(store),
        details=asdict(read_details(store)),
        became_public=became_public,
    )


def _file_authorities(store: Store, numbers: list[int]) -> None:
    profiles = Profiles(sources.own_profiles(store))
    for batch in batches(numbers, _BATCH):
        for row in records.by_numbers(store, batch):
            whole, profile = row.record(), profiles[row.profile]
            authority = authority_of(public_record(whole, profile))
            is_gone = row.deleted or is_withheld(whole, profile)
            keys = authority.lookup_keys if authority and not is_gone else []
            if keys and authority and authority.withdrawn:
                keys = [(_WITHDRAWN, "number")]
            authorities.set_keys(store, row.number, keys)


def merged_with(store: Store, numbers: set[int]) -> list[int]:
    """Confirmed duplicates make one document, so a change to one is a change to all."""
    by_id = decisions.decided_numbers(store)
    changed = [id_ for id_, number in by_id.items() if number in numbers]
    return [
        by_id[id_] for id_ in decisions.merges(decisions.bearing_on(store, changed)) if id_ in by_id
    ]
