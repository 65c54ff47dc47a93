"""The A to Z lists, and the page of one heading."""

from typing import Annotated, Literal, cast, get_args

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from api.context import language_of, view_of
from api.pages.addresses import Addresses, authority_path
from api.pages.rendering import render
from catalog.catalogue import View
from catalog.display.marc_view import marc_view
from catalog.engines.schema import facet_field
from catalog.errors import NotFoundError
from catalog.records.authorities import AuthorityDetail, authority_detail, find_authority
from catalog.search.browsing import BrowseList, browse
from catalog.search.facets import facet_title
from catalog.search.searching import Search, search
from catalog.search.tree import term

router = APIRouter(include_in_schema=False)

_LISTS = get_args(BrowseList)
_RELATIONS = ("broader", "narrower", "earlier", "later", "related")
_MAX_LINKED = 200


@router.get("/browse")
async def browse_start(request: Request) -> Response:
    return RedirectResponse(Addresses(request)("/browse/author"), 302)


@router.get("/browse/{name}")
def browse_list(
    request: Request,
    name: str,
    start: Annotated[str, Query(alias="from")] = "",
    direction: Literal["forward", "backward"] = "forward",
    limit: int = 30,
    cursor: str | None = None,
) -> Response:
    if name not in _LISTS:
        raise NotFoundError(f"There is no list {name!r}.")
    page = browse(
        view_of(request),
        cast(BrowseList, name),
        start,
        limit=limit,
        backwards=direction == "backward",
        cursor=cursor,
        lang=language_of(request),
    )
    return render(request, "browse.html", page=page, lists=_LISTS, start=start)


@router.get("/authorities/{id:id}")
def authority(request: Request, id: str) -> Response:
    view, lang = view_of(request), language_of(request)
    entry = find_authority(view, id)
    if entry.id != id:
        return RedirectResponse(Addresses(request)(authority_path(entry.id)), 302)
    detail = authority_detail(view, entry, lang)
    uses = []
    for use in detail.uses:
        newest = Search(filters={use.facet: [detail.key]}, limit=5, facets=())
        uses.append((use, facet_title(use.facet, lang), search(view, newest, lang).results))
    return render(
        request,
        "authority.html",
        authority=detail,
        related=[each for name in _RELATIONS for each in getattr(detail, name)],
        in_use=_keys_in_use(view, detail),
        uses=uses,
        lists=_LISTS,
        lines=marc_view(entry.record, lang),
    )


def _keys_in_use(view: View, detail: AuthorityDetail) -> set[str]:
    """Of the headings that the page names, those that a search would find records for."""
    keys = [each.key for name in _RELATIONS for each in getattr(detail, name) if not each.id]
    keys += [part.key for note in detail.notes for part in note.parts if part.key]
    keys = keys[:_MAX_LINKED]
    counts = view.count(term(facet_field(detail.facet), key) for key in keys)
    return {key for key, count in zip(keys, counts, strict=True) if count}
