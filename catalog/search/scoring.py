"""The words by which a query scores records. `mappings/scoring.toml` has each part's weight."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import mappings
from catalog.engines.schema import ACCENTED, KEYWORDS, TOPIC
from catalog.engines.tree import Weighted
from catalog.search.asked import Asked
from catalog.search.main_words import frame_length
from catalog.search.other_forms import apart_forms, law_number, numeral_forms
from catalog.search.syntax import Quoted, Word
from catalog.text.minor_words import STOP_WORDS
from catalog.text.roots import accented_words, root
from catalog.text.spellings import AMPERSAND_WORDS, joined
from catalog.text.stems import other_numbers
from catalog.text.tokens import fold, words

# These keep a pasted paragraph within the clauses that OpenSearch allows.
_MAX_WORDS = 40
_MAX_PAIRS = 16
_SHORT_QUERY = 8  # In main words. Only a short query can be much like a title.
_MAX_GAP = 2  # The stop words that may stand between two words that are together.
# The parts that score each word as it was typed, and their fields.
_AS_TYPED = {"title": "title_words", "subject": "subject", "author": "author", "anywhere": KEYWORDS}
TOPIC_FIELDS = (None, "title", "subject")

Parts = dict[str, list[Weighted]]


class _Token(NamedTuple):
    text: str
    field: str | None
    is_main: bool


def part_weight(name: str) -> float:
    return float(mappings.table("scoring")["parts"][name]["weight"])


def part_label(name: str, lang: mappings.Lang) -> str:
    return str(mappings.table("scoring")["parts"][name][lang])


def score_parts(asked: Asked) -> Parts:
    """A record's score is the sum of these."""
    tokens = _tokens(asked)
    main = Counter(token for token in tokens if token.is_main)
    parts: Parts = {}

    def add(part: str, field: str, tokens: tuple[str, ...], times: float = 1) -> None:
        parts.setdefault(part, []).append(Weighted(field, tokens, times * part_weight(part)))

    for token in list(main)[:_MAX_WORDS]:
        if token.field:
            add("field", "title_words" if token.field == "title" else token.field, (token.text,))
        else:
            for part, field in _AS_TYPED.items():
                add(part, field, (token.text,))
        if token.field in (None, "title") and len(main) <= _SHORT_QUERY:
            for other in dict.fromkeys(other_numbers(token.text)):
                add("title_number", "title_words", (other,))
    parts |= _topic_part(asked, main)
    for field, pair in list(dict.fromkeys(_pairs(tokens)))[:_MAX_PAIRS]:
        add("together", field, pair)
        if field == KEYWORDS and len(main) <= _SHORT_QUERY:
            add("together_in_title", "title", pair)
    typed = " ".join(each.text for each in asked.passages if each not in asked.optional)
    for word in list(dict.fromkeys(accented_words(typed)))[:_MAX_WORDS]:
        # Without its accent Pará is a stop word, which has no root to be scored by.
        add("accents" if root(fold(word)) else "topic", ACCENTED, (word,))
    return parts


def topic_part(asked: Asked) -> Parts:
    """The main part alone, which has about a sixth of the clauses."""
    return _topic_part(asked, Counter(token for token in _tokens(asked) if token.is_main))


def _topic_part(asked: Asked, main: Counter[_Token]) -> Parts:
    weight, roots = part_weight("topic"), _roots(asked, main).most_common(_MAX_WORDS)
    clauses = [Weighted(TOPIC, (each,), times * weight) for each, times in roots]
    return {"topic": clauses} if clauses else {}


def _tokens(asked: Asked) -> list[_Token]:
    """The query's tokens in order, without its frame."""
    found = [each for each in asked.passages if isinstance(each, Word)]
    frame = found[: frame_length(found)]
    return [
        _Token(token, passage.field, _is_main(token, passage, asked))
        for passage in asked.passages
        if passage not in frame
        for token in words(passage.text)
    ]


def _is_main(token: str, passage: Word | Quoted, asked: Asked) -> bool:
    if isinstance(passage, Quoted):
        return token not in STOP_WORDS
    return passage not in asked.optional


def _roots(asked: Asked, main: Counter[_Token]) -> Counter[str]:
    """The root of each main word and of its other forms, and how often the query has it."""
    roots: Counter[str] = Counter()
    others: list[str] = []
    for token, times in main.items():
        if token.field in TOPIC_FIELDS:
            roots[root(token.text)] += times
            others += numeral_forms(token.text)[:1]
            if not token.text.isalpha():
                others += [piece for form in apart_forms(token.text) for piece in form]
    for passage in asked.passages:
        if isinstance(passage, Word) and passage.field in TOPIC_FIELDS:
            law = law_number(passage.text)
            others += [law.figures, *law.years] if law else [joined(words(passage.text))]
    for other in others:
        roots[root(other)] = roots[root(other)] or 1
    del roots[""]
    return roots


def _pairs(tokens: list[_Token]) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each two main words that follow each other, with the stop words between them."""
    places = [at for at, token in enumerate(tokens) if token.is_main]
    for first, last in pairwise(places):
        field = tokens[first].field
        if last - first - 1 <= _MAX_GAP and tokens[last].field == field:
            pair = tuple(token.text for token in tokens[first : last + 1])
            yield field or KEYWORDS, pair
            yield field or KEYWORDS, tuple("&" if w in AMPERSAND_WORDS else w for w in pair)
