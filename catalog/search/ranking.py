"""The tiers, which put a known item first. `mappings/ranking.toml` has their order and reasons."""

from collections.abc import Callable, Collection, Sequence
from typing import overload

import mappings
from catalog.engines.tree import EVERYTHING, NOTHING, Phrase, Query, any_of, term
from catalog.search import evidence
from catalog.search.asked import MAX_RANKED, MAX_SPLIT, both, keyed, name_and_title_words
from catalog.search.asked import Asked as Asked
from catalog.search.asked import named as named
from catalog.search.asked import titled as titled
from catalog.search.evidence import BODY, FILED, MAIN, PERSON, PROPER, VARIANT, WHOLE
from catalog.search.former_tiers import *  # noqa: F403
from catalog.search.matching import any_number, number_query, phrase_query

LAST_TIER = "rest"
ACCENTED_TIER = "accented_word"  # Like the last, it names no item.
_SHORTEST_START = 3  # Fewer words are a topic, and any title may begin with them.


def own_number(asked: Asked) -> Query:
    fielded = [each for each in asked.numbers if each.field in ("isbn", "issn")]
    queries = [number_query(each.text, each.field, evidence.OWN) for each in fielded]
    return any_of(queries or [any_number(asked.text, evidence.OWN)])


def whole_title(asked: Asked) -> Query:
    return asked.title_keys(WHOLE)


def filed_title(asked: Asked) -> Query:
    return asked.title_keys(FILED)


def title_proper(asked: Asked) -> Query:
    return asked.title_keys(PROPER)


def number(asked: Asked) -> Query:
    return any_number(asked.numbers[0].text if asked.numbers else asked.text)


def author_and_title(asked: Asked) -> Query:
    return any_of(
        both(titled([title], WHOLE, FILED, PROPER), named(name, PERSON, BODY))
        for name, title in asked.splits()
    )


def cited_edition(asked: Asked) -> Query:
    return both(cited_title(asked), asked.cited_year())


def cited_title(asked: Asked) -> Query:
    return keyed(asked.clause_keys, WHOLE, FILED, PROPER)


def other_title(asked: Asked) -> Query:
    return asked.title_keys(VARIANT)


def main_author(asked: Asked) -> Query:
    return named(asked.words, MAIN) if 1 < len(asked.words) <= MAX_SPLIT else NOTHING


def main_author_and_title_words(asked: Asked) -> Query:
    return name_and_title_words(asked, MAIN)


def title_start(asked: Asked) -> Query:
    # Nobody types a topic that begins or ends with a word such as "the".
    has_minor_end = not asked.optional.isdisjoint(asked.passages[:1] + asked.passages[-1:])
    if len(asked.words) < _SHORTEST_START and not has_minor_end:
        return NOTHING
    start = Phrase("title", (evidence.TITLE_START, *asked.words[: evidence.START_WORDS]))
    if len(asked.words) <= evidence.START_WORDS:
        return start
    return both(start, phrase_query("title", asked.words[:MAX_RANKED]))


def accented_word(asked: Asked) -> Query:
    in_heading = any_of(term(field, asked.words[0]) for field in ("title", "subject"))
    return both(asked.lone_accented_word(), in_heading)


_BY_NUMBER = (own_number, number)
_TIERS: dict[str, Callable[[Asked], Query]] = {
    tier.__name__: tier
    for tier in (
        *_BY_NUMBER,
        *(whole_title, filed_title, title_proper, other_title, author_and_title),
        *(cited_edition, cited_title, main_author, main_author_and_title_words, title_start),
        accented_word,
    )
}


class Tiers(Sequence[Query]):
    """A query's tiers in order. Each is made when first wanted, since most searches need few.

    Only records that match `among` can be in a tier. The tiers named in `without` are left out.
    """

    def __init__(
        self, asked: Asked, among: Query = EVERYTHING, without: Collection[str] = ()
    ) -> None:
        self._asked = asked
        self._among = among
        names = [name for name in mappings.table("ranking") if name not in (LAST_TIER, *without)]
        if not asked.words:
            names = [name for name in names if asked.numbers and _TIERS[name] in _BY_NUMBER]
        self._names = names
        self._made: dict[str, Query] = {}

    def __len__(self) -> int:
        return len(self._names)

    @overload
    def __getitem__(self, index: int) -> Query: ...
    @overload
    def __getitem__(self, index: slice) -> list[Query]: ...
    def __getitem__(self, index: int | slice) -> Query | list[Query]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        name = self._names[index]
        if self._among is NOTHING:
            return NOTHING
        if name not in self._made:
            self._made[name] = both(_TIERS[name](self._asked), self._among)
        return self._made[name]

    def name(self, number: int) -> str:
        return self._names[number] if number < len(self) else LAST_TIER


def tier_reason(name: str, lang: mappings.Lang) -> str:
    reasons = mappings.table("ranking")
    return str(reasons.get(name, reasons[LAST_TIER])[lang])
