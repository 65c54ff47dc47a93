"""A bibliographic heading field with its preferred form put in."""

from collections.abc import Mapping
from typing import NamedTuple

from catalog.authority.keys import ANY_MEETING, NAME_ONLY, NAMES, PLACE, TITLE
from catalog.authority.model import Form, is_work
from catalog.marc.headings import DASH
from catalog.marc.record import Field
from catalog.text.tokens import fold

_Subfields = list[tuple[str, str]]


class _Parts(NamedTuple):
    name: _Subfields
    title: _Subfields
    subdivisions: _Subfields


def _parts(field: Field) -> _Parts:
    parts = _Parts([], [], [])
    for code, value in field.subfields:
        if not code.isalpha():
            continue
        # Subdivisions are also typed into $a, between dashes.
        first, *typed = value.split("--") if field.tag[0] == "6" else [value]
        if code in "vxyz":
            parts.subdivisions.append((code, first))
        else:
            (parts.title if parts.title or code == "t" else parts.name).append((code, first))
        parts.subdivisions.extend(("x", text) for text in typed)
    return parts._replace(subdivisions=[pair for pair in parts.subdivisions if fold(pair[1])])


def reach(field: Field, preferred: Form) -> int:
    """How much of the field an authority stands for, when their words do not show it."""
    own = _parts(field)
    if preferred.family == "11" and not preferred.field.values("ndct") and field.values("ndc"):
        return ANY_MEETING
    if own.title and not is_work(preferred):
        return NAME_ONLY
    return preferred.key.count(DASH)


def rewritten(field: Field, preferred: Form, extent: int, subdivisions: Mapping[str, str]) -> Field:
    """The field with `extent` of it replaced, and the other subdivisions in preferred form."""
    own = _parts(field)
    subfields = preferred.field.subfields
    if extent == ANY_MEETING:
        subfields += [pair for pair in own.name if pair[0] in "ndc"]
    if extent < 0:
        subfields += own.title
    family, skip = preferred.family, preferred.field.ind1
    if field.tag[0] == "6":
        kept = own.subdivisions[max(extent, 0) :]
        # A heading that matches a subdivided authority keeps its own choice of $v or $x.
        if extent > 0 and preferred.key.count(DASH) == extent:
            subfields = _coded_like(subfields, own.subdivisions[:extent])
        subfields += [(code, subdivisions.get(fold(text), text)) for code, text in kept]
        # A place's laws and treaties stay under 610, since a 651 has no room for their titles.
        tag = field.tag if family == PLACE and own.title else preferred.field.tag
        return Field.of(tag, skip + " ", subfields)
    if field.tag[0] in "48":
        # A series stays a series, even where its number leads to its author's record.
        stays = is_work(preferred) or (extent < 0 and family in NAMES)
        return Field.of("8" + family, " " + skip, subfields) if stays else field
    if field.tag[1:] == TITLE or family not in (*NAMES, PLACE):
        return field
    return Field.of("710" if family == PLACE else "7" + family, "  ", subfields)


def _coded_like(subfields: _Subfields, own: _Subfields) -> _Subfields:
    forms = {fold(text) for code, text in own if code == "v"}
    return [
        ("v" if code == "x" and fold(text) in forms else code, text) for code, text in subfields
    ]
