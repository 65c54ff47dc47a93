"""What a record says about its publication, reduced to values that can be compared."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.duplicates.extent import Extent, extent_of
from catalog.duplicates.marks import Marks, carrier_of, marks_of, other_years, publication_years
from catalog.duplicates.notes import contents_words, set_isbns
from catalog.duplicates.terms import Terms, limit, numbers, pattern, terms, word_list
from catalog.duplicates.titles import TitleWords, title_words
from catalog.marc.fixed import fixed_data
from catalog.marc.identifiers import identifiers
from catalog.marc.imprints import imprints
from catalog.marc.record import Field, Record
from catalog.marc.titles import title_fields
from catalog.marc.years import FOUR_DIGITS
from catalog.text.tokens import words

Words = frozenset[str]

_KINDS = {"t": "a", "d": "c", "f": "e", " ": "a"}
_NO_LANGUAGE = frozenset({"und", "mul", "zxx", "xxx"})
_BRACKETED = re.compile(r"\([^)]*\)")
_PREFIX = re.compile(r"^[^1-9]+")
_NOT_NUMBER = re.compile(r"\W+")
_SERIES_NUMBER = re.compile(r";|(?<=[^\d\s(,-])\s*(?=\d[\d\s./-]*[a-z]?\W*$)")
_BARCODE = re.compile(r"\d{12,13}")
_RARE_RULES = ("dcrm", "dcrb", "bdrb", "amremm")


class Name(NamedTuple):
    key: str  # A person's surname; "" for a body.
    words: Words
    forenames: Terms = ()  # With initials.
    dates: Terms = ()  # The years of birth and death.


class Series(NamedTuple):
    words: Words
    numbers: Terms


class Description(NamedTuple):
    """Hashable, so that copies of one description are checked once."""

    kind: str
    serial: bool
    carrier: str
    rare: bool
    titles: tuple[TitleWords, ...]  # The 245, then its form in the original script.
    variants: tuple[Terms, ...]
    around: Words  # Words near the title, which another cataloguer may have put in it.
    main_name: Name | None
    names: tuple[Name, ...]
    statement: Words  # 245 $c.
    years: tuple[int, ...]  # Of publication, as transcribed and as coded.
    earlier_years: tuple[int, ...]  # Of copyright, and of the original.
    last_year: int
    publisher: Words
    place: Words
    extent: Extent
    series: tuple[Series, ...]
    language: str
    languages: Words
    marks: Marks
    advisers: tuple[Name, ...] = ()  # They are not among `names`: one adviser has many students.
    original_languages: Words = frozenset()  # Of a translation.
    institution: Words | None = None  # The words of a thesis note, if there is one.
    contents: Words = frozenset()
    set_isbns: Words = frozenset()
    academic: bool = False  # Whether its publisher is a university or a school.
    analytic: bool = False  # Whether it describes a part of a host, with no imprint of its own.
    qualifier: Words = frozenset()  # What a 130 adds to tell a serial from its namesakes.


class Numbers(NamedTuple):
    """Each is a set of normalised numbers, and is named in mappings/duplicates.toml."""

    isbn: Words
    issn: Words
    lccn: Words
    control: Words
    doi: Words
    publisher: Words
    product: Words
    document: Words
    report: Words
    link: Words


class Features(NamedTuple):
    description: Description
    numbers: Numbers


def features(record: Record) -> Features:
    return Features(_describe(record), numbers_of(record))


def title_field(record: Record) -> Field | None:
    return next(title_fields(record), None)


def _vernacular_title(record: Record) -> Field | None:
    return next((field for field in record.get("880") if field.linked_tag == "245"), None)


def is_serial(record: Record) -> bool:
    return record.leader[7] in "si"


def _describe(record: Record) -> Description:
    title = title_field(record)
    vernacular = _vernacular_title(record)
    statement = frozenset(terms(title.text("c"))) if title else frozenset()
    names, main_name, advisers = _people(record)
    statements = imprints(record)
    publisher = _distinctive_words(" ".join(field.text("bf") for field in statements), "publishing")
    series = tuple(filter(None, map(_series, record.get("490", "440", "830", "810", "800")[:8])))
    years = tuple(dict.fromkeys(publication_years(record)))
    earlier_years, last_year = other_years(record)
    carrier = carrier_of(record)
    kind = _KINDS.get(record.leader[6], record.leader[6])
    language = fixed_data(record)[35:38].lower()
    language = language if language.isalpha() and language not in _NO_LANGUAGE else ""
    languages = " ".join(record.values("041", "ad")).lower()
    marks = marks_of(record, kind)
    around = terms(" ".join(field.text("anpvdc") for field in record.get("250", "111", "490")))
    thesis = record.first("502")
    return Description(
        kind="a" if kind == "m" and carrier == "online" else kind,
        serial=is_serial(record),
        carrier=carrier,
        rare=_is_rare(record, years),
        titles=(title_words(title), *([title_words(vernacular)] if vernacular else [])),
        variants=tuple(terms(f.text("abnp")) for f in record.get("246")[:8] if f.ind2 != "0"),
        around=statement.union(around, marks.volume, *(name.words for name in names[:1])),
        main_name=main_name,
        names=names,
        statement=statement - word_list("roles"),
        years=years,
        earlier_years=earlier_years,
        last_year=last_year,
        publisher=publisher,
        place=_distinctive_words(" ".join(field.text("a") for field in statements), "places"),
        extent=extent_of(record),
        series=series,
        language=language,
        languages=frozenset(re.findall("[a-z]{3}", f"{language} {languages}")),
        marks=marks,
        advisers=advisers,
        original_languages=frozenset(re.findall("[a-z]{3}", " ".join(record.values("041", "h")))),
        institution=frozenset(terms(thesis.text("abc")[:300])) if thesis else None,
        contents=contents_words(record),
        set_isbns=set_isbns(record),
        academic=any(pattern("academic").search(field.text("b")[:300]) for field in statements),
        qualifier=frozenset(terms(" ".join(_BRACKETED.findall(record.value("130", "a")[:300])))),
        analytic=record.leader[7] in "ab" and "773" in record and not publisher,
    )


def _people(record: Record) -> tuple[tuple[Name, ...], Name | None, tuple[Name, ...]]:
    """The names of those who made the work, the main entry among them, and the advisers."""
    name_fields = record.get("100", "110", "111", "700", "710", "711")[: limit("names")]
    advising = [field for field in name_fields if pattern("adviser").search(field.text("e4"))]
    name_fields = [field for field in name_fields if field.tag < "700" or field not in advising]
    names = tuple(name for name in map(name_of, name_fields) if name.words)
    main_name = names[0] if names and name_fields[0].tag < "700" else None
    return names, main_name, tuple(map(name_of, advising))


@lru_cache(maxsize=2048)
def _distinctive_words(text: str, common: str) -> Words:
    return frozenset(t for t in terms(text) if len(t) > 1 and not t.isdigit()) - word_list(common)


@lru_cache(maxsize=2048)
def name_of(field: Field) -> Name:
    if field.tag[1:] != "00":
        return Name("", _distinctive_words(_BRACKETED.sub("", field.text("ab")), "bodies"))
    surname, _, forenames = field.first("a")[:200].partition(",")
    return Name(
        max(terms(surname), key=len, default=""),
        frozenset(terms(field.text("aq"))),
        _forenames(f"{forenames} {field.first('q')[:200]}"),
        tuple(FOUR_DIGITS.findall(field.first("d"))[:2]),
    )


def _forenames(text: str) -> Terms:
    """An initial stays a letter, though "A." spells an article and "I." a number."""
    found = [(word,) if len(word) == 1 else terms(word) for word in words(text.replace(".", " "))]
    return tuple(word for each in found for word in each if word.isalpha())


def _series(field: Field) -> Series | None:
    name, numbering = field.text("anpt"), field.text("v")
    if not numbering:
        name, numbering, *_ = *_SERIES_NUMBER.split(name[:300], maxsplit=1), ""
    found = numbers(numbering)
    return Series(_distinctive_words(name, "bodies"), found) if found else None


def _is_rare(record: Record, years: tuple[int, ...]) -> bool:
    """Early printing, and unique material: here small differences mark different things."""
    return (
        (bool(years) and max(years) < limit("early_before") and not is_serial(record))
        or record.leader[6] in "pdf"
        or any(rules.lower().startswith(_RARE_RULES) for rules in record.values("040", "e"))
    )


def numbers_of(record: Record) -> Numbers:
    found = identifiers(record)
    own = f"({record.control('003').strip().upper()})"
    return Numbers(
        isbn=frozenset(found.isbns),
        # In a monograph's record, an ISSN is that of its series.
        issn=frozenset(found.issns if is_serial(record) or not found.isbns else ()),
        lccn=frozenset(found.lccns),
        # A library's own 001 may repeat, when one record was copied to start another.
        control=frozenset(n for n in found.control_numbers if not n.startswith(own)),
        doi=frozenset(found.dois),
        publisher=publisher_numbers(record),
        product=_product_numbers(record),
        document=document_numbers(record),
        report=_plain(record.values("088", "a") + record.values("027", "a")),
        link=frozenset(url.partition("//")[2] for url in _own_links(record)),
    )


def _product_numbers(record: Record) -> Words:
    texts = [field.first("a") for field in record.get("024") if field.ind1 in "1238"]
    texts += filter(_BARCODE.fullmatch, record.values("028", "a"))
    return _plain([text.lstrip("0") for text in texts])


def document_numbers(record: Record) -> Words:
    """A class that ends in a colon is that of a whole series, and names no document."""
    return _plain([number for number in record.values("086", "a") if number[-1] != ":"])


def publisher_numbers(record: Record) -> Words:
    """Without the letters before them: "EP 8300" is also written "Edition Peters Nr. 8300"."""
    return _plain([_PREFIX.sub("", number) for number in record.values("028", "a")])


def _plain(texts: list[str]) -> Words:
    return frozenset(filter(None, (_NOT_NUMBER.sub("", text.upper()) for text in texts)))


def _own_links(record: Record) -> list[str]:
    return [url for field in record.get("856") if field.ind2 == "0" for url in field.values("u")]


def fullness(record: Record) -> int:
    """How much a library would lose by discarding the record."""
    tags = record.by_tag
    return (
        sum(len(fields) if tag[0] in "67" else 2 for tag, fields in tags.items() if tag < "900")
        + 4 * sum(tag in tags for tag in ("008", "020", "022", "300", "505", "520", "880"))
        + 6 * (record.leader[17] in " 1I")  # Full level.
    )
