"""The finder's stages, each cut into tasks that worker processes can take."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from catalog.duplicates.blocks import Blocks, Rows, Sketches, clusters, sketch_all
from catalog.duplicates.comparison import judge
from catalog.duplicates.description import Features, features
from catalog.duplicates.evidence import Commonness
from catalog.duplicates.groups import CONFIRMED, Link, form_groups, fullest, summary
from catalog.duplicates.results import Confidence, Group, reaches
from catalog.duplicates.shelf import Mapper, RecordSource
from catalog.marc.record import Kind, Record

# A larger task reads fewer records twice, and takes more memory.
_TASKS, _FEWEST_PAIRS_A_TASK, _MOST_PAIRS_A_TASK = 60, 3_000, 12_000
_RECORDS_A_TASK = 500

_Pair = tuple[int, int, Commonness]  # Two record numbers.


class _Grouping(NamedTuple):
    matches: list[_Pair]
    confirmed: list[tuple[int, int]]
    different: list[tuple[str, str]]
    originals: dict[int, int]  # For each record that is a copy, the one that it repeats.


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

    A lower `min_confidence` only adds groups. So a record that is a weaker match for a surer group
    is reported in a second group, with that group's records.

    `same` and `different` are pairs of ids that librarians have decided on; an id that is not on
    the shelf is passed over. Where decisions contradict each other, `different` holds.
    """
    blocks = _blocks(shelf, run)
    same, different = list(same), list(different)
    decided = blocks.rows_of(id_ for pair in (*same, *different) for id_ in pair)
    copies = blocks.copies(apart=decided.values())
    candidates = _by_cluster(blocks.pairs(without=copies[:, 1]), blocks)
    step = min(max(len(candidates) // _TASKS, _FEWEST_PAIRS_A_TASK), _MOST_PAIRS_A_TASK)
    tasks = (
        _described(candidates[at : at + step], blocks) for at in range(0, len(candidates), step)
    )
    # Only a bit is kept of each comparison: with their reasons, millions would not fit in memory.
    matched = chain.from_iterable(run(partial(_compare, shelf, min_confidence), tasks))
    # A copy is judged once, when its group is formed.
    matches = np.concatenate([candidates[np.fromiter(matched, np.bool_)], copies])
    groupings = _group_tasks(blocks, matches, same, different, decided)
    formed = run(partial(_group, shelf, min_confidence), groupings)
    return sorted((group for batch in formed for group in batch), key=lambda g: (-g.score, g.ids))


def match_incoming(
    shelf: RecordSource,
    incoming: Sequence[tuple[str, Record]],
    *,
    min_confidence: Confidence = "likely",
    run: Mapper = map,
) -> list[Group]:
    """A group for each incoming record that the shelf has: its label, then the best matches first.

    Where some are only `possible`, a second group adds those. The record to keep is always one of
    the shelf's.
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


def _by_cluster(pairs: Rows, blocks: Blocks) -> Rows:
    """Connected pairs side by side, so that a record is seldom read in two tasks."""
    return pairs[np.argsort(clusters(pairs, len(blocks.table))[pairs[:, 0]], kind="stable")]


def _described(pairs: Rows, blocks: Blocks) -> list[_Pair]:
    numbers = blocks.table["number"][pairs].tolist()
    return [
        (first, second, blocks.commonness(a).beside(blocks.commonness(b)))
        for (first, second), (a, b) in zip(numbers, pairs.tolist(), strict=True)
    ]


def _links(
    read: Mapping[int, tuple[str, Features]], pairs: list[_Pair], least: Confidence
) -> Iterator[Link | None]:
    """For each pair, its link if it is a match."""
    for a, b, common in pairs:
        if a not in read or b not in read:
            yield None
            continue
        (first, x), (second, y) = sorted((read[a], read[b]), key=lambda each: each[0])
        comparison = judge(x, y, common, least).comparison
        yield Link(first, second, comparison) if reaches(comparison.confidence, least) else None


def _compare(shelf: RecordSource, least: Confidence, pairs: list[_Pair]) -> list[bool]:
    wanted = sorted({number for pair in pairs for number in pair[:2]})
    read = {number: (id_, features(record)) for number, id_, record in shelf.fetch(wanted)}
    return [link is not None for link in _links(read, pairs, least)]


def _group_tasks(
    blocks: Blocks,
    matches: Rows,
    same: list[tuple[str, str]],
    different: list[tuple[str, str]],
    row: Mapping[str, int],
) -> Iterator[_Grouping]:
    """Tasks of whole clusters, each with the decisions that bear on them."""
    known = {(row[min(pair)], row[max(pair)]) for pair in same if set(pair) <= row.keys()}
    confirmed = np.array(sorted(known), np.int64).reshape(-1, 2)
    cluster = clusters(np.concatenate([matches, confirmed]), len(blocks.table))
    sizes = np.bincount(cluster, minlength=len(cluster))
    sizes[sizes == 1] = 0
    task_of = ((np.cumsum(sizes) - sizes) // _RECORDS_A_TASK)[cluster]

    rejected: dict[int, list[tuple[str, str]]] = defaultdict(list)
    for a, b in different:
        if a in row:
            rejected[int(task_of[row[a]])].append((a, b))
    matched_in, confirmed_in = task_of[matches[:, 0]], task_of[confirmed[:, 0]]
    for task in np.union1d(matched_in, confirmed_in).tolist():
        own = matches[matched_in == task]
        content = blocks.table["content"][own]
        copies = blocks.table["number"][own[content[:, 0] == content[:, 1]]].tolist()
        yield _Grouping(
            _described(own, blocks),
            blocks.table["number"][confirmed[confirmed_in == task]].tolist(),
            rejected[task],
            {copy: original for original, copy in copies},
        )


def _group(shelf: RecordSource, least: Confidence, task: _Grouping) -> list[Group]:
    wanted = sorted({*chain(*[pair[:2] for pair in task.matches], *task.confirmed)})
    fetched = list(shelf.fetch(wanted))
    records = {number: record for number, _, record in fetched}
    described = cache(lambda number: features(records[number]))
    originals = {copy: first for copy, first in task.originals.items() if first in records}
    read = {number: (id_, described(originals.get(number, number))) for number, id_, _ in fetched}
    links = list(filter(None, _links(read, task.matches, least)))
    links += [
        Link(read[a][0], read[b][0], CONFIRMED) for a, b in task.confirmed if {a, b} <= read.keys()
    ]
    members = {id_: (record, read[number][1]) for number, id_, record in fetched}
    return form_groups(members, links, task.different, least)


def _check(shelf: RecordSource, least: Confidence, arrivals: list[_Arrival]) -> list[Group]:
    wanted = sorted({number for arrival in arrivals for number, _ in arrival.candidates})
    read = {number: (id_, record, features(record)) for number, id_, record in shelf.fetch(wanted)}
    groups = []
    for label, packed, candidates in arrivals:
        own = features(Record.unpack(packed))
        found = [
            (judge(own, read[number][2], common, least).comparison, *read[number][:2])
            for number, common in candidates
            if number in read
        ]
        found = [each for each in found if reaches(each[0].confidence, least)]
        found.sort(key=lambda each: (-each[0].score, each[1]))
        # A doubtful match must not make the sure ones look doubtful.
        sure = [each for each in found if reaches(each[0].confidence, "likely")]
        for listed in filter(None, [sure, found] if sure != found else [found]):
            matches, ids, records = zip(*listed, strict=True)
            keep = fullest(dict(zip(ids, records, strict=True)))
            groups.append(summary((label, *ids), list(matches), keep))
    return groups
