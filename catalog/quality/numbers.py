"""ISBNs and ISSNs that cannot be right."""

import re
from collections.abc import Iterator

from catalog.marc.identifiers import read_isbn, read_issn
from catalog.marc.record import Record
from mappings import Message

# The tag, the number's name, how to read it and the subfield for a wrong one.
_NUMBERS = (("020", "ISBN", read_isbn, "z"), ("022", "ISSN", read_issn, "y"))
_UNPUNCTUATED = re.compile(r"[0-9]{8}[0-9Xx]")


def standard_numbers(record: Record) -> Iterator[Message]:
    for tag, kind, read, subfield in _NUMBERS:
        for text in record.values(tag, "a"):
            key, is_valid = read(text)
            details = {"tag": tag, "number": text[:60]}
            if not key:
                # Before $q existed, a binding without a number was written in $a.
                if any(map(str.isdigit, text.partition("(")[0])):
                    yield Message("quality.malformed_number", {**details, "kind": kind})
            elif not is_valid:
                yield Message("quality.bad_check_digit", {**details, "subfield": subfield})
            elif tag == "020" and not _UNPUNCTUATED.search(text):
                yield Message("quality.punctuated_isbn", details)
