"""The records at a position of a search, and the terms around a place in an index."""

from dataclasses import replace
from typing import NamedTuple

from cql.parser import CQLSearchClause

from api.sru.clauses import heading_query, read_clause
from api.sru.diagnostics import DiagnosticError
from api.sru.parsing import parse_cql, prefixes_in
from catalog.catalogue import View
from catalog.engines.protocol import Position, Request
from catalog.entry import Entry
from catalog.errors import BadRequestError
from catalog.marc.headings import heading_key
from catalog.search.browsing import BrowseItem, BrowseList, browse
from catalog.search.searching import MAX_LIMIT, MAX_OFFSET

MAX_START = 250_000
_MAX_SCAN_PAGES = 10


class Term(NamedTuple):
    """A search for `value` with == finds `records`."""

    value: str
    records: int
    display: str


def read_records(view: View, request: Request, start: int, size: int) -> tuple[int, list[Entry]]:
    """The total, and the records from position `start`, which counts from 1."""
    if start > MAX_OFFSET:
        total = view.snapshot.count([request.query])[0]
        if start > min(total, MAX_START) or not size:
            return total, []
    strides, offset = divmod(start - 1, MAX_OFFSET)
    for _ in range(strides):
        request = replace(request, after=_one_stride_on(view, request))
    found = view.snapshot.search(replace(request, offset=offset, limit=size))
    return found.total, [Entry.decode(hit.stored) for hit in found.hits]


def _one_stride_on(view: View, request: Request) -> Position:
    """An offset reaches only so far. Each stop is remembered for the client's next page."""

    def walk() -> Position:
        hits = view.snapshot.search(replace(request, offset=MAX_OFFSET - 1, limit=1)).hits
        if not hits:  # A load has just shortened the list.
            raise DiagnosticError(61)
        return hits[0].position

    key = ("sru", request.query, *request.tiers, request.sort, request.after)
    return view.remembered(key, walk)


def read_terms(view: View, text: str, position: int, size: int) -> list[Term]:
    """`position` is where the clause's term stands among those returned; 0 is just before."""
    root = parse_cql(text)
    if not isinstance(root, CQLSearchClause) or root.sortSpecs:
        raise DiagnosticError(10, "A scan clause is one index, relation and term.")
    index, name, relation, start = read_clause(root, prefixes_in(root, {}))
    if not index.browse:
        raise DiagnosticError(16, name)
    if relation not in ("=", "==", "adj", "all", "any"):
        raise DiagnosticError(19, relation)
    if size > MAX_LIMIT:
        raise DiagnosticError(121, MAX_LIMIT)
    if not 0 <= position <= size + 1:
        raise DiagnosticError(120)
    try:
        before = _headings(view, index.browse, start, position - 1, True) if start else []
        after = _headings(view, index.browse, start, size - len(before) + (not position), False)
    except BadRequestError as error:
        raise DiagnosticError(23, error.problem) from None
    if not position and after and heading_key(start) in _keys(after[0]):
        del after[0]
    items = [*reversed(before), *after][:size]
    counts = view.count(heading_query(index, item.value or "") for item in items)
    return [Term(i.value or "", count, i.heading) for i, count in zip(items, counts, strict=True)]


def _keys(item: BrowseItem) -> tuple[str, str]:
    return heading_key(item.heading), heading_key(item.value or "")


def _headings(
    view: View, name: BrowseList, start: str, size: int, backwards: bool
) -> list[BrowseItem]:
    """Nearest first, without those that are only references."""
    found: list[BrowseItem] = []
    cursor = None
    for _ in range(_MAX_SCAN_PAGES if size > 0 else 0):
        page = browse(
            view, name, start, limit=min(size + 10, MAX_LIMIT), backwards=backwards, cursor=cursor
        )
        found += [item for item in page.items[:: -1 if backwards else 1] if item.count]
        cursor = page.previous_cursor if backwards else page.next_cursor
        if len(found) >= size or not cursor:
            break
    return found[:size]
