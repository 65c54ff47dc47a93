"""Which records a parsed query matches. Their order is `ordering`'s business."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from itertools import groupby, pairwise

from catalog.engines.schema import KEYWORDS, loose
from catalog.engines.tree import (
    NOTHING,
    AllOf,
    Phrase,
    Prefix,
    Query,
    Range,
    Terms,
    all_of,
    any_of,
    term,
)
from catalog.marc.dates import OPEN
from catalog.marc.identifiers import control_number_key, isbn_key, issn_key
from catalog.search import evidence
from catalog.search.evidence import FILED, PROPER, WHOLE
from catalog.search.other_forms import (
    LawNumber,
    Tokens,
    apart_forms,
    law_number,
    numeral_forms,
    pair_forms,
)
from catalog.search.syntax import Group, Node, Not, Number, Quoted, Word, Years, is_plain, leaves
from catalog.text.folding import is_unspaced
from catalog.text.keys import compact, title_key
from catalog.text.minor_words import MINOR_WORDS
from catalog.text.ordinals import ordinal_forms
from catalog.text.spellings import AMPERSAND_WORDS, apart, joined, without_article
from catalog.text.stems import remembered_stems
from catalog.text.tokens import chunk_words, chunks, words

_NUMBER_LABEL = re.compile(
    r"^\s*(?:https?://(?:dx\.)?doi\.org/|(?:doi|lccn)\b:?)\s*", re.IGNORECASE
)
_INITIAL = re.compile(r"(?:[^\W\d_]\.)+[,;]?")
# Shorter digits alone are a year or part of a title far more often than a record's number.
_LEAST_DIGITS = 5
_MAX_PHRASES = 16
_MAX_PAIR_FORMS = 60  # In one query, so that it stays within the clauses that OpenSearch allows.
# Notes and descriptions are full of numerals that count only pages: "xix, 230 p."
_NUMERAL_FIELDS = ("title", "subject")
_LETTER_NUMERALS = (("i",), ("v",), ("x",), ("l",))
_JUNIOR = ("jr", "junior")  # A heading may put it after the forename, away from its neighbour.


def matching(node: Node, text: str, optional: frozenset[Word] = frozenset()) -> Query:
    """`text` is the whole query, which may also be a number or a title spaced another way.

    The `optional` words need not match.
    """
    query = node_query(node, optional)
    asked = [leaf for leaf in leaves(node) if isinstance(leaf, Word)]
    if not asked or not is_plain(node) or asked[0].field not in (None, "title"):
        return query
    key = title_key([word for each in asked for word in words(each.text)])
    titles = Terms("title_keys", tuple(mark + key for mark in (WHOLE, FILED, PROPER)))
    return any_of([query, titles, NOTHING if asked[0].field else any_number(text)])


def node_query(node: Node, optional: frozenset[Word] = frozenset()) -> Query:
    match node:
        case Word():
            return word_query(node)
        case Quoted(text, field):
            tokens = words(text)
            name = _inverted_name(tokens) if field in (None, "author") else NOTHING
            return any_of([phrase_query(field or KEYWORDS, tokens), name])
        case Number(text, field):
            return number_query(text, field)
        case Years(first, last):
            return year_query(first, last)
        case Not(child):
            return AllOf(without=(node_query(child),))
        case Group("or", children):
            return any_of(node_query(each, optional) for each in children)
        case Group(_, children):
            of_words = word_queries([each for each in children if isinstance(each, Word)])
            required = [
                of_words[each] if isinstance(each, Word) else node_query(each, optional)
                for each in children
                if not isinstance(each, Not) and each not in optional
            ]
            without = [node_query(each.child) for each in children if isinstance(each, Not)]
            return AllOf(tuple(required), tuple(without)) if without else all_of(required)


def _inverted_name(tokens: list[str]) -> Query:
    """People quote "Machado de Assis", and the heading is "Assis, Machado de"."""
    if not 2 <= len(tokens) <= 6:
        return NOTHING
    turns = [Phrase("author", (*tokens[at:], *tokens[:at])) for at in range(1, len(tokens))]
    return all_of([any_of(turns), term("creator", evidence.PERSON + tokens[-1])])


def word_queries(found: Sequence[Word]) -> dict[Word, Query]:
    """Each word's query. Another form of two neighbours stands for both: S. Paulo, São Paulo."""
    forms = {word: [word_query(word)] for word in found}
    room = _MAX_PAIR_FORMS
    for first, second in pairwise(found):
        pair = words(f"{first.text} {second.text}")
        if len(pair) == 2 and first.field == second.field and not second.is_truncated:
            others = pair_forms(*pair)[:room]
            room -= len(others)
            for other in others:
                query = _form_query(first.field or KEYWORDS, other)
                forms[first].append(query)
                forms[second].append(query)
    return {word: any_of(queries) for word, queries in forms.items()}


def _form_query(field: str, tokens: Tokens) -> Query:
    return Phrase(field, tokens) if len(tokens) > 1 else token_query(field, tokens[0])


def _law_query(field: str, law: LawNumber) -> Query:
    number = token_query(field, law.figures)
    return all_of([number, Terms(field, law.years)]) if law.needs_year else number


@lru_cache(maxsize=256)  # Related records are found by the same words.
def word_query(word: Word, *, stemmed: bool = True) -> Query:
    field = word.field or KEYWORDS
    if law := law_number(word.text):
        return _law_query(field, law)
    cut = [chunk.decode() for chunk in chunks(word.text)]
    if word.is_truncated:
        *whole, start = words(word.text)
        starting = any_of([Prefix(field, start), Prefix(loose(field), start)])
        return all_of([*(token_query(field, each) for each in whole), starting])
    query = all_of(_chunk_query(field, chunk, stemmed) for chunk in cut)
    if field in (KEYWORDS, "author") and word.text.isupper() and _INITIAL.fullmatch(word.text):
        # In "ASSIS, J. M.", each letter stands for a name.
        initials = all_of(term("creator", evidence.INITIAL + each) for each in words(word.text))
        return any_of([query, initials])
    if field == KEYWORDS and (isbn := isbn_key(word.text)):
        return any_of([query, term("isbn", isbn)])
    return query


def _chunk_query(field: str, chunk: str, stemmed: bool) -> Query:
    tokens = chunk_words(chunk)
    required: list[Query] = []
    for unspaced, group in groupby(tokens, lambda token: is_unspaced(token[0])):
        run = list(group)
        if unspaced:  # Nothing marks where a Chinese word ends, so its characters must be together.
            required.append(phrase_query(field, run))
        else:
            required += [token_query(field, token, stemmed) for token in run]
    forms = [all_of(required)]
    if one_word := joined(tokens):
        forms.append(token_query(field, one_word, stemmed))
    if pieces := apart(chunk):
        forms.append(phrase_query(field, pieces))
    if len(tokens) == 2:
        forms += [Phrase(field, other) for other in pair_forms(*tokens) if len(other) > 1]
    return any_of(forms)


@lru_cache(maxsize=2_000)  # A search asks for each of its words several times.
def token_query(field: str, token: str, stemmed: bool = True) -> Query:
    own = _equivalents(token)
    if token in MINOR_WORDS and len(token) > 1:  # A lone letter may be a piece of O'Brien.
        return Terms(field, own)
    others = (token, *(remembered_stems(token) if stemmed else ()))
    if not token.isascii() and (bare := without_article(token)) != token:
        own, others = (*own, bare), (*others, bare)
    forms: list[Query] = [Terms(field, own), Terms(loose(field), others)]
    if stemmed:
        forms += [Phrase(field, pieces) for pieces in apart_forms(token)]
        forms += _numeral_queries(field, token)
        if token in _JUNIOR and field in (KEYWORDS, "author"):
            forms.append(Terms("author", _JUNIOR))
    return any_of(forms)


def _numeral_queries(field: str, token: str) -> list[Query]:
    """A numeral of one letter is more often a letter, and needs a neighbour: see `pair_forms`."""
    numerals = numeral_forms(token)
    if not numerals or (token.isalpha() and len(token) == 1) or numerals in _LETTER_NUMERALS:
        return []
    return [Terms(each, numerals) for each in _NUMERAL_FIELDS if field in (each, KEYWORDS)]


def _equivalents(token: str) -> tuple[str, ...]:
    if token == "&":
        return (token, *AMPERSAND_WORDS)
    return (token, "&") if token in AMPERSAND_WORDS else (token, *ordinal_forms(token))


def phrase_query(field: str, tokens: Sequence[str]) -> Query:
    if len(tokens) < 2:
        return token_query(field, tokens[0], stemmed=False) if tokens else NOTHING
    phrases = [tuple(tokens)]
    for token in dict.fromkeys(tokens):
        for other in _equivalents(token)[1:]:
            phrases.append(tuple(other if each == token else each for each in tokens))
    phrases = phrases[:_MAX_PHRASES]
    return any_of(Phrase(field, phrase) for phrase in phrases)


def number_query(text: str, field: str, mark: str = "") -> Query:
    token = compact(_NUMBER_LABEL.sub("", text))
    if field == "isbn":
        token = isbn_key(text) or isbn_key(token) or token
    elif field == "issn":
        token = compact(issn_key(text)) or token
    if not token:
        return NOTHING
    # A class number finds all that is shelved under it.
    if field == "call_number" or text.endswith("*"):
        return Prefix(field, token)
    if field == "identifier":
        return Terms(field, (token, compact(control_number_key(text))))
    return term(field, mark + token)


def any_number(text: str, mark: str = "") -> Query:
    """The whole query as a standard number or shelf mark. With a mark, only ISBN and ISSN."""
    token = compact(_NUMBER_LABEL.sub("", text))
    digits = sum(char.isdigit() for char in token)
    if not digits or len(token) < _LEAST_DIGITS or len(text.split()) > 8:
        return NOTHING
    found = []
    if len(token) <= digits + len("isbnx"):
        found += [number_query(text, field, mark) for field in ("isbn", "issn")]
    if not mark:
        # The start of a long shelf mark is enough: QA 76.73 P98.
        is_start = len(token) > 7 and 0 < len(token) - digits < 6
        found += [(Prefix if is_start else term)("call_number", token), term("barcode", token)]
        found.append(number_query(text, "identifier"))
    return any_of(found)


def year_query(first: int | None, last: int | None) -> Query:
    """Records whose dates overlap these years. An open end stops at the present."""
    ends_by = OPEN - 1 if first is not None and first > date.today().year else None
    bounds = [Range("year_start", high=last)] if last is not None or first is None else []
    return all_of(bounds + ([Range("year_end", first, ends_by)] if first is not None else []))
