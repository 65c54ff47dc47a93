"""Whether two records that claim one id are versions of one record, or different records."""

from typing import NamedTuple

from rapidfuzz import fuzz

from catalog.marc.identifiers import identifiers
from catalog.marc.profile import Profile
from catalog.marc.profiles import BUILT_IN, built_in
from catalog.marc.record import Kind, Record
from catalog.marc.titles import main_title
from catalog.store.records import digest_of
from catalog.text.tokens import fold

GENERATED = "auto-"
_SIMILAR = 80


class Traits(NamedTuple):
    """What a record is about, folded. Any of it can be missing."""

    name: str  # A title, a heading, or for holdings their title's id.
    author: str
    edition: str  # With whatever else tells apart items of one title: numbers, year, shelf.
    numbers: frozenset[str]
    entered: str  # When it was first catalogued, and the dates of publication.
    agency: str
    system_number: str  # Its id in a system that we know, such as Koha's.
    stamp: str  # The 005.

    @property
    def fingerprint(self) -> str:
        described = "\x1e".join((self.name, self.author, self.edition, self.entered))
        return f"{digest_of(described.encode()) % 16**12:012x}"


def _value(record: Record, source: str) -> str:
    tag, code = source[:3], source[3:4]
    return record.value(tag, code) if code else record.control(tag).strip()


def given_id(record: Record, profile: Profile) -> str:
    """The id that the record gives itself, or ""."""
    own = _value(record, profile.id) if record.kind is Kind.BIBLIOGRAPHIC else ""
    return own or record.control("001").strip()


def traits(record: Record, title_id: str | None = None) -> Traits:
    author = edition = ""
    numbers = set(record.values("035", "a") + record.values("010", "a"))
    if record.kind is Kind.BIBLIOGRAPHIC:
        name = fold(main_title(record).filing)
        entry = record.first("100", "110", "111")
        author = fold(entry.text("ab")) if entry else ""
        parts = record.values("245", "n") + record.values("250", "a")
        edition = fold(" ".join(parts + record.values("260", "c") + record.values("264", "c")))
        found = identifiers(record)
        numbers = {*found.isbns, *found.issns, *found.lccns, *record.values("035", "a")}
    elif record.kind is Kind.AUTHORITY:
        forms = [fold(f.text("abcdnptvxyz")) for f in record.fields if f.tag[0] in "14"]
        name = forms[0] if forms else ""
        numbers.update(forms)
    else:
        name = title_id or ""
        edition = fold(" ".join(record.values("852", "abchijpt")))
        numbers.update(record.values("852", "p") + record.values("876", "ap"))
    rules = {built_in(system).id for system in BUILT_IN} - {"001"}
    return Traits(
        name,
        author,
        edition,
        frozenset(numbers),
        entered=record.control("008")[:15].strip(),
        agency=record.control("003").strip().lower() or record.value("040", "a").lower(),
        system_number=" ".join(_value(record, rule) for rule in sorted(rules)).strip(),
        stamp=record.control("005").strip(),
    )


def _differ(a: str, b: str) -> bool:
    return bool(a and b) and a != b


def _alike(a: str, b: str) -> bool:
    shorter, longer = sorted((a, b), key=len)
    # A subtitle or a forename may have been added.
    return bool(shorter) and (longer.startswith(shorter + " ") or fuzz.ratio(a, b) >= _SIMILAR)


def is_same_item(old: Traits, new: Traits) -> bool:
    """The strict test, for two records in one load: alike, and at odds in nothing."""
    return (
        (old.name == new.name or _alike(old.name, new.name))
        and _digits(old.name) == _digits(new.name)
        and (not _differ(old.author, new.author) or _alike(old.author, new.author))
        and not _differ(_digits(old.edition), _digits(new.edition))
        and not _differ(old.system_number, new.system_number)
        and not (old.numbers and new.numbers and old.numbers.isdisjoint(new.numbers))
    )


def _digits(text: str) -> str:
    return "".join(filter(str.isdigit, text))


def is_recognisable(old: Traits, new: Traits) -> bool:
    """Whether the title or a standard number shows that an update is of the same record."""
    if not old.numbers.isdisjoint(new.numbers):
        return True
    # Two libraries' "Annual report" or "Poesias" are not one record.
    strangers = _differ(old.entered[:6], new.entered[:6]) and (
        _differ(old.agency, new.agency)
        or (_differ(old.author, new.author) and not _alike(old.author, new.author))
    )
    return not strangers and (not old.name or not new.name or _alike(old.name, new.name))


def could_be_edited(old: Traits, new: Traits) -> bool:
    """The loose test, for a later load: a cataloguer may have rewritten even the title."""
    if is_recognisable(old, new):
        return True
    if _differ(old.agency, new.agency):
        return False
    if old.author and new.author:
        same_day = old.entered == new.entered and old.stamp < new.stamp and bool(old.stamp)
        return _alike(old.author, new.author) or (same_day and bool(old.agency))
    return old.entered[:6] == new.entered[:6]
