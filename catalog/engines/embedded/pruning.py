"""Takes out of a query what the index cannot match.

Most of a query's other spellings and ranking tiers name tokens that no record has. Without them,
unions become single terms, which Tantivy skips through much faster, and most tiers need no search.
"""

import tantivy

from catalog.engines.embedded.dictionary import Dictionary
from catalog.engines.tree import NOTHING, AllOf, AnyOf, Phrase, Query, Terms

_MOST_CHECKED = 200


class Pruner:
    def __init__(self, searcher: tantivy.Searcher, dictionary: Dictionary | None = None) -> None:
        self._dictionary = dictionary or Dictionary(searcher)
        self._found: set[tuple[str, str]] = set()

    @property
    def tokens_found(self) -> int:
        return len(self._found)

    def has(self, field: str, token: str) -> bool:
        if not self._dictionary.frequency(field, token):
            return False
        self._found.add((field, token))
        return True

    def prune(self, query: Query) -> Query:
        match query:
            case Terms(field, values) if len(values) <= _MOST_CHECKED:
                present = tuple([value for value in values if self.has(field, value)])
                if not present:
                    return NOTHING
                return query if len(present) == len(values) else Terms(field, present)
            case Phrase(field, words):
                return query if all(self.has(field, word) for word in words) else NOTHING
            case AllOf(children, without):
                return self._all_of(children, without)
            case AnyOf(children, at_least):
                possible = self._possible(children)
                if len(possible) < at_least:
                    return NOTHING
                return possible[0] if len(possible) == at_least == 1 else AnyOf(possible, at_least)
        return query

    def _all_of(self, children: tuple[Query, ...], without: tuple[Query, ...]) -> Query:
        required = []
        for child in map(self.prune, children):
            if child is NOTHING:
                return NOTHING
            if not self._is_every_document(child):
                required.append(child)
        excluded = self._possible(without) if without else ()
        is_one = len(required) == 1 and not excluded
        return required[0] if is_one else AllOf(tuple(required), excluded)

    def _is_every_document(self, query: Query) -> bool:
        return isinstance(query, Terms) and self._dictionary.is_in_every_document(
            query.field, query.values[0]
        )

    def _possible(self, queries: tuple[Query, ...]) -> tuple[Query, ...]:
        return tuple([query for query in map(self.prune, queries) if query is not NOTHING])
