"""Facets of text that no authority record controls: publisher, advisor, a library's own.

They are kept apart from a record's headings, so that a facet on 100 $u makes no author.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

import mappings
from catalog.display.advisors import advisors
from catalog.display.citations.elements import publisher_names
from catalog.display.roles import roles
from catalog.marc.habits import as_meant
from catalog.marc.headings import CONTROLLED_FACETS, TREATMENTS, Heading, heading_key, tidy_label
from catalog.marc.profile import Profile
from catalog.marc.punctuation import trim
from catalog.marc.record import Field, Record
from catalog.marc.sources import Selector, selected_codes, selectors_by_tag
from catalog.marc.theses import granting_institution, thesis_note
from catalog.text.tokens import Memo

_Selected = list[tuple[Field, str]]  # Fields, each with the codes of the subfields to take.
_Treatment = Callable[[Record, _Selected, bool], list[str]]

_PUBLISHERS = Memo(publisher_names, size=2_000)  # A few publishers make most records.


def _publishers(record: Record, selected: _Selected, is_thesis: bool) -> list[str]:
    texts = (text for field, codes in selected for text in field.values(codes))
    return [name for text in texts for name in _PUBLISHERS[text]]


def _advisors(record: Record, selected: _Selected, is_thesis: bool) -> list[str]:
    return advisors(record, [field for field, _ in selected], is_thesis)


def _institutions(record: Record, selected: _Selected, is_thesis: bool) -> list[str]:
    note = thesis_note(record)
    if note and (name := granting_institution(note)):
        return [name]
    bodies = (field for field, _ in selected if field.tag[0] == "7")
    return [trim(f.first("a")) for f in bodies if any(role.key == "dgg" for role in roles(f))]


def _field_by_field(name: str) -> _Treatment:
    def labels(record: Record, selected: _Selected, is_thesis: bool) -> list[str]:
        treatment = TREATMENTS[name]
        return [label for field, codes in selected for label in treatment(as_meant(field), codes)]

    return labels


_TREATMENTS: dict[str, _Treatment] = {
    **{name: _field_by_field(name) for name in TREATMENTS},
    "publisher": _publishers,
    "advisor": _advisors,
    "institution": _institutions,
}


class PlainFacets:
    """The rules of some facets, each a table with `from` and `treatment`."""

    def __init__(self, rules: Mapping[str, Mapping[str, Any]]) -> None:
        self.sources = {name: rule["from"] for name, rule in rules.items()}
        self._rules: list[tuple[str, dict[str, list[Selector]], _Treatment]] = [
            (name, selectors_by_tag(rule["from"]), _TREATMENTS[rule.get("treatment", "each")])
            for name, rule in rules.items()
        ]

    def values(self, record: Record, is_thesis: bool) -> Iterator[Heading]:
        for name, by_tag, treatment in self._rules:
            if treatment is _institutions and not is_thesis:  # Only a thesis has one.
                continue
            selected = [
                (field, codes)
                for field in record.get(*by_tag)
                if (codes := selected_codes(by_tag[field.tag], field.data))
            ]
            for text in treatment(record, selected, is_thesis) if selected else ():
                if heading := _heading(name, text):
                    yield heading


@lru_cache(maxsize=1024)
def _heading(facet: str, text: str) -> Heading | None:
    label = tidy_label(text)
    key = heading_key(label)
    return Heading(facet, label, key) if key else None


@lru_cache(maxsize=16)
def plain_facets(profile: Profile) -> PlainFacets:
    rules = mappings.table("index")["facets"].items()
    shipped = {name: r for name, r in rules if "from" in r and name not in CONTROLLED_FACETS}
    own = {
        name: {"from": r.sources, "treatment": r.treatment} for name, r in profile.facets.items()
    }
    return PlainFacets(shipped | own)
