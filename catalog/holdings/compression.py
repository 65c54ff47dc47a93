"""Joining ranges between which the pattern proves that nothing is missing."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

import mappings
from catalog.holdings.pattern import Level, Levels, Pattern, Span, numbers

_SPRING, _WINTER = 21, 24


def compress(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for span in spans:
        if joined and _may_join(joined[-1], span) and follows(joined[-1], span):
            joined[-1] = _join(joined[-1], span)
        else:
            joined.append(span)
    return joined


def _shape(span: Span) -> list[list[str]]:
    groups = (span.enumeration, span.alternative, span.chronology, span.alternative_chronology)
    return [[level.caption.text for level in levels] for levels in groups]


def _may_join(before: Span, after: Span) -> bool:
    pattern = before.pattern
    if pattern is not after.pattern or pattern.compressibility == "0" or before.break_after:
        return False
    if before.summary or after.summary or before.notes or after.notes or before.name != after.name:
        return False
    stated = all(
        level.caption.date or (level.caption.per_unit and level.caption.continuity)
        for level in before.numbering[1:]
    )
    return (pattern.compressibility in ("1", "2") or stated) and _shape(before) == _shape(after)


def _join(before: Span, after: Span) -> Span:
    def both(start: Levels, end: Levels) -> Levels:
        return tuple(a._replace(last=b.last) for a, b in zip(start, end, strict=True))

    return replace(
        after,
        enumeration=both(before.enumeration, after.enumeration),
        alternative=both(before.alternative, after.alternative),
        chronology=both(before.chronology, after.chronology),
        alternative_chronology=both(before.alternative_chronology, after.alternative_chronology),
    )


def follows(before: Span, after: Span) -> bool:
    """Whether `after` starts with the very part that comes after the end of `before`."""
    ends, starts = before.numbering, after.numbering
    if before.open or before.pattern is not after.pattern or not (ends and starts):
        return False
    if len(ends) == len(starts) > 1 and all(level.caption.date for level in ends):
        return _next_date(ends, starts, before.pattern)
    for depth, (end, start) in enumerate(zip(ends, starts, strict=False)):
        if end.last != start.first:
            return _is_next(end, start) and _turns_over(ends[depth + 1 :], starts[depth + 1 :])
    return False


def _is_next(end: Level, start: Level) -> bool:
    old, new = numbers(end.last), numbers(start.first)
    if old and new:
        # Years of account overlap: 1990/1991 is followed by 1991/1992.
        overlap = end.caption.date == "year" and old[0] < old[1] == new[0] < new[1]
        return new[0] == old[1] + 1 or overlap
    return len(end.last) == len(start.first) == 1 and ord(start.first) == ord(end.last) + 1


def _turns_over(ends: Levels, starts: Levels) -> bool:
    """Whether the lower levels finish one unit and begin the next."""
    for depth in range(max(len(ends), len(starts))):
        end = ends[depth] if depth < len(ends) else None
        start = starts[depth] if depth < len(starts) else None
        if end and start and end.caption.continuity == "c":
            if not _is_next(end, start):
                return False
        elif (end and not _is_last(end)) or (start and (numbers(start.first) or (0,))[0] != 1):
            return False
    return True


def _is_last(level: Level) -> bool:
    caption, found = level.caption, numbers(level.last)
    if not found or caption.continuity != "r" or not caption.per_unit:
        return False
    return found[1] == caption.per_unit + caption.extra


def _next_date(ends: Levels, starts: Levels, pattern: Pattern) -> bool:
    old = [found[1] for level in ends if (found := numbers(level.last))]
    new = [found[0] for level in starts if (found := numbers(level.first))]
    if not len(old) == len(new) == len(ends) or ends[0].caption.date != "year":
        return False
    table = mappings.table("holdings")
    if len(old) == 3:
        try:
            days = (date(*new) - date(*old)).days
        except ValueError:
            return False
        return bool(days == table["days_apart"].get(pattern.frequency))
    if _SPRING <= old[1] <= _WINTER:
        # A year may begin with winter as well as end with it.
        seasons = [s for s in range(_SPRING, _WINTER + 1) if s not in pattern.omitted] or [0]
        following = next((season for season in seasons if season > old[1]), seasons[0])
        turn = _WINTER in (old[1], following) or following <= old[1]
        return new[1] == following and new[0] - old[0] in ((0, 1) if turn else (0,))
    step = table["months_apart"].get(pattern.frequency, 1)
    combined = "/" in ends[1].last
    month = old[0] * 12 + old[1] - 1 + (1 if combined else step)
    for _ in range(12):
        month += month % 12 + 1 in pattern.omitted
    return bool(month == new[0] * 12 + new[1] - 1)
