"""Records that have only some of a query's words."""

from typing import NamedTuple

import mappings
from catalog.catalogue import RECORDS, View
from catalog.engines.protocol import Request
from catalog.engines.schema import TOPIC
from catalog.engines.tree import (
    EVERYTHING,
    NOTHING,
    AnyOf,
    Query,
    Weighted,
    all_of,
    any_of,
    term,
)
from catalog.entry import Entry
from catalog.search.asked import Asked, both, keyed
from catalog.search.evidence import FILED, PROPER, VARIANT, WHOLE
from catalog.search.feedback import feedback_records, feedback_words
from catalog.search.main_words import is_number
from catalog.search.matching import word_queries
from catalog.search.ranking import Tiers
from catalog.search.scoring import TOPIC_FIELDS, Parts, score_parts
from catalog.search.syntax import Node, Word, is_plain
from catalog.text.minor_words import is_stop_word
from catalog.text.roots import root
from catalog.text.tokens import fold, words

_MAX_WORDS = 40
_MOST_REQUIRED = 4
_SHORTEST_ROOT = 5  # Shorter roots join unrelated words: parto and parte.


class Closest(NamedTuple):
    query: Query
    dropped: list[Word]  # The main words that the best of the records lacks.
    is_partial: bool  # If not, every record has all the other words.
    feedback: tuple[Weighted, ...] = ()
    is_cited: bool = False  # The query is a reference, and these records have its title.


class PartialMatches:
    """Only a plain query of two or more main words has any. Whoever types AND or OR means it.

    With `roughly`, how common each word is gets estimated. That is enough for related records.
    """

    def __init__(self, view: View, asked: Asked, *, roughly: bool = False) -> None:
        self._view = view
        self._asked = asked
        found = [each for each in asked.passages if isinstance(each, Word)]
        queries = word_queries(found) if is_plain(asked.node) else {}
        main = {word: query for word, query in queries.items() if word not in asked.optional}
        self._main = dict(list(main.items())[:_MAX_WORDS]) if len(main) > 1 else {}
        sizes = view.snapshot.estimate if roughly else view.count
        self._total, *counts = sizes([EVERYTHING, *self._main.values()]) if self._main else [0]
        self._counts = dict(zip(self._main, counts, strict=True))
        self._known = [word for word in self._main if self._counts[word]]
        # A number, a letter or a minor word may add to the score, but is no reason to be found.
        self._topical = [word for word in self._known if _says_something(word)]

    def word_share(self) -> float:
        """How much of the query its words can stand for, given that no record has them all.

        That is the share of them that some record has. Of two, a record can only have one.
        """
        if len(self._main) == 2:
            return min(len(self._known), 1) / 2
        return len(self._known) / len(self._main) if self._main else 0.0

    def any_word(self) -> Query:
        """One word is enough, unless it is in so many records that it says little."""
        most = _most_for_rare(self._total)
        rare = [self._main[word] for word in self._topical if self._counts[word] <= most]
        common = [self._main[word] for word in self._topical if self._counts[word] > most]
        rare, common = list(dict.fromkeys(rare)), list(dict.fromkeys(common))
        if not rare:
            return any_of(common)
        return any_of([*rare, AnyOf(tuple(common), 2) if len(common) > 1 else NOTHING])

    def rarest_words(self) -> Query:
        """The same, but without the commoner words once the rarer ones give enough records."""
        most = _most_for_rare(self._total)
        sizes = {self._main[word]: self._counts[word] for word in self._topical}
        rare = {query: size for query, size in sizes.items() if size <= most}
        kept = _rarest(rare)
        is_enough = sum(rare.values()) >= mappings.table("scoring")["partial"]["related_pool"]
        return any_of(kept) if is_enough else self.any_word()

    def relatives(self) -> Query:
        """Records about a word of the same family as a rare one: "educacional" for "educação"."""
        asked = self._asked
        if not is_plain(asked.node) or any(
            each.field not in TOPIC_FIELDS for each in asked.passages
        ):
            return NOTHING
        main = [each.text for each in asked.passages if each not in asked.optional][:_MAX_WORDS]
        roots = [root(word) for word in words(" ".join(main)) if word.isalpha()]
        long = [term(TOPIC, each) for each in dict.fromkeys(roots) if len(each) >= _SHORTEST_ROOT]
        total, *counts = self._view.snapshot.estimate([EVERYTHING, *long]) if long else [0]
        sizes = zip(long, counts, strict=True)
        return any_of(_rarest({each: n for each, n in sizes if 0 < n <= _most_for_rare(total)}))

    def closest(self) -> Closest | None:
        """What to give as the results when no record has every word."""
        if not self._topical:
            return None
        asked = self._asked
        titles = keyed(asked.clause_keys, WHOLE, FILED, PROPER, VARIANT)
        cited = both(titles, cited_too(asked))
        known = all_of(self._main[word] for word in self._known)
        cited_count, known_count = self._view.count([cited, known])
        if known_count and not cited_count:
            return Closest(known, [word for word in self._main if not self._counts[word]], False)
        query = cited if cited_count else self._most_words()
        best = self.best(query)
        if not best:  # A load has just removed them.
            return None
        own = term("key", best[0].key)
        held = self._view.count(all_of([own, each]) for each in self._main.values())
        dropped = [word for word, count in zip(self._main, held, strict=True) if not count]
        feedback = () if cited_count else self.feedback(best)
        return Closest(query, dropped, True, feedback, bool(cited_count))

    def best(self, query: Query) -> list[Entry]:
        request = Request(
            all_of([query, RECORDS]),
            tiers=Tiers(self._asked, cited_too(self._asked)),
            scoring=[each for part in score_parts(self._asked).values() for each in part],
            limit=feedback_records(),
        )
        stored = self._view.snapshot.read(self._view.snapshot.rank(request).hits)
        return [Entry.decode(each) for each in stored if each]

    def feedback(self, best: list[Entry], parts: Parts | None = None) -> tuple[Weighted, ...]:
        """`parts` are those of the query's score, if the caller has them already."""
        return tuple(feedback_words(self._view, best, parts or score_parts(self._asked)))

    def _most_words(self) -> Query:
        """Require as many words as still leave the score enough records to choose from."""
        topical = tuple(dict.fromkeys(self._main[word] for word in self._topical))
        sizes = range(min(len(topical) - 1, _MOST_REQUIRED), 1, -1)
        for query in (AnyOf(topical, size) for size in sizes):
            if self._view.count([query])[0] >= mappings.table("scoring")["partial"]["pool"]:
                return query
        return self.any_word()


def _rarest(sizes: dict[Query, int]) -> list[Query]:
    """The fewest of the rarest words that give the score enough records to choose from."""
    room, kept = mappings.table("scoring")["partial"]["related_pool"], []
    for query in sorted(sizes, key=sizes.__getitem__):
        if room > 0:
            kept.append(query)
            room -= sizes[query]
    return kept


def _most_for_rare(total: int) -> float:
    rules = mappings.table("scoring")["partial"]
    return float(max(rules["common_share"] * total, rules["pool"]))


def _says_something(word: Word) -> bool:
    folded = fold(word.text)
    is_letter = len(folded) == 1 and folded.isascii()
    is_minor = is_stop_word(word.text) and not word.text.isupper()
    return not (is_number(word) or is_letter or is_minor)


def cited_too(asked: Asked) -> Query:
    """Part of a long query can be a title by chance. A reference has the author or year too."""
    return any_of([asked.cited_author(), asked.cited_year()])


def dropped_words(view: View, text: str, node: Node) -> list[Word]:
    """The words to leave out so that the record nearest to the query is found, if any is near."""
    closest = PartialMatches(view, Asked(node, text)).closest()
    return closest.dropped if closest else []
