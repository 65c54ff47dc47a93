"""When an item was published, as an interval of years."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from catalog.marc.code_lists import facet_values
from catalog.marc.fixed import fixed_data
from catalog.marc.record import Record
from mappings import Lang, say

OPEN = 9999
THIS_YEAR = date.today().year
_LATEST = THIS_YEAR + 5  # Books are catalogued before they come out.
_RANGES = frozenset("mikqcdu")
_DATE_TYPES = facet_values("date_type")

_CODED_YEAR = re.compile(r"([0-9]{1,4})[u\-?x ]*")
_YEAR = re.compile(r"(?<!\d)(\d{4}(?!\d)|(?:1\d|20)(?:\d[-u_?]|[-u_?]{2}|-(?=\??\]))(?!\d))")
_CORRECTION = re.compile(r"\bi\. ?e\b|\bisto é", re.IGNORECASE)
_RANGE_END = re.compile(r"[?\]>\s]*[-–][\s\[<c©]*(?:(\d{4}|\d\d(?![-\d]))(?!\d)|[\s\].>]*$)")
_ALTERNATIVE = re.compile(r"\??\s+(?:or|ou|and|e|y|et|o)\s+(\d{4}|\d\d)(?!\d)")
_DOUBT = re.compile(r"\?|\bca\b|circa|approx|aprox", re.IGNORECASE)
_BC = re.compile(r"\b[ab]\.? ?c\b|\bbce\b", re.IGNORECASE)
_ROMAN = re.compile(r"\bM[MDCLXVI. ]{2,24}(?![a-z])")
_ROMAN_DIGITS = {"M": 1000, "D": 500, "C": 100, "L": 50, "X": 10, "V": 5, "I": 1}
_HIJRI_YEARS = range(1200, 1500)


class Dates(NamedTuple):
    """`start` and `end` are both years or both None. Years before Christ are negative."""

    start: int | None = None
    end: int | None = None
    date_type: str = ""
    original: int | None = None
    copyright: int | None = None
    uncertain: bool = False
    from_imprint: bool = False


class Years(NamedTuple):
    start: int
    end: int
    uncertain: bool = False


def publication_dates(record: Record) -> Dates:
    dates = coded_dates(fixed_data(record)[6:15])
    if "046" in record.by_tag:
        dates = _special_dates(record) or dates
    if dates.start is None or 0 < dates.start < _HIJRI_YEARS.stop:
        dates = _with_imprint(dates, record)
    if dates.copyright is None and "264" in record.by_tag:
        for field in record.by_tag["264"]:
            if field.data[1:2] == "4" and (years := years_in(field.first("c"))):
                return dates._replace(copyright=years.start)
    return dates


@lru_cache(maxsize=8192)
def coded_dates(codes: str) -> Dates:
    """What 008/06-14 say."""
    kind = codes[:1].lower()
    return _by_type(kind, _coded_year(codes[1:5]), _coded_year(codes[5:9]), codes[5:9] == "9999")


def _coded_year(code: str) -> Years | None:
    match = _CODED_YEAR.fullmatch(code.lower())
    if not match or (len(match[1]) < 3 and code.endswith(" ")):
        return None
    start, end = int(match[1].ljust(4, "0")), int(match[1].ljust(4, "9"))
    if not 0 < start <= _LATEST:
        return None
    return Years(start, max(start, min(end, THIS_YEAR)), start != end)


def _by_type(kind: str, first: Years | None, second: Years | None, is_open: bool) -> Dates:
    date_type = _DATE_TYPES.get(kind, "")
    if first is None:
        if second and kind in _RANGES:
            return Dates(second.start, second.end, date_type, uncertain=True)
        if second and kind == "t":
            return Dates(second.start, second.end, date_type, None, second.start, True)
        return Dates(date_type=date_type, original=second.start if second and kind == "r" else None)
    start, end, uncertain = first
    if kind == "b" and start > 0:  # A year in Date 1 is never before Christ.
        date_type = ""
    if kind in _RANGES:
        if second and second.end >= start and kind != "c":
            end, uncertain = second.end, uncertain or second.uncertain or kind == "q"
        elif kind in "cu" or (is_open and kind in "mik"):
            end, uncertain = OPEN, uncertain or kind == "u"
        else:
            uncertain = True
        return Dates(start, end, date_type, uncertain=uncertain)
    other = second.start if second and not second.uncertain else None
    # Some libraries put the reprint in Date 2. It cannot be an original if it is later.
    original = other if kind in ("r", "p") and other and other <= start else None
    return Dates(start, end, date_type, original, other if kind == "t" else None, uncertain)


def _special_dates(record: Record) -> Dates | None:
    """The dates of an 046, which holds those that the 008 cannot: years before Christ."""

    def year(before_christ: str, after: str) -> Years | None:
        digits = before_christ or after
        if not (digits.isdecimal() and len(digits) <= (6 if before_christ else 4)):
            return None
        number = -int(digits) if before_christ else int(digits)
        return Years(number, number) if number and number <= _LATEST else None

    for field in record.get("046"):
        kind = field.first("a")[:1]
        first = year(field.first("b"), field.first("c"))
        if first and kind != "x" and (field.first("b") or field.first("d")):
            second = year(field.first("d"), field.first("e"))
            dates = _by_type(kind, first, second, field.first("e") == "9999")
            return dates._replace(date_type=_DATE_TYPES["b"])
    return None


def _with_imprint(dates: Dates, record: Record) -> Dates:
    texts = imprint_dates(record)
    years = next(filter(None, map(years_in, texts)), None)
    if years is None:
        # Some systems give type b to every new record, and "[s.d.]" shows that this is one.
        is_default = dates.date_type == "bc" and texts and not any(map(_BC.search, texts))
        return dates._replace(date_type="") if is_default else dates
    # An early Date 1 gives way only if it is 1uuu, a slip such as 0198, or a year of the Hijra.
    if dates.start and dates.start > 1000 and years.start < dates.start + 500:
        return dates
    return dates._replace(
        start=years.start,
        end=OPEN if dates.date_type == "current" else years.end,
        date_type="" if dates.date_type == "bc" else dates.date_type,
        uncertain=years.uncertain,
        from_imprint=True,
    )


def imprint_dates(record: Record) -> list[str]:
    """The texts that may date the item, best first: publication before copyright or printing."""
    statements = record.get("264")
    published = [field for field in statements if field.ind2 == "1"] + record.get("260")
    others = sorted((field for field in statements if field.ind2 != "1"), key=lambda f: f.ind2)
    texts = [text for field in published + others for text in field.values("c")]
    texts += record.values("260", "g")
    if not texts:  # A year typed at the end of the publisher's name.
        names = (text.rstrip(" .]") for field in published for text in field.values("b"))
        texts = [name[-4:] for name in names if re.search(r"(?:^|, ?)\[?\d{4}$", name)]
    return texts


@lru_cache(maxsize=4096)
def years_in(text: str) -> Years | None:
    """The years of a date as transcribed: "c1998", "[199-?]", "1405 [1985]", "1984-"."""
    text = text[:200]
    corrected = _CORRECTION.split(text)[-1]
    found = [
        (match, years)
        for match in _YEAR.finditer(corrected)
        if (years := _coded_year(_ascii_year(match[1]))) and years.start >= 1000
    ]
    if not found:
        return _roman_year(text)
    # A year of the Hijra is followed by its Gregorian equivalent.
    match, years = next((each for each in found if each[1].start not in _HIJRI_YEARS), found[0])
    if found[0][1].start in _HIJRI_YEARS and years.start < found[0][1].start + 500:
        match, years = found[0]
    start, end, uncertain = years
    if other := _ALTERNATIVE.match(corrected, match.end()):
        end, uncertain = _later_year(other[1], years), True
    elif other := _RANGE_END.match(corrected, match.end()):
        end = _later_year(other[1], years) if other[1] else end if uncertain else OPEN
    return Years(start, end, uncertain or bool(_DOUBT.search(text)))


def _ascii_year(text: str) -> str:
    return "".join(str(int(char)) if char.isdecimal() else "u" for char in text).ljust(4, "u")


def _later_year(digits: str, first: Years) -> int:
    year = int(digits) + (first.start // 100 * 100 if len(digits) == 2 else 0)
    return year if first.end <= year <= _LATEST else first.end


def _roman_year(text: str) -> Years | None:
    match = _ROMAN.search(text)
    values = [_ROMAN_DIGITS[char] for char in match[0] if char.isalpha()] if match else []
    year = sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=False))
    return Years(year, year) if len(values) > 2 and 1450 <= year <= _LATEST else None


def date_text(dates: Dates, lang: Lang) -> str:
    """The interval for a list of results: "1983", "1984-", "1980-1989", or ""."""
    if dates.start is None or dates.end is None:
        return ""
    start, end = (
        say("dates.before_christ", lang, year=-year) if year < 0 else str(year)
        for year in (dates.start, dates.end)
    )
    if dates.end == OPEN:
        return f"{start}-"
    return start if start == end else f"{start}-{end}"
