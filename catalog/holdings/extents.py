"""Ranges reduced to the three things that patrons ask about: volumes, issues and years."""

from typing import NamedTuple

import mappings
from catalog.holdings.pattern import Level, Levels, Span, meanings, numbers
from catalog.text.tokens import fold

OPEN = 10**10

Bounds = tuple[int, int]


class Extent(NamedTuple):
    """`issues` are the first issue of the first volume and the last issue of the last."""

    volumes: Bounds | None = None
    issues: Bounds | None = None
    years: Bounds | None = None
    last_issue: int = 0  # The highest number in a volume, where the pattern says.
    continuous: bool = False  # Issue numbers run on from one volume to the next.
    summary: bool = False  # It cannot vouch for a single issue.
    gaps: bool = False  # Something in it is missing, and it does not say what.


def mentions_gaps(text: str) -> bool:
    starts = tuple(mappings.table("holdings")["words"]["gaps"])
    return any(word.startswith(starts) for word in fold(text).split())


def span_extents(span: Span) -> list[Extent]:
    """One extent for each numbering of the range. An empty one says that it cannot be read."""
    dates = (*span.chronology, *span.enumeration)
    years = next((_bounds(level, span) for level in dates if level.caption.date == "year"), None)
    base = Extent(years=years, summary=span.summary, gaps=any(map(mentions_gaps, span.notes)))
    found = [_numbered(base, span.enumeration, span)]
    if (other := _numbered(base, span.alternative, span)).issues and not other.volumes:
        found.append(other._replace(years=None))
    return found


def _numbered(base: Extent, levels: Levels, span: Span) -> Extent:
    counted = [level for level in levels if not level.caption.date]
    if not counted:
        return base._replace(summary=base.summary or len(levels or span.chronology) > 1)
    if meanings("captions").get(fold(counted[0].caption.text)) != "issue":
        if meanings("captions").get(fold(counted[0].caption.text)) == "series":
            counted = counted[1:] or counted  # A series stands above the volume.
        base = base._replace(volumes=_bounds(counted[0], span))
        counted = counted[1:]
        if not base.volumes:
            return base._replace(summary=True)
    if not counted:
        below = span.pattern.captions.get("b")
        restarts = below is not None and below.continuity == "r"
        return base._replace(last_issue=below.per_unit + below.extra if below and restarts else 0)
    caption, issues = counted[0].caption, _bounds(counted[0], span)
    return base._replace(
        issues=issues,
        last_issue=caption.per_unit + caption.extra if caption.continuity == "r" else 0,
        continuous=caption.continuity == "c",
        summary=base.summary or not issues,
    )


def _bounds(level: Level, span: Span) -> Bounds | None:
    first, last = numbers(level.first), numbers(level.last)
    if not (first and last):
        return None
    return first[0], OPEN if span.open else last[1]
