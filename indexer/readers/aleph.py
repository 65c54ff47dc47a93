"""Aleph sequential: `000000123 24510 L $$aTitle`, with the system number on every line."""

import re
from collections.abc import Iterator
from itertools import count

from catalog.marc.record import SUBFIELD
from indexer.readers import lines
from indexer.readers.pieces import BadRecordError, Notices, Origin, Parsed, Piece, Skipped, quote
from indexer.readers.repair import canonical

_FIELD = re.compile(rb"(\d{9})[ \t](\w{3})[ -~]{2}[ \t][A-Z](?:\s|$)")
_LINE = re.compile(r"(\d{9})[ \t](\w{3})([ -~]{2})[ \t][A-Z](?:\s|$)(.*)", re.DOTALL | re.ASCII)
_DELIMITER = re.compile(r"\$\$(?=[^$\s])")


def recognises(head: bytes) -> bool:
    return lines.mostly_fields(head, _FIELD)


def cut(chunks: Iterator[bytes], origin: Origin) -> Iterator[Piece | Skipped]:
    numbers = count(1)
    record, system_number, has_leader = lines.Gathered(origin.limit), b"", False

    def finished() -> Piece | Skipped:
        if not system_number and b"$$" not in record.raw:
            return lines.stray_text(origin, record)
        return origin.piece(next(numbers), f"line {record.first}", record.raw)

    for number, line in lines.numbered(chunks, origin.limit):
        if found := _FIELD.match(line):
            # Files made for loading into Aleph may give every record the same number.
            is_leader = found[2] == b"LDR"
            again = has_leader and (
                is_leader or (found[2] == b"FMT" and b" FMT " in record.lines[0])
            )
            if found[1] != system_number or again:
                if record.lines:
                    yield finished()
                record, system_number, has_leader = lines.Gathered(origin.limit), found[1], False
            has_leader |= is_leader
        if line.strip():
            record.add(number, line)
    if record.lines:
        yield finished()


def parse(piece: Piece) -> Parsed:
    notices = Notices(piece.notices)
    system_number = ""
    gathered: list[list[str]] = []
    texts = lines.decoded(piece, notices)
    for number, line in enumerate(texts, 1):
        if found := _LINE.match(line):
            system_number, tag, indicators, text = found.groups()
            # Aleph splits a long field: $$9^ goes on with a new subfield, $$9^^ with the same.
            if text.startswith("$$9^") and gathered and gathered[-1][0] == tag:
                gathered[-1].append(" " + text[8:] if text.startswith("$$9^^$$") else text[4:])
            else:
                gathered.append([tag, indicators, text])
        elif gathered and not re.match(r"\d{9}\b", line):
            notices.add("continued_line", tag=gathered[-1][0])
            gathered[-1].append("\n" + line)
        else:
            raise BadRecordError("bad_line", line=number, text=quote(line[:60]))
    fields = [(tag, _data(tag, indicators, "".join(parts))) for tag, indicators, *parts in gathered]
    return canonical(None, fields, notices, system_number if system_number.strip("0") else "")


def _data(tag: str, indicators: str, text: str) -> str:
    if "$$" in text:
        return indicators + _DELIMITER.sub(SUBFIELD, text)
    if tag.startswith("00") or not tag.isdigit():
        return text.replace("^", " ")
    return indicators + text
