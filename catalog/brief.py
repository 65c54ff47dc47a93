"""What a list of results shows of a record, in no language yet.

Reading these from MARC is the slowest part of a search, and a load works most of them out anyway.
So the index keeps each record's brief beside it.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from catalog.display.field_names import names_a_work
from catalog.display.field_text import field_text
from catalog.display.roles import is_and_others, role_texts
from catalog.holdings.stock import describes_copies
from catalog.marc.coded import listed_facets
from catalog.marc.dates import Dates, publication_dates
from catalog.marc.headings import field_headings, heading_fields
from catalog.marc.identifiers import Identifiers, identifiers
from catalog.marc.imprints import imprint
from catalog.marc.links import cover_url, online_url
from catalog.marc.profile import Profile
from catalog.marc.record import Field, Record
from catalog.marc.shelf import record_call_numbers
from catalog.marc.titles import main_title, title_of
from catalog.text.tokens import Memo

if TYPE_CHECKING:
    from catalog.entry import LinkedHeading

NAME_TAGS = ("100", "110", "111", "700", "710", "711", "720")  # Main entries first.
_AND_OTHERS_LENGTH = len("and others")  # No longer name needs checking.

# A name and, if it has a role, that in each of `mappings.LANGS`.
Credit = Sequence[str]


class Brief(NamedTuple):
    title: str
    original_title: str | None
    authors: Sequence[Credit]
    edition: str | None
    publication: str | None
    host: str | None
    first_year: int | None
    last_year: int | None
    type: str | None
    form: str | None
    language: str | None
    isbn: str | None
    issn: str | None
    online_url: str | None
    cover_url: str | None
    call_number: str | None  # The first in the record's own fields.
    subjects: Sequence[str]
    describes_copies: bool


class Readings(NamedTuple):
    """The parts of a brief that a load also needs for other things, and so reads only once."""

    title: str
    dates: Dates
    facets: Mapping[str, Sequence[str]]
    numbers: Identifiers
    call_numbers: Sequence[tuple[str, str]]
    authors: Sequence[Credit]
    subjects: Sequence[str]


def brief_of(record: Record, known: Readings) -> Brief:
    title, dates, facets, numbers, call_numbers, authors, subjects = known
    by_tag = record.by_tag
    return Brief(
        title,
        _original_title(record, title) if "880" in by_tag else None,
        authors,
        _LINES[by_tag["250"][0]] if "250" in by_tag else None,
        _LINES[statement] if (statement := imprint(record)) else None,
        _LINES[by_tag["773"][0]] if "773" in by_tag else None,
        dates.start,
        dates.end,
        _first(facets["type"]),
        _first(facets["form"]),
        _first(facets["language"]),
        _first(numbers.isbns),
        _first(numbers.issns),
        online_url(record),
        cover_url(record),
        call_numbers[0][0] if call_numbers else None,
        subjects,
        describes_copies(record),
    )


def read_brief(record: Record, profile: Profile, linked: Sequence["LinkedHeading"] = ()) -> Brief:
    """For a record whose brief no index holds."""
    names = record.get(*NAME_TAGS)
    credits = [pair for field in names for pair in credits_in(field, field_headings(field))]
    preferred = _preferred("subject", linked)
    subjects = [
        preferred.get(label, label)
        for field in heading_fields(record, profile)
        for facet, label, _ in field_headings(field)
        if facet == "subject"
    ]
    known = Readings(
        main_title(record).full,
        publication_dates(record),
        listed_facets(record),
        identifiers(record),
        record_call_numbers(record, profile),
        each_once(as_preferred(credits, linked)),
        subjects,
    )
    return brief_of(record, known)


def credits_in(field: Field, headings: Iterable[tuple[str, str, str]]) -> list[tuple[str, Credit]]:
    """The key and credit of each author among a name field's own headings."""
    return [
        (key, (name, *role_texts(field)))
        for facet, name, key in (() if names_a_work(field) else headings)
        if facet == "author" and not (len(key) <= _AND_OTHERS_LENGTH and is_and_others(key))
    ]


def as_preferred(
    credits: Iterable[tuple[str, Credit]], linked: Sequence["LinkedHeading"]
) -> list[tuple[str, Credit]]:
    """The same credits, with the names that authority records prefer."""
    preferred = _preferred("author", linked)
    return [(key, (preferred.get(name, name), *roles)) for key, (name, *roles) in credits]


def _preferred(facet: str, linked: Sequence["LinkedHeading"]) -> dict[str, str]:
    return {each.label: each.preferred for each in linked if each.facet == facet}


def each_once(credits: Iterable[tuple[str, Credit]]) -> list[Credit]:
    """The first credit with each key."""
    first: dict[str, Credit] = {}
    for key, credit in credits:
        first.setdefault(key, credit)
    return list(first.values())


def _first(values: Sequence[str]) -> str | None:
    return values[0] if values else None


def _original_title(record: Record, title: str) -> str | None:
    for field in record.by_tag["880"]:
        if "\x1f6245" in field.data and (original := title_of(field).full) != title:
            return original or None
    return None


_LEFT_OUT = {"250": "3b", "260": "3efg", "264": "3efg", "773": "hkmnoqruxyz3"}


def _line(field: Field) -> str | None:
    # No words of ours are added to these fields, so the language makes no difference.
    return field_text(field, "en", _LEFT_OUT[field.tag]) or None


_LINES = Memo(_line, size=1_000)
