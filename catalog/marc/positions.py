"""The leader, 006, 007 and 008 cut into their positions, as `mappings/codes` defines them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import mappings
from catalog.marc.fixed import (
    FILL,
    LENGTH_008,
    OFFSET_006,
    fixed_data,
    layout_of,
    material_of_006,
    with_blanks,
)
from catalog.marc.record import Field, Kind, Record

Names = Mapping[str, str]  # The same words in each language.


@dataclass(frozen=True, eq=False)
class Position:
    start: int
    end: int  # The position after the last.
    label: Names
    codes: Mapping[str, Names]  # Empty where the position holds a number or a date.
    each: bool  # Every character is a code of its own.

    @property
    def name(self) -> str:
        last = self.end - 1
        return f"{self.start:02}" if self.start == last else f"{self.start:02}-{last:02}"

    def _split(self, text: str) -> list[str]:
        if self.each:
            return list(dict.fromkeys(text.replace(" ", "").replace(FILL, ""))) or [text[0]]
        return [text.strip(" " + FILL) or text[0]]

    def meanings(self, text: str) -> list[Names]:
        if not text.strip(FILL):
            return [mappings.table("codes/terms")["not_coded"]]
        return [self.codes[code] for code in self._split(text) if code in self.codes]

    def allows(self, text: str) -> bool:
        codes = self.codes
        return not codes or all(code in codes or code == FILL for code in self._split(text))


def leader_positions(record: Record) -> list[tuple[Position, str]]:
    """Each position with what stands there. Only bibliographic records are defined."""
    if record.kind is not Kind.BIBLIOGRAPHIC:
        return []
    return _cut(with_blanks(record.leader), _positions("leader", "leader"))


def control_positions(record: Record, field: Field) -> list[tuple[Position, str]]:
    data = with_blanks(field.data)
    if field.tag == "007":
        return _cut(data, _positions("007", "all") + _positions("007", data[:1]))
    if record.kind is not Kind.BIBLIOGRAPHIC:
        return []
    if field.tag == "008":
        if len(data) != LENGTH_008:
            data = fixed_data(Record(record.leader, [field]))[: len(data) if len(data) < 35 else 40]
        return _cut(data, _positions_008(layout_of(record)))
    if field.tag == "006":
        material = material_of_006(data)
        return _cut(data, _positions_006(material.layout if material else ""))
    return []


def _cut(data: str, positions: tuple[Position, ...]) -> list[tuple[Position, str]]:
    return [(each, data[each.start : each.end]) for each in positions if each.start < len(data)]


@cache
def _positions_008(layout: str) -> tuple[Position, ...]:
    both = _positions("008", "all") + _positions("008", layout)
    return tuple(sorted(both, key=lambda position: position.start))


@cache
def _positions_006(layout: str) -> tuple[Position, ...]:
    return _positions("008", "006") + tuple(
        replace(each, start=each.start - OFFSET_006, end=each.end - OFFSET_006)
        for each in _positions("008", layout)
    )


def _positions(file: str, section: str) -> tuple[Position, ...]:
    return _sections(file).get(section, ())


@cache
def _sections(file: str) -> dict[str, tuple[Position, ...]]:
    return {
        section: tuple(_position(name, entry) for name, entry in entries.items())
        for section, entries in mappings.table(f"codes/{file}").items()
    }


def _position(name: str, entry: Mapping[str, Any]) -> Position:
    terms = mappings.table("codes/terms")
    base = terms.get(entry.get("like", ""), {})
    entry = {**base, **entry}
    codes = {code: terms["usual"][code] for code in entry.get("usual", "")}
    codes |= _listed(entry.get("list", "")) | base.get("codes", {}) | entry.get("codes", {})
    for code in entry.get("without", ""):
        del codes[code]
    return Position(int(name[:2]), int(name[-2:]) + 1, entry["label"], codes, "each" in entry)


def _listed(name: str) -> dict[str, Names]:
    """The codes of a list that a facet also uses."""
    if name in ("languages", "countries"):
        table = mappings.table(f"codes/{name}")
        current = table["current"] | table.get("local", {})
        return dict(current) | {old: current[new] for old, new in table["obsolete"].items()}
    entries = mappings.table("codes/facets").get(name, {}).values()
    return {code: entry for entry in entries for code in entry.get("marc", "")}
