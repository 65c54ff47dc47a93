"""What a 300 says of size: pages, volumes and playing time."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.duplicates.terms import limit, pattern, share
from catalog.marc.record import Record

_VOLUME = (
    r"(?:v|vol|vols|volumes?|volumen(?:es)?|volumi|t|tomos?|tomes?|bde?|b[aä]nde?|teile|pts)\b"
)
_VOLUMES = re.compile(rf"(?<![\d-])(\d{{1,3}}) ?{_VOLUME}")
_OPEN_SET = re.compile(rf"^[\s<(\[]*{_VOLUME}(?!-[ivx]|[.,]? ?\[?\d+\b(?![-,]))")
_OPEN_RUN = re.compile(r"[^\d]*[^\W\d]\.? 1-\W*")  # "DVDs (season 1- )".
_ONE_VOLUME = re.compile(rf"^[\s(\[]*{_VOLUME}\.? ?(\d{{1,2}})\b(?!-| ?p)")
_WRAPPER = re.compile(
    r"^\W*(?:\d+ )?[^\d(]*(?:onl?-?i?line|nline|linha|l[ií]nea|ligne|micro)[^(]*\(?"
)
_PAGE_WORD = re.compile(
    r"(?<![^\W\d])(?:p|pp|pgs?|p[aá]g\w*|s|seiten?|l|ℓ|leaf|leaves|f|fls?|folhas?|ff|bl|bl[aä]tt\w*"
    r"|h|hojas|feuillets?|str|c|col\w*)\b"
)
# Plates, sizes and numbers of pieces are not pages.
_NOT_PAGES = re.compile(
    r"\[?\d+\]? ?(?:(?!incl|and )[a-zé.]+ ){0,3}?(?:plates?|pl\b|tafeln?|planches?|l[aá]minas?)"
    r"|\d[\d /x]*(?:cm|mm|[kmg]b)\b|^\W*\d+ [^\d(.,]+\(|\d+ ?" + _VOLUME + r"(?:\.? (?:in|em) \d+)?"
)
_COUNT = re.compile(r"(?<!\d)\d{1,4}(?!\d)", re.ASCII)
_RANGE = re.compile(r"(\d{1,4})\]?-\[?(\d{1,4})", re.ASCII)
_TYPED_ONE = re.compile(r"(?<=\d)l(?=\d)|\bl(?=\d)|(?<=\d\d)l(?= p)")
# A statement that was cut short among the preliminaries: "xvii p., 1".
_CUT_SHORT = re.compile(r"(?:[ivxl]+ p\.,? \d|\d p\. ?[lℓ]\.(?:, p\.)?)\W*")
_PIECES = re.compile(r"\W*(\d{1,3}) \(?[^\W\d]")
_PAGED = re.compile(r"\d\d\]? ?p(?:\.|ages)")
_MINUTES = re.compile(r"(?:(\d{1,2}) ?(?:h|hrs?|hours?|std)\b\W*)?(\d{1,4}) ?min")


class Extent(NamedTuple):
    pages: int = 0  # The longest numbered sequence.
    counts: frozenset[int] = frozenset()  # Every count that another cataloguer might give.
    volumes: int = 0  # 0 if unstated, and OPEN_SET for "v.".
    volume: str = ""  # "v. 2" describes one volume of a set.
    minutes: int = 0
    pieces: int = 0  # Discs, sheets or parts.
    leaflet: bool = False
    unpaged: bool = False
    music: frozenset[str] = frozenset()  # "score", "parts" or both.
    with_disc: bool = False  # As accompanying material.

    @property
    def leeway(self) -> int:
        """How many pages another count of the same edition may differ by."""
        return max(limit("pages_apart"), int(self.pages * share("pages_apart")))


OPEN_SET = -1


def extent_of(record: Record) -> Extent:
    field = record.first("300")
    if field is None:
        return Extent()
    extent = _read(field.text("af")[:200].lower())
    if extent.pages < limit("few_pages") and not extent.volumes and _PAGED.search(field.first("b")):
        extent = _read(field.text("ab")[:200].lower())  # "3 p. $b l., 180 p." was cut too soon.
    if (beside := field.first("e")) and pattern("disc").search(beside[:200]):
        return extent._replace(with_disc=True)
    return extent


@lru_cache(maxsize=4096)
def _read(text: str) -> Extent:
    extent, pieces = _measure(text), _PIECES.match(text)
    return extent._replace(
        pieces=int(pieces[1]) if pieces and not (extent.pages or extent.volumes) else 0,
        leaflet=bool(pattern("leaflet").search(text.partition("+")[0])),
        unpaged=not extent.pages and bool(pattern("unpaged").search(text)),
        music=frozenset(name for name in ("score", "parts") if pattern(name).search(text)),
    )


def _measure(text: str) -> Extent:
    if _CUT_SHORT.fullmatch(text):
        return Extent()
    if _OPEN_RUN.fullmatch(text) and not _PAGE_WORD.search(text):
        return Extent(volumes=OPEN_SET)
    text = _WRAPPER.sub("", _TYPED_ONE.sub("1", text.partition("+")[0]))
    if time := _MINUTES.search(text):
        return Extent(minutes=60 * int(time[1] or 0) + int(time[2]))
    volumes, volume = 0, ""
    if single := _ONE_VOLUME.match(text):
        volume, text = str(int(single[1])), text[single.end() :]
    elif several := _VOLUMES.search(text):
        volumes = int(several[1])
    elif _OPEN_SET.match(text):
        return Extent(volumes=OPEN_SET)
    text = _NOT_PAGES.sub("", text)
    if not (_PAGE_WORD.search(text) or text.strip(" .;:").isdigit()):
        return Extent(volumes=volumes, volume=volume)
    found = [int(count) for count in _COUNT.findall(text)]
    if not any(found):
        return Extent(volumes=volumes, volume=volume)
    counts = {max(found), sum(found)}
    counts.update(int(last) - int(first) + 1 for first, last in _RANGE.findall(text))
    counts.update(count for count in found if count > max(found) * share("main_sequence"))
    return Extent(max(found), frozenset(counts), volumes, volume)
