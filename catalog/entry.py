"""What the index keeps of one record: all that a public request needs, and nothing private."""

import hashlib
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple, Self

import orjson
from zstandard import ZstdError

from catalog.brief import Brief
from catalog.compression import decompress
from catalog.errors import EngineError
from catalog.marc.record import PackedRecord, Record

ID_HASH_BITS = 44
_RECORD_END = b"\x1d"
_ZSTANDARD = b"\x28\xb5\x2f\xfd"  # How the entries of an earlier release's index begin.


class EntryKind(StrEnum):
    RECORD = "record"  # The only kind that searches find.
    MERGED = "merged"  # A confirmed duplicate, shown as the record that was kept.
    DELETED = "deleted"
    AUTHORITY = "authority"
    WITHDRAWN = "withdrawn"  # An authority record that was split, replaced or made obsolete.


class LinkedHeading(NamedTuple):
    """A heading of the record, and the form that its authority record prefers."""

    facet: str
    label: str
    preferred: str
    authority_id: str


def record_key(record_id: str) -> str:
    return f"b:{record_id}"


def id_hash(record_id: str) -> int:
    """`ID_HASH_BITS` bits that stand for a record where there is room only for a number."""
    digest = hashlib.blake2s(record_id.encode(), digest_size=6).digest()
    return int.from_bytes(digest) >> 48 - ID_HASH_BITS


def authority_key(authority_id: str) -> str:
    return f"a:{authority_id}"


@dataclass
class Entry:
    id: str
    kind: EntryKind
    source: str
    profile: str
    record: Record
    added: int = 0  # Milliseconds since 1970, as is `changed`.
    changed: int = 0
    attached: list[Record] = field(default_factory=list)  # Holdings records.
    linked: list[LinkedHeading] = field(default_factory=list)
    merged_ids: list[str] = field(default_factory=list)
    kept_id: str = ""  # For a confirmed duplicate, even once deleted, the record that was kept.
    arrived: date | None = None
    brief: Brief | None = None  # Only a searchable record has one. Ask `View.brief` for it.

    @property
    def key(self) -> str:
        is_authority = self.kind in (EntryKind.AUTHORITY, EntryKind.WITHDRAWN)
        return authority_key(self.id) if is_authority else record_key(self.id)

    def encode(self) -> bytes:
        """Not compressed: the engines compress neighbouring entries together, which saves more."""
        head = [self.id, self.kind, self.source, self.profile, self.added, self.changed]
        rest = [[tuple(each) for each in self.linked], self.merged_ids, self.kept_id, self.arrived]
        brief = tuple(self.brief) if self.brief else None
        records = [record.pack().encode() for record in (self.record, *self.attached)]
        return _RECORD_END.join([orjson.dumps([*head, *rest, brief]), *records])

    @classmethod
    def decode(cls, stored: bytes) -> Self:
        try:
            plain = decompress(stored) if stored.startswith(_ZSTANDARD) else stored
            head, packed, *attached = plain.split(_RECORD_END)
            id_, kind, source, profile, added, changed, linked, merged, kept, *later = orjson.loads(
                head
            )
            arrived, brief = [*later, None, None][:2]  # An earlier release kept neither.
            return cls(
                id_,
                EntryKind(kind),
                source,
                profile,
                PackedRecord(packed.decode()),
                added,
                changed,
                [Record.unpack(each.decode()) for each in attached],
                [LinkedHeading(*each) for each in linked],
                merged,
                kept,
                date.fromisoformat(arrived) if arrived else None,
                Brief._make(brief) if brief else None,
            )
        except (ZstdError, ValueError, TypeError, MemoryError) as error:
            raise EngineError(f"A record in the index is damaged ({error}).") from error
