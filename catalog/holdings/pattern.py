"""Coded holdings: captions and patterns (853-855) and the ranges that use them (863-865)."""

import re
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple, Self

import mappings
from catalog.marc.record import Field
from catalog.text.tokens import fold

_NUMBERS = re.compile(r"\[?([0-9]{1,9})(?:/([0-9]{1,9}))*\]?")
_USUAL_DATES = {"i": "(year)", "j": "(month)", "k": "(day)"}


def numbers(value: str) -> tuple[int, int] | None:
    """The first and last number of `7` or of a combined `7/8`. `1999/00` ends in 2000."""
    match = _NUMBERS.fullmatch(value)
    if not match:
        return None
    first, last = int(match[1]), int(match[2] or match[1])
    if last < first and len(match[1]) > 2 and len(match[2]) < len(match[1]):
        size = 10 ** len(match[2])
        last += first - first % size
        last += size if last < first else 0
    return first, last


@cache
def meanings(section: str) -> dict[str, str]:
    """From each folded word in a section of `mappings/holdings.toml` to what it means."""
    table = mappings.table("holdings")[section]
    return {fold(word): meaning for meaning, words in table.items() for word in words}


@dataclass(frozen=True)
class Caption:
    text: str = ""
    per_unit: int = 0  # $u: how many of this level make one of the level above.
    continuity: str = ""  # $v: r restarts, c continues.
    extra: int = 0  # Numbers beyond `per_unit`, because a combined issue counts once.

    @property
    def date(self) -> str:
        """year, month, season or day, for a level that holds one."""
        hidden = self.text.startswith("(")
        return meanings("date_captions").get(fold(self.text), "") if hidden else ""


@dataclass(frozen=True)
class Pattern:
    captions: dict[str, Caption] = field(default_factory=dict)
    compressibility: str = " "
    frequency: str = ""
    omitted: frozenset[int] = frozenset()  # Months and seasons with no issue.
    name: str = ""

    @classmethod
    def of(cls, source: Field) -> Self:
        captions: dict[str, Caption] = {}
        level = ""
        for code, value in source.subfields:
            value = value.strip()
            if code in "abcdefghijklm":
                level = code
                captions[code] = Caption(value)
            elif level and code == "u" and (count := numbers(value)):
                captions[level] = replace(captions[level], per_unit=count[0])
            elif level and code == "v":
                captions[level] = replace(captions[level], continuity=value)
        omitted: set[int] = set()
        for rule in source.values("y"):
            if rule[:2] in ("om", "os"):
                omitted.update(found[0] for found in map(numbers, rule[2:].split(",")) if found)
            elif rule[:3] in ("ce2", "pe2") and "b" in captions:
                extra = rule.count("/") + captions["b"].extra
                captions["b"] = replace(captions["b"], extra=extra)
        return cls(captions, source.ind1, source.first("w"), frozenset(omitted), source.first("o"))


class Level(NamedTuple):
    caption: Caption
    first: str
    last: str


Levels = tuple[Level, ...]


@dataclass(frozen=True)
class Span:
    """One range, from all its first values to all its last."""

    pattern: Pattern
    enumeration: Levels
    alternative: Levels
    chronology: Levels
    alternative_chronology: Levels
    open: bool  # Still received.
    summary: bool  # Level 3: gaps within a volume are not reported.
    break_after: str  # g for a gap, n where nothing is missing.
    name: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, source: Field, pattern: Pattern) -> Self:
        values = {code: source.first(code) for code in "abcdefghijklm"}
        values = {code: text for code, text in values.items() if any(map(str.isalnum, text))}

        def levels(codes: str) -> Levels:
            return tuple(_level(pattern, code, values[code]) for code in codes if code in values)

        return cls(
            pattern,
            levels("abcdef"),
            levels("gh"),
            levels("ijkl"),
            levels("m"),
            open=any(text.endswith("-") for text in values.values()),
            summary=source.ind1 == "3",
            break_after=source.first("w"),
            name=source.first("o") or pattern.name,
            notes=tuple(source.values("z")),
        )

    @property
    def numbering(self) -> Levels:
        """The levels that tell one part from the next."""
        return self.enumeration or self.alternative or self.chronology


def _level(pattern: Pattern, code: str, value: str) -> Level:
    caption = pattern.captions.get(code) or Caption(_USUAL_DATES.get(code, ""))
    first, _, last = (part.strip() for part in value.partition("-"))
    if not first or "-" in last:  # Free text.
        return Level(caption, value, value)
    return Level(caption, first, last or first)
