"""Matches joined into groups, strongest first, so long as no two members veto each other."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.duplicates.comparison import judge
from catalog.duplicates.description import Features, fullness
from catalog.duplicates.results import CONFIDENCES, Comparison, Confidence, Group, reaches, reason
from catalog.marc.record import Record

CONFIRMED = Comparison("certain", 1.0, (reason("confirmed"),))


class Link(NamedTuple):
    a: str
    b: str
    comparison: Comparison


@dataclass
class _Forming:
    ids: set[str]
    faces: dict[Hashable, Features]  # The members' different descriptions.
    rejected: set[str]  # Records that a librarian has kept apart from a member.
    matches: list[Comparison] = field(default_factory=list)


def form_groups(
    members: Mapping[str, tuple[Record, Features]],
    links: Iterable[Link],
    different: Iterable[tuple[str, str]],
    least: Confidence,
) -> list[Group]:
    records = {id: record for id, (record, _) in members.items()}
    home = {id: _Forming({id}, _faces(own), set()) for id, (_, own) in members.items()}
    for a, b in different:
        if a in home and b in home:
            home[a].rejected.add(b)
            home[b].rejected.add(a)
    for a, b, comparison in sorted(links, key=_strength):
        if a not in home or b not in home or home[a] is home[b]:
            continue
        small, large = sorted((home[a], home[b]), key=lambda group: len(group.ids))
        if not small.rejected.isdisjoint(large.ids):
            continue
        if comparison != CONFIRMED and _vetoed(small, large, least):
            continue
        large.ids |= small.ids
        large.faces |= small.faces
        large.rejected |= small.rejected
        large.matches += [*small.matches, comparison]
        home.update(dict.fromkeys(small.ids, large))
    groups = {id(group): group for group in home.values() if group.matches}.values()
    return [
        summary(sorted(group.ids), group.matches, fullest({id: records[id] for id in group.ids}))
        for group in groups
    ]


def _faces(own: Features) -> dict[Hashable, Features]:
    """The features, under all that can separate records, so that a thousand copies are one."""
    numbers = own.numbers
    return {
        (
            own.description,
            numbers.issn,
            numbers.publisher,
            numbers.product,
            numbers.document,
            numbers.report,
        ): own
    }


def _strength(link: Link) -> tuple[bool, float, str, str]:
    return link.comparison != CONFIRMED, -link.comparison.score, link.a, link.b


def _vetoed(one: _Forming, other: _Forming, least: Confidence) -> bool:
    if len(one.ids) == len(other.ids) == 1:
        return False  # Their link is the verdict on them.
    verdicts = (
        judge(a, b)
        for face, a in one.faces.items()
        if face not in other.faces
        for b in other.faces.values()
    )
    return any(apart and not reaches(each.confidence, least) for each, apart in verdicts)


def fullest(records: Mapping[str, Record]) -> str:
    return min(records, key=lambda id: (-fullness(records[id]), id))


def summary(ids: Iterable[str], matches: list[Comparison], keep: str) -> Group:
    weakest = min(matches, key=lambda match: (match.score, [r.key for r in match.reasons]))
    reasons = weakest.reasons
    if weakest != CONFIRMED and CONFIRMED in matches:
        reasons = (*reasons, reason("partly_confirmed"))
    return Group(tuple(ids), weakest.confidence or CONFIDENCES[-1], weakest.score, reasons, keep)
