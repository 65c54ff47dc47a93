"""Records side by side, field by field, with the words that not all of them have."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from catalog.display.field_names import tag_name
from catalog.marc.record import Field, Kind, Record
from catalog.text.tokens import fold
from mappings import Lang, say

# Fields that different cataloguing rules use for the same thing share a row.
_ROW = {"264": "260", "110": "100", "111": "100", "440": "490"}
_FIRST = ("245", "100", "250", "260", "300", "020", "022", "490", "880")
# These describe the record or the copies, and differ even between true duplicates.
_LOCAL = re.compile(r"00[1345]|040|042|0.9|09.|59.|8[4-7].|9..|.*\D.*")
_LINK_SUBFIELDS = "01689"
_WORD = re.compile(r"(\w+)")
_MOST_FIELDS = 40


class Run(NamedTuple):
    text: str
    differs: bool


class Part(NamedTuple):
    """A subfield, or with no code a control field's value."""

    code: str
    runs: list[Run]


@dataclass
class Row:
    """`cells` has, for each record, its fields; `left_out`, how many more each one has."""

    tags: str
    label: str
    cells: list[list[list[Part]]]
    left_out: list[int]
    differs: bool
    is_local: bool


def side_by_side(records: Sequence[Record], lang: Lang) -> list[Row]:
    fields: dict[str, list[list[Field]]] = defaultdict(lambda: [[] for _ in records])
    for column, record in enumerate(records):
        for field in (Field("000", record.leader[6:8]), *record.fields):
            fields[_ROW.get(field.tag, field.tag)][column].append(field)
    order = sorted(fields, key=lambda t: (_FIRST.index(t) if t in _FIRST else 99, t < "100", t))
    return [_row(tag, fields[tag], lang) for tag in order]


def _row(tag: str, columns: list[list[Field]], lang: Lang) -> Row:
    is_local = bool(_LOCAL.fullmatch(tag)) and tag != "856"
    shown = [[_words(field, is_local) for field in fields[:_MOST_FIELDS]] for fields in columns]
    shared = set.intersection(
        *({key for field in fields for _, words in field for _, key in words} for fields in shown)
    )

    def runs(words: list[tuple[str, str]]) -> list[Run]:
        marks = [bool(key) and key not in shared and not is_local for _, key in words]
        for at in range(1, len(words) - 1):  # What lies between two marked words joins them.
            marks[at] |= not words[at][1] and marks[at - 1] and marks[at + 1]
        together = groupby(zip(words, marks, strict=True), lambda pair: pair[1])
        return [Run("".join(text for (text, _), _ in run), mark) for mark, run in together]

    cells = [[[Part(code, runs(words)) for code, words in f] for f in fields] for fields in shown]
    differs = any(r.differs for cell in cells for f in cell for part in f for r in part.runs)
    tags = sorted({field.tag for fields in columns for field in fields})
    label = tag_name(tags[0], lang, Kind.BIBLIOGRAPHIC)
    if tag == "000":
        tags, label = ["LDR/06-07"], say("review.type_and_level", lang)
    left_out = [max(len(fields) - _MOST_FIELDS, 0) for fields in columns]
    return Row("/".join(tags), label, cells, left_out, differs, is_local)


def _words(field: Field, whole: bool) -> list[tuple[str, list[tuple[str, str]]]]:
    """Each subfield's code and pieces of text, with what a piece is compared by, if anything."""
    if field.is_control:
        # The 008 opens with the day on which the record was made.
        start = 6 if field.tag == "008" else 0
        codes = enumerate(field.data.replace(" ", "#"))
        return [("", [(code, f"{at} {code}" if at >= start else "") for at, code in codes])]
    return [
        (code, [(p, fold(p) if at % 2 else "") for at, p in enumerate(_WORD.split(value))])
        for code, value in field.subfields
        if whole or code not in _LINK_SUBFIELDS
    ]
