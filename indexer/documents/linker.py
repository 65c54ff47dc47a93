"""The index values that one heading contributes, after authority linking."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from catalog.authority import Ambiguous, Authority, Form, Link, Match, authority_of, link
from catalog.authority.inheritance import inherit, work_forms
from catalog.authority.keys import number_keys
from catalog.authority.linking import Find
from catalog.brief import NAME_TAGS, Credit, as_preferred, credits_in
from catalog.engines.schema import facet_field, heading_id, id_prefix, ids_fields
from catalog.entry import LinkedHeading
from catalog.marc.headings import (
    DASH,
    field_headings,
    heading_fields,
    heading_key,
    labels_and_keys,
    subject_levels,
)
from catalog.marc.privacy import public_record
from catalog.marc.profile import Profile
from catalog.marc.profiles import Profiles
from catalog.marc.record import Field, Record
from catalog.search.link_tokens import authority_token
from catalog.store import authorities, records
from catalog.store.database import Store
from catalog.text.tokens import Memo

UNIFORM_TITLES = ("130", "730")
# A heading that comes again mostly comes soon: ten times as many spare only a seventh of the work.
_REMEMBERED_FIELDS = 3_000

_Indexed = tuple[str, str, str, int | None]  # Facet, key, the value for `forms`, and any id.


class Controlled(NamedTuple):
    headings: list[_Indexed]
    link_tokens: str
    other_forms: tuple[str, ...]
    linked: tuple[LinkedHeading, ...]
    broader: Sequence[_Indexed] = ()  # A subdivided subject also counts at each level above it.
    credits: Sequence[tuple[str, Credit]] = ()  # These two are for the record's brief.
    subjects: Sequence[str] = ()


def linkable_fields(record: Record, profile: Profile) -> list[Field]:
    return heading_fields(record, profile) + record.get(*UNIFORM_TITLES)


class Linker:
    """Remembers its answers, so it must not outlive a change to the store."""

    def __init__(self, store: Store, profiles: Profiles) -> None:
        self._store = store
        self._profiles = profiles
        self._has_authorities = authorities.has_authorities(store)
        self._authority = lru_cache(maxsize=5_000)(self._read_authority)
        self.controlled = lru_cache(maxsize=4)(self._remembering)

    def _read_authority(self, number: int) -> tuple[records.Stored, Authority | None]:
        (stored,) = records.by_numbers(self._store, [number])
        return stored, authority_of(public_record(stored.record(), self._profiles[stored.profile]))

    def link(self, field: Field, profile: Profile, source: str) -> Link | Ambiguous | None:
        if not self._has_authorities:
            return None
        return link(field, profile, self._finder(source))

    def work_forms(self, record: Record, source: str) -> list[Form]:
        return work_forms(record, self._finder(source)) if self._has_authorities else []

    def _finder(self, source: str) -> Find:
        def find(key: str) -> list[Match]:
            filed = [(*self._authority(n), r) for n, r in authorities.filed_under(self._store, key)]
            # Where two sources have a record for one heading, each library's own prevails.
            own = [each for each in filed if each[0].source == source]
            return [
                Match(s.id, role, authority) for s, authority, role in own or filed if authority
            ]

        return find

    def _remembering(self, profile: Profile, source: str) -> Memo[Field, Controlled]:
        return Memo(lambda field: self._control(field, profile, source), size=_REMEMBERED_FIELDS)

    def _with_inherited(self, field: Field, profile: Profile, source: str) -> Link | None:
        """The field's link, with what its parent bodies and places add. Without an id, no link."""
        found = self.link(field, profile, source)
        inherited = inherit(field, self._finder(source))
        if not inherited.matches:
            return found if isinstance(found, Link) else None
        is_rewritten = inherited.field != field
        if is_rewritten and not (isinstance(found, Link) and field.tag[0] != "6"):
            again = self.link(inherited.field, profile, source)
            found = again if isinstance(again, Link) else found
        if not isinstance(found, Link):
            by = inherited.matches[0].id if is_rewritten else ""
            found = Link(by, "variant", field_headings(inherited.field), ())
        return replace(found, other_forms=(*found.other_forms, *inherited.other_forms))

    def _control(self, field: Field, profile: Profile, source: str) -> Controlled:
        headings: Sequence[tuple[str, str, str]] = labels_and_keys(field)
        credits = credits_in(field, headings) if field.tag in NAME_TAGS else []
        other_forms: tuple[str, ...] = ()
        linked: tuple[LinkedHeading, ...] = ()
        if self._has_authorities and (found := self._with_inherited(field, profile, source)):
            linked = tuple(
                LinkedHeading(facet, label, new.label, found.id)
                for (facet, label, _), new in zip(headings, found.headings, strict=False)
                if found.id and facet == new.facet == headings[0][0]
            )
            headings, other_forms = found.headings, found.other_forms
            credits = as_preferred(credits, linked)
        return Controlled(
            [indexed_heading(*heading) for heading in headings],
            " ".join([authority_token(key) for key, _ in number_keys(field, profile)]),
            other_forms,
            linked,
            _broader(headings),
            credits,
            [label for facet, label, _ in headings if facet == "subject"],
        )


@lru_cache(maxsize=2048)
def indexed_heading(facet: str, label: str, key: str) -> _Indexed:
    number = heading_id(key) if facet_field(facet) in ids_fields() else None
    return facet, key, id_prefix(facet, number or key) + label, number


def _indexed_level(label: str) -> _Indexed | None:
    key = heading_key(label)
    return indexed_heading("subject", label, key) if key else None


_LEVELS = Memo(_indexed_level, size=4_000)


def _broader(headings: Sequence[tuple[str, str, str]]) -> list[_Indexed]:
    levels: list[_Indexed] = []
    for facet, label, _ in headings:
        if facet == "subject" and DASH in label:
            levels += filter(None, map(_LEVELS.__getitem__, subject_levels(label)[:-1]))
    return levels
