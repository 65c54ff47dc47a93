"""The few numbers by which a record finds its candidates."""

from hashlib import blake2b
from typing import NamedTuple
from zlib import crc32

from catalog.duplicates.description import is_serial, name_of, title_field
from catalog.duplicates.extent import extent_of
from catalog.duplicates.marks import carrier_of
from catalog.duplicates.terms import Terms, terms
from catalog.marc.dates import publication_dates
from catalog.marc.identifiers import identifiers
from catalog.marc.record import Record

# A key is 41 bits of hash, a bit that marks identifiers, and 22 bits that order its block.
ORDER_BITS = 22
IDENTIFIER_BIT = 1 << ORDER_BITS
_MOST_IDENTIFIERS = 12


class Sketch(NamedTuple):
    keys: list[int]
    year: int
    pages: int
    words: int  # One bit for each word of the title.
    opening: int  # Hashes of the title's first words, the main entry, and title with year.
    author: int
    issue: int


def stable_hash(text: str) -> int:
    """64 bits that are the same in every process."""
    return int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=8).digest())


def candidate_keys(record: Record) -> list[int]:
    """Records are candidates when two keys are equal above their lowest ORDER_BITS."""
    return sketch(record).keys


def sketch(record: Record) -> Sketch:
    field = title_field(record)
    proper = terms(field.first("a")) if field else ()
    full = terms(field.text("abnp")) if field else ()
    entry = record.first("100", "110", "111", "700")
    name = name_of(entry) if entry else None
    author = (name.key or " ".join(sorted(name.words))) if name else ""
    year = 0 if is_serial(record) else max(publication_dates(record).start or 0, 0)
    pages = extent_of(record).pages
    opening, whole = "".join(proper[:4]), "".join(full)

    texts = [opening, whole]
    if full:  # Each of these survives a slip, or a missing subtitle, somewhere else in the title.
        texts += [f"{year} {_stems(full[:2])}", f"{year} {_stems(proper[-2:])}"]
    if name and name.key:
        texts += [f"{author} {year} {pages}", f"{author} {_stems(full[:1])}"]
    elif pages:
        texts.append(f"{year} {pages} {_stems(full[:1])}")
    for other in record.get("880", "246")[:4]:
        if other.linked_tag in ("245", "246") and other.ind2 != "0":
            texts.append("".join(terms(other.first("a"))[:4]))

    # No two carriers are duplicates, so they need never meet.
    carrier = carrier_of(record)
    issue = stable_hash(f"{whole} {year} {author}")
    order = (year & 511) << 13 | (crc32(whole.encode()) & 1023) << 3 | (pages + issue) & 7
    keys = {_block(carrier + text) | order for text in texts if text}
    keys.update(_block(carrier + number) | IDENTIFIER_BIT | order for number in _numbers(record))
    words = 0
    for word in full:
        words |= 1 << (crc32(word[:4].encode()) & 63)
    return Sketch(list(keys), year, pages, words, stable_hash(opening), stable_hash(author), issue)


def _block(text: str) -> int:
    return stable_hash(text) >> ORDER_BITS + 1 << ORDER_BITS + 1


def _stems(words: Terms) -> str:
    return " ".join([word[:5] for word in words])


def _numbers(record: Record) -> list[str]:
    found = identifiers(record)
    named = [*found.control_numbers[:6], *found.lccns, *found.issns, *found.dois, *found.isbns]
    named += ["".join(terms(number)) for number in record.values("028", "a")[:2]]
    return list(filter(None, named))[:_MOST_IDENTIFIERS]
