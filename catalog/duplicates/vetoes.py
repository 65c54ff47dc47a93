"""Differences that make two records relatives, and those of them that may be one slip."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.duplicates.description import Description, Features, Words
from catalog.duplicates.extent import OPEN_SET, Extent
from catalog.duplicates.marks import Marks
from catalog.duplicates.numbering import is_year, numberings_agree, reordered, same_area
from catalog.duplicates.results import Relation, reason
from catalog.duplicates.terms import limit, share
from catalog.duplicates.titles import abbreviates, misspelt
from mappings import Message


class Veto(NamedTuple):
    name: str
    relation: Relation | None
    # The finding that stands for it where it may be a slip, and all else agrees.
    as_slip: str = ""

    @property
    def reason(self) -> Message:
        return reason(self.name)


def find_veto(a: Features, b: Features) -> Veto | None:
    """Any veto but the title's. Two that might each be a slip are not."""
    slip = None
    for veto in filter(None, _vetoes(a, b)):
        if slip or not veto.as_slip:
            return (slip or veto)._replace(as_slip="")
        slip = veto
    return slip


def _vetoes(a: Features, b: Features) -> Iterator[Veto | None]:
    x, y = a.description, b.description
    yield _carrier(x, y)
    yield _translator(x, y)
    yield _language(x, y)
    yield _event(x.marks, y.marks)
    yield _volume(x, y) or _own_isbns(a, b)
    yield _series_number(x, y)
    yield _edition(x.marks, y.marks)
    yield _thesis(a, b) or _thesis(b, a)
    yield _contents(x.extent, y.extent)
    yield _issuance(a, b)


def conflict(a: Collection[object], b: Collection[object]) -> bool:
    """Whether both have a value, and not the same one."""
    return bool(a and b) and a != b


def disjoint(a: Words, b: Words) -> bool:
    return bool(a and b) and a.isdisjoint(b)


@lru_cache(maxsize=4096)  # The same bodies and publishers meet again and again.
def overlap(a: Words, b: Words) -> float:
    """The share of the smaller set that the other has too, allowing for slips and abbreviation."""
    if len(a) > len(b):
        a, b = b, a
    most = limit("words_compared")
    rest = sorted(b - a)[:most]
    near = sum(any(_alike(word, other) for other in rest) for word in sorted(a - b)[:most])
    return (len(a & b) + near) / len(a) if a else 0.0


def _alike(a: str, b: str) -> bool:
    short, word = (a, b) if len(a) < len(b) else (b, a)
    return (len(short) >= limit("abbreviation_letters") and abbreviates(short, word)) or misspelt(
        a, b
    )


def page_gap(a: Extent, b: Extent) -> int:
    return min(abs(x - y) for x in a.counts for y in b.counts)


def _carrier(a: Description, b: Description) -> Veto | None:
    if a.kind != b.kind:
        return Veto("other_kind", "carrier")
    if a.carrier != b.carrier or disjoint(a.marks.medium, b.marks.medium):
        return Veto("other_carrier", "carrier")
    if a.marks.reproduction != b.marks.reproduction:
        return Veto("reproduction", "carrier")
    return None


def _language(a: Description, b: Description) -> Veto | None:
    if a.kind == "g":  # Regional releases of a film differ in little else.
        other_tracks = a.languages - b.languages and b.languages - a.languages
        differ = conflict(a.language, b.language) or other_tracks
        return Veto("other_language", "translation") if differ else None
    if not conflict(a.language, b.language) or a.language in b.languages:
        return None
    if b.language in a.languages:
        return None
    translated = a.language in b.original_languages or b.language in a.original_languages
    return Veto("other_language", "translation", "" if translated else "language_code_differs")


def _translator(a: Description, b: Description) -> Veto | None:
    x, y = a.marks.translators, b.marks.translators
    return Veto("other_translator", "translation") if x and y and not overlap(x, y) else None


def _event(a: Marks, b: Marks) -> Veto | None:
    if conflict(a.event, b.event) or conflict(a.event_years[:1], b.event_years[:1]):
        return Veto("other_event", "event")
    return None


def _volume(a: Description, b: Description) -> Veto | None:
    x, y = a.marks, b.marks
    if conflict(x.volume, y.volume):
        return Veto("other_volume", "volume")
    if x.coordinates and y.coordinates and not same_area(x.coordinates, y.coordinates):
        return Veto("other_area", "volume")
    if not numberings_agree(x.work, y.work):
        return Veto("other_work", None)
    for whole, part in ((a, b), (b, a)):
        is_set = whole.extent.volumes > 1 or whole.extent.volumes == OPEN_SET
        is_one = part.extent.pages and part.extent.volumes in (0, 1)
        if is_set and (part.marks.volume or (is_one and _is_closed_set(whole.extent, part.extent))):
            return Veto("set_and_volume", "volume")
        if whole.extent.volumes == OPEN_SET and part.extent.minutes:  # One box of a series.
            return Veto("set_and_volume", "volume")
    if not numberings_agree(x.host, y.host):
        slip = "numbers_reordered" if reordered(x.host, y.host) else ""
        return Veto("other_volume", "volume", slip)
    return None


def _is_closed_set(whole: Extent, part: Extent) -> bool:
    """A set that is paged throughout may have been catalogued by its pages alone."""
    same_pages = whole.pages and page_gap(whole, part) <= limit("similar_pages")
    return whole.volumes > 1 and not same_pages


def _own_isbns(a: Features, b: Features) -> Veto | None:
    """Volumes share their set's ISBN, and each has another."""
    of_sets = a.description.set_isbns | b.description.set_isbns
    if disjoint(a.numbers.isbn - of_sets, b.numbers.isbn - of_sets) and (
        a.numbers.isbn & b.numbers.isbn
    ):
        return Veto("other_volume_isbn", "volume")
    return None


def _series_number(a: Description, b: Description) -> Veto | None:
    if same_series_number(a, b) is not False:
        return None
    pairs = [(x.numbers, y.numbers) for x in a.series for y in b.series]
    slip = any(ours != theirs and reordered(ours, theirs) for ours, theirs in pairs)
    return Veto("other_series_number", "volume", "numbers_reordered" if slip else "")


def same_series_number(a: Description, b: Description) -> bool | None:
    """None if they are not numbered in a common series."""
    pairs = [
        (x, y, numberings_agree(x.numbers, y.numbers))
        for x in a.series
        for y in b.series
        if x.words == y.words or overlap(x.words, y.words) >= share("same_series")
    ]
    # Two reports may be bound in one volume of a collection, and each has its own number still.
    settled = {series for x, y, agree in pairs if agree for series in (x, y)}
    if any(x.words == y.words and not {x, y} & settled for x, y, _ in pairs):
        return False
    return bool(settled) if pairs else None


def _edition(a: Marks, b: Marks) -> Veto | None:
    if conflict(a.version, b.version):
        return Veto("other_version", "edition")
    if conflict(a.scale, b.scale):
        return Veto("other_scale", "edition")
    # The number of the edition comes first. A year may follow, in one record only.
    first = [[n for n in marks.edition[:1] if not is_year(n)] for marks in (a, b)]
    if conflict(*first) or not numberings_agree(a.edition, b.edition):
        return Veto("other_edition", "edition")
    return None


def _thesis(thesis: Features, book: Features) -> Veto | None:
    """A thesis as it was submitted, and the book that a publisher made of it."""
    x, y = thesis.description, book.description
    if x.institution is None or thesis.numbers.isbn:
        return None
    if y.institution is not None and not book.numbers.isbn:
        return None
    if x.publisher and overlap(x.publisher, y.publisher):
        return None
    # A brief record of the thesis has no note, and may give the university as its publisher.
    trade = y.publisher and not overlap(y.publisher, x.institution) and not y.academic
    return Veto("thesis_and_book", "edition") if book.numbers.isbn or trade else None


def _contents(a: Extent, b: Extent) -> Veto | None:
    if disjoint(a.music, b.music):
        return Veto("score_and_parts", "volume")
    for leaflet, book in ((a, b), (b, a)):
        if leaflet.leaflet and not book.leaflet and book.pages > limit("leaflet_pages"):
            return Veto("book_and_leaflet", None)
    return None


def _precedes(a: Description, b: Description) -> bool:
    return bool(a.last_year and b.years) and a.last_year < min(b.years)


def _issuance(a: Features, b: Features) -> Veto | None:
    x, y = a.description, b.description
    if x.serial != y.serial and not a.numbers.control & b.numbers.control:
        # Some systems code every record as a monograph.
        book = y if x.serial else x
        if book.extent.pages or not a.numbers.issn & b.numbers.issn:
            return Veto("serial_and_monograph", "volume")
    if x.serial and disjoint(a.numbers.issn, b.numbers.issn):
        return Veto("other_issn", None)
    if x.serial and (_precedes(x, y) or _precedes(y, x)):
        return Veto("successive", "volume")
    if x.extent.pages and y.extent.pages and not (x.serial or y.serial):
        allowed = min(x.extent.leeway, y.extent.leeway)
        # Vendors of e-books count the pages of the file.
        vouched = a.numbers.control & b.numbers.control or (
            x.carrier == "online" and a.numbers.isbn & b.numbers.isbn
        )
        if page_gap(x.extent, y.extent) > allowed and not vouched:
            slip = "pages_far_apart" if a.numbers.isbn & b.numbers.isbn else ""
            return Veto("other_extent", "edition", slip)
    return None
