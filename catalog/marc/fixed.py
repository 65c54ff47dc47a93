"""The fixed-length fields: which layout an 008 or 006 has, and what stands at its positions."""

import re
from enum import StrEnum
from typing import NamedTuple

from catalog.marc.record import Record

FILL = "|"
LENGTH_008 = 40
LENGTH_006 = 18
OFFSET_006 = 17  # 006/01-17 are 008/18-34.

# What editors and exports write in place of a blank.
_BLANKS = str.maketrans("#^\\_*\xa0", " " * 6)
_BLANK_SIGN = re.compile(r"[#^\\_*\xa0]")
_DATES_AND_PLACE = re.compile(r".{6}[a-z| ][\du| ]{8}[a-z| ]{3}", re.ASCII)
_LANGUAGE = re.compile(r"(?<![a-z])[a-z]{3}.{0,2} *$")
_LANGUAGE_AT_END = re.compile(r"(?<![a-z]{2})([a-z]{3})(?:[ |sdxro][ |dcu]?)?\s*$")


class Layout(StrEnum):
    BOOK = "book"
    CONTINUING = "continuing"
    COMPUTER = "computer"
    MAP = "map"
    MUSIC = "music"
    VISUAL = "visual"
    MIXED = "mixed"


_LAYOUTS = {
    **dict.fromkeys("at", Layout.BOOK),
    "s": Layout.CONTINUING,
    "m": Layout.COMPUTER,
    **dict.fromkeys("ef", Layout.MAP),
    **dict.fromkeys("cdij", Layout.MUSIC),
    **dict.fromkeys("gkor", Layout.VISUAL),
    **dict.fromkeys("pb", Layout.MIXED),
}
_FORM_AT_29 = (Layout.MAP, Layout.VISUAL)


class Material(NamedTuple):
    """008/18-34 or 006/01-17: the part whose meaning depends on the kind of material."""

    layout: Layout
    codes: str

    def at(self, position: int, length: int = 1) -> str:
        """The codes at a position, counted as in the 008."""
        return self.codes[position - 18 : position - 18 + length]

    @property
    def form(self) -> str:
        # Maps and visual materials keep other data at 23.
        return self.codes[29 - 18 if self.layout in _FORM_AT_29 else 23 - 18]


def layout_of(record: Record) -> Layout:
    """The layout of the record's 008. An unknown type of record is read as a book."""
    return layout_for(record.leader[6:8])


def layout_for(type_and_level: str) -> Layout:
    """The layout that leader/06-07 call for."""
    if type_and_level in ("ab", "ai", "as"):
        return Layout.CONTINUING
    return _LAYOUTS.get(type_and_level[:1], Layout.BOOK)


def with_blanks(data: str) -> str:
    return data.translate(_BLANKS) if _BLANK_SIGN.search(data) else data


def fixed_data(record: Record) -> str:
    """The 008 as 40 characters, with fill wherever it says nothing that can be trusted."""
    data = with_blanks(record.control("008"))
    return data if len(data) == LENGTH_008 else _realigned(data)


def _realigned(data: str) -> str:
    """An 008 of the wrong length was cut at its end, or gained or lost blanks in its middle."""
    language = _LANGUAGE_AT_END.search(data, 18)
    if language and language.start() != 35 and not _LANGUAGE.match(data, 35):
        head = data[:18] if _DATES_AND_PLACE.match(data) else data[:11]
        return head.ljust(35, FILL) + language[1] + FILL * 2
    return data[:LENGTH_008].ljust(LENGTH_008, FILL)


def material_of(record: Record) -> Material:
    return Material(layout_of(record), fixed_data(record)[18:35])


def material_of_006(data: str) -> Material | None:
    layout = _LAYOUTS.get(data[:1])
    codes = with_blanks(data).ljust(LENGTH_006, FILL)[1:LENGTH_006]
    return Material(layout, codes) if layout else None


def additional_materials(record: Record) -> list[Material]:
    """What the 006 fields say: other sides of the item, or what comes with it."""
    return [found for field in record.get("006") if (found := material_of_006(field.data))]
