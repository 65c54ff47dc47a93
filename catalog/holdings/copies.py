"""A library system's local copy fields, rewritten as standard holdings records."""

from collections.abc import Iterator

from catalog.marc.profile import CopyField, Profile
from catalog.marc.record import Field, Record
from catalog.marc.shelf import join_call_number
from catalog.marc.sources import codes_by_tag

_LEADER = "00000nu  a22000001i 4500"

_Values = dict[str, list[str]]


def copy_records(record: Record, profile: Profile) -> list[Record]:
    """One record (852, 876s) for each library, location and call number of an unfiltered record.

    Only the subfields that the profile names are copied, so the result is public.
    """
    shelves: dict[tuple[str, str, str], list[Field]] = {}
    for rule in profile.copies:
        if rule.tag not in record:
            continue
        private = codes_by_tag(profile.private).get(rule.tag, "")
        for field in record.by_tag[rule.tag]:
            for values in _copies(field, rule, private):
                location = _first(values, rule.location)
                call_number = join_call_number(_all(values, rule.call_number))
                item = _item(values, rule)
                libraries = next((values[code] for code in rule.library if code in values), [""])
                for library in dict.fromkeys(libraries):
                    shelf = (library, location, call_number)
                    if shelf not in shelves and (item or any(shelf)):
                        shelves[shelf] = [_location(shelf, _first(values, rule.scheme))]
                    if item:
                        shelves[shelf].append(item)
    return [Record(_LEADER, fields) for fields in shelves.values()]


def _copies(field: Field, rule: CopyField, private: str) -> Iterator[_Values]:
    """The field's values by code. Pergamum starts again at a second $a, for other libraries."""
    values: _Values = {}
    for code, value in field.subfields:
        if code in private or not (value := value.strip()):
            continue
        if code == rule.call_number[:1] and code in values and _first(values, rule.library):
            yield values
            values = {}
        values.setdefault(code, []).append(value)
    yield values


def _all(values: _Values, codes: str) -> list[str]:
    return [value for code in codes for value in values.get(code, ())]


def _first(values: _Values, codes: str) -> str:
    return next((values[code][0] for code in codes if code in values), "")


def _location(shelf: tuple[str, str, str], scheme: str) -> Field:
    subfields = [pair for pair in zip("ach2", (*shelf, scheme), strict=True) if pair[1]]
    return Field.of("852", "7 " if scheme else "  ", subfields)


def _item(values: _Values, rule: CopyField) -> Field | None:
    subfields = [
        ("3", _first(values, rule.volume)),
        ("p", _first(values, rule.barcode)),
        ("t", _first(values, rule.copy)),
        *(("j", name) for code, name in rule.status.items() if _first(values, code).strip("0")),
        *(("z", note) for note in _all(values, rule.note)),
    ]
    subfields = [pair for pair in subfields if pair[1]]
    return Field.of("876", "  ", subfields) if subfields else None
