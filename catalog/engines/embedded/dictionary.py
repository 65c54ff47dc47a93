"""Looks tokens up in one committed state of the index.

A lookup reads every segment, and a search makes over a hundred, many of them twice.
"""

from functools import cached_property

import tantivy

from catalog.engines.embedded.translate import is_undefined_field
from catalog.engines.schema import FORMS
from catalog.text.tokens import Memo

_REMEMBERED = 20_000


class Dictionary:
    def __init__(self, searcher: tantivy.Searcher) -> None:
        self._searcher = searcher
        # They do not refer to `self`, so that a replaced index's files are let go at once.
        self._frequencies: Memo[tuple[str, str], int] = Memo(
            lambda key: _frequency(searcher, *key), _REMEMBERED
        )
        self._forms: Memo[str, list[tuple[str, int]]] = Memo(
            lambda prefix: searcher.terms_with_prefix(FORMS, prefix), _REMEMBERED
        )

    def frequency(self, field: str, token: str) -> int:
        """How many documents have the token, deleted ones included."""
        return self._frequencies[field, token]

    def forms(self, prefix: str) -> list[tuple[str, int]]:
        """The values of `forms` that start so, each with its frequency."""
        return self._forms[prefix]

    @cached_property
    def is_exact(self) -> bool:
        """Whether no frequency includes a deleted document. Every document has one kind."""
        kinds = self._searcher.terms_with_prefix("kind", "")
        return sum(documents for _, documents in kinds) == self._searcher.num_docs > 0

    def is_in_every_document(self, field: str, token: str) -> bool:
        return self.is_exact and self.frequency(field, token) == self._searcher.num_docs


def _frequency(searcher: tantivy.Searcher, field: str, token: str) -> int:
    try:
        return searcher.doc_freq(field, token)
    except ValueError as error:
        if not is_undefined_field(error):
            raise
        return 0
