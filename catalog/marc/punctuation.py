"""ISBD punctuation, which belongs between subfields and not to their values."""

import re

# With the invisible marks of direction that follow punctuation in right-to-left scripts.
_CLOSING = " ,;:/=،؛\u200e\u200f\u202c"
# A stop that closes an initial, an ellipsis or a usual abbreviation is part of the word.
_OWN_STOP = re.compile(
    r"(?:(?<![^\s.(\-])[^\W\d_]|\.\.|\b(?:Jr|Sr|Dr|St|Inc|Ltd|Ltda|Co|Corp|Cia|Dept|etc|ed|cent))\.$"
)


def trim(text: str) -> str:
    """The text without the punctuation that ends it. An open date keeps its hyphen."""
    text = text.strip()
    while not text[-1:].isalnum():
        shorter = text.removesuffix("--").removesuffix(" -").removesuffix(".-")
        shorter = shorter.rstrip(_CLOSING)
        if shorter.endswith(".") and not _OWN_STOP.search(shorter[-7:]):
            shorter = shorter[:-1]
        if shorter == text:
            break
        text = shorter
    return text
