"""MARC-8 to Unicode, with pymarc's tables.

pymarc's own converter works byte by byte, prints to standard error and turns what it cannot
read into blanks. This one converts runs, and leaves U+FFFD so that the loss can be reported.
"""

import codecs
import re
from functools import cache

_ASCII, _ANSEL, _EACC = 0x42, 0x45, 0x31
UNKNOWN = "\ufffd"

# Either a one-letter shift, or a set designated as G0 with ( or , and as G1 with ) or -.
ESCAPE = re.compile(rb"\x1b(?:([gbps])|(\$[(,)-]?|[(,)-])!?([1-4BENQS]))")
# A subfield starts afresh in the default sets, whatever the one before left open.
_SHIFT = re.compile(ESCAPE.pattern + rb"|[\x1e\x1f]")
_WIDE_CHARACTER = re.compile(rb"[!-~][ -~]{2}|\x7f..|[\xa1-\xfe][\xa0-\xfe]{2}|.", re.DOTALL)


@cache
def _sets() -> dict[int, dict[int, tuple[int, int]]]:
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    odd = {code: (point, 0) for code, point in ODD_MAP.items()}
    return {**CODESETS, _EACC: odd | CODESETS[_EACC]}


@cache
def _table(g0: int, g1: int) -> str:
    """A character for each byte. Any set may be put in either half."""
    sets = _sets()

    def character(byte: int) -> str:
        if byte <= 0x20:
            return chr(byte)
        chosen = sets[g0 if byte < 0x80 else _ANSEL if byte < 0xA0 else g1]
        found = chosen.get(byte) or (chosen.get(byte ^ 0x80) if byte & 0x7F > 0x20 else None)
        return chr(found[0]) if found else _LATE_ADDITIONS.get(byte, UNKNOWN)

    return "".join(map(character, range(256)))


_LATE_ADDITIONS = {0xC7: "ß", 0xC8: "€"}


@cache
def _marks_then_letter() -> re.Pattern[str]:
    marks = "".join(
        chr(point)
        for name, codes in _sets().items()
        if name != _EACC
        for point, combining in codes.values()
        if combining
    )
    # Marks where a subfield code belongs stay there, to be reported.
    return re.compile(
        f"([{marks}](?<![\x1f{marks}].)[{marks}]*+)(&#x[0-9A-Fa-f]{{2,6}};|[^\x1e\x1f]?)"
    )


def _run(raw: bytes, g0: int, g1: int) -> str:
    table = _table(g0, g1)
    if _EACC not in (g0, g1):
        return codecs.charmap_decode(raw, "replace", table)[0]
    wide, text, at = _sets()[_EACC], [], 0
    while match := _WIDE_CHARACTER.match(raw, at):
        if len(match[0]) == 3 and (g0 if raw[at] < 0x80 else g1) == _EACC:
            found = wide.get(int.from_bytes(match[0]) & 0x7F7F7F)
            text.append(chr(found[0]) if found else UNKNOWN)
            at += 3
        else:
            text.append(table[raw[at]])
            at += 1
    return "".join(text)


def decode(raw: bytes) -> str:
    """Text that is not yet normalised. Field and subfield delimiters pass through."""
    if b"\x1b" not in raw:
        if raw.isascii():
            return raw.decode("ascii")
        text = _run(raw, _ASCII, _ANSEL)
    else:
        runs, at, g0, g1 = [], 0, _ASCII, _ANSEL
        for shift in _SHIFT.finditer(raw):
            runs.append(_run(raw[at : shift.start()], g0, g1))
            at = shift.end()
            if shift[1]:
                g0 = _ASCII if shift[1] == b"s" else shift[1][0]
            elif not shift[2]:
                runs.append(shift[0].decode())
                g0, g1 = _ASCII, _ANSEL
            elif shift[2][-1] in b")-":
                g1 = shift[3][0]
            else:
                g0 = shift[3][0]
        text = "".join(runs) + _run(raw[at:], g0, g1)
    # MARC-8 puts a diacritic before its letter, Unicode after.
    return _marks_then_letter().sub(lambda match: match[2] + match[1], text)
