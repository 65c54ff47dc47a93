"""Searches on one committed state of a Tantivy index."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import tantivy

from catalog.engines import breakdowns
from catalog.engines.embedded.dictionary import Dictionary, count
from catalog.engines.embedded.matches import Matches
from catalog.engines.embedded.pruning import Pruner
from catalog.engines.embedded.ranking import ranked_hits
from catalog.engines.embedded.translate import conjunction, translate
from catalog.engines.protocol import (
    Breakdown,
    Count,
    Hit,
    Position,
    Ranked,
    Ranking,
    Request,
    Result,
)
from catalog.engines.schema import FORMS, KEY, STORED
from catalog.engines.tree import NOTHING, AllOf, AnyOf, Phrase, Query, Range, Terms, term
from catalog.errors import EngineError


@contextmanager
def reporting(error_type: type[EngineError], problem: str) -> Iterator[None]:
    """Tantivy reports its faults as ValueError. Damaged files also give panics and missing keys."""
    try:
        yield
    except BaseException as error:
        if (
            isinstance(error, ValueError | OSError | KeyError)
            or type(error).__name__ == "PanicException"
        ):
            raise error_type(problem.format(error)) from error
        raise


_FAILED = "The index could not answer ({}). `fichario status` checks it for damage."


class TantivySnapshot:
    def __init__(self, index: tantivy.Index, meta: Mapping[str, Any]) -> None:
        self._index = index
        self._searcher = index.searcher()
        self._fields = index.schema
        self._dictionary = Dictionary(self._searcher, self._fields)
        self.meta = meta

    def _translate(self, query: Query) -> tantivy.Query:
        return translate(query, self._fields)

    @reporting(EngineError, _FAILED)
    def search(self, request: Request) -> Result:
        matches = Matches(self._searcher, self._fields, self._dictionary, request)
        if request.limit and not (request.tiers or request.after or request.facets):
            return self._in_one_pass(request, matches.query)
        matches.count()
        facets = matches.start_facets()
        hits = self._hits(request, matches.query, matches.total, matches.pruner)
        return Result(matches.total, hits, facets())

    @reporting(EngineError, _FAILED)
    def rank(self, request: Request) -> Ranking:
        matches = Matches(self._searcher, self._fields, self._dictionary, request)
        matches.count()
        facets = matches.start_facets()
        return Ranking(matches.total, ranked_hits(self._searcher, request, matches), facets())

    @reporting(EngineError, _FAILED)
    def read(self, hits: Sequence[Ranked]) -> list[bytes]:
        return [self._stored(hit.address) for hit in hits]

    def _in_one_pass(self, request: Request, matching: tantivy.Query) -> Result:
        found: Any = self._searcher.search(
            matching, request.limit, True, request.sort, request.offset, tantivy.Order.Asc
        )
        hits = [Hit(Position(0, value), self._stored(at)) for value, at in found.hits]
        return Result(found.count, hits, {})

    def _hits(
        self, request: Request, matching: tantivy.Query, total: int, pruner: Pruner
    ) -> list[Hit]:
        """Fill the page tier by tier. Most pages never need the lower, broader tiers."""
        wanted = min(request.offset + request.limit, total)
        if not request.limit or wanted <= request.offset:
            return []
        after = request.after
        first = min(after.tier, len(request.tiers)) if after else 0
        passed = [self._translate(tier) for tier in request.tiers[:first]]
        found: dict[int | str, tuple[int, tantivy.DocAddress]] = {}
        for number in range(first, len(request.tiers) + 1):
            pruned = [pruner.prune(each) for each in request.tiers[number : number + 1]]
            if pruned == [NOTHING]:
                continue
            tier = list(map(self._translate, pruned))
            resumed = [self._past(request.sort, after)] if after and number == first else []
            hits = self._searcher.search(
                conjunction([*tier, matching, *resumed], passed),
                limit=wanted,
                count=False,
                order_by_field=request.sort,
                order=tantivy.Order.Asc,
            ).hits
            # Earlier tiers were read to their end, so dropping repeats is enough to exclude them.
            for value, address in hits:
                found.setdefault(value, (number, address))
            if len(found) >= wanted:
                break
            if resumed:
                passed += tier
        page = list(found.items())[request.offset : wanted]
        return [Hit(Position(tier, value), self._stored(at)) for value, (tier, at) in page]

    def _past(self, sort: str, after: Position) -> tantivy.Query:
        if isinstance(after.sort_value, int):
            last = after.sort_value >= 2**63 - 1
            return self._translate(NOTHING if last else Range(sort, low=after.sort_value + 1))
        # Only the parser makes ranges of text, and it has no way to quote a bound.
        if any(char.isspace() or char in '{}[]()"\\*^`' for char in after.sort_value):
            raise EngineError("A sort key may not hold spaces, brackets or quotes.")
        return self._index.parse_query(f"{sort}:{{{after.sort_value} TO *]")

    def _stored(self, address: tantivy.DocAddress) -> bytes:
        return bytes(self._searcher.doc(address).get_first(STORED) or b"")

    @reporting(EngineError, _FAILED)
    def count(self, queries: Sequence[Query]) -> list[int]:
        return [self._count(self._pruned(each)) for each in queries]

    def _pruned(self, query: Query) -> Query:
        return Pruner(self._searcher, self._dictionary).prune(query)

    def _count(self, pruned: Query) -> int:
        if pruned is NOTHING:
            return 0
        if isinstance(pruned, Terms) and len(pruned.values) == 1 and self._dictionary.is_exact:
            return self._dictionary.frequency(pruned.field, pruned.values[0])
        return count(self._searcher, self._translate(pruned))

    @reporting(EngineError, _FAILED)
    def estimate(self, queries: Sequence[Query]) -> list[int]:
        return list(map(self._estimate, queries))

    def _estimate(self, query: Query) -> int:
        """From the dictionary's counts, which include deleted documents."""
        match query:
            case Terms(field, values):
                return max([self._dictionary.frequency(field, each) for each in values], default=0)
            case AnyOf(children):  # They are forms of one word, and so mostly the same documents.
                return max(map(self._estimate, children), default=0)
            case AllOf(children):
                return min(map(self._estimate, children), default=self._searcher.num_docs)
            case Phrase():
                return self._dictionary.phrase_frequency(query)
        return self.count([query])[0]

    @reporting(EngineError, _FAILED)
    def repeated(self, field: str, query: Query) -> list[int]:
        return breakdowns.read_repeated(self._aggregate(query, breakdowns.repeated_values(field)))

    @reporting(EngineError, _FAILED)
    def breakdown(self, query: Query, values: Mapping[str, Sequence[str]], by: str) -> Breakdown:
        asked = breakdowns.numbers_by_value(values, by)
        return breakdowns.read_breakdown(self._aggregate(query, asked))

    def _aggregate(self, query: Query, aggregations: dict[str, Any]) -> dict[str, Any]:
        return self._searcher.aggregate(self._translate(self._pruned(query)), aggregations)

    @reporting(EngineError, _FAILED)
    def get(self, keys: Sequence[str]) -> dict[str, bytes]:
        return {
            key: self._stored(address)
            for key in keys
            for _, address in self._searcher.search(self._translate(term(KEY, key)), 1, False).hits
        }

    @reporting(EngineError, _FAILED)
    def scan(
        self, field: str, query: Query, after: str | None, limit: int, backwards: bool = False
    ) -> list[Count]:
        if not limit:
            return []
        source = {"terms": {"field": field, "order": "desc" if backwards else "asc"}}
        composite: dict[str, Any] = {"size": limit, "sources": [{"value": source}]}
        if after is not None:
            composite["after"] = {"value": f"str:{after}"}
        answer = self._searcher.aggregate(
            self._translate(query), {"scan": {"composite": composite}}
        )
        return [Count(b["key"]["value"], b["doc_count"]) for b in answer["scan"]["buckets"]]

    @reporting(EngineError, _FAILED)
    def forms(self, prefixes: Sequence[str]) -> dict[str, str]:
        commonest = {}
        for prefix in prefixes:
            forms = self._dictionary.forms(prefix)
            if len(forms) > 1:  # The dictionary's own counts may include deleted documents.
                counts = self.count([term(FORMS, form) for form in forms])
                forms = [min(zip((-n for n in counts), forms, strict=True))[1]]
            if forms:
                commonest[prefix] = forms[0]
        return commonest
