"""Exact facet counts. Tantivy's own are estimates once an index has several segments."""

from collections.abc import Sequence
from typing import Any

import tantivy

from catalog.engines.embedded.translate import conjunction, literal, translate
from catalog.engines.protocol import Count, FacetRequest
from catalog.search.tree import term

# Reading a value's text costs more than counting it, so few are taken from each segment at first.
# Among few records most values tie, and it is quicker to take them all.
_FIRST_DEPTH, _FEW_RECORDS, _ALL = 36, 200, 2000


def count_facets(
    searcher: tantivy.Searcher, query: tantivy.Query, requests: Sequence[FacetRequest], total: int
) -> dict[str, list[Count]]:
    """`total`, about how many documents match, only guides the work."""
    counted: dict[str, list[Count]] = {}
    first = _ALL if total < _FEW_RECORDS else _FIRST_DEPTH
    depths = {request: max(first, 3 * request.size) for request in requests}
    while depths:
        answers = searcher.aggregate(
            query,
            {each.field: _aggregation(each, depth, searcher) for each, depth in depths.items()},
        )
        for request in list(depths):
            counts = _proven(searcher, query, request, answers[request.field])
            if counts is None:
                depths[request] *= 10
            else:
                counted[request.field] = counts
                del depths[request]
    return counted


def _aggregation(request: FacetRequest, depth: int, searcher: tantivy.Searcher) -> dict[str, Any]:
    terms = {
        "field": request.field,
        "segment_size": depth,
        "size": depth * max(1, searcher.num_segments),
        "show_term_doc_count_error": True,
    }
    if request.prefix:
        terms["include"] = literal(request.prefix) + "(?s:.*)"
    return {"terms": terms}


def _proven(
    searcher: tantivy.Searcher, query: tantivy.Query, request: FacetRequest, answer: dict[str, Any]
) -> list[Count] | None:
    """The top values, or None if one that the segments left out could be among them."""

    def recount(value: str) -> int:
        return count(searcher, conjunction([translate(term(request.field, value)), query]))

    seen = {bucket["key"]: bucket["doc_count"] for bucket in answer["buckets"]}
    # No value was left out of the segments' lists more often than this.
    error = answer["doc_count_error_upper_bound"]
    top = _top(seen, request.size)
    if error and request.size:
        if len(top) < request.size or top[-1].documents <= error:
            return None
        if searcher.num_segments > 1:
            floor = top[-1].documents - error
            seen = {value: recount(value) for value, count in seen.items() if count >= floor}
            top = _top(seen, request.size)
    whole = not error and not request.prefix
    shown = {value for value, _ in top}
    for value in request.including:
        if value not in shown and (documents := seen.get(value, 0) if whole else recount(value)):
            shown.add(value)
            top.append(Count(value, documents))
    return sorted(top, key=lambda each: (-each.documents, each.value))


def _top(counts: dict[str, int], size: int) -> list[Count]:
    ranked = sorted([(-documents, value) for value, documents in counts.items()])
    return [Count(value, -documents) for documents, value in ranked[:size]]


def count(searcher: tantivy.Searcher, query: tantivy.Query) -> int:
    # The stubs leave out `count`.
    total: int = searcher.search(query, limit=1, order_by_field="sort_rank").count  # type: ignore[attr-defined]
    return total
