"""Hits by tier, then by score, then by sort value."""

from typing import Any

import tantivy
from tantivy import Occur

from catalog.engines.embedded.matches import Matches
from catalog.engines.embedded.translate import conjunction, translate, weighted
from catalog.engines.protocol import Ranked, Request
from catalog.engines.tree import EVERYTHING, NOTHING, Query

# Tantivy adds a score's parts in varying order, so equal records can differ in the last digits.
_DECIMALS = 4
_EXTRA_HITS = 8
# A word costs as a phrase does when so many documents have it, and far fewer match the query.
_COMMON_WORD, _TIMES_THE_MATCHES = 5_000, 4

_Scored = tuple[float, int, tantivy.DocAddress]  # The score is negated, so that it sorts first.


def ranked_hits(searcher: tantivy.Searcher, request: Request, matches: Matches) -> list[Ranked]:
    wanted = min(request.offset + request.limit, matches.total)
    if wanted <= request.offset:
        return []
    pruner, scorer = matches.pruner, _Scorer(searcher, request, matches, wanted)
    found: dict[int, tuple[int, float, tantivy.DocAddress]] = {}
    for number in range(len(request.tiers) + 1):
        tier = pruner.prune(request.tiers[number]) if number < len(request.tiers) else EVERYTHING
        if tier is NOTHING:
            continue
        # Earlier tiers were read to their end, so dropping repeats is enough to exclude them.
        for negated, value, address in scorer.best_in(tier):
            found.setdefault(value, (number, -negated, address))
        if len(found) >= wanted:
            break
    page = list(found.items())[request.offset : wanted]
    addresses = [address for _, (_, _, address) in page]
    columns = [_column(searcher, name, addresses) for name in request.numbers]
    rows = zip(*columns, strict=True) if columns else [()] * len(page)
    return [
        Ranked(tier, score, value if isinstance(value, int) else 0, numbers, address)
        for (value, (tier, score, address)), numbers in zip(page, rows, strict=True)
    ]


class _Scorer:
    """Gives the best `wanted` hits of each tier."""

    def __init__(
        self, searcher: tantivy.Searcher, request: Request, matches: Matches, wanted: int
    ) -> None:
        self._searcher = searcher
        self._matches = matches
        self._sort = request.sort
        self._wanted = wanted
        self._all: list[_Scored] | None = None
        is_scored = matches.total > 1 or request.scores_a_lone_hit
        self._cheap, self._costly = _scoring_clauses(request, matches) if is_scored else ([], [])

    def best_in(self, tier: Query) -> list[_Scored]:
        matches = self._matches
        if tier is EVERYTHING:
            return self._best_of_all()
        among = conjunction([translate(tier, matches.fields), matches.query])
        if not (self._cheap or self._costly) or matches.total > self._wanted:
            return self._best_among(among)
        # Setting up the score costs more than applying it. So a short list is scored only once.
        members = {value for _, value, _ in self._by_sort_value(among)}
        return [each for each in self._best_of_all() if each[1] in members] if members else []

    def _best_of_all(self) -> list[_Scored]:
        # Not a cached_property, whose one lock in Python 3.11 would make all searches take turns.
        if self._all is None:
            self._all = self._best_among(self._matches.query)
        return self._all

    def _best_among(self, among: tantivy.Query) -> list[_Scored]:
        """Tantivy breaks ties by address, so hits are read until the last wanted has no tie."""
        if not (self._cheap or self._costly):
            return self._by_sort_value(among)
        query, wanted = _scored(among, self._cheap, self._costly), self._wanted
        limit = wanted + _EXTRA_HITS
        while True:
            hits: list[Any] = self._searcher.search(query, limit, count=False).hits
            if len(hits) < limit or _rounded(hits[-1][0]) < _rounded(hits[wanted - 1][0]):
                break
            if not hits[0][0]:  # Nothing scores, so the sort value alone gives the order.
                return self._by_sort_value(among)
            limit *= 8
        values: list[Any] = self._searcher.fast_field_values(self._sort, [at for _, at in hits])
        scored = [(-_rounded(s), value, at) for (s, at), value in zip(hits, values, strict=True)]
        return sorted(scored)[:wanted]

    def _by_sort_value(self, among: tantivy.Query) -> list[_Scored]:
        found = self._searcher.search(among, self._wanted, False, self._sort, 0, tantivy.Order.Asc)
        return [(0.0, value, address) for value, address in found.hits]


def _scoring_clauses(
    request: Request, matches: Matches
) -> tuple[list[tantivy.Query], list[tantivy.Query]]:
    """The cheap and the costly clauses that can score, because the index has their tokens."""
    cheap: list[tantivy.Query] = []
    costly: list[tantivy.Query] = []
    most = max(_COMMON_WORD, _TIMES_THE_MATCHES * matches.total)
    for each in request.scoring:
        if least := min(matches.dictionary.frequency(each.field, word) for word in each.words):
            is_costly = len(each.words) > 1 or least > most
            (costly if is_costly else cheap).append(weighted(each, matches.fields))
    return cheap, costly


def _scored(
    among: tantivy.Query, cheap: list[tantivy.Query], costly: list[tantivy.Query]
) -> tantivy.Query:
    """Each costly clause wraps the query before it, and so is sought only in documents that match.

    Side by side, as the cheap ones are, they would be sought in 4,096 documents at a time.
    """
    required = (Occur.Must, tantivy.Query.const_score_query(among, 0.0))
    query = tantivy.Query.boolean_query([required, *((Occur.Should, each) for each in cheap)])
    for clause in costly:
        query = tantivy.Query.boolean_query([(Occur.Must, query), (Occur.Should, clause)])
    return query


def _column(searcher: tantivy.Searcher, field: str, at: list[tantivy.DocAddress]) -> list[Any]:
    try:
        return searcher.fast_field_values(field, at)
    except ValueError:  # An earlier release built the index.
        return [None] * len(at)


def _rounded(score: float) -> float:
    return round(score, _DECIMALS)
