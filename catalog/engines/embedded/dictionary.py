"""Looks tokens up in one committed state of the index.

A lookup reads every segment, and a search makes over a hundred, many of them twice.
"""

from functools import cached_property

import tantivy

from catalog.engines.embedded.translate import is_undefined_field, translate
from catalog.engines.schema import FORMS
from catalog.engines.tree import Phrase
from catalog.text.tokens import Memo

_REMEMBERED = 20_000


class Dictionary:
    def __init__(self, searcher: tantivy.Searcher, fields: tantivy.Schema | None = None) -> None:
        self._searcher = searcher
        # They do not refer to `self`, so that a replaced index's files are let go at once.
        self._frequencies: Memo[tuple[str, str], int] = Memo(
            lambda key: _frequency(searcher, *key), _REMEMBERED
        )
        self._forms: Memo[str, list[str]] = Memo(
            lambda prefix: [form for form, _ in searcher.terms_with_prefix(FORMS, prefix)],
            _REMEMBERED,
        )
        self._phrases: Memo[Phrase, int] = Memo(
            lambda phrase: count(searcher, translate(phrase, fields))
        )

    def frequency(self, field: str, token: str) -> int:
        """How many documents have the token, deleted ones included."""
        return self._frequencies[field, token]

    def phrase_frequency(self, phrase: Phrase) -> int:
        """How many documents have it. Each "Dept. of" in a query asks about "department of"."""
        is_possible = all(self.frequency(phrase.field, word) for word in phrase.words)
        return self._phrases[phrase] if is_possible else 0

    def forms(self, prefix: str) -> list[str]:
        """The values of `forms` that start so."""
        return self._forms[prefix]

    @cached_property
    def _documents(self) -> int:
        """Deleted ones included. Every document has one kind."""
        return sum(documents for _, documents in self._searcher.terms_with_prefix("kind", ""))

    @property
    def is_exact(self) -> bool:
        """Whether no frequency includes a deleted document."""
        return self._documents == self._searcher.num_docs

    def is_in_every_document(self, field: str, token: str) -> bool:
        return field == "kind" and self.frequency(field, token) == self._documents


def count(searcher: tantivy.Searcher, query: tantivy.Query) -> int:
    """By an aggregation, which counts in blocks and is three times as quick as a search."""
    return int(searcher.aggregate(query, {"all": {"filter": "*"}})["all"]["doc_count"])


def _frequency(searcher: tantivy.Searcher, field: str, token: str) -> int:
    try:
        return searcher.doc_freq(field, token)
    except ValueError as error:
        if not is_undefined_field(error):
            raise
        return 0
