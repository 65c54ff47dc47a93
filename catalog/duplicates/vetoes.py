"""Differences that no amount of agreement outweighs."""

from collections.abc import Collection
from typing import NamedTuple

from catalog.duplicates.description import Description, Features, Words
from catalog.duplicates.extent import OPEN_SET, Extent
from catalog.duplicates.marks import Marks
from catalog.duplicates.results import Relation, reason
from catalog.duplicates.terms import Terms
from catalog.duplicates.titles import abbreviates, misspelt
from mappings import Message


class Veto(NamedTuple):
    name: str
    relation: Relation | None

    @property
    def reason(self) -> Message:
        return reason(self.name)


def find_veto(a: Features, b: Features) -> Veto | None:
    """Any veto but the title's."""
    x, y = a.description, b.description
    return (
        _carrier(x, y)
        or _translation(x, y)
        or _event(x.marks, y.marks)
        or _volume(x, y)
        or _edition(x.marks, y.marks)
        or _issuance(a, b)
    )


def conflict(a: Collection[object], b: Collection[object]) -> bool:
    """Whether both have a value, and not the same one."""
    return bool(a and b) and a != b


def disjoint(a: Words, b: Words) -> bool:
    return bool(a and b) and a.isdisjoint(b)


def overlap(a: Words, b: Words) -> float:
    """The share of the smaller set that the other has too, allowing for slips and abbreviation."""
    if len(a) > len(b):
        a, b = b, a
    rest = sorted(b - a)[:40]
    near = sum(any(_alike(word, other) for other in rest) for word in sorted(a - b)[:40])
    return (len(a & b) + near) / len(a) if a else 0.0


def _alike(a: str, b: str) -> bool:
    short, word = (a, b) if len(a) < len(b) else (b, a)
    return (len(short) > 2 and abbreviates(short, word)) or misspelt(a, b)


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


def _translation(a: Description, b: Description) -> Veto | None:
    if conflict(a.language, b.language) and not (
        a.kind != "g" and (a.language in b.languages or b.language in a.languages)
    ):
        return Veto("other_language", "translation")
    if a.kind == "g" and a.languages - b.languages and b.languages - a.languages:
        return Veto("other_language", "translation")
    x, y = a.marks.translators, b.marks.translators
    if x and y and not overlap(x, y):
        return Veto("other_translator", "translation")
    return None


def _event(a: Marks, b: Marks) -> Veto | None:
    if conflict(a.event, b.event) or conflict(a.event_years[:1], b.event_years[:1]):
        return Veto("other_event", "event")
    return None


def _volume(a: Description, b: Description) -> Veto | None:
    if conflict(a.marks.volume, b.marks.volume) or not _agree(a.marks.host, b.marks.host):
        return Veto("other_volume", "volume")
    if conflict(a.marks.coordinates, b.marks.coordinates):
        return Veto("other_area", "volume")
    if not _agree(a.marks.work, b.marks.work):
        return Veto("other_work", None)
    if same_series_number(a, b) is False:
        return Veto("other_series_number", "volume")
    for whole, part in ((a, b), (b, a)):
        is_set = whole.extent.volumes > 1 or whole.extent.volumes == OPEN_SET
        is_one = part.extent.pages and part.extent.volumes in (0, 1)
        if is_set and (part.marks.volume or (is_one and _is_closed_set(whole.extent, part.extent))):
            return Veto("set_and_volume", "volume")
    return None


def _is_closed_set(whole: Extent, part: Extent) -> bool:
    """A set that is paged throughout may have been catalogued by its pages alone."""
    return whole.volumes > 1 and not (whole.pages and page_gap(whole, part) <= 2)


def _agree(a: Terms, b: Terms) -> bool:
    """Whether one numbering holds all the other's numbers, as "no. 5" and "1990, no. 5" do."""
    if not (a and b) or "".join(a) == "".join(b):
        return True
    short, long = sorted((a, b), key=len)
    rest = iter(long)
    return all(any(n == m or (len(n + m) == 6 and n[-2:] == m[-2:]) for m in rest) for n in short)


def same_series_number(a: Description, b: Description) -> bool | None:
    """None if they are not numbered in a common series."""
    pairs = [
        (x, y, _agree(x.numbers, y.numbers))
        for x in a.series
        for y in b.series
        if x.words == y.words or overlap(x.words, y.words) >= 0.75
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
    first = [[n for n in marks.edition[:1] if len(n) < 4] for marks in (a, b)]
    if conflict(*first) or not _agree(a.edition, b.edition):
        return Veto("other_edition", "edition")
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
            return Veto("other_extent", "edition")
    return None
