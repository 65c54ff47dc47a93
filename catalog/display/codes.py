"""Codes in words: the labels of facet values, and the fixed fields position by position."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

import mappings
from catalog.marc.positions import Position, control_positions, leader_positions
from catalog.marc.record import Field, Record
from mappings import Lang, say


class FixedPosition(NamedTuple):
    positions: str  # "06" or "07-10"
    label: str
    code: str
    meaning: str  # "" for an unknown code, and for what is not a code, such as a year.


@cache
def _labels(facet: str) -> Mapping[str, Any]:
    if facet in ("language", "country"):
        name = "languages" if facet == "language" else "countries"
        current: Mapping[str, Any] = mappings.table(f"codes/{name}")["current"]
        return current
    labels: Mapping[str, Any] = mappings.table("codes/facets").get(facet, {})
    return labels


@lru_cache(maxsize=4096)
def code_label(facet: str, code: str, lang: Lang) -> str:
    """The label of a facet's value. An unknown code is its own label."""
    if facet == "decade" and code.isascii() and code.isdigit():
        return say("dates.decade", lang, year=code)
    entry = _labels(facet).get(code)
    return entry[lang] if entry else code


def facet_codes(facet: str) -> Collection[str] | None:
    """All the values that a facet can have, or None if they are not a closed list."""
    return _labels(facet).keys() or None


def explain_leader(record: Record, lang: Lang) -> list[FixedPosition]:
    return list(_explained(leader_positions(record), lang))


def explain_control_field(record: Record, field: Field, lang: Lang) -> list[FixedPosition]:
    """The positions of an 006, 007 or 008. Any other field has none."""
    return list(_explained(control_positions(record, field), lang))


def _explained(found: list[tuple[Position, str]], lang: Lang) -> Iterator[FixedPosition]:
    for position, code in found:
        meaning = "; ".join(names[lang] for names in position.meanings(code))
        yield FixedPosition(position.name, position.label[lang], code, meaning)
