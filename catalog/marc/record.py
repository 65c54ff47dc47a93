"""A MARC record held as the strings that ISO 2709 gives, split only when asked.

A load reads most subfields once or never, so building an object for each, as pymarc does,
would take a third of the load's time.
"""

import re
from collections.abc import Callable, Iterable
from enum import StrEnum
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple, Self

from catalog.text.tokens import Memo

SUBFIELD = "\x1f"
FIELD_END = "\x1e"

_TAG_AND_DATA = itemgetter(slice(3), slice(3, None))


def _value_finder(codes: str) -> Callable[[str], list[str]]:
    """One expression finds and trims the values twice as fast as a loop over the subfields."""
    code = f"[{re.escape(codes)}]" if codes else "(?!)"
    # To Python the delimiter is white space, so \S never takes it.
    return re.compile(rf"\x1f{code}[^\S\x1f]*+([^\x1f]*\S)").findall


_VALUES = Memo(_value_finder, size=2_000)


class Kind(StrEnum):
    """Which MARC 21 format a record is in."""

    BIBLIOGRAPHIC = "bibliographic"
    AUTHORITY = "authority"
    HOLDINGS = "holdings"


class Field(NamedTuple):
    """`data` is a control field's value, or two indicators and then the delimited subfields."""

    tag: str
    data: str

    @classmethod
    def of(cls, tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> Self:
        return cls(tag, indicators + "".join(SUBFIELD + code + value for code, value in subfields))

    @property
    def is_control(self) -> bool:
        # Local systems add control fields with lettered tags, such as Aleph's FMT.
        return self.tag.startswith("00") or not (self.tag.isdigit() or SUBFIELD in self.data)

    @property
    def ind1(self) -> str:
        return self.data[:1]

    @property
    def ind2(self) -> str:
        return self.data[1:2]

    @property
    def subfields(self) -> list[tuple[str, str]]:
        """Codes and values in order, exactly as stored."""
        return [(part[0], part[1:]) for part in self.data.split(SUBFIELD)[1:] if part]

    def values(self, codes: str) -> list[str]:
        """The trimmed, non-empty values of the subfields named, in the field's order."""
        return _VALUES[codes](self[1])

    def first(self, code: str) -> str:
        return self.data.partition(SUBFIELD + code)[2].partition(SUBFIELD)[0].strip()

    def text(self, codes: str) -> str:
        return " ".join(_VALUES[codes](self[1]))

    @property
    def linked_tag(self) -> str:
        """The tag that an 880 stands for; for any other field, its own."""
        return (self.first("6")[:3] or "880") if self.tag == "880" else self.tag


class Record:
    """A leader of 24 characters and its fields, in NFC. Never changed once built."""

    __slots__ = ("_packed", "by_tag", "fields", "leader")

    def __init__(self, leader: str, fields: list[Field]) -> None:
        self.leader = leader
        self.fields = fields
        self._packed = ""
        by_tag: dict[str, list[Field]] = {}
        for field in fields:
            tag = field[0]
            if tag in by_tag:
                by_tag[tag].append(field)
            else:
                by_tag[tag] = [field]
        self.by_tag = by_tag

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.pack() == other.pack()

    def __repr__(self) -> str:
        return f"Record({self.leader!r}, {self.fields!r})"

    def __contains__(self, tag: str) -> bool:
        return tag in self.by_tag

    def has_field(self, tag: str) -> bool:
        """As `tag in record`, but a packed record stays packed."""
        return FIELD_END + tag in self.pack()

    @property
    def kind(self) -> Kind:
        code = self.leader[6]
        if code == "z":
            return Kind.AUTHORITY
        return Kind.HOLDINGS if code in "uvxy" else Kind.BIBLIOGRAPHIC

    def get(self, *tags: str) -> list[Field]:
        """The fields with these tags, tag by tag."""
        found: list[Field] = []
        for tag in tags:
            if tag in self.by_tag:
                found += self.by_tag[tag]
        return found

    def first(self, *tags: str) -> Field | None:
        for tag in tags:
            if tag in self.by_tag:
                return self.by_tag[tag][0]
        return None

    def control(self, tag: str) -> str:
        fields = self.by_tag.get(tag)
        return fields[0].data if fields else ""

    def values(self, tag: str, codes: str) -> list[str]:
        found: list[str] = []
        for field in self.by_tag.get(tag, ()):
            found += _VALUES[codes](field[1])
        return found

    def value(self, tag: str, code: str) -> str:
        """The first such subfield in any field with this tag, or ""."""
        for field in self.by_tag.get(tag, ()):
            if value := field.first(code):
                return value
        return ""

    def pack(self) -> str:
        """The form kept in the store: leader, then each tag and its data, with no size limit."""
        if not self._packed:
            self._packed = FIELD_END.join([self.leader, *[f[0] + f[1] for f in self.fields]])
        return self._packed

    @classmethod
    def unpack(cls, packed: str) -> Self:
        record = cls(*_unpacked(packed))
        record._packed = packed
        return record


class PackedRecord(Record):
    """A record that is unpacked when first read. A list of results reads few of its records."""

    def __init__(self, packed: str) -> None:
        self._packed = packed

    def __getattr__(self, name: str) -> Any:
        if name not in ("leader", "fields", "by_tag"):
            raise AttributeError(name)
        whole = Record(*_unpacked(self._packed))
        self.leader, self.fields, self.by_tag = whole.leader, whole.fields, whole.by_tag
        return getattr(whole, name)


def _unpacked(packed: str) -> tuple[str, list[Field]]:
    leader, *parts = packed.split(FIELD_END)
    # Twice as fast as calling Field.
    return leader, list(map(tuple.__new__, repeat(Field), map(_TAG_AND_DATA, parts)))
