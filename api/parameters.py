"""A search's parameters. Those for facets follow from `mappings/index.toml`."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import TYPE_CHECKING, Annotated, Any, Self

from fastapi import APIRouter, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.openapi.utils import get_openapi
from pydantic import (
    BaseModel,
    BeforeValidator,
    Field,
    PrivateAttr,
    ValidationError,
    WithJsonSchema,
    create_model,
)

from api.context import LangParameter
from api.middleware.ignored import ALSO_KNOWN
from catalog.catalogue import View
from catalog.search import facets
from catalog.search.areas import MAX_SCALE
from catalog.search.parameters import Grouping, searchable_fields
from catalog.search.searching import MAX_FACET_LIMIT, MAX_LIMIT, MAX_OFFSET, Search
from catalog.search.sorting import Sort
from catalog.search.syntax import MAX_LENGTH

# A form sends its empty boxes too.
_Year = Annotated[
    Annotated[int, Field(ge=-9999, le=9999)] | None, BeforeValidator(lambda v: v or None)
]
_Scale = Annotated[
    Annotated[int, Field(ge=0, le=MAX_SCALE)] | None, BeforeValidator(lambda v: v or None)
]
_Day = Annotated[date | None, BeforeValidator(lambda v: v or None)]
_Days = Annotated[
    Annotated[int, Field(ge=1, le=36_500)] | None, BeforeValidator(lambda v: v or None)
]


def _listed(values: Iterable[str]) -> WithJsonSchema:
    """For the schema alone. The search checks values itself, and says what is wrong with one."""
    return WithJsonSchema({"type": "string", "enum": [*values]})


class _Selection(BaseModel):
    q: str = Field(
        "",
        max_length=MAX_LENGTH,
        description='Words, "phrases", AND, OR, NOT, -word, trunc*, title:, year:1990-2000.',
        examples=["machado de assis", 'titulo:"dom casmurro"'],
    )
    field: Annotated[str | None, _listed(["all", *searchable_fields()])] = Field(
        None,
        description="Searches one field. Its name in the query syntax is accepted too, "
        "as is a field that the library added.",
    )
    year_from: _Year = Field(None, description="Records whose dates reach this year or later.")
    year_to: _Year = Field(None, description="Records whose dates begin by this year.")
    bbox: str | None = Field(
        None,
        max_length=200,
        description="Records whose area overlaps `west,south,east,north`, in decimal degrees. "
        "A west above east crosses the 180th meridian.",
        examples=["-48,-16,-46.5,-15"],
    )
    scale_from: _Scale = Field(None, description="The least denominator: 25000 for 1:25,000.")
    scale_to: _Scale = Field(None, description="The greatest denominator.")
    added_from: _Day = Field(None, description="Records that arrived on this day or later.")
    added_to: _Day = Field(None, description="Records that arrived by this day.")
    added_days: _Days = Field(None, description="Records that arrived in so many last days.")
    exact: bool = Field(
        False, description="Never correct or shorten a query, and give no `related`."
    )
    group: Annotated[Grouping, BeforeValidator(lambda v: v or "none")] = Field(
        "none", description="`work` gives one result for each work, and counts works."
    )
    limit: int = Field(20, ge=0, le=MAX_LIMIT, description="How many to give.")
    offset: int = Field(0, ge=0, le=MAX_OFFSET, description="How many to skip.")
    lang: LangParameter = None

    _own_facets: facets.Own = PrivateAttr({})
    _own_values: dict[str, list[str]] = PrivateAttr({})

    def with_own_facets(self, request: Request, view: View) -> Self:
        """Takes in the parameters that no schema lists: the facets of the library's profiles."""
        self._own_facets = view.own_facets
        names = [prefix + name for name in view.own_facets for prefix in ("", "not_")]
        self._own_values = {name: request.query_params.getlist(name) for name in names}
        request.scope[ALSO_KNOWN] = [*request.scope.get(ALSO_KNOWN, ()), *names]
        return self

    @property
    def own_facets(self) -> facets.Own:
        return self._own_facets

    def _values(self, name: str) -> list[str]:
        return self._own_values[name] if name in self._own_values else list(getattr(self, name))

    def search(self, **more: Any) -> Search:
        known = (*facets.facet_names(), *self._own_facets)
        names = (*known, *facets.BROWSE_FILTERS)
        chosen = {name: values for name in names if (values := self._values(name))}
        own = {name: getattr(self, name) for name in _Selection.model_fields if name != "lang"}
        if days := own.pop("added_days"):
            own["added_from"] = max(date.today() - timedelta(days), self.added_from or date.min)
        excluded = {n: values for n in known if (values := self._values(f"not_{n}"))}
        return Search(filters=chosen, excluded=excluded, **own, **more)


def _filter_fields() -> dict[str, Any]:
    notes = {
        name: f"{facets.facet_title(name, 'en')}: a `value` of this facet. Repeatable."
        for name in facets.facet_names()
    }
    notes |= {
        f"not_{name}": f"Leaves out the records with this `value` of `{name}`. Repeatable."
        for name in facets.facet_names()
    }
    notes |= dict.fromkeys(facets.BROWSE_FILTERS, "A `value` from a browse list or completion.")
    return {
        name: (_values(name), Field(default_factory=list, description=note))
        for name, note in notes.items()
    }


def _values(parameter: str) -> Any:
    codes = facets.closed_codes(parameter.removeprefix("not_"))
    return list[Annotated[str, _listed(codes)]] if codes else list[str]


if TYPE_CHECKING:
    Selection = _Selection
else:
    Selection = create_model("Selection", __base__=_Selection, **_filter_fields())


_REPEATABLE = frozenset({"facets", *_filter_fields()})


class SearchParameters(Selection):
    sort: Sort = Field(
        "relevance",
        description="`year` puts the latest first, and `added` the new arrivals. `volume` orders a "
        "series by number, and `call_number` is shelf order.",
    )
    cursor: str | None = Field(None, description="A `next_cursor`, which reaches past any offset.")
    facets: list[str] | None = Field(
        None, description="The facets to count, repeated or with commas; or `all`, or `none`."
    )
    facet_limit: int | None = Field(None, ge=1, le=MAX_FACET_LIMIT, description="Values per facet.")

    def search(self, **more: Any) -> Search:
        own = {"sort": self.sort, "cursor": self.cursor, "facet_limit": self.facet_limit}
        return super().search(
            **{**own, "facets": _facet_names(self.facets, self.own_facets), **more}
        )


async def search_parameters(request: Request) -> SearchParameters:
    """Reads only those that were sent. FastAPI looks for all, which is a tenth of a search."""
    sent = request.query_params
    request.scope[ALSO_KNOWN] = [*SearchParameters.model_fields]
    given = {name: sent.getlist(name) if name in _REPEATABLE else sent[name] for name in sent}
    try:
        return SearchParameters.model_validate(given)
    except ValidationError as error:
        faults = [{**each, "loc": ("query", *each["loc"])} for each in error.errors()]
        raise RequestValidationError(faults) from None


def search_parameters_schema() -> dict[str, Any]:
    """For the `openapi_extra` of a route that reads them so: what FastAPI would say of them."""
    router = APIRouter()

    @router.get("/")
    def declaring(parameters: Annotated[SearchParameters, Query()]) -> None: ...

    schema = get_openapi(title="Search", version="1", routes=router.routes)
    return {"parameters": schema["paths"]["/"]["get"]["parameters"]}


def _facet_names(given: list[str] | None, own: facets.Own) -> list[str] | None:
    if given is None:
        return None
    names = [name for each in given for name in each.replace(",", " ").split()]
    return [*facets.facet_names(), *own] if "all" in names else [n for n in names if n != "none"]
