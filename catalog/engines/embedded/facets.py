"""Exact facet counts. Tantivy's own are estimates once an index has several segments.

Reading a value's text costs far more than counting it. So facets with many values are counted
by id, and only the few that can be among the first are named.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import tantivy

from catalog.engines.embedded.dictionary import Dictionary
from catalog.engines.embedded.dictionary import count as count
from catalog.engines.embedded.translate import conjunction, literal, translate
from catalog.engines.protocol import Count, FacetRequest
from catalog.engines.schema import facet_field, id_prefix, ids_fields
from catalog.engines.tree import term
from catalog.marc.headings import heading_key

_TEXT_DEPTH = 100
_ID_DEPTH = 1000
_MOST_NAMED = 150  # When more values than this tie, reading all their texts at once is quicker.
_FEW_RECORDS = 25


class _Attempt(NamedTuple):
    request: FacetRequest
    by_id: bool
    depth: int  # How many values to take from each segment.


class FacetCounter:
    """`total`, about how many documents match, only guides the work."""

    def __init__(
        self,
        searcher: tantivy.Searcher,
        query: tantivy.Query,
        total: int,
        fields: tantivy.Schema | None = None,
        dictionary: Dictionary | None = None,
    ) -> None:
        self._dictionary = dictionary or Dictionary(searcher)
        self._fields = fields
        self._searcher = searcher
        self._query = query
        self._total = total

    def count(self, requests: Sequence[FacetRequest]) -> dict[str, list[Count]]:
        counted: dict[str, list[Count]] = {}
        attempts = list(map(self._first_attempt, requests))
        while attempts:
            asked = {each.request.field: self._aggregation(each) for each in attempts}
            answers, again = self._searcher.aggregate(self._query, asked), []
            for attempt in attempts:
                outcome = self._proven(attempt, answers[attempt.request.field])
                if isinstance(outcome, _Attempt):
                    again.append(outcome)
                else:
                    counted[attempt.request.field] = outcome
            attempts = again
        return counted

    def _first_attempt(self, request: FacetRequest) -> _Attempt:
        by_id = request.by_id and not request.prefix and request.size <= _MOST_NAMED // 2
        if by_id and self._total > _FEW_RECORDS:
            return _Attempt(request, True, _ID_DEPTH)
        return _Attempt(request, False, max(_ID_DEPTH if by_id else _TEXT_DEPTH, 3 * request.size))

    def _aggregation(self, attempt: _Attempt) -> dict[str, Any]:
        request, by_id, depth = attempt
        terms = {
            "field": ids_fields()[request.field] if by_id else request.field,
            "segment_size": depth,
            "size": _MOST_NAMED + 1 if by_id else depth * max(1, self._searcher.num_segments),
            "show_term_doc_count_error": True,
        }
        if request.prefix:
            terms["include"] = literal(request.prefix) + "(?s:.*)"
        return {"terms": terms}

    def _proven(self, attempt: _Attempt, answer: dict[str, Any]) -> list[Count] | _Attempt:
        """The top values or, if one that was left out could be among them, what to try next."""
        request, by_id, depth = attempt
        seen = [(bucket["key"], bucket["doc_count"]) for bucket in answer["buckets"]]
        # No value was left out of the segments' lists more often than this.
        error = answer["doc_count_error_upper_bound"]
        least = seen[request.size - 1][1] if 0 < request.size <= len(seen) else 0
        if error and request.size and least <= error:
            return attempt._replace(depth=10 * depth)
        rivals = {value: count for value, count in seen if count + error >= least}
        if by_id and len(rivals) > _MOST_NAMED:
            return attempt._replace(depth=10 * depth) if error else attempt._replace(by_id=False)
        if by_id:
            rivals = {self._key_of(request.field, id_): count for id_, count in rivals.items()}
        if error and self._searcher.num_segments > 1:
            rivals = self._recount(request.field, rivals)
        is_every_value = not (error or by_id or request.prefix)
        return self._with_included(request, rivals, dict(seen) if is_every_value else None)

    def _with_included(
        self, request: FacetRequest, rivals: dict[str, int], every: dict[str, int] | None
    ) -> list[Count]:
        """The top values and the chosen ones. `every` has all the counts, where they are known."""
        top = dict(_ranked(rivals)[: request.size])
        wanted = [value for value in request.including if value not in top]
        if every is None:
            top |= self._recount(request.field, wanted)
        else:
            top |= {value: every.get(value, 0) for value in wanted}
        return [each for each in _ranked(top) if each.documents]

    def _key_of(self, field: str, id_: int) -> str:
        prefix = id_prefix(field.removeprefix(facet_field("")), id_)
        form = self._dictionary.forms(prefix)[0]
        return heading_key(form.removeprefix(prefix))

    def _recount(self, field: str, values: Iterable[str]) -> dict[str, int]:
        values = list(values)
        # A filter is a query in Tantivy's own syntax, so a value with quotes gets a search.
        is_safe = all(value and value.isprintable() and not {*value} & {*'"\\'} for value in values)
        if values and is_safe:
            filters = {str(n): {"filter": f'{field}:"{value}"'} for n, value in enumerate(values)}
            answer = self._searcher.aggregate(self._query, filters)
            return {value: answer[str(n)]["doc_count"] for n, value in enumerate(values)}
        return {
            value: count(
                self._searcher,
                conjunction([translate(term(field, value), self._fields), self._query]),
            )
            for value in values
        }


def _ranked(counts: dict[str, int]) -> list[Count]:
    ranked = sorted([(-documents, value) for value, documents in counts.items()])
    return [Count(value, -documents) for documents, value in ranked]
