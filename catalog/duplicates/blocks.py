"""Candidate pairs from sorted keys, in time and memory that grow with the catalogue alone."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.duplicates.evidence import Commonness
from catalog.duplicates.keys import IDENTIFIER_BIT, ORDER_BITS, Sketch, sketch, stable_hash
from catalog.duplicates.shelf import Shelved
from catalog.duplicates.terms import limit
from catalog.marc.record import Kind

Rows = NDArray[np.int64]

_COLUMNS = [("number", "i8"), ("id", "u8"), *((name, "u8") for name in Sketch._fields[1:])]
_STEP = 250_000  # Keys handled at once, which bounds the temporary arrays.


class Sketches(NamedTuple):
    """Some records' sketches, as arrays."""

    table: NDArray[Any]  # One row a record.
    keys: NDArray[np.uint64]
    counts: NDArray[np.uint8]  # How many of the keys each row owns.


def sketch_all(records: Iterable[Shelved]) -> Sketches:
    rows, counts = [], []
    keys: list[int] = []
    for number, id_, record in records:
        if record.kind is Kind.BIBLIOGRAPHIC:
            own = sketch(record)
            rows.append((number, stable_hash(id_), *own[1:]))
            counts.append(len(own.keys))
            keys += own.keys
    return Sketches(np.array(rows, _COLUMNS), np.array(keys, np.uint64), np.array(counts, np.uint8))


class Blocks:
    """Every record's keys in one sorted array. Records that share a key lie side by side.

    The low bits of a key hold the year and a hash of the whole title, so within a crowded block
    the likeliest partners are neighbours, and only neighbours are paired.
    """

    def __init__(self, parts: Iterable[Sketches]) -> None:
        table, keys, counts = map(np.concatenate, zip(sketch_all(()), *parts, strict=True))
        owners = np.repeat(np.arange(len(table), dtype=np.int32), counts)
        # Ties fall by id, never by the order in which the records came.
        order = np.lexsort((table["id"][owners], keys))
        self.table: NDArray[Any] = table
        self._keys: NDArray[np.uint64] = keys[order]
        self._owners: NDArray[np.int32] = owners[order]
        del keys, owners, order
        self._title_uses = _variety(table["opening"], table["issue"])
        self._author_uses = _variety(table["author"], table["issue"])
        self._overused = np.zeros(len(table), np.bool_)
        named = (self._keys & IDENTIFIER_BIT) != 0
        holders = self._owners[named]
        titles = _variety(self._keys[named] >> ORDER_BITS, table["words"][holders])
        self._overused[holders[titles > limit("identifier_titles")]] = True

    def commonness(self, row: int) -> Commonness:
        return Commonness(
            int(self._title_uses[row]), int(self._author_uses[row]), bool(self._overused[row])
        )

    def rows_of(self, ids: Iterable[str]) -> dict[str, int]:
        """The row of each id that is on the shelf."""
        wanted = {stable_hash(id_): id_ for id_ in ids}
        rows = np.flatnonzero(np.isin(self.table["id"], np.array(list(wanted), np.uint64)))
        return {wanted[int(self.table["id"][row])]: int(row) for row in rows}

    def copies(self, apart: Iterable[int] = ()) -> Rows:
        """Pairs of rows: a record, and another that says just the same. Rows `apart` are in none.

        A catalogue that was loaded twice is then compared once.
        """
        rows = np.lexsort((self.table["id"], self.table["content"]))
        rows = rows[~np.isin(rows, list(apart))]
        _, firsts, kinds = np.unique(
            self.table["content"][rows], return_index=True, return_inverse=True
        )
        pairs: Rows = np.stack([rows[firsts[kinds]], rows], axis=1)
        return pairs[np.flatnonzero(pairs[:, 0] != pairs[:, 1])]

    def pairs(self, without: Rows | None = None) -> Rows:
        """Pairs of rows worth comparing, each once. The rows `without` take no part."""
        count, keys, owners = len(self.table), self._keys, self._owners
        if without is not None and len(without):
            taking_part = np.ones(count, np.bool_)
            taking_part[without] = False
            keys, owners = keys[taking_part[owners]], owners[taking_part[owners]]
        found = [np.empty(0, np.int64)]
        for left, right in _neighbours(keys):
            a, b = owners[left].astype(np.int64), owners[right].astype(np.int64)
            # On rows of several columns, `take` is many times quicker than indexing.
            kept = (a != b) & _plausible(self.table.take(a), self.table.take(b), keys[left])
            found.append(np.minimum(a, b)[kept] * count + np.maximum(a, b)[kept])
        # Without `return_counts` NumPy hashes them, which on millions is forty times as slow.
        distinct, _ = np.unique(np.concatenate(found), return_counts=True)
        return np.stack(np.divmod(distinct, max(count, 1)), axis=1)

    def partners(self, outsiders: Sketches) -> Iterator[list[int]]:
        """For each record that is not on the shelf, the rows worth comparing with it."""
        keys, reach = outsiders.keys, limit("incoming_neighbours")
        first = keys >> ORDER_BITS << ORDER_BITS
        place = np.searchsorted(self._keys, keys)
        starts = np.maximum(np.searchsorted(self._keys, first), place - reach)
        ends = np.searchsorted(self._keys, first | (1 << ORDER_BITS) - 1, side="right")
        ends = np.minimum(ends, place + reach)
        at = 0
        for row, count in zip(outsiders.table, outsiders.counts.tolist(), strict=True):
            found: set[int] = set()
            for key in range(at, at + count):
                if starts[key] < ends[key]:
                    rows = self._owners[starts[key] : ends[key]]
                    found.update(rows[_plausible(self.table[rows], row, keys[key])].tolist())
            at += count
            yield sorted(found)


def _neighbours(keys: NDArray[np.uint64]) -> Iterator[tuple[Rows, Rows]]:
    blocks = keys >> ORDER_BITS
    sizes = np.unique(blocks, return_counts=True)[1]
    small = np.repeat(sizes <= limit("whole_block"), sizes)
    for start in range(0, len(blocks), _STEP):
        left = np.arange(start, min(start + _STEP, len(blocks)))
        for distance in range(1, limit("whole_block")):
            left = left[left + distance < len(blocks)]
            left = left[blocks[left] == blocks[left + distance]]
            if distance == limit("neighbours") + 1:
                left = left[small[left]]
            yield left, left + distance


def _variety(values: NDArray[np.uint64], variants: NDArray[np.uint64]) -> NDArray[np.int32]:
    """For each value, how many different variants occur with it. Copies do not make it common."""
    _, index = np.unique(values, return_inverse=True)
    _, firsts = np.unique(values * np.uint64(0x9E3779B97F4A7C15) + variants, return_index=True)
    return np.bincount(index[firsts], minlength=len(values)).astype(np.int32)[index]


def _plausible(a: NDArray[Any], b: NDArray[Any], keys: Any) -> NDArray[np.bool_]:
    """Whether the sketches leave a match open. This spares reading most candidates again."""
    strange = np.minimum(
        np.bitwise_count(a["words"] & ~b["words"]), np.bitwise_count(b["words"] & ~a["words"])
    )
    pages = np.maximum(a["pages"], b["pages"]) - np.minimum(a["pages"], b["pages"])
    years = np.maximum(a["year"], b["year"]) - np.minimum(a["year"], b["year"])
    paged = (a["pages"] > 0) & (b["pages"] > 0)
    dated = (a["year"] > 0) & (b["year"] > 0)
    same_date = ~dated | (years <= 1)
    recounted = same_date & (strange == 0) & ~_outnumbers(a, b) & ~_outnumbers(b, a)
    near = ~paged | (pages <= limit("pages_apart")) | recounted
    reprinted = paged & (pages <= limit("similar_pages"))
    # A set of volumes has no pages to show that it is a reprint.
    reprinted |= ~paged & (a["words"] == b["words"]) & (a["author"] == b["author"])
    alike = (strange <= limit("strange_words")) & near & (same_date | reprinted)
    alike &= ((a["figures"] & ~b["figures"]) == 0) | ((b["figures"] & ~a["figures"]) == 0)
    alike &= (a["documents"] == 0) | (b["documents"] == 0) | ((a["documents"] & b["documents"]) > 0)
    result: NDArray[np.bool_] = alike | ((keys & IDENTIFIER_BIT) != 0)
    return result


def _outnumbers(a: NDArray[Any], b: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether a has too many pages to be b, however either is counted."""
    allowed = np.minimum(a["leeway"], b["leeway"])
    beyond: NDArray[np.bool_] = a["fewest_pages"] > b["most_pages"] + allowed
    return beyond & (b["most_pages"] > 0)


def clusters(pairs: Rows, count: int) -> Rows:
    """For each of so many rows, the lowest row that the pairs connect it with."""
    lowest = np.arange(count)
    while len(pairs := np.sort(lowest[pairs], axis=1)):
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        np.minimum.at(lowest, pairs[:, 1], pairs[:, 0])
        while not np.array_equal(nearer := lowest[lowest], lowest):
            lowest = nearer
    return lowest
