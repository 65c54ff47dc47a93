"""The finder's stages, each cut into tasks that worker processes can take."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from catalog.duplicates.blocks import Blocks, Sketches, clusters, sketch_all
from catalog.duplicates.comparison import judge
from catalog.duplicates.description import features
from catalog.duplicates.evidence import Commonness
from catalog.duplicates.groups import CONFIRMED, Link, form_groups, fullest, summary
from catalog.duplicates.results import Confidence, Group, reaches
from catalog.duplicates.shelf import Mapper, RecordSource
from catalog.marc.record import Kind, Record

_PAIRS_A_TASK = 3000
_RECORDS_A_TASK = 500

_Pair = tuple[int, int, Commonness]  # Two record numbers.
_Match = tuple[int, int, Link]


class _Grouping(NamedTuple):
    numbers: list[int]
    links: list[Link]
    different: list[tuple[str, str]]


class _Arrival(NamedTuple):
    label: str
    packed: str
    candidates: list[tuple[int, Commonness]]


def find_duplicates(
    shelf: RecordSource,
    *,
    same: Iterable[tuple[str, str]] = (),
    different: Iterable[tuple[str, str]] = (),
    min_confidence: Confidence = "likely",
    run: Mapper = map,
) -> list[Group]:
    """The shelf's groups of duplicates, surest first.

    `same` and `different` are pairs of ids that librarians have decided on; an id that is not on
    the shelf is passed over. Where decisions contradict each other, `different` holds.
    """
    blocks = _blocks(shelf, run)
    compared = run(partial(_compare, shelf, min_confidence), _pair_tasks(blocks))
    matches = [match for batch in compared for match in batch]
    confirmed = sorted({(min(pair), max(pair)) for pair in same})
    rows = blocks.rows_of(id for pair in confirmed for id in pair)
    number = {id: int(blocks.table["number"][row]) for id, row in rows.items()}
    matches += [
        (number[a], number[b], Link(a, b, CONFIRMED))
        for a, b in confirmed
        if a in number and b in number
    ]
    del blocks
    formed = run(partial(_group, shelf, min_confidence), _group_tasks(matches, different))
    return sorted((group for batch in formed for group in batch), key=lambda g: (-g.score, g.ids))


def match_incoming(
    shelf: RecordSource,
    incoming: Sequence[tuple[str, Record]],
    *,
    min_confidence: Confidence = "likely",
    run: Mapper = map,
) -> list[Group]:
    """A group for each incoming record that the shelf has: its label, then the best matches first.

    The record to keep is always one of the shelf's.
    """
    titles = [(label, record) for label, record in incoming if record.kind is Kind.BIBLIOGRAPHIC]
    blocks = _blocks(shelf, run)
    numbers = blocks.table["number"]
    partners = blocks.partners(sketch_all((0, label, record) for label, record in titles))
    arrivals = [
        _Arrival(label, record.pack(), [(int(numbers[r]), blocks.commonness(r)) for r in rows])
        for (label, record), rows in zip(titles, partners, strict=True)
        if rows
    ]
    step = _RECORDS_A_TASK // 5
    tasks = (arrivals[at : at + step] for at in range(0, len(arrivals), step))
    return [
        group for batch in run(partial(_check, shelf, min_confidence), tasks) for group in batch
    ]


def _blocks(shelf: RecordSource, run: Mapper) -> Blocks:
    return Blocks(run(partial(_sketch_span, shelf), shelf.spans()))


def _sketch_span(shelf: RecordSource, span: range) -> Sketches:
    return sketch_all(shelf.read(span))


def _pair_tasks(blocks: Blocks) -> Iterator[list[_Pair]]:
    """Connected pairs go together, so that a record is seldom read in two tasks."""
    pairs = blocks.pairs()
    label = np.arange(len(blocks.table))
    for _ in range(4):  # The lowest row within a few steps is near enough to a cluster's name.
        lowest = label[pairs].min(axis=1)
        np.minimum.at(label, pairs[:, 0], lowest)
        np.minimum.at(label, pairs[:, 1], lowest)
        label = label[label]
    pairs = pairs[np.argsort(label[pairs[:, 0]], kind="stable")]
    for start in range(0, len(pairs), _PAIRS_A_TASK):
        rows = pairs[start : start + _PAIRS_A_TASK]
        numbers = blocks.table["number"][rows].tolist()
        yield [
            (first, second, blocks.commonness(a).beside(blocks.commonness(b)))
            for (first, second), (a, b) in zip(numbers, rows.tolist(), strict=True)
        ]


def _compare(shelf: RecordSource, least: Confidence, pairs: list[_Pair]) -> list[_Match]:
    wanted = sorted({number for pair in pairs for number in pair[:2]})
    read = {number: (id, features(record)) for number, id, record in shelf.fetch(wanted)}
    matches = []
    for a, b, common in pairs:
        if a in read and b in read:
            (first, x), (second, y) = sorted((read[a], read[b]), key=lambda each: each[0])
            comparison = judge(x, y, common).comparison
            if reaches(comparison.confidence, least):
                matches.append((a, b, Link(first, second, comparison)))
    return matches


def _group_tasks(
    matches: list[_Match], different: Iterable[tuple[str, str]]
) -> Iterator[_Grouping]:
    cluster = clusters((a, b) for a, b, _ in matches)
    by_cluster: dict[int, list[_Match]] = defaultdict(list)
    for match in matches:
        by_cluster[cluster[match[0]]].append(match)
    rejected: dict[str, list[str]] = defaultdict(list)
    for a, b in different:
        rejected[a].append(b)
    task = _Grouping([], [], [])
    for members in by_cluster.values():
        task.numbers.extend({number for match in members for number in match[:2]})
        task.links.extend(link for _, _, link in members)
        ids = {id for _, _, link in members for id in link[:2]}
        task.different.extend((a, b) for a in ids for b in rejected.get(a, ()))
        if len(task.numbers) >= _RECORDS_A_TASK:
            yield task
            task = _Grouping([], [], [])
    if task.numbers:
        yield task


def _group(shelf: RecordSource, least: Confidence, task: _Grouping) -> list[Group]:
    records = {id: record for _, id, record in shelf.fetch(sorted(task.numbers))}
    return form_groups(records, task.links, task.different, least)


def _check(shelf: RecordSource, least: Confidence, arrivals: list[_Arrival]) -> list[Group]:
    wanted = sorted({number for arrival in arrivals for number, _ in arrival.candidates})
    read = {number: (id, record, features(record)) for number, id, record in shelf.fetch(wanted)}
    groups = []
    for label, packed, candidates in arrivals:
        own = features(Record.unpack(packed))
        found = [
            (judge(own, read[number][2], common).comparison, *read[number][:2])
            for number, common in candidates
            if number in read
        ]
        found = [each for each in found if reaches(each[0].confidence, least)]
        if found:
            matches, ids, records = zip(
                *sorted(found, key=lambda f: (-f[0].score, f[1])), strict=True
            )
            keep = fullest(dict(zip(ids, records, strict=True)))
            groups.append(summary((label, *ids), list(matches), keep))
    return groups
