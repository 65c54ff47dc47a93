"""What to search for instead when a query finds nothing: other spellings of its words."""

from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from catalog.catalogue import View
from catalog.engines.schema import KEYWORDS
from catalog.engines.tree import Fuzzy, Query, all_of, term
from catalog.entry import Entry
from catalog.marc.titles import main_title
from catalog.search.highlights import written_words
from catalog.search.main_words import optional_words
from catalog.search.matching import matching, node_query, token_query
from catalog.search.partial import dropped_words as dropped_words
from catalog.search.syntax import Group, Node, Word, leaves, parse
from catalog.search.texts import field_texts
from catalog.text.keys import title_key
from catalog.text.minor_words import STOP_WORDS
from catalog.text.tokens import fold, words

_CANDIDATES = 12
_MAX_DOUBTED = 12
_SURELY_COMMON = 2_000
_SHORTEST = 3
# Alone, a word this short is one slip from too many others. So is an acronym one letter longer.
_SHORTEST_ALONE = 4


class _Spelt(NamedTuple):
    """A word of the query that could be misspelt, and its place there."""

    token: str
    start: int
    end: int
    field: str


def _spelt_words(node: Node, optional: frozenset[Word]) -> list[_Spelt]:
    return [
        _Spelt(token, leaf.start + match.start(), leaf.start + match.end(), leaf.field or KEYWORDS)
        for leaf in leaves(node)
        if isinstance(leaf, Word) and not leaf.is_truncated and leaf not in optional
        for match in written_words(leaf.text)
        if _is_correctable(token := fold(match[0]))
    ]


def _is_correctable(token: str) -> bool:
    """Whether a word may be corrected, or be a correction. No number or minor word is."""
    return _SHORTEST <= len(token) <= 40 and token.isalpha() and token not in STOP_WORDS


def _is_too_short_alone(typed: str) -> bool:
    return len(typed) < _SHORTEST_ALONE or (len(typed) == _SHORTEST_ALONE and typed.isupper())


def respelt(
    view: View, text: str, field: str | None, node: Node, rarer_than: int = 1
) -> str | None:
    """The query with its words corrected to those of a record that nearly matches, or None.

    The words doubted first are those in fewer than `rarer_than` records. If there are none and
    nothing was found, a slip may have made another real word. Then all are doubted, but only a
    correction that gives a title is taken.
    """
    spelt = _spelt_words(node, optional_words(node))
    if (
        len(spelt) == 1
        and len(words(text)) < 3
        and _is_too_short_alone(text[spelt[0].start : spelt[0].end])
    ):
        return None
    rare = _rare(view, spelt, rarer_than)
    attempts = [(rare, 1)] if rare else []
    if rarer_than == 1 and any(len(each.token) > 5 for each in rare):
        attempts.append((rare, 2))
    if rarer_than == 1 and not rare and len(spelt) > 1:
        counts = view.count(token_query(each.field, each.token) for each in spelt)
        by_rarity = [each for _, each in sorted(zip(counts, spelt, strict=True))]
        attempts.append((by_rarity[:4], 1))
    for doubted, edits in attempts:
        if len(doubted) <= _MAX_DOUBTED:
            fixes = _corrections(view, text, field, node, doubted, edits, replace=bool(rare))
            if best := _best_correction(view, fixes, field):
                return best
    return None


def _rare(view: View, spelt: list[_Spelt], rarer_than: int) -> list[_Spelt]:
    """Counting a common word is slow, and an estimate shows that it is not rare."""
    queries = {each: token_query(each.field, each.token) for each in spelt}
    estimates = view.snapshot.estimate(list(queries.values()))
    unsure = [each for each, size in zip(queries, estimates, strict=True) if size < _SURELY_COMMON]
    counts = view.count(queries[each] for each in unsure)
    return [each for each, count in zip(unsure, counts, strict=True) if count < rarer_than]


def _corrections(
    view: View,
    text: str,
    field: str | None,
    node: Node,
    doubted: list[_Spelt],
    edits: int,
    replace: bool,
) -> dict[str, tuple[bool, int]]:
    """Corrected queries from records that nearly match: whether each is a title, and its edits."""

    def near(each: _Spelt, in_field: str) -> Query:
        return Fuzzy(in_field, each.token, edits if len(each.token) > 5 else 1)

    sure = _rewritten(text, dict.fromkeys(doubted, ""))
    optional = optional_words(node)
    required = node.children if isinstance(node, Group) and node.operator == "and" else ()
    undoubted = tuple(c for c in required if {*_spelt_words(c, optional)}.isdisjoint(doubted))
    rest = node_query(Group("and", undoubted), optional)
    query = all_of([rest, *(near(each, each.field) for each in doubted)])
    in_title: list[Query] = [term("title_words", word) for word in words(sure)[:12]]
    in_title += [near(each, "title_words") for each in doubted]

    written: dict[str, str] = {}
    corrections: dict[str, tuple[bool, int]] = {}
    # Other words narrow the choice. Without them it takes more records, and titles first.
    is_narrow = len(set(words(sure)) - STOP_WORDS) > 1
    limit, tiers = (_CANDIDATES // 2, []) if is_narrow else (_CANDIDATES, [all_of(in_title)])
    for entry in view.find(query, limit, tiers=tiers):
        fixes, distance = _fixes(text, doubted, _passages(view, entry), replace, written)
        # Between words that all exist, more than one slip is no longer the likely story.
        if fixes and (replace or len(fixes) == 1):
            corrected = _rewritten(text, fixes)
            key, title = title_key(words(corrected)), main_title(entry.record)
            is_title = key in (title_key(words(form)) for form in (*title, title.filing_proper))
            if replace or is_title:
                known = corrections.get(corrected, (False, 0))
                corrections[corrected] = max(known, (is_title, distance))
    return corrections


def _fixes(
    text: str, doubted: list[_Spelt], passages: str, replace: bool, written: dict[str, str]
) -> tuple[dict[_Spelt, str], int]:
    """The nearest word in the passages for each doubted one, and the edits that they take.

    `written` collects each token as the first record to have it writes it.
    """
    tokens = dict.fromkeys(filter(_is_correctable, words(passages)))
    fixes, distance = {}, 0
    for each in doubted:
        choices = [token for token in tokens if not (replace and token == each.token)]
        nearest = process.extractOne(each.token, choices, scorer=OSA.distance, score_cutoff=2)
        if nearest and nearest[1]:
            if nearest[0] not in written:
                written[nearest[0]] = _as_written(nearest[0], passages)
            fixes[each] = _cased_like(text[each.start : each.end], written[nearest[0]])
            distance += int(nearest[1])
    return fixes, distance


def _passages(view: View, entry: Entry) -> str:
    """The record's text, title first."""
    texts = field_texts(entry.record, view.profile(entry))
    return " ".join([*texts["title"], *texts[KEYWORDS], *(each.preferred for each in entry.linked)])


def _as_written(token: str, passages: str) -> str:
    """The token with its accents."""
    return next((each[0] for each in written_words(passages) if fold(each[0]) == token), token)


def _cased_like(typed: str, word: str) -> str:
    if typed.isupper():
        return word.upper() if word.upper() not in ("AND", "NOT", "NÃO", "NAO") else word.lower()
    return word.capitalize() if typed[0].isupper() else word.lower()


def _rewritten(text: str, replacements: dict[_Spelt, str]) -> str:
    for each in sorted(replacements, key=lambda each: -each.start):
        text = text[: each.start] + replacements[each] + text[each.end :]
    return text


def _best_correction(
    view: View, fixes: dict[str, tuple[bool, int]], field: str | None
) -> str | None:
    if len(fixes) < 2:  # Its caller finds out whether it has results.
        return next(iter(fixes), None)
    nodes = {text: parse(text, field, view.own_field_names) for text in fixes}
    counts = view.count(matching(node, text, optional_words(node)) for text, node in nodes.items())
    ranked = [
        (distance, not is_title, -count, text)
        for (text, (is_title, distance)), count in zip(fixes.items(), counts, strict=True)
        if count
    ]
    return min(ranked)[-1] if ranked else None
