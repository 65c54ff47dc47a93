"""Where a query's words stand in displayed text."""

import re
from collections.abc import Iterator
from functools import lru_cache

from catalog.search.other_forms import numeral_forms
from catalog.search.syntax import Node, Quoted, Word, leaves
from catalog.text.minor_words import MINOR_WORDS
from catalog.text.ordinals import ordinal_forms
from catalog.text.spellings import spellings
from catalog.text.stems import remembered_stems
from catalog.text.tokens import byte_table, chunk_words, words

_UNSPACED = "\u3005-\u9fff\uac00-\ud7a3\u0e00-\u0eff\U00020000-\U000323af"
_LETTER = (
    rf"(?:[^\W_{_UNSPACED}]|[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0dff\ufe20-\ufe2f])"
)
_WORD = re.compile(rf"[{_UNSPACED}]|{_LETTER}+(?:['’]{_LETTER}+)*(?:\+\+|#)?")
# Its first two letters stay as they are when it is folded, and it has no other spelling.
_ONE_LATIN_WORD = re.compile(
    "[A-Za-z]{2}[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff]*"
)
# A text's outline is as long as the text, in lower case and with spaces for punctuation. This
# sign stands for each character that needs a closer look: ', +, # and all that is not ASCII.
_UNSURE = "?"
_OUTLINE = byte_table(b"", dict.fromkeys(b"?'+#", ord(_UNSURE)))

_Match = tuple[int, int, list[str]]  # Start, end, and the query's words that stand there.


def written_words(text: str) -> Iterator[re.Match[str]]:
    """The words of a text as it is written, with their places."""
    return _WORD.finditer(text)


@lru_cache(maxsize=50_000)
def _words_in(piece: str) -> list[tuple[int, int, tuple[str, ...]]]:
    """The start, end and tokens of each word."""
    found = []
    for word in written_words(piece):
        tokens = chunk_words(written := word[0].lower())
        found.append((*word.span(), (*tokens, *spellings(written, tokens))))
    return found


class Highlighter:
    def __init__(self, node: Node, optional: frozenset[Word] = frozenset()) -> None:
        """The `optional` words are not marked."""
        self._wanted: dict[str, str] = {}  # Each form to look for, and the query's word.
        starts = []
        for leaf in leaves(node):
            if isinstance(leaf, Word | Quoted) and leaf not in optional:
                tokens = words(leaf.text)
                if isinstance(leaf, Word) and leaf.is_truncated:
                    starts.append(tokens.pop())
                for token in tokens:
                    forms = (
                        token,
                        *ordinal_forms(token),
                        *(form for form in numeral_forms(token) if len(form) > 1),
                        *(remembered_stems(token) if isinstance(leaf, Word) else ()),
                    )
                    self._wanted |= dict.fromkeys(forms, token)
        self._starts = tuple(starts)
        self._beginnings = tuple({form[:2] for form in (*self._wanted, *starts)})
        self._matches: dict[str, list[_Match]] = {}  # A page repeats its words.
        self.main_words = {*self._wanted.values(), *starts} - MINOR_WORDS

    def spans(self, text: str, found: set[str]) -> list[tuple[int, int]]:
        """Start and end of each match, in code points. The words matched are added to `found`."""
        spans: list[tuple[int, int]] = []
        beginnings, known, end = self._beginnings, self._matches, 0
        if not beginnings:
            return spans
        outline = f" {text} ".encode("ascii", "replace").translate(_OUTLINE).decode()
        for outlined in outline.split():
            # A plain word can only match if it begins as a wanted form does.
            if outlined.startswith(beginnings) or _UNSURE in outlined:
                start = outline.index(f" {outlined} ", end)
                end = start + len(outlined)
                piece = text[start:end]
                if piece not in known:
                    known[piece] = self._matches_in(piece)
                for first, last, matched in known[piece]:
                    found.update(matched)
                    joins = spans and spans[-1][1] == start + first
                    spans.append((spans.pop()[0] if joins else start + first, start + last))
        return spans

    def _matches_in(self, piece: str) -> list[_Match]:
        if piece.isalnum() and piece.isascii():
            matched = self._matched((piece.lower(),))
            return [(0, len(piece), matched)] if matched else []
        if _ONE_LATIN_WORD.fullmatch(piece) and not piece.lower().startswith(self._beginnings):
            return []
        return [
            (start, end, matched)
            for start, end, tokens in _words_in(piece)
            if (matched := self._matched(tokens))
        ]

    def _matched(self, tokens: tuple[str, ...]) -> list[str]:
        """The query's words that a written word stands for."""
        forms: list[str] = []
        for token in tokens:
            if token.startswith(self._beginnings):
                forms += (token, *remembered_stems(token))
        matched = [self._wanted[form] for form in forms if form in self._wanted]
        if self._starts:
            matched += [s for s in self._starts if any(form.startswith(s) for form in forms)]
        return matched
