"""Searching, facets, browse lists and completions."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from pydantic import Field

from api.context import Language, language_of, search_counter_of, view_of
from api.parameters import SearchParameters, Selection, search_parameters, search_parameters_schema
from api.responses import json_response
from catalog.errors import NotFoundError
from catalog.search import searching
from catalog.search.browsing import BrowseList, BrowsePage, browse
from catalog.search.completions import CompletionKind, Completions, complete
from catalog.search.facets import facet_names
from catalog.search.searching import MAX_LIMIT, FacetPage, SearchResults
from catalog.search.syntax import MAX_LENGTH

router = APIRouter(prefix="/api/v1", tags=["search"])


class FacetParameters(Selection):
    sort: Literal["count", "alpha"] = Field("count", description="`alpha` is A to Z.")
    prefix: str = Field("", max_length=200, description="Only values that start with this.")


@router.get("/search", response_model=SearchResults, openapi_extra=search_parameters_schema())
def search(
    request: Request, parameters: Annotated[SearchParameters, Depends(search_parameters)]
) -> Response:
    """Records and facets. Values of one facet are alternatives; different facets all apply."""
    view = view_of(request)
    asked = parameters.with_own_facets(request, view).search()
    found = searching.search(view, asked, language_of(request))
    search_counter_of(request).note(asked, found)
    return json_response(found)


@router.get("/facets/{name}", response_model=FacetPage)
def facet(
    request: Request,
    name: Annotated[
        str,
        Path(
            description="The facet.",
            examples=["subject"],
            json_schema_extra={"enum": [*facet_names()]},
        ),
    ],
    parameters: Annotated[FacetParameters, Query()],
) -> Response:
    """One facet's values for a search, paged by `limit` and `offset`."""
    view = view_of(request)
    if name not in (known := (*facet_names(), *view.own_facets)):
        raise NotFoundError(f"There is no facet {name!r}. They are: {', '.join(known)}.")
    page = searching.facet_page(
        view,
        name,
        parameters.with_own_facets(request, view).search(),
        language_of(request),
        order=parameters.sort,
        prefix=parameters.prefix,
    )
    return json_response(page)


@router.get("/browse/{name}", response_model=BrowsePage, name="browse")
def browse_list(
    request: Request,
    name: Annotated[BrowseList, Path(description="The list.")],
    lang: Language,
    start: Annotated[
        str, Query(alias="from", description="Where to start.", max_length=500, examples=["Assis"])
    ] = "",
    direction: Annotated[
        Literal["forward", "backward"], Query(description="`backward` gives what precedes `from`.")
    ] = "forward",
    limit: Annotated[int, Query(ge=1, le=MAX_LIMIT, description="How many headings.")] = 20,
    cursor: Annotated[str | None, Query(description="From a page, to turn it.")] = None,
) -> Response:
    """Headings in A to Z or shelf order from any point, with counts and references."""
    backwards = direction == "backward"
    view = view_of(request)
    return json_response(
        browse(view, name, start, limit=limit, backwards=backwards, cursor=cursor, lang=lang)
    )


@router.get("/suggest", response_model=Completions)
def suggest(
    request: Request,
    q: Annotated[
        str, Query(max_length=MAX_LENGTH, description="What has been typed.", examples=["macha"])
    ] = "",
    kind: Annotated[CompletionKind | None, Query(description="Only this kind.")] = None,
    limit: Annotated[int, Query(ge=1, le=30, description="How many to give.")] = 9,
) -> Response:
    """Titles, authors and subjects that complete two or more typed characters."""
    return json_response(complete(view_of(request), q, limit, kind))
