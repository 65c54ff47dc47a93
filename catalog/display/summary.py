"""A record in brief: what a list of results needs, without a second call."""

from dataclasses import dataclass
from dataclasses import field as default
from functools import lru_cache
from typing import Any, TypeVar

from catalog.brief import Brief, read_brief
from catalog.display.codes import code_label
from catalog.display.links import OnlineLink, online_links
from catalog.marc.dates import Dates, date_text
from catalog.marc.imprints import imprint
from catalog.marc.profile import Profile
from catalog.marc.record import Record
from mappings import LANGS, Lang

__all__ = ["Coded", "Contributor", "OnlineLink", "Summary", "imprint", "online_links", "summary"]


@dataclass
class Contributor:
    """A person, body or meeting responsible for the item."""

    name: str
    """Also a value of the `author` facet."""
    role: str | None = None
    """What they did, such as "translator"."""


@dataclass
class Coded:
    """A facet's stable value, and its label in the caller's language."""

    value: str
    """What to send as a filter."""
    label: str
    """What to show."""


@dataclass
class Summary:
    """A record as one entry of a list."""

    title: str
    """With its subtitle and parts."""
    original_title: str | None
    """The title in its own script, where `title` is romanised."""
    authors: list[Contributor]
    """The main entry comes first."""
    edition: str | None
    """The edition statement."""
    publication: str | None
    """Place, publisher and date, as the record words them."""
    year: int | None
    """The first year of publication; negative before Christ."""
    date: str | None
    """The years as text, such as "1983" or "1984-"."""
    type: Coded | None
    """What it is: its first value of the `type` facet."""
    form: Coded | None
    """Its carrier: its first value of the `form` facet."""
    language: Coded | None
    """Its main language."""
    host: str | None
    """The journal or book that an article or chapter is in."""
    isbn: str | None
    """Thirteen digits."""
    issn: str | None
    """The serial's own ISSN."""
    online_url: str | None
    """The item itself online: never its table of contents, its cover or a related page."""
    cover_url: str | None = default(default=None, kw_only=True)
    """A picture of its cover, on another site. It may not exist."""


_Summary = TypeVar("_Summary", bound=Summary)


def summary(record: Record, profile: Profile, lang: Lang) -> Summary:
    return worded(Summary, read_brief(record, profile), lang)


def worded(kind: type[_Summary], brief: Brief, lang: Lang, *more: Any) -> _Summary:
    """`more` gives the fields that a subclass of `Summary` adds."""
    role = 1 + LANGS.index(lang)
    return kind(
        brief.title,
        brief.original_title,
        [Contributor(each[0], each[role] if len(each) > 1 else None) for each in brief.authors],
        brief.edition,
        brief.publication,
        brief.first_year,
        _date(brief.first_year, brief.last_year, lang),
        _coded("type", brief.type, lang),
        _coded("form", brief.form, lang),
        _coded("language", brief.language, lang),
        brief.host,
        brief.isbn,
        brief.issn,
        brief.online_url,
        *more,
        cover_url=brief.cover_url,
    )


@lru_cache(maxsize=2048)
def _date(first_year: int | None, last_year: int | None, lang: Lang) -> str | None:
    return date_text(Dates(first_year, last_year), lang) or None


def _coded(facet: str, value: str | None, lang: Lang) -> Coded | None:
    return Coded(value, code_label(facet, value, lang)) if value else None
