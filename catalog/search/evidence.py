"""Tokens that are not a record's words but facts about it. Documents and queries share them."""

from collections.abc import Iterable

from catalog.holdings import ShelfMark
from catalog.marc.identifiers import Identifiers
from catalog.marc.profile import Profile
from catalog.marc.record import Record
from catalog.marc.shelf import record_call_numbers, shelf_key
from catalog.text.keys import compact, short_hash

# In the `title` field, before the first word of the main title.
TITLE_START = "^"
START_WORDS = 4  # So many words follow it. The whole title is in the field too.

# In `title_keys`: the whole title, it without its article or its subtitle, and any other title.
WHOLE, FILED, PROPER, VARIANT = "w:", "f:", "p:", "v:"
# In `creator`: a word of the main entry, of any person's name, and of any body's.
MAIN, PERSON, BODY = "m:", "p:", "b:"
INITIAL = "i:"  # And the first letter of each word of a person's name.
# In `isbn` and `issn`: the item's own valid number, rather than a cancelled one.
OWN = "o:"


def marked(mark: str, tokens: list[str]) -> str:
    return mark + f" {mark}".join(tokens) if tokens else ""


def listed_key(key: str) -> str:
    """A title or shelf mark as its browse list files it."""
    return key[:120].rstrip()


def reference_value(from_key: str, to_key: str) -> str:
    """In an authority's facet fields: a reference, which sorts with the heading it is under."""
    return f"{from_key}\x1f{to_key}"


def authority_token(lookup_key: str) -> str:
    """In `links`: a key that an authority is filed under, or a number that a title cites."""
    return short_hash(lookup_key)


def related_token(lookup_key: str) -> str:
    """In an authority's `links`: a heading that one of its 5XX names."""
    return "r" + short_hash(lookup_key)


def number_tokens(record_id: str, numbers: Identifiers) -> dict[str, list[str]]:
    issns = [compact(issn) for issn in numbers.issns]
    return {
        "isbn": [*numbers.isbns, *numbers.other_isbns, *(OWN + n for n in numbers.isbns)],
        "issn": [*issns, *map(compact, numbers.other_issns), *(OWN + n for n in issns)],
        "identifier": _compacted(
            (
                record_id,
                *numbers.control_numbers,
                *numbers.lccns,
                *("DLC" + lccn for lccn in numbers.lccns),
                *numbers.dois,
                *numbers.others,
            )
        ),
    }


def _compacted(numbers: Iterable[str]) -> list[str]:
    return [token for number in numbers if (token := compact(number))]


def shelved_under(
    record: Record, profile: Profile, marks: list[ShelfMark]
) -> tuple[dict[str, str], list[str]]:
    """The call numbers where the title stands, by shelf key; and all that should find it."""
    held = [(mark.call_number, mark.scheme) for mark in marks if mark.call_number]
    assigned = record_call_numbers(record, profile)
    shelved = {listed_key(shelf_key(*each)): each[0] for each in held or assigned[:1]}
    shelved.pop("", None)
    return shelved, [number for number, _ in held + assigned]


def library_value(source: str, code: str) -> str:
    """A library's facet value. Every institution numbers its libraries from 1."""
    return f"{source}:{code}" if source and code.isdigit() else code
