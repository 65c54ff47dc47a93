"""The decades of a search, as bars."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.search.facets import FacetValue

_MAX_BARS = 16
_LOWEST = 3  # So that one record among thousands still shows.


class Bar(NamedTuple):
    """`value` is None for the first bar where that stands for every decade up to its own."""

    decade: int
    place: int
    height: int  # Of 100.
    value: FacetValue | None


def bars(decades: Sequence[FacetValue]) -> list[Bar]:
    counted = {int(each.value): each for each in decades if each.count}
    if len(counted) < 2:
        return []
    first = max(min(counted), max(counted) - 10 * (_MAX_BARS - 1))
    counts = {decade: each.count for decade, each in counted.items() if decade > first}
    counts[first] = sum(each.count for decade, each in counted.items() if decade <= first)
    pooled, highest = min(counted) < first, max(counts.values())
    return [
        Bar(
            decade,
            (decade - first) // 10,
            max(100 * count // highest, _LOWEST),
            None if pooled and decade == first else counted[decade],
        )
        for decade, count in sorted(counts.items())
    ]
