"""The subject headings that a search's best records share: the catalogue's own words for it."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from catalog.catalogue import View
from catalog.engines.schema import facet_field
from catalog.engines.tree import EVERYTHING, term
from catalog.entry import Entry
from catalog.marc.headings import DASH, heading_key, subject_levels
from catalog.text.tokens import Memo

_BEST_RECORDS = 10
_CANDIDATES = 12
_MAX_SHOWN = 5


@dataclass
class SharedSubject:
    """A subject heading that the best results share."""

    value: str
    """A value of the `subject` facet."""
    count: int
    """How many records a search for it alone finds."""


def shared_subjects(
    view: View, best: Sequence[Entry], chosen: Collection[str] = ()
) -> list[SharedSubject]:
    """`chosen` holds the keys of the subjects that the search is filtered by already."""
    if len(best) < 2:
        return []
    labels: dict[str, str] = {}
    holders: Counter[str] = Counter()
    for entry in best[:_BEST_RECORDS]:
        own: dict[str, str] = {}
        for subject in view.brief(entry).subjects:
            own |= _LEVELS[subject]
        labels |= own
        holders.update(own.keys())
    # A heading adds nothing to a subdivision of it that the same records have.
    covered = {key.rpartition(DASH)[0] for key in holders if _same_holders(key, holders)}
    keys = [
        key
        for key, held in holders.most_common()
        if held > 1 and key not in covered and key not in chosen
    ][:_CANDIDATES]
    if not keys:
        return []
    queries = {key: term(facet_field("subject"), key) for key in keys}
    total, *sizes = view.snapshot.estimate([EVERYTHING, *queries.values()])
    found = {key: size for key, size in zip(keys, sizes, strict=True) if size}
    keys = sorted(found, key=lambda key: -holders[key] * math.log(1 + total / found[key]))
    counts = view.count(queries[key] for key in keys[:_MAX_SHOWN])
    return [SharedSubject(labels[key], count) for key, count in zip(keys, counts, strict=False)]


def _same_holders(key: str, holders: Counter[str]) -> bool:
    return holders[key] == holders[key.rpartition(DASH)[0]]


def _levels(label: str) -> dict[str, str]:
    """Each level of a heading, by key."""
    return {heading_key(level): level for level in subject_levels(label)}


_LEVELS = Memo(_levels)
