"""The house style of coded holdings: `v.1:no.1-v.7:no.12 (1970:Jan.-1976:Dec.)`."""

import itertools
from collections.abc import Sequence

import mappings
from catalog.holdings.compression import follows
from catalog.holdings.pattern import Caption, Levels, Span, numbers
from mappings import Lang

_PERIODS = frozenset({*range(1, 13), *range(21, 25)})


def spans_text(spans: Sequence[Span], lang: Lang) -> str:
    """Ranges with a comma at each gap, and a semicolon where nothing is missing."""
    text = span_text(spans[0], lang)
    for before, span in itertools.pairwise(spans):
        whole = before.break_after == "n" or (not before.break_after and follows(before, span))
        text += ("; " if whole else ", ") + span_text(span, lang)
    return text


def span_text(span: Span, lang: Lang) -> str:
    def either(*schemes: Levels) -> str:
        return "=".join(_range(levels, span.open, lang) for levels in schemes if levels)

    parts = either(span.enumeration, span.alternative)
    dates = either(span.chronology, span.alternative_chronology)
    return f"{parts} ({dates})" if parts and dates else parts or dates


def _range(levels: Levels, is_open: bool, lang: Lang) -> str:
    firsts = [(level.caption, level.first) for level in levels]
    lasts = [(level.caption, level.last) for level in levels]
    if is_open:
        return _point(firsts, lang) + "-"
    if firsts == lasts:
        return _point(firsts, lang)
    if firsts[:-1] == lasts[:-1]:  # Only the lowest level moves, so its caption stands once.
        caption, first, last = levels[-1]
        return _point([*firsts[:-1], (caption, first)], lang, until=last)
    shared = next(depth for depth, level in enumerate(levels) if level.first != level.last)
    return f"{_point(firsts, lang)}-{_point(lasts[shared:], lang)}"


def _point(values: list[tuple[Caption, str]], lang: Lang, until: str = "") -> str:
    halves = [value.split("/") for _, value in values]
    dated = len(values) > 1 and all(caption.date for caption, _ in values)
    if dated and not until and all(len(half) == 2 for half in halves):
        # An issue that runs over the new year: 2003:Dec./2004:Jan.
        captions = [caption for caption, _ in values]
        sides = zip(*halves, strict=True)
        return "/".join(_point(list(zip(captions, side, strict=True)), lang) for side in sides)
    text = ""
    for depth, (caption, value) in enumerate(values, 1):
        shown = _value(caption, value, lang)
        if until and depth == len(values):
            shown += "-" + _value(caption, until, lang)
        if text:
            text += " " if caption.date == "day" else ":"
        text += _captioned(caption.text, shown)
    return text


def _captioned(caption: str, value: str) -> str:
    if caption.startswith("+"):
        return f"{value} {caption[1:].strip()}".strip()
    if caption in ("", "*") or (caption[0] == "(" and caption[-1] == ")"):
        return value
    return caption + value if caption[-1] in ".]" else f"{caption} {value}"


def _value(caption: Caption, value: str, lang: Lang) -> str:
    return "/".join(_single(caption, part, lang) for part in value.split("/"))


def _single(caption: Caption, value: str, lang: Lang) -> str:
    found = numbers(value)
    if not found:
        return value
    number = found[0]
    if caption.text.startswith("+"):
        return _ordinal(number, lang)
    if caption.date in ("month", "season") and number in _PERIODS:
        return mappings.say(f"holdings.period_{number}", lang)
    return str(number) if caption.date == "day" else value


def _ordinal(number: int, lang: Lang) -> str:
    if lang == "pt-BR":
        return f"{number}º"
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
