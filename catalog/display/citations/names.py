"""A heading as the parts of a name that reference styles arrange."""

import re
from functools import cache
from typing import NamedTuple

import mappings
from catalog.display.citations.markup import joined
from catalog.display.field_text import field_text
from catalog.marc.punctuation import trim
from catalog.marc.record import Field
from catalog.text.tokens import fold

_ASIDE = re.compile(r"\s*[(\[][^()\[\]]*[)\]]|,? \d{3,4}\??-.*")


class Name(NamedTuple):
    """A body, or a person known by one name, has only `family`."""

    family: str
    given: str = ""
    suffix: str = ""
    is_body: bool = False
    role: str = ""  # A key of roles.toml.

    @property
    def inverted(self) -> str:
        return joined(", ", self.family, self.given, self.suffix)

    @property
    def direct(self) -> str:
        return joined(" ", self.given, self.family, self.suffix)

    @property
    def initials(self) -> str:
        """ "J.-P." for Jean-Paul. A particle stays a word: "L. C. de"."""
        return " ".join(
            word
            if word in word_list("particles")
            else "-".join(f"{letter[0]}." for letter in map(_letters, word.split("-")) if letter)
            for word in self.given.replace(".-", "-").replace(".", " ").split()
        ).strip()


@cache
def word_list(name: str) -> frozenset[str]:
    return frozenset(mappings.table("references")[name])


def _letters(word: str) -> str:
    # Neither the Arabic article nor the sign for ayn is an initial.
    return "" if word in ("al", "el") else "".join(c for c in word if c.isalpha() and c not in "ʻʼ")


def name_of(field: Field) -> Name:
    if field.tag[1:] in ("10", "11") or (field.tag == "720" and field.ind1 == "2"):
        units = [(code, value) for code, value in field.subfields if code in "ab"]
        return Name(field_text(Field.of("110", "  ", units), "en"), is_body=True)
    if field.ind1 == "0" and "," not in trim(field.first("a")):
        return Name(trim(field.text("ab")))
    return person(field.first("a"), field.first("c"))


def person(heading: str, title: str = "") -> Name:
    """A personal name from "Surname, Given" or, where it has no comma, from "Given Surname"."""
    family, _, rest = trim(_ASIDE.sub("", heading[:300]) or heading).partition(",")
    given, suffix = rest.replace(",", " ").split(), ""
    if not given:
        *given, family = family.split() or [""]
    endings = word_list("kinship") | word_list("generations")
    if fold(family) in endings and len(given) > 1 and given[-1] not in word_list("particles"):
        family, suffix = given.pop(), family  # Entered under the kinship word itself.
    elif len(given) > 1 and fold(given[-1]) in endings:
        suffix = given.pop()
    elif fold(title) in endings:
        suffix = trim(title).strip("()")
    if fold(suffix) in word_list("kinship"):
        family, suffix = f"{family} {suffix}", ""
    given = [word + "." if len(word) == 1 and word.isupper() else word for word in given]
    return Name(family.strip(), " ".join(given), suffix)
