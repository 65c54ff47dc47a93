"""What a person or body did for a work, from the relator terms and codes of a name field."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import mappings
from catalog.marc.habits import as_meant
from catalog.marc.record import Field
from catalog.text.tokens import fold
from mappings import LANGS, Lang

_SEVERAL = re.compile(r"[;,/&]| (?:and|e|y) ")
_AND_OTHERS = frozenset({"et al", "et alii", "and others", "e outros"})


class Role(NamedTuple):
    """`key` is an entry of `mappings/roles.toml`, or "" for a term that is kept as written."""

    key: str
    term: str

    @property
    def credit(self) -> str:
        """Its place in a reference: author, editor, translator, advisor and so on, or ""."""
        credit: str = mappings.table("roles").get(self.key, {}).get("credit", "")
        return credit

    def label(self, lang: Lang) -> str:
        return str(mappings.table("roles")[self.key][lang]) if self.key else self.term


@cache
def _keys() -> dict[str, str]:
    roles = mappings.table("roles")
    keys = {key: key for key in roles}
    for key, role in roles.items():
        for term in (*(role[lang] for lang in LANGS), *role.get("also", ())):
            keys.setdefault(fold(term), key)
    return keys


def relator_codes(tag: str) -> str:
    """The subfields that hold a role. In a meeting's name, $e is a subordinate unit."""
    return "j4" if tag[1:] == "11" else "e4"


def is_and_others(text: str) -> bool:
    """Whether this is the "[et al.]" that some libraries enter as a role or as a name."""
    return fold(text) in _AND_OTHERS


@lru_cache(maxsize=2048)
def _read(text: str) -> tuple[Role, ...]:
    is_address = "://" in text
    if is_address:
        text = text.rstrip("/.").rpartition("/")[2]
    term, keys = text.strip(" .,;:()[]-،"), _keys()
    if key := keys.get(fold(term)):
        return (Role(key, term),)
    parts = [Role(keys.get(fold(part), ""), part.strip()) for part in _SEVERAL.split(term)]
    if all(part.key for part in parts):
        return tuple(parts)
    return () if is_address or not term or is_and_others(term) else (Role("", term),)


def roles(field: Field) -> list[Role]:
    """The field's roles. An unknown $4 counts only where no word names the role."""
    field = as_meant(field)
    term_code, code = relator_codes(field.linked_tag)[0], "4"
    if f"\x1f{term_code}" not in field.data and f"\x1f{code}" not in field.data:
        return []
    terms = [role for text in field.values(term_code) for role in _read(text)]
    codes = [role for text in field.values(code) for role in _read(text)]
    if known := [role for role in codes if role.key]:
        # A code and an unknown term are the same role twice, the term in another language.
        return [role for role in terms if role.key or len(terms) > len(known)] + known
    return terms or codes


def role_text(field: Field, lang: Lang) -> str | None:
    return _in_words(roles(field), lang) or None


def role_texts(field: Field) -> Sequence[str]:
    """The same in each of `LANGS`, or nothing where the field gives no role."""
    found = roles(field)
    return _in_each_language(tuple(found)) if found else ()


def _in_words(found: Iterable[Role], lang: Lang) -> str:
    return ", ".join(dict.fromkeys(role.label(lang) for role in found))


@lru_cache(maxsize=512)
def _in_each_language(found: tuple[Role, ...]) -> Sequence[str]:
    return [_in_words(found, lang) for lang in LANGS]
