"""Exact facet counts. OpenSearch's own are estimates once an index has several shards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from catalog.engines.opensearch.translate import Clause, conjunction
from catalog.engines.protocol import Count

# Values taken from each shard at first: enough to prove the top ten of nearly any search.
_FIRST_DEPTH = 300
_DEEPEST = 2**31 - 1
_MOST_BUCKETS = 60_000  # An answer may hold search.max_buckets, 65,535 by default.


@dataclass
class Tally:
    """The top values of a field, among those that `include` lists or matches."""

    field: str
    size: int
    include: str | Sequence[str] | None = None
    filters: Sequence[Clause] = ()
    counts: list[Count] | None = None  # Set once they are proven.
    _attempts: int = 0

    @property
    def buckets(self) -> int:
        """The runners-up are needed to prove that none of them belongs at the top."""
        return self.size + min(self.size, 500) + 20

    def aggregation(self) -> Clause:
        depth = max(_FIRST_DEPTH, 2 * self.buckets) * 20**self._attempts
        terms: Clause = {
            "field": self.field,
            "size": self.buckets,
            "shard_size": min(depth, _DEEPEST),
            "show_term_doc_count_error": True,
        }
        if self.include:
            terms["include"] = self.include
        if self.filters:
            return {"filter": conjunction(self.filters), "aggs": {"values": {"terms": terms}}}
        return {"terms": terms}

    def read(self, answer: Mapping[str, Any]) -> None:
        """Keep the counts if they are exact. Otherwise the next aggregation goes deeper."""
        terms = answer["values"] if self.filters else answer
        self._attempts += 1
        if self._is_proven(terms["buckets"], terms["doc_count_error_upper_bound"]):
            top = terms["buckets"][: self.size]
            self.counts = [Count(bucket["key"], bucket["doc_count"]) for bucket in top]

    def _is_proven(self, buckets: list[dict[str, Any]], error: int) -> bool:
        """`error` is the most by which the shards' lists can have undercounted any value."""
        if not error:
            return True
        top, rest = buckets[: self.size], buckets[self.size :]
        if not rest or any(bucket["doc_count_error_upper_bound"] for bucket in top):
            return False
        least = top[-1]["doc_count"]
        unlisted = error + rest[-1]["doc_count"]
        return unlisted < least and all(
            not (missed := bucket["doc_count_error_upper_bound"])
            or bucket["doc_count"] + missed < least
            for bucket in rest
        )


def next_round(tallies: Sequence[Tally]) -> dict[str, Tally]:
    """The unproven tallies that fit in one answer, by the names of their aggregations."""
    chosen: dict[str, Tally] = {}
    room = _MOST_BUCKETS
    for number, tally in enumerate(tallies):
        if tally.counts is None and (tally.buckets <= room or not chosen):
            chosen[f"facet{number}"] = tally
            room -= tally.buckets
    return chosen
