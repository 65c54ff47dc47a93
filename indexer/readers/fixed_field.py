"""A bibliographic 008 that has lost or gained characters, put back in its 40 positions.

Blanks are what gets lost, so the parts are found by their shapes: the dates from the left, the
language from the right, and the country as the first letters after the dates. What lies between
them is kept only where nothing in it has moved.
"""

import re

from indexer.readers.pieces import Notices, quote

_FILL = "|"
_DATE = r"[0-9u |?x-]"
_PLACE = r"(?:[a-z]{2}[a-z |]|[ |]{3})"
_LANGUAGE = r"(?:[a-z]{3}|[ |]{3})"
# The common case, which also spares most records the rest of this module.
_ALIGNED = re.compile(rf".{{7}}{_DATE}{{8}}{_PLACE}.{{17}}{_LANGUAGE}..", re.DOTALL)
_HEAD = re.compile(rf"[\d |]{{6}}[a-z |]{_DATE}{{8}}{_PLACE}")
_TAIL = re.compile(
    r"(?<![a-z]{2})([a-z]{3})([ dorsx|][ cdu|]?)?$|([a-z]{3})([ |][cdu|]|[dorsx|][ cdu|])$"
)
_SHIFTED_HEAD = re.compile(
    r"(?P<entered>\d{6}| {6}|)(?P<dates>[a-z|](?:[0-9u|]{4}){0,2}| ?)(?P<gap>[\s|]*?)"
    r"(?P<place>[a-z]{2}[a-z |]?)"
)
# Positions 29-34 of a book: conference, festschrift, index, a blank, literary form, biography.
_BOOK_END = re.compile(r"[ acfilmosuz|]?[01|]{3}[ |][01defhijmpsu|][ a-d|]$")


def realign(data: str, notices: Notices) -> str:
    """The 008 with every position either in its place or filled with `|`."""
    if len(data) == 40 and _ALIGNED.match(data):
        return data
    repaired = _repair(data)
    if repaired == data:
        return data
    if repaired.rstrip(" |") == data.rstrip(" |"):
        notices.add("008_padded", length=len(data))
    else:
        notices.add("008_realigned", original=quote(data), repaired=quote(repaired))
    return repaired


def _repair(data: str) -> str:
    if len(data) > 40 and not data[40:].strip():
        data = data[:40]
    head_in_place = bool(_HEAD.match(data))
    tail = _TAIL.search(data, max(len(data) - 7, 18))
    language_at = tail.start() if tail else None
    if len(data) == 40:
        if _ALIGNED.match(data):
            return data
        return _repair_full_length(data)
    if head_in_place:
        if re.match(r"[a-z]{3}", data[35:38]) and (len(data) < 40 or language_at is None):
            if language_at in (35, None) or not data[34].isalpha():
                return data[:40].ljust(40, _FILL)
        if language_at is None or language_at < 24:
            return _cut_short(data)
    elif len(data) < 18 and re.fullmatch(
        rf"\d{{6}}(?:[a-z]{_DATE}{{0,8}}(?<=.{{15}})[a-z]*|[a-z]{_DATE}{{0,8}})?", data
    ):
        return _cut_short(data)
    return _rebuild(data, tail)


def _cut_short(data: str) -> str:
    """Only the end is missing, or unreadable. A code that was cut in two is doubtful."""
    if len(data) > 40:
        return data[:18].ljust(40, _FILL)
    for start, end in ((7, 11), (11, 15), (15, 17), (35, 38)):
        if start < len(data) < end and data[start:].strip(" |"):
            # Half a language may be the end of one that moved left.
            data = data[: 18 if start == 35 and data[34] != " " else start]
    return data.ljust(17 if len(data) != 17 else 18, " " if len(data) == 17 else _FILL).ljust(
        40, _FILL
    )


def _repair_full_length(data: str) -> str:
    """Forty characters with something odd in them: only a plain shift is undone."""
    if re.fullmatch(r"[a-z]{3}", data[35:38]) and not data[34].isalpha():
        # The right end is in place, so only the country can have moved.
        if moved := re.fullmatch(r"( {3,4}|\d{4} ?)?( *)([a-z]{2})( *)", data[11:19]):
            if moved.start(3) in (3, 5) and data[17:19] != "":
                return (
                    f"{data[:11]}{data[11:14]} {moved[3]} {' '}{data[19:]}"
                    if moved.start(3) == 3
                    else f"{data[:15]}{moved[3]}  {data[19:]}"
                )
        return data
    tail = re.search(r"(?<![a-z])([a-z]{3})([ |][ cdu|]?)? *$", data)
    if tail and tail.start() >= 30 and tail.start() != 35:
        return _rebuild(
            data[: tail.start() + 5], _TAIL.search(data[: tail.start() + 5], tail.start())
        )
    return data


def _rebuild(data: str, tail: re.Match[str] | None) -> str:
    body = data[: tail.start()] if tail else data
    if _HEAD.match(body):
        head = body[:18]
    elif shifted := _SHIFTED_HEAD.match(body):
        dates = shifted["dates"].strip() or _FILL
        blank = " " if not shifted["gap"].strip() else _FILL
        head = (shifted["entered"] or _FILL * 6) + dates.ljust(9, blank) + shifted["place"].ljust(3)
    else:
        known = re.match(r"\d{6}(?:[a-z](?:[0-9u]{4}){1,2})?", body)
        head = known[0] if known else ""
    end = book[0] if tail and (book := _BOOK_END.search(body, 18)) else ""
    language = tail[0].ljust(5, _FILL) if tail else _FILL * 5
    return head.ljust(35 - len(end), _FILL) + end + language
