"""Two titles word by word: what is only spelling, and what tells publications apart."""

import re
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import OSA, Indel

from catalog.duplicates.numbering import is_year, same_number
from catalog.duplicates.terms import Terms, limit, pattern, terms, word_list
from catalog.marc.record import Field

# "Série A" and "Anexo E" end in letters that are otherwise articles.
_LETTERED = re.compile(r"(?<=[^\W\d_][ .]) ?([AEOY])(?=\s*(?:[,:;/)\]]|\.?\s*$|\.\s|--))")
_ABBREVIATED = re.compile(r"\b(\w+)\.(?!\s*$)")
_CAPITALISED = re.compile(r"(?<=[\w,] )[A-ZÀ-Þ]\w+")
_MEDIUM = re.compile(r"\[(?:sic|microform|electronic resource|recurso eletr.nico|i\. ?e\.)[^]]*]")
_MOST_SLIPS = 2


class TitleWords(NamedTuple):
    full: Terms
    proper: Terms  # $a alone.
    part: Terms  # $n and $p.
    abbreviations: Terms
    names: Terms = ()  # The words that have a capital within a sentence.
    numbering: Terms = ()  # $n alone.
    trailing: Terms = ()  # $n and $p after $c, where MARC allows none: often a copy's label.


class Likeness(Enum):
    SAME = auto()
    MISSPELT = auto()
    SHORTER = auto()  # One stops where the other goes on.
    GAPPED = auto()  # One has words that the other lacks, before its end.
    REWORDED = auto()  # Each has words that the other lacks.
    OTHER_PART = auto()
    UNLIKE = auto()


class TitleMatch(NamedTuple):
    likeness: Likeness
    shared: int  # How many words agree.
    extra: Terms = ()  # The words that only one has.


def title_words(field: Field | None) -> TitleWords:
    texts: list[str] = []
    full: Terms = ()
    proper: Terms = ()
    part: Terms = ()
    numbering: Terms = ()
    trailing: Terms = ()
    has_ended = False
    for code, value in field.subfields if field else ():
        has_ended = has_ended or code == "c"
        if code in "abnpkfs":
            value = value[: limit("title_length")]
            texts.append(value.strip())
            if "[" in value:
                value = _MEDIUM.sub("", value)
            if "vol" in value:
                value = pattern("in_volumes").sub("", value)
            if "press" in value or "imprensa" in value:
                value = pattern("press_kit").sub("presskit", value)
            found = terms(_LETTERED.sub(r" \1 \1\1", value) if code != "n" else _part(value))
            full += found
            if code == "n":
                numbering += found
            if code in "np":
                part += found
                trailing += found if has_ended else ()
            elif not proper:
                proper = found
    if not full:  # A title such as "The the" is nothing but ignored words.
        full = tuple(re.findall(r"\w+", " ".join(texts).lower()))
    cut = terms(" ".join(_ABBREVIATED.findall(" ".join(texts))))
    names = terms(" ".join(name for text in texts for name in _CAPITALISED.findall(text)))
    compared = full[: limit("title_words")]
    return TitleWords(compared, proper or full, part, cut, names, numbering, trailing)


def _part(value: str) -> str:
    return re.sub(r"\b([AEOY])\b", r"\1\1", value)


def is_designation(term: str) -> bool:
    """Whether the term is a number or a letter, as parts are named."""
    return term.isdigit() or (term.isascii() and term in (term[0], term[0] * 2))


def misspelt(a: str, b: str) -> bool:
    """Whether two different words are near enough to be one word and a slip."""
    distance = OSA.distance(a, b, score_cutoff=_MOST_SLIPS)
    if distance > _MOST_SLIPS:  # Nearly every pair ends here.
        return False
    shortest = min(len(a), len(b))
    if shortest < limit("one_slip_letters"):
        return False
    if a[0] != b[0] and shortest < limit("first_letter_slip_letters"):
        return False
    slips = 1 if shortest < limit("two_slips_letters") else _MOST_SLIPS
    near = distance <= slips or a == f"{b}es" or b == f"{a}es"
    return near and (a + b).isalpha() and not {a, b} <= word_list("contrasting")


def abbreviates(short: str, word: str) -> bool:
    """Whether `short` is the word cut (geol.) or contracted (dept.)."""
    if len(short) >= len(word) or short[0] != word[0] or not short.isalpha():
        return False
    letters = iter(word)
    return word.startswith(short) or (short[-1] == word[-1] and all(c in letters for c in short))


def match_titles(
    a: TitleWords, b: TitleWords, around_a: frozenset[str], around_b: frozenset[str]
) -> TitleMatch:
    """`around_a` holds words found elsewhere in a's description, where b's title may have them."""
    if "".join(a.full) == "".join(b.full) and _digits(a.full) == _digits(b.full):
        return TitleMatch(
            Likeness.SAME if a.full else Likeness.UNLIKE, min(len(a.full), len(b.full))
        )
    only_a, only_b, slips, gapped, _ = differences = _differences(a, b)
    shared = min(len(a.full) - len(only_a), len(b.full) - len(only_b))
    if not shared or (shared < len(only_a) and shared < len(only_b) and a.proper != b.proper):
        return TitleMatch(Likeness.UNLIKE, shared)
    if _names_a_part(only_a, a, b, around_b) or _names_a_part(only_b, b, a, around_a):
        return TitleMatch(Likeness.OTHER_PART, shared, (*only_a, *only_b))
    if _are_numbered_apart(only_a, only_b, around_a, around_b):
        return TitleMatch(Likeness.OTHER_PART, shared, (*only_a, *only_b))
    only_a, only_b = _unexplained(differences, around_a, around_b)
    extra = (*only_a, *only_b)
    if only_a and only_b:
        apart = len(set(extra).intersection(a.proper + b.proper)) >= limit("unlike_words")
        return TitleMatch(Likeness.UNLIKE if apart else Likeness.REWORDED, shared, extra)
    if gapped.intersection(extra):
        return TitleMatch(Likeness.GAPPED, shared, extra)
    if slips:
        return TitleMatch(Likeness.MISSPELT, shared, extra)
    return TitleMatch(Likeness.SHORTER if extra else Likeness.SAME, shared, extra)


def _are_numbered_apart(
    only_a: list[str], only_b: list[str], around_a: frozenset[str], around_b: frozenset[str]
) -> bool:
    """Whether each title has a number or letter of its own, which the rest does not explain."""
    return all(any(map(is_designation, only)) for only in (only_a, only_b)) and (
        len(only_a) + len(only_b) < limit("numbered_difference_words")
        or not (set(only_a) <= around_b or set(only_b) <= around_a)
    )


def _digits(words: Terms) -> list[str]:
    return [word for word in words if word.isdigit()]


class _Differences(NamedTuple):
    only_a: list[str]
    only_b: list[str]
    slips: int
    inner: set[str]  # The words that are missing before the end of a title.
    swapped: list[tuple[list[str], list[str]]]  # Words of each that stand in the same place.


def _unexplained(
    differences: _Differences, around_a: frozenset[str], around_b: frozenset[str]
) -> tuple[list[str], list[str]]:
    """The words of each title that the other record has nowhere in its description."""
    only_a, only_b, _, _, swapped = differences
    filler = word_list("parts") | word_list("filler")
    known_a, known_b = around_a | filler, around_b | filler
    # A record that was started by copying another keeps its headings. So a heading does not
    # explain a word that stands where the other title has a word of its own.
    replaced = {
        term
        for gap_a, gap_b in swapped
        if not (known_b.issuperset(gap_a) and known_a.issuperset(gap_b))
        for term in (*gap_a, *gap_b)
        if term in around_a and term in around_b
    } - filler
    only_a = [term for term in only_a if term not in known_b or term in replaced]
    only_b = [term for term in only_b if term not in known_a or term in replaced]
    return only_a, only_b


def _differences(a: TitleWords, b: TitleWords) -> _Differences:
    only_a: list[str] = []
    only_b: list[str] = []
    inner: set[str] = set()
    swapped = []
    slips = at_a = at_b = 0
    for block in Indel.opcodes(a.full, b.full).as_matching_blocks():
        gap_a = _without_moved_numbers(a.full, range(at_a, block.a), b.full)
        gap_b = _without_moved_numbers(b.full, range(at_b, block.b), a.full)
        at_a, at_b = block.a + block.size, block.b + block.size
        if gap_a and gap_b:
            slips += _pair_off(gap_a, gap_b, a.abbreviations + b.abbreviations)
        if gap_a and gap_b:
            swapped.append((gap_a, gap_b))
        only_a += gap_a
        only_b += gap_b
        if block.size:
            inner.update(gap_a, gap_b)
    for term in [term for term in only_a if term in only_b]:  # Moved, not missing.
        if term in only_b and not is_designation(term):
            only_a.remove(term)
            only_b.remove(term)
    return _Differences(only_a, only_b, slips, inner, swapped)


def _without_moved_numbers(title: Terms, gap: range, other: Terms) -> list[str]:
    """The gap's words, less the numbers that the other title has in another place.

    Such a number keeps a word beside it: "op. 14", "100 anos". A year needs none.
    """

    def has_moved(at: int) -> bool:
        if not title[at].isdigit() or title[at] not in other:
            return False
        neighbours = set(pairwise(other))
        labelled = at > 0 and title[at - 1] in word_list("parts") | word_list("work_numbers")
        before, after = title[max(at - 1, 0) : at + 1], title[at : at + 2]
        return is_year(title[at]) or before in neighbours or (not labelled and after in neighbours)

    return [title[at] for at in gap if not has_moved(at)]


def _pair_off(gap_a: list[str], gap_b: list[str], cut: Terms) -> int:
    """Take out of both gaps the words that are one word written two ways. Counts the slips."""
    for one, other in ((gap_a, gap_b), (gap_b, gap_a)):
        for word in [word for word in one if not word.isdigit()]:
            if run := _spelt_out(word, other):
                one.remove(word)
                del other[run]
    if "".join(gap_a) == "".join(gap_b) and _digits(tuple(gap_a)) == _digits(tuple(gap_b)):
        del gap_a[:], gap_b[:]
    slips = 0
    for x in list(gap_a):
        for y in gap_b:
            short, word = (x, y) if len(x) < len(y) else (y, x)
            same = (short in cut and abbreviates(short, word)) or _same_number(short, word)
            if same or misspelt(x, y) or _run_together(short, word):
                slips += not same
                gap_a.remove(x)
                gap_b.remove(y)
                break
    return slips


def _spelt_out(word: str, words: list[str]) -> slice | None:
    """Where `words` has the word in pieces: data base for database."""
    for start, first in enumerate(words):
        if word.startswith(first):
            for end in range(start + 2, min(start + limit("word_pieces"), len(words)) + 1):
                if "".join(words[start:end]) == word:
                    return slice(start, end)
    return None


def _run_together(short: str, word: str) -> bool:
    """An article or preposition has stuck to the word: "oftheir", "lil-Islām" against "Islām"."""
    is_ending = len(short) >= limit("one_slip_letters") and word.endswith(short)
    return is_ending and not terms(word.removesuffix(short))


def _same_number(short: str, word: str) -> bool:
    """1914-18 is 1914-1918, and part V is part 5."""
    return (word.isdigit() and same_number(short, word)) or {short, word} == {"v", "5"}


def _names_a_part(
    extra: list[str], title: TitleWords, other: TitleWords, around: frozenset[str]
) -> bool:
    """Whether words that only this title has make it a volume of the other, or a companion."""
    parts = word_list("parts")
    unexplained = {term for term in extra if term not in around and term not in other.full}
    named = unexplained.intersection(title.part) - parts
    # Where both have the part's number, its name is as a subtitle, which one may leave out.
    if named and (named.intersection(title.numbering) or not _has_part_number(other, title)):
        return True
    if unexplained & word_list("companions") and len(unexplained) <= limit("companion_words"):
        return True
    # In "vol. 1 : nos. 1-3" the second 1 is extra, and the volume's is not.
    labelled = {term for before, term in pairwise(other.full) if before in parts}
    return any(
        before in parts and term in extra and term not in around and is_designation(term)
        for before, term in pairwise(title.full)
        if term not in labelled
    )


def _has_part_number(title: TitleWords, numbered: TitleWords) -> bool:
    number = next((term for term in numbered.numbering if term.isdigit() and not is_year(term)), "")
    return not title.part and any(
        before in word_list("parts") and term == number for before, term in pairwise(title.full)
    )
