"""Record text for a list: cut to a length, with the matched words marked."""

from collections.abc import Iterable
from typing import TypeVar, cast

from markupsafe import Markup, escape

from catalog.search.hits import Highlight

_Text = TypeVar("_Text", bound=str)


def dashed(text: _Text) -> _Text:
    """A heading's subdivisions are set off by a dash, which never starts a line."""
    return cast(_Text, text.replace(" -- ", "\u00a0— "))


def marked(
    text: str, longest: int, highlights: Iterable[Highlight] = (), field: str = ""
) -> Markup:
    shown = text if len(text) <= longest else text[:longest].rsplit(" ", 1)[0].rstrip(" ,;:")
    parts, done = [], 0
    for start, end in sorted((each.start, each.end) for each in highlights if each.field == field):
        if done <= start < len(shown):
            parts += [escape(shown[done:start]), Markup("<mark>%s</mark>") % shown[start:end]]
            done = end
    # The words of a phrase share one mark.
    whole = Markup().join([*parts, shown[done:], "…" if shown != text else ""])
    return dashed(whole.replace(Markup("</mark> <mark>"), " "))
