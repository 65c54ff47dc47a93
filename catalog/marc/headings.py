"""Headings: what a name, subject or series field gives to facets and browse lists."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

import mappings
from catalog.marc.habits import as_meant
from catalog.marc.profile import Profile
from catalog.marc.punctuation import trim
from catalog.marc.record import SUBFIELD, Field, Record
from catalog.marc.sources import Selector, selected_codes, selectors_by_tag
from catalog.marc.titles import filing_form
from catalog.text.tokens import Memo, fold

DASH = " -- "
# The facets that authority records control. Those of `catalog.plain_facets` are the others.
CONTROLLED_FACETS = ("author", "subject", "place", "period", "genre", "series")
_MAX_LABEL = 500
_SERIES_ENTRIES = ("800", "810", "811", "830")
# Headings are mostly the same few terms and subdivisions in new combinations.
_FOLDED = Memo(fold, size=6_000)
_TRIMMED = Memo(trim, size=4_000)


class Heading(NamedTuple):
    facet: str
    label: str
    key: str  # Always heading_key(label), so that any form of the label selects the heading.


def heading_key(label: str) -> str:
    """What all forms of a heading share, whatever their case, accents and punctuation."""
    if "--" not in label:
        return _FOLDED[label]
    return DASH.join(filter(None, map(_FOLDED.__getitem__, label.split("--"))))


def subject_levels(label: str) -> list[str]:
    """A heading at each of its levels: "Borracha", then "Borracha -- História"."""
    parts = label.split(DASH)
    levels = parts[:1]
    for part in parts[1:]:
        levels.append(levels[-1] + DASH + part)
    return levels


def _joined(tag: str, text: str, code: str, value: str) -> str:
    """The text and one more subfield, with the punctuation that a record without ISBD lacks."""
    if text[-1:].isalnum() and value[0] != "(":
        if tag[1:] == "00" and code in "cd":
            text += ","
        elif code in "tp" or (code == "b" and tag[1:] == "10"):
            text += "."
    return f"{text} {value}"


def _phrase(tag: str, subfields: list[tuple[str, str]]) -> str:
    text = ""
    for code, value in subfields:
        text = _joined(tag, text, code, value)
    return trim(text)


def _subfield_finder(codes: str) -> Callable[[str], list[tuple[str, str]]]:
    """As `Field.values`, with each value's code."""
    return re.compile(rf"\x1f([{codes}])[^\S\x1f]*+([^\x1f]*\S)").findall


_SUBFIELDS = Memo(_subfield_finder)


def _chosen(field: Field, codes: str) -> list[tuple[str, str]]:
    return _SUBFIELDS[codes](field.data)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _name(field: Field, codes: str) -> list[str]:
    # What follows $t describes a work, not its author.
    name = Field(field.tag, field.data.partition("\x1ft")[0])
    return [_phrase(field.tag, _chosen(name, codes))]


def _subject(field: Field, codes: str) -> list[str]:
    strings: list[list[str]] = []
    for code, value in _chosen(field, codes):
        if code == "a" or not strings:  # Uncontrolled fields repeat $a, one term in each.
            strings.append([value])
        elif code in "vxyz":
            strings[-1].append(value.removeprefix("--"))
        else:
            strings[-1][-1] = _joined(field.tag, strings[-1][-1], code, value)
    labels = [DASH.join(filter(None, map(_TRIMMED.__getitem__, parts))) for parts in strings]
    return [_without_article(label, field) for label in labels] if field.tag == "630" else labels


def _series(field: Field, codes: str) -> list[str]:
    if field.tag == "490":
        return [trim(title.partition(" ; ")[0]) for title in field.values(codes)]
    return [_without_article(_phrase(field.tag, _chosen(field, codes)), field)]


def _each(field: Field, codes: str) -> list[str]:
    return [_TRIMMED[value.removeprefix("--")] for value in field.values(codes)]


def _whole(field: Field, codes: str) -> list[str]:
    return [_phrase(field.tag, _chosen(field, codes))]


def _without_article(label: str, field: Field) -> str:
    filed = filing_form(label, field)
    return label if filed == label else _capital(filed)


_Treatment = Callable[[Field, str], list[str]]
TREATMENTS: dict[str, _Treatment] = {
    "name": _name,
    "subject": _subject,
    "series": _series,
    "each": _each,
    "joined": _whole,
}


@cache
def _rules() -> dict[str, list[tuple[str, list[Selector], _Treatment]]]:
    by_tag: dict[str, list[tuple[str, list[Selector], _Treatment]]] = {}
    for facet in CONTROLLED_FACETS:
        rule = mappings.table("index")["facets"][facet]
        for tag, selectors in selectors_by_tag(rule["from"]).items():
            by_tag.setdefault(tag, []).append((facet, selectors, TREATMENTS[rule["treatment"]]))
    return by_tag


def tidy_label(label: str) -> str:
    return " ".join(label[:_MAX_LABEL].split())


def labels_and_keys(field: Field) -> list[tuple[str, str, str]]:
    """What `field_headings` gives, as plain tuples, for a caller with a cache of its own."""
    found = []
    tag, data = field = as_meant(field)
    for facet, selectors, treatment in _rules().get(tag, ()):
        codes = selected_codes(selectors, data)
        # Most subjects lack most subdivisions.
        if not codes or (len(codes) == 1 and SUBFIELD + codes not in data):
            continue
        for label in treatment(field, codes):
            label = tidy_label(label)
            if key := heading_key(label):
                found.append((facet, label, key))
    return found


@lru_cache(maxsize=5_000)
def field_headings(field: Field) -> tuple[Heading, ...]:
    """The field's own heading first, then what its subdivisions give to other facets."""
    return tuple(map(Heading._make, labels_and_keys(field)))


def heading_fields(record: Record, profile: Profile) -> list[Field]:
    """The fields that give headings. Local subjects and unpaired 880s come under a usual tag."""
    rules = _rules()
    fields = [field for field in record.fields if field[0] in rules]
    if "490" in record and any(tag in record for tag in _SERIES_ENTRIES):
        fields = [field for field in fields if field.tag != "490" or field.ind1 != "1"]
    for field in record.by_tag.get("880", ()):
        if field.first("6")[4:6] == "00" and field.linked_tag in rules:
            fields.append(Field(field.linked_tag, field.data))
    if profile.subjects:
        fields += [Field("690", field.data) for field in record.get(*sorted(profile.subject_tags))]
    return fields
