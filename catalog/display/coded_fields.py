"""Fields of codes, in words: scale and area (034, 043), time (045) and music (047, 048).

A code that is not known stays as it was written.
"""

import re
from collections.abc import Callable, Iterator

import mappings
from catalog.display.codes import code_label
from catalog.marc.coordinates import Box
from catalog.marc.maps import coded_box, coded_scales
from catalog.marc.record import Field
from mappings import Lang, say, written_number

_PERIOD_CODE = re.compile(r"([a-y])([0-9-])([a-y])([0-9-])")
_CODED_DATE = re.compile(r"([cd]?)([0-9]{4})([0-9]{2})?([0-9]{2})?[0-9]{0,2}")
_PERFORMERS = re.compile(r"([a-z]{2})([0-9]{2})?")
_EARLIEST = -3000  # The code a0 stands for this year and all before it.


def scale_text(denominator: int, lang: Lang) -> str:
    return f"1:{written_number(denominator, lang)}"


def _angle(degrees: float, hemispheres: str) -> str:
    minutes, seconds = divmod(round(abs(degrees) * 3600), 60)
    text = f"{minutes // 60}°"
    if minutes % 60 or seconds:
        text += f"{minutes % 60:02}′" + (f"{seconds:02}″" if seconds else "")
    return f"{text} {hemispheres[degrees < 0]}"


def area_text(box: Box, lang: Lang) -> str:
    """West to east, then north to south, as a statement of coordinates has them."""
    across = [_angle(each, say("display.east_west", lang)) for each in (box.west, box.east)]
    down = [_angle(each, "NS") for each in (box.north, box.south)]
    return " / ".join(" – ".join(dict.fromkeys(limits)) for limits in (across, down))


def _map_data(field: Field, lang: Lang) -> Iterator[str]:
    if scales := [scale_text(each, lang) for each in coded_scales(field)]:
        between = " – " if field.ind1 == "3" else ", "  # A range of scales, or several.
        yield say("display.scale", lang, scale=between.join(scales))
    elif field.ind1 == "0":
        yield say("display.no_scale", lang)
    for text in field.values("c"):
        if text.isascii() and text.isdigit() and len(text) < 13:
            yield say("display.vertical_scale", lang, scale=scale_text(int(text), lang))
    box = coded_box(field)
    yield area_text(box, lang) if box else " ".join(field.values("defg"))
    yield from field.values("z")


def _areas(field: Field, lang: Lang) -> Iterator[str]:
    known = mappings.table("codes/areas")
    for code in field.values("a"):
        entry = known.get(code.lower().rstrip("-. "))
        if isinstance(entry, str):
            yield code_label("country", entry, lang)
        else:
            yield entry[lang] if entry else code
    yield from field.values("bc")


def _years_of_code(letter: str, digit: str) -> tuple[int, int]:
    """The first and last year of a time period code, negative before Christ."""
    if letter == "a":
        return _EARLIEST, _EARLIEST
    if letter < "e":  # A millennium, and a century of it.
        start, step = -2999 + 1000 * (ord(letter) - ord("b")), 100
    else:  # A century, and a decade of it.
        start, step = 100 * (ord(letter) - ord("e")), 10
    first = start if digit == "-" else start + step * int(digit)
    last = first + step * (10 if digit == "-" else 1) - 1
    return first or 1, last or -1


def _year(year: int, lang: Lang) -> str:
    written = written_number(abs(year), lang) if abs(year) > 9999 else abs(year)
    return say("display.before_christ", lang, year=written) if year < 0 else str(written)


def _period(code: str, lang: Lang) -> str:
    match = _PERIOD_CODE.fullmatch(code.replace(" ", "-").ljust(4, "-"))
    if not match:
        return code
    first, last = _years_of_code(match[1], match[2])[0], _years_of_code(match[3], match[4])[1]
    if first == _EARLIEST:
        return say("display.until", lang, year=_year(last, lang))
    return f"{_year(first, lang)} – {_year(last, lang)}"


def _date(code: str, text: str, lang: Lang) -> str:
    if code == "c":
        is_number = text.isascii() and text.isdigit() and len(text) < 13
        return _year(-int(text), lang) if is_number else text
    match = _CODED_DATE.fullmatch(text)
    if not match:
        return text
    era, year, month, day = match.groups()
    if era == "c" or not month:
        return _year(-int(year) if era == "c" else int(year), lang)
    parts = [part for part in (year, month, day) if part]
    return "-".join(parts) if lang == "en" else "/".join(reversed(parts))


def _periods(field: Field, lang: Lang) -> Iterator[str]:
    dates = [_date(code, text.strip(), lang) for code, text in field.subfields if code in "bc"]
    if dates:  # They say exactly what $a says roughly.
        yield (" – " if field.ind1 == "2" else ", ").join(dates)
    else:
        yield from (_period(code, lang) for code in field.values("a"))


def _musical_forms(field: Field, lang: Lang) -> Iterator[str]:
    known = mappings.table("codes/008")["music"]["18-19"]["codes"] if field.ind2 != "7" else {}
    return (known[code][lang] if code in known else code for code in field.values("a"))


def _performers(field: Field, lang: Lang) -> Iterator[str]:
    known = mappings.table("codes/instruments") if field.ind2 != "7" else {}
    for code, text in field.subfields:
        if code not in "ab":
            continue
        match = _PERFORMERS.fullmatch(text := text.strip())
        if match and (entry := known.get(match[1]) or known.get(text[0])):
            count = int(match[2] or 0)
            text = entry[lang] + (f" ({count})" if count > 1 else "")
            text = say("display.soloist", lang, performer=text) if code == "b" else text
        yield text


_WORDINGS: dict[str, Callable[[Field, Lang], Iterator[str]]] = {
    "034": _map_data,
    "043": _areas,
    "045": _periods,
    "047": _musical_forms,
    "048": _performers,
}


def coded_text(field: Field, lang: Lang) -> str:
    """The field in words, or "" if it is not one of these or has nothing that can be read."""
    wording = _WORDINGS.get(field.tag)
    return " ; ".join(filter(None, wording(field, lang))) if wording else ""
