"""A record's work keys. They come from that record alone, so a load never looks at the others.

work_keys("b1", translation).original == work_keys("b2", original).own
"""

from functools import lru_cache
from hashlib import blake2b
from zlib import crc32

from catalog.duplicates.description import name_of
from catalog.duplicates.terms import Terms, terms
from catalog.marc.record import Field, Record
from catalog.works.namesakes import distinguishing_marks
from catalog.works.rules import word_list
from catalog.works.sets import SUBTITLE_BITS, TITLE_BITS, WorkKeys
from catalog.works.titles import WorkTitle, original_title, own_title

# By leader/06. A text is the same work in manuscript, as a file and read aloud.
_CONTENT = {"t": "a", "m": "a", "i": "a", " ": "a", "d": "c", "f": "e"}


def work_keys(record_id: str, record: Record) -> WorkKeys:
    title = own_title(record)
    own = _key(record, title) or _packed(f"id {record_id}")
    original = original_title(record, title)
    named = _key(record, original) if original else None
    return WorkKeys(own, named if named != own else None)


def _key(record: Record, title: WorkTitle) -> int | None:
    creator = record.first("100", "110", "111", "700", "710", "711")
    marks = distinguishing_marks(record, title, creator) if title.proper else None
    if marks is None:
        return None
    content = _CONTENT.get(record.leader[6], record.leader[6])
    name = _name(creator) if creator else ""
    described = "|".join([content, name, _joined(title.proper), _joined(title.part), *marks])
    subtitle = _joined(title.subtitle)
    if subtitle and _names_a_part(title.subtitle, record):
        return _packed(f"{described}|{subtitle}")
    return _packed(described, subtitle)


def _names_a_part(subtitle: Terms, record: Record) -> bool:
    """Whether a record without this subtitle must be of something else. 086 would have said so."""
    is_numbered = "086" not in record and any(map(str.isdigit, subtitle))
    return is_numbered or not word_list("parts").isdisjoint(subtitle)


def _packed(title: str, subtitle: str = "") -> int:
    digest = blake2b(title.encode(errors="replace"), digest_size=TITLE_BITS // 8).digest()
    rest = crc32(subtitle.encode(errors="replace")) % (2**SUBTITLE_BITS - 1) + 1 if subtitle else 0
    return int.from_bytes(digest) << SUBTITLE_BITS | rest


def _joined(words: Terms) -> str:
    """Without spaces, so that "data base" is "database". Parts 1, 12 are not parts 11, 2."""
    return "".join([f"{word} " if word.isdigit() else word for word in words])


@lru_cache(maxsize=1024)
def _name(field: Field) -> str:
    if field.tag[1:] != "00":
        return " ".join(sorted(name_of(field).words))
    words = sorted(terms(field.first("a")[:200]))
    # Initials come and go between editions, unless they are all that there is of the forenames.
    spelt_out = [word for word in words if len(word) > 1 and not word.isdigit()]
    if len(spelt_out) < 2:
        spelt_out += name_of(field).forenames[:1]
    return " ".join(spelt_out)
