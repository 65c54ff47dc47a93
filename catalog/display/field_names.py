"""What fields are called: for cataloguers by their format, for patrons by their indicators too."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import mappings
from catalog.marc.punctuation import trim
from catalog.marc.record import Field, Kind
from catalog.marc.sources import parse_source
from mappings import Lang, say

_WORK_ENTRIES = ("700", "710", "711")
_RELATIONSHIP_LEVEL = re.compile(r"\s*\((?:work|expression|manifestation|item)\)", re.IGNORECASE)


def display_rules() -> dict[str, Any]:
    return mappings.table("labels/display")


def _by_tag(entries: Mapping[str, Any]) -> dict[str, Any]:
    """Patterns spelled out. A tag named in full beats a pattern."""
    ordered = sorted(entries.items(), key=lambda entry: -entry[0].count("X"))
    return {tag: value for pattern, value in ordered for tag in parse_source(pattern)[0]}


@cache
def tag_table(name: str) -> dict[str, Any]:
    """A table of the display rules whose keys are tags."""
    return _by_tag(display_rules()[name])


@cache
def tag_groups(name: str) -> dict[str, str]:
    """The group of each tag, from a table of the display rules that lists tags by group."""
    return _by_tag({tag: group for group, tags in display_rules()[name].items() for tag in tags})


@cache
def _names(kind: Kind) -> dict[str, dict[str, str]]:
    shared = _by_tag(mappings.table("labels/bibliographic"))
    if kind is Kind.AUTHORITY:
        shared = {tag: name for tag, name in shared.items() if not "100" <= tag < "856"}
    return shared | _by_tag(mappings.table(f"labels/{kind}"))


def tag_name(tag: str, lang: Lang, kind: Kind = Kind.BIBLIOGRAPHIC) -> str:
    """The field's name in its format. One that MARC 21 does not define gets a general name."""
    if name := _names(kind).get(tag):
        return name[lang]
    is_local = "9" in tag or not tag.isdigit()
    return say("display.local_field" if is_local else "display.other_field", lang, tag=tag)


def is_linking(tag: str) -> bool:
    return "760" <= tag <= "788"


def names_a_work(field: Field) -> bool:
    """Whether an added entry is for another work, and so not for an author of this one."""
    return field.tag in _WORK_ENTRIES and "\x1ft" in field.data


def takes_own_label(tag: str) -> bool:
    """Whether $i holds the words to show before the field."""
    return tag in ("246", "730", "758", *_WORK_ENTRIES) or is_linking(tag)


def patron_label(field: Field, lang: Lang) -> str:
    """The field's own words in $i, else the constant for its indicators, else its tag's label."""
    tag, rules = field.tag, display_rules()
    if takes_own_label(tag) and (own := trim(_RELATIONSHIP_LEVEL.sub("", field.text("i")))):
        known = rules["phrases"].get(own.lower())
        return str(known[lang]) if known else own[0].upper() + own[1:]
    if names_a_work(field):
        return say("display.contains" if field.ind2 == "2" else "display.related_work", lang)
    label = (
        rules["first"].get(tag, {}).get(field.ind1)
        or rules["second"].get(tag, {}).get(field.ind2)
        or tag_table("labels").get(tag)
    )
    return str(label[lang]) if label else tag_name(tag, lang)
