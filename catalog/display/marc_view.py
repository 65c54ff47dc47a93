"""The record as cataloguers read it, with each tag named and each fixed position explained."""

from dataclasses import dataclass
from dataclasses import field as default

from catalog.display.codes import explain_control_field, explain_leader
from catalog.display.field_names import tag_name
from catalog.display.scripts import Direction, direction
from catalog.marc.record import Field, Kind, Record
from mappings import Lang, say


@dataclass
class MarcSubfield:
    """A subfield exactly as stored."""

    code: str
    value: str
    direction: Direction


@dataclass
class MarcPosition:
    """One element of the leader, 006, 007 or 008."""

    positions: str
    """Such as "06" or "07-10"."""
    label: str
    code: str
    meaning: str | None
    """Absent for an unknown code, and for what is not a code, such as a year."""


@dataclass
class MarcLine:
    """The leader, whose tag is `LDR`, or one field. Blanks are spaces."""

    tag: str
    label: str
    value: str | None = None
    """The content of the leader or of a control field."""
    indicators: str | None = None
    """A data field's two indicators."""
    subfields: list[MarcSubfield] = default(default_factory=list)
    positions: list[MarcPosition] = default(default_factory=list)
    """Given for bibliographic records only."""


def marc_view(record: Record, lang: Lang) -> list[MarcLine]:
    """The leader and every field of a bibliographic, authority or holdings record, in order."""
    lines = [MarcLine("LDR", say("display.leader", lang), record.leader)]
    lines += [_line(field, record.kind, lang) for field in record.fields]
    if record.kind is Kind.BIBLIOGRAPHIC:
        explained = [explain_control_field(record, field, lang) for field in record.fields]
        for line, found in zip(lines, [explain_leader(record, lang), *explained], strict=True):
            line.positions = [
                MarcPosition(each.positions, each.label, each.code, each.meaning or None)
                for each in found
            ]
    return lines


def _line(field: Field, kind: Kind, lang: Lang) -> MarcLine:
    label = tag_name(field.linked_tag, lang, kind)
    if field.linked_tag != field.tag:
        label = say("display.other_script", lang, label=label)
    if field.is_control:
        return MarcLine(field.tag, label, field.data)
    subfields = [MarcSubfield(code, value, direction(value)) for code, value in field.subfields]
    indicators = field.data[:2].partition("\x1f")[0].ljust(2)
    return MarcLine(field.tag, label, indicators=indicators, subfields=subfields)
