"""Faults that only the whole catalogue shows: headings against authorities, and broken links."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.authority import Ambiguous, authority_of
from catalog.authority.keys import FAMILIES, families, number_key, number_keys, readings
from catalog.marc.headings import field_headings
from catalog.marc.identifiers import control_number_key, identifiers
from catalog.marc.profile import Profile
from catalog.marc.profiles import Profiles
from catalog.marc.record import Field, Kind, Record
from catalog.store import authorities, records
from catalog.store.database import Store
from catalog.store.records import Stored, digest_of
from indexer.documents.linker import Linker
from mappings import Message

# These are transcribed or uncontrolled, so no form of them is wrong.
_HEADINGS = FAMILIES.keys() - {"490", "653", "720"}
# Their numbers name publications that any library may hold, even in records that they made.
_UNION_CATALOGUES = ("(OCoLC)", "(DLC)")
_HOST = "773"
_LCSH, _NOT_LCSH = "0", frozenset("123567")
_AGENCY = re.compile(r"\([^)]*\)|.*/|")


class Cited(NamedTuple):
    """A link that may be broken. It holds if `found`, or if some record has one of `numbers`."""

    tag: str
    target: str
    family: str | None  # Links that stand or fall together. None: it must resolve regardless.
    numbers: tuple[int, ...] = ()
    found: bool = False


def _agency(number: str) -> str:
    match = _AGENCY.match(number)
    return match[0] if match else ""


def _digest(number: str, source: str) -> int:
    """A number without an agency means something only within its source."""
    return digest_of((number if number.startswith("(") else f"{source}:{number}").encode())


def own_numbers(row: Stored, record: Record) -> set[int]:
    """What another record's $w may call this one."""
    found = identifiers(record)
    own_id = row.id.removeprefix(f"{row.source}:")
    numbers = {*found.control_numbers, *(f"(DLC){lccn}" for lccn in found.lccns)}
    numbers |= {control_number_key(own_id), control_number_key(record.control("001"))}
    return {_digest(number, row.source) for number in numbers if number}


class LinkCheck:
    def __init__(self, store: Store, profiles: Profiles) -> None:
        self._store = store
        self._profiles = profiles
        self._linker = Linker(store, profiles)
        self._has_authorities = authorities.has_authorities(store)
        self._heading = lru_cache(maxsize=None)(self._check_heading)
        self._is_loaded = lru_cache(maxsize=None)(self._has_numbers_of)

    def check(self, row: Stored, record: Record) -> Iterator[Message | Cited]:
        agency = _agency(control_number_key(f"({record.control('003').strip()})0"))
        for field in record.fields:
            if "760" <= field.tag <= "787":
                yield from self._entry(field, row.source, agency)
            elif self._has_authorities and field.tag in _HEADINGS:
                yield from self._heading(field, self._profiles[row.profile], row.source)

    def _entry(self, field: Field, source: str, own_agency: str) -> Iterator[Cited]:
        """Only a number of the library's own promises that the record is here."""
        written = {control_number_key(text): text for text in field.values("w")}
        agencies = {"", own_agency}.difference(_UNION_CATALOGUES)
        local = next((key for key in written if key and _agency(key) in agencies), None)
        if local is None:
            return
        bare = local.removeprefix(own_agency)
        target = records.by_id(self._store, f"{source}:{bare}" if source else bare)
        is_due = field.tag == _HOST or (target is not None and target.deleted)
        family = None if is_due else f"{source} {field.tag} {_agency(local)}"
        numbers = tuple(_digest(number, source) for number in {bare, *written})
        yield Cited(field.tag, written[local], family, numbers)

    def _check_heading(self, field: Field, profile: Profile, source: str) -> list[Message | Cited]:
        found: list[Message | Cited] = list(self._authority_number(field, profile, source))
        link, own = self._linker.link(field, profile, source), field_headings(field)
        if isinstance(link, Ambiguous) and own:
            details = {"tag": field.tag, "heading": own[0].label}
            found.append(Message("quality.ambiguous_heading", details))
        elif link and not isinstance(link, Ambiguous):
            # Subdivisions give headings of their own, which the linked form may order otherwise.
            before, after = ({h.key for h in each} for each in (own, link.headings))
            old = next((h for h in own if h.facet == own[0].facet and h.key not in after), None)
            new = next((h for h in link.headings if h.key not in before), None)
            if old and new and not self._is_elsewhere(field, link.id):
                details = {"tag": field.tag, "heading": old.label, "preferred": new.label}
                found.append(Message("quality.variant_heading", details))
        return found

    def _is_elsewhere(self, field: Field, authority_id: str) -> bool:
        """Whether it is right in another thesaurus, by its indicator or by an authority's 7XX."""
        if field.tag[0] == "6" and field.ind2 in _NOT_LCSH:
            stored = records.by_id(self._store, authority_id, Kind.AUTHORITY)
            authority = authority_of(stored.record()) if stored else None
            if authority and authority.thesaurus == _LCSH:
                return True
        keys = [f"{family}:{key}" for family in families(field) for key, _ in readings(field)]
        roles = {role for key in keys for _, role in authorities.filed_under(self._store, key)}
        return "equivalent" in roles and "variant" not in roles

    def _authority_number(self, field: Field, profile: Profile, source: str) -> Iterator[Cited]:
        for text in field.values("0" + profile.authority_link):
            agency = _agency(number_key(text)[1:])
            if text.strip("0") and (not agency or self._is_loaded(agency)):
                keys = number_keys(field, profile)
                found = any(authorities.filed_under(self._store, key) for key, _ in keys)
                yield Cited(field.tag, text, f"{source} authority {agency}", found=found)
                return

    def _has_numbers_of(self, agency: str) -> bool:
        query = "SELECT EXISTS (SELECT 1 FROM authority_keys WHERE key > ? AND key < ?)"
        return bool(self._store.value(query, f"#{agency}", f"#{agency}\U0010ffff"))
