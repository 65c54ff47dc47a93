"""MARC-in-JSON: one object, an array of them, or one to a line.

A record is cut from where it begins to where the next does, so a missing bracket or quote costs
only the record that lacks it.
"""

import codecs
import json
import re
from collections.abc import Iterator
from itertools import chain, count
from typing import Any

from indexer.readers.decoding import decode_document
from indexer.readers.pieces import BadRecordError, Notices, Origin, Parsed, Piece, quote
from indexer.readers.repair import canonical, joined

# Quotes inside a string are escaped, so no string can look like this. An id may come first.
_START = re.compile(
    rb'\{\s*+(?:"[^"]{1,40}+"\s*+:\s*+(?:"[^"]{0,200}+"|[\w.-]++|\{[^{}\[]{0,200}+\})\s*+,\s*+){0,8}?'
    rb'"(?:leader|fields)"\s*+:'
)
_LONGEST_START = 4096
_MARC = re.compile(rb'"(?:leader|subfields|00\d)"\s*:')
_PUNCTUATION = b"[], \t\r\n\x1a\x1e" + codecs.BOM_UTF8
# Objects become tuples of pairs, because a dict would drop a repeated subfield code.
_DECODER = json.JSONDecoder(object_pairs_hook=tuple, strict=False, parse_int=str, parse_float=str)


def recognises(head: bytes) -> bool:
    head = head.lstrip(b" \t\r\n\x1e")
    if re.fullmatch(rb"\[\s*\]\s*", head):
        return True
    return head.startswith((b"{", b"[")) and bool(_START.search(head) and _MARC.search(head))


def cut(chunks: Iterator[bytes], origin: Origin) -> Iterator[Piece]:
    numbers = count(1)
    wrapped = False  # As in {"records": [...]}, where not all that lies between records is damage.
    in_array, unfinished, line = False, False, 1
    for line, raw in _stretches(chunks, origin.limit):
        if not _START.match(raw):
            wrapped = b"{" in raw and raw.rstrip().endswith((b":", b"["))
            in_array = b"[" in raw
        elif len(raw) <= origin.limit and (end := _end_of_object(raw)):
            yield origin.piece(next(numbers), f"line {line}", raw[:end])
            line, raw = line + raw.count(b"\n", 0, end), raw[end:]
        else:
            yield origin.piece(next(numbers), f"line {line}", raw)
            unfinished = False
            continue
        unfinished = in_array and b"]" not in raw
        rest = raw.lstrip(_PUNCTUATION)
        if rest and (not wrapped or _MARC.search(rest)):
            line += raw.count(b"\n", 0, len(raw) - len(rest))
            yield origin.piece(next(numbers), f"line {line}", rest)
            unfinished = False
    if unfinished:
        yield origin.early_end(next(numbers), f"line {line}")


def _end_of_object(raw: bytes) -> int | None:
    # Nearly always the last brace, which spares parsing the record twice.
    end = len(raw.rstrip(_PUNCTUATION))
    ends_as_a_record = raw[max(end - 40, 0) : end].translate(None, b" \t\r\n").endswith(b"}]}")
    if ends_as_a_record and raw.count(b'"fields"') == 1 and raw.count(b"{") == raw.count(b"}"):
        return end
    try:
        return _DECODER.raw_decode(raw.decode("latin-1"))[1]
    except (ValueError, RecursionError):
        return None


def _stretches(chunks: Iterator[bytes], limit: int) -> Iterator[tuple[int, bytes]]:
    buffer, start, at, line, discarding = b"", 0, 0, 1, False
    for chunk in chain(chunks, [b""]):
        buffer, at, start = buffer[start:] + chunk, at - start, 0
        for found in _START.finditer(buffer, at):
            if not discarding:
                yield line, buffer[start : found.start()]
            line += buffer.count(b"\n", start, found.start())
            start, at, discarding = found.start(), found.end(), False
        at = max(at, len(buffer) - _LONGEST_START)
        if discarding or at - start > limit:
            if not discarding:
                yield line, buffer[start:at]
            line, start, discarding = line + buffer.count(b"\n", start, at), at, True
    if not discarding:
        yield line, buffer[start:]


def parse(piece: Piece) -> Parsed:
    notices = Notices(piece.notices)
    text = decode_document(piece, b"{", notices)
    try:
        document = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise BadRecordError("bad_json", cause=error.msg, line=error.lineno) from error
    except RecursionError as error:
        raise BadRecordError("not_a_record") from error
    leader, fields = None, []
    for key, value in _pairs(document, "record"):
        if key == "leader" and leader is None:
            leader = _string(value, key)
        elif key == "fields":
            fields += [(tag, _data(tag, each, notices)) for tag, each in _entries(value, key)]
        elif isinstance(value, str):
            notices.quoting("unknown_part", key, value)
        else:
            notices.quoting("unknown_part", key, "…")
    return canonical(leader, fields, notices)


def _pairs(value: object, part: str) -> tuple[tuple[str, Any], ...]:
    if not isinstance(value, tuple):
        raise BadRecordError("not_marc_in_json", part=quote(part[:40]))
    return value


def _entries(value: object, part: str) -> list[tuple[str, Any]]:
    """The pairs of a list of objects, or of one object standing for the list."""
    objects = value if isinstance(value, list) else [value]
    return [pair for each in objects for pair in _pairs(each, part)]


def _string(value: object, part: str) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    raise BadRecordError("not_marc_in_json", part=quote(part[:40]))


def _data(tag: str, content: object, notices: Notices) -> str:
    if not isinstance(content, tuple):
        return _string(content, tag)
    first = second = ""
    subfields = []
    for key, value in content:
        if key == "ind1":
            first = _string(value, tag)
        elif key == "ind2":
            second = _string(value, tag)
        elif key == "subfields":
            subfields += [(code, _string(each, tag)) for code, each in _entries(value, tag)]
        else:
            raise BadRecordError("not_marc_in_json", part=quote(f"{tag} {key}"[:40]))
    return joined(tag, first, second, subfields, notices)
