"""The marks that tell a publication from its relatives: edition, volume, carrier, event."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import mappings
from catalog.duplicates.extent import extent_of
from catalog.duplicates.notes import is_uncoded_ebook, noted_edition, noted_version, noted_volume
from catalog.duplicates.terms import Terms, limit, numbers, pattern, terms, word_classes, word_list
from catalog.marc.dates import OPEN, coded_dates, publication_dates, years_in
from catalog.marc.fixed import fixed_data, material_of
from catalog.marc.forms import forms_of
from catalog.marc.imprints import imprint_dates
from catalog.marc.record import Record
from catalog.marc.years import MODERN_YEAR

Words = frozenset[str]

_PRINTING = re.compile(
    r"(?:\w+\.? ?)?\b(?:re)?(?:print|impr|tir(?:age|\b)|nachdr|druck|ristampa|thousand)\w*", re.I
)
_CARRIERS = frozenset(mappings.table("duplicates")["carriers"]["distinct"])
_CARRIER_NOTE = re.compile(
    "|".join(f"(?P<{k}>{v})" for k, v in mappings.table("duplicates")["carriers"]["notes"].items())
)
_COPYRIGHT = re.compile(r"(?<!-)[c©] ?(\d{4})", re.ASCII)
_VOICES = ("high", "medium", "low")
_SCALE = re.compile(r"1 ?: ?(\d[\d,.' ]{2,12})")


class Marks(NamedTuple):
    edition: Terms  # The numbers in the edition statement.
    edition_words: Words  # Its other words, without "edition".
    revised: bool
    reprint: bool
    version: Words  # High voice, vocal score, teacher's edition.
    medium: Words  # DVD, LP.
    volume: Terms
    host: Terms  # Where an article or a part lies in its host.
    event: Terms
    event_years: Terms
    translators: Words
    reproduction: bool
    scale: Terms
    coordinates: Terms
    work: Terms  # Opus and thematic numbers.


def carrier_of(record: Record) -> str:
    """online, microfiche, braille and so on; "" for the usual carrier of its kind."""
    form = next(iter(forms_of(record, material_of(record))), "")
    if form == "online" and record.values("338", "b") == ["nc"] and not _is_shown_online(record):
        return "online or print"  # The codes contradict each other, so it matches neither.
    if form in _CARRIERS:
        return form
    if "533" in record or "250" in record or "340" in record:  # Said in words, and not coded.
        # A 533 with $m or $3 tells of a copy of some issues, not of the item described.
        notes = [field.first("a") for field in record.get("533") if not field.values("m3")]
        notes += record.values("250", "a") + record.values("340", "n")
        if said := _CARRIER_NOTE.search(" ".join(notes).lower()):
            return said.lastgroup or ""
    return "online" if record.leader[6] in "at" and is_uncoded_ebook(record) else ""


def _is_shown_online(record: Record) -> bool:
    """Whether a link or the extent bears out its 007, which may have come from the e-book's."""
    is_file = pattern("file").search(record.value("300", "a")[:300])
    return "007" in record and bool(is_file or "856" in record)


def publication_years(record: Record) -> Iterator[int]:
    """The year as transcribed, then as coded. A mere decade or century is not a year."""
    texts = imprint_dates(record)
    stated = years_in(texts[0]) if texts else None
    if (
        stated
        and stated.start >= limit("first_year")
        and not (stated.uncertain and stated.end - stated.start > limit("vague_years"))
    ):
        yield stated.start
    dates = publication_dates(record)
    if dates.from_imprint and (own := coded_dates(fixed_data(record)[6:15])).start:
        dates = own if own.start >= limit("first_year") else dates
    coded = record.control("008")[6:11]
    vague = dates.uncertain and (coded[:1] == "q" or not coded[1:].isdigit())
    if dates.start and dates.start > 0 and not vague:
        yield dates.start


def other_years(record: Record) -> tuple[tuple[int, ...], int]:
    """The years of copyright and of the original, and the last year of publication or 0."""
    dates = publication_dates(record)
    stated = " ".join(imprint_dates(record)[:2])
    named = MODERN_YEAR.findall(stated) if dates.start == dates.end else _COPYRIGHT.findall(stated)
    earlier = {dates.copyright, dates.original, *map(int, named)}
    known = not dates.uncertain or record.control("008")[11:15] == str(dates.end)
    last = dates.end if dates.end and dates.end != OPEN and known else 0
    return tuple(sorted(filter(None, earlier))), last


def marks_of(record: Record, kind: str) -> Marks:
    statement = " ".join(record.values("250", "a"))[:300]
    edition = terms(_PRINTING.sub("", statement).replace("United States", "U.S."))
    meeting = record.first("111", "711") or record.first("110")
    scale = _SCALE.search(record.value("255", "a"))
    return Marks(
        edition=tuple(filter(str.isdigit, edition)) or noted_edition(record),
        edition_words=frozenset(t for t in edition if not t.isdigit()) - word_list("edition"),
        revised=not word_list("revised").isdisjoint(edition),
        reprint=bool(_PRINTING.search(f"{statement} {record.value('260', 'g')}"))
        or any(map(_tells_of_reprint, record.values("500", "a") + record.values("590", "a"))),
        version=_version(record, kind, edition),
        medium=_medium(record) if kind in "gij" else frozenset(),
        volume=volume_of(record),
        host=numbers(record.value("773", "g")),
        event=numbers(meeting.text("n"))[:1] if meeting else (),
        event_years=tuple(MODERN_YEAR.findall(meeting.text("d"))) if meeting else (),
        translators=_translators(record),
        reproduction=any("photocop" in note.lower() for note in record.values("533", "a")),
        scale=("".join(filter(str.isdigit, scale[1])),) if scale else (),
        coordinates=tuple(value[:16].upper() for value in record.values("034", "defg")[:4]),
        work=numbers(record.value("240", "n") or record.value("383", "b")),
    )


def _tells_of_reprint(note: str) -> bool:
    return len(note) < limit("short_note") and bool(
        MODERN_YEAR.search(note) and _PRINTING.search(note)
    )


def _classes(table: str, words: Terms) -> Words:
    classes = word_classes(table)
    return frozenset(classes[word] for word in words if word in classes)


def _version(record: Record, kind: str, edition: Terms) -> Words:
    if kind != "c":
        return _classes("versions", edition) or _classes("versions", noted_version(record))
    texts = record.values("250", "ab") + record.values("254", "a") + record.values("240", "os")
    title = terms(" ".join(record.values("245", "b"))[:300])
    if not word_list("voice").isdisjoint(title):  # "For low voice" may be given as a subtitle.
        texts += [word for word in title if word_classes("score_versions").get(word) in _VOICES]
    return _classes("score_versions", terms(" ".join(texts)))


def _medium(record: Record) -> Words:
    """The kinds of disc or tape that it may be. "Videodisc" leaves DVD and Blu-ray open."""
    media = mappings.table("duplicates")["carriers"]["media"]
    forms = forms_of(record, material_of(record))
    return frozenset(
        exact for form in forms if form != "online" for exact in media.get(form, [form])
    )


def volume_of(record: Record) -> Terms:
    """The one volume described, where the title does not say: in the 300, or in passing."""
    extent = extent_of(record)
    if extent.volume or extent.volumes not in (0, 1):
        return (extent.volume,) if extent.volume else ()
    return noted_volume(record)


def _translators(record: Record) -> Words:
    return frozenset(
        word
        for field in record.get("700")
        if not word_list("translator").isdisjoint(terms(field.text("e4")))
        for word in terms(field.first("a").partition(",")[0])
    )
