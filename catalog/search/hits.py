"""A record as a list shows it."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from catalog.catalogue import View
from catalog.display.covers import cover_by_isbn
from catalog.display.summary import Summary, worded
from catalog.entry import Entry
from catalog.holdings import stock_of
from catalog.holdings.places import Copies, copies_of, places_of
from catalog.holdings.places import Place as Place
from catalog.marc.links import online_url
from catalog.search.excerpts import excerpt
from catalog.search.highlights import Highlighter
from catalog.search.linking import HOST, host_entry
from catalog.shelving import preference
from mappings import Lang

_MAX_PLACES = 10


@dataclass
class Highlight:
    """A matched word. Its offsets count Unicode code points."""

    field: str
    """`title`, `original_title`, `excerpt`, or `authors.0` and so on for an author's name."""
    start: int
    """The offset of its first character."""
    end: int
    """The offset just past its last."""


@dataclass
class RecordHit(Summary):
    """A record as a list shows it."""

    id: str
    """Its id, for `/records/{id}`."""
    call_number: str | None
    """Where it stands: at the filtered library, if there is one."""
    holdings: list[Place]
    """Up to ten places: those that suit the filters first, then the easiest to borrow from."""
    excerpt: str | None = None
    """A passage with the query's words, when the title and authors lack them."""
    highlights: list[Highlight] = field(default_factory=list)
    """Where the query's words are."""
    tier: str | None = None
    """Why it ranks where it does. Null in any order but relevance."""
    edition_count: int = 0
    """With `group=work`, how many other records of this work the search found."""
    editions: list["RecordHit"] = field(default_factory=list)
    """The newest ten of those."""
    availability: Copies | None = None
    """All its copies together, as of the last load. Null where none has a known status."""
    arrived: datetime.date | None = None
    """The day by which it stands among the new arrivals."""
    by_meaning: bool = False
    """Its meaning found it, where words alone would not have."""


def record_hit(
    view: View, entry: Entry, lang: Lang, chosen: Mapping[str, Collection[str]] | None = None
) -> RecordHit:
    """The places that suit a search's `chosen` filters come first."""
    brief = view.brief(entry)
    hit = worded(RecordHit, brief, lang, entry.id, brief.call_number, [])
    hit.arrived = entry.arrived
    hit.cover_url = hit.cover_url or cover_by_isbn(view.cover_url, hit.isbn)
    has_holdings = entry.attached or brief.describes_copies
    if has_holdings and (stocks := stock_of(entry.record, entry.attached)):
        suits = preference(entry.source, chosen or {})
        if shelved := [stock for stock in stocks if stock.call_number]:
            hit.call_number = max(shelved, key=suits).call_number
        hit.holdings = places_of(stocks, view.profile(entry), lang, suits)[:_MAX_PLACES]
        hit.availability = copies_of([each for stock in stocks for each in stock.statuses], lang)
    elif entry.record.has_field(HOST) and (host := host_entry(view, entry)):
        hit.call_number = next(iter(view.shelf_places(host).values()), hit.call_number)
    if entry.attached and not hit.online_url:
        hit.online_url = next(filter(None, map(online_url, entry.attached)), None)
    return hit


def highlight(hit: RecordHit, entry: Entry, highlighter: Highlighter, lang: Lang) -> None:
    found: set[str] = set()

    def mark(name: str, text: str) -> None:
        for start, end in highlighter.spans(text, found):
            hit.highlights.append(Highlight(name, start, end))

    mark("title", hit.title)
    if hit.original_title:
        mark("original_title", hit.original_title)
    for number, author in enumerate(hit.authors):
        mark(f"authors.{number}", author.name)
    if missing := highlighter.main_words - found:
        hit.excerpt = excerpt(entry.record, highlighter, missing, lang)
        if hit.excerpt:
            mark("excerpt", hit.excerpt)
