"""The documents that a request matches: their number, their facets, and a quick query for them."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import tantivy

from catalog.engines.embedded.dictionary import Dictionary
from catalog.engines.embedded.facets import FacetCounter
from catalog.engines.embedded.pruning import Pruner
from catalog.engines.embedded.translate import conjunction, translate
from catalog.engines.protocol import Count, FacetRequest, Request
from catalog.engines.schema import KEY
from catalog.engines.tree import Terms

_FEW_RECORDS, _MANY_RECORDS = 64, 500
_THREADS = ThreadPoolExecutor(64, "facets")  # More than a server has requests under way.

_Facets = dict[str, list[Count]]


class Matches:
    def __init__(
        self,
        searcher: tantivy.Searcher,
        fields: tantivy.Schema,
        dictionary: Dictionary,
        request: Request,
    ) -> None:
        self.fields = fields
        self._searcher = searcher
        self._request = request
        self.dictionary = dictionary
        self.pruner = Pruner(searcher, dictionary)
        self._unfiltered = translate(self.pruner.prune(request.query), fields)
        self._filters = {field: translate(each, fields) for field, each in request.filters.items()}
        self.query = conjunction([self._unfiltered, *self._filters.values()])
        self.total = 0

    def count(self) -> None:
        """Sets `total`, and makes `query` quicker if it can, since facets and tiers run it again.

        A long query that finds few documents is much slower than a list of their keys.
        """
        few = max(min(self.pruner.tokens_found * 2, _FEW_RECORDS), 1)
        found: Any = self._searcher.search(self.query, few, order_by_field="sort_rank")
        self.total = found.count
        if found.count <= len(found.hits):
            keys = [self._searcher.doc(address).get_first(KEY) for _, address in found.hits]
            self.query = translate(Terms(KEY, tuple(map(str, keys))), self.fields)

    def start_facets(self) -> Callable[[], _Facets]:
        """Returns the function that gives the counts. Other work can be done before calling it."""
        groups: dict[str | None, list[FacetRequest]] = {}
        for facet in self._request.facets:
            own_filter = facet.field if facet.field in self._filters else None
            groups.setdefault(own_filter, []).append(facet)
        # The large facets take about as long as all the rest, and Tantivy lets go of the GIL.
        large = [each for each in groups.get(None, ()) if each.by_id and self.total > _MANY_RECORDS]
        aside = _THREADS.submit(self._counted, None, large[-1:]) if large else None
        facets: _Facets = {}
        for own_filter, requests in groups.items():
            facets |= self._counted(own_filter, [r for r in requests if r not in large[-1:]])
        return lambda: facets | aside.result() if aside else facets

    def _counted(self, own_filter: str | None, requests: list[FacetRequest]) -> _Facets:
        if own_filter is None and not self.total:
            return {each.field: [] for each in requests}
        others = [each for field, each in self._filters.items() if field != own_filter]
        among = conjunction([self._unfiltered, *others]) if own_filter else self.query
        counter = FacetCounter(self._searcher, among, self.total, self.fields, self.dictionary)
        return counter.count(requests)
