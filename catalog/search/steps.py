"""One search as a list of steps. The API, the pages, the command and SRU all run these.

    done = run(plan_of(view, Search(q="drogas na escola")))
    done.page.found, done.related

Each step takes a `Plan` and returns the next. A step that has nothing to do returns it as it is.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from catalog.catalogue import RECORDS, View
from catalog.engines.protocol import FacetRequest, Request
from catalog.engines.tree import NOTHING, AllOf, Query, all_of, any_of
from catalog.marc.coordinates import Box
from catalog.search import facets
from catalog.search.areas import area_query, parse_box, scale_query
from catalog.search.blending import blended
from catalog.search.feedback import feedback_records
from catalog.search.grouping import other_works, read_grouped_page
from catalog.search.matching import year_query
from catalog.search.ordering import Order, by_relevance, order_of, with_fit
from catalog.search.paging import Found, Page, Window, read_page
from catalog.search.parameters import Search, check_search, searched_field
from catalog.search.partial import PartialMatches
from catalog.search.query_meaning import (
    QueryMeaning,
    found_only_by_meaning,
    keyed_records,
    query_meaning,
)
from catalog.search.ranking import Tiers
from catalog.search.reading import Reading, clean, first_reading, other_readings
from catalog.search.scoring import score_parts, topic_part
from catalog.search.sorting import Sort, arrived_between

_NUMBER_TIERS = ("own_number", "number")
_TITLE_TIERS = (
    *("whole_title", "filed_title", "title_proper", "other_title"),
    *("author_and_title", "cited_edition", "cited_title"),
)
_LONG_TITLE = 5  # Fewer words may be a topic that is also a title by chance.


@dataclass(frozen=True)
class Plan:
    """A search in the engine's terms, and what it has found so far.

    With `exact`, the query is never changed and nothing is related to it.
    """

    view: View
    reading: Reading
    window: Window
    sort: Sort = "relevance"
    exact: bool = True
    searched_field: str | None = None
    chosen: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # From `chosen_keys`.
    filters: Mapping[str, Query] = field(default_factory=dict)
    facets: Sequence[FacetRequest] = ()
    page: Page = field(default_factory=Page)
    related: Sequence[Found] = ()
    box: Box | None = None
    by_work: bool = False
    meaning: QueryMeaning | None = None  # None where meaning is off, or does not apply.

    def request(self) -> Request:
        return Request(all_of([self.reading.query, RECORDS]), self.filters, facets=self.facets)

    def order(self) -> Order:
        order = order_of(self.view, self.reading, self.sort, self.chosen.get("series", ()))
        order = blended(order, self.meaning, self.reading.widening)
        is_by_fit = self.sort == "relevance"
        return with_fit(self.view, order, self.box) if self.box and is_by_fit else order


def plan_of(view: View, search: Search) -> Plan:
    """A patron's search, checked and read. It counts no facets until `facets` is set."""
    check_search(search)
    text, searched = clean(search.q), searched_field(search.field, view.own_field_names)
    chosen = facets.chosen_keys(search.filters, view.own_facets)
    filters = facets.filters(chosen)
    if (search.year_from, search.year_to) != (None, None):
        filters["years"] = year_query(search.year_from, search.year_to)
    if box := parse_box(search.bbox) if search.bbox else None:
        filters["area"] = area_query(box)
    if (search.scale_from, search.scale_to) != (None, None):
        filters["scale"] = scale_query(search.scale_from, search.scale_to)
    if excluded := facets.excluded_keys(search.excluded, view.own_facets):
        filters["excluded"] = facets.exclusion(excluded)
    if search.added_from or search.added_to:
        filters["arrived"] = arrived_between(search.added_from, search.added_to)
    scope = repr((text, searched, sorted(filters.items(), key=str)))
    window = Window(search.limit, search.offset, search.cursor, scope)
    reading = first_reading(view, text, searched)
    meaning = None if search.exact else query_meaning(view, reading.asked, searched)
    plan = Plan(view, reading, window, search.sort, search.exact, searched, chosen, filters)
    return replace(plan, box=box, by_work=search.group == "work", meaning=meaning)


def find_page(plan: Plan) -> Plan:
    read = read_grouped_page if plan.by_work else read_page
    page = read(plan.view, plan.request(), plan.order(), plan.window)
    return replace(plan, page=replace(page, found=_marked(plan.view, page.found, plan.reading)))


def _marked(view: View, found: list[Found], reading: Reading) -> list[Found]:
    """Each record says whether meaning alone found it."""
    if not reading.widening:
        return found
    keys = found_only_by_meaning(view, [each.entry for each in found], reading.widening.by_words)
    return [each._replace(by_meaning=each.entry.key in keys) for each in found]


def try_other_readings(plan: Plan) -> Plan:
    """If the query itself finds nothing, turn to another reading of it that does."""
    view = plan.view
    if plan.page.total or plan.exact or (plan.filters and view.count([plan.reading.query])[0]):
        return plan
    for other in _other_plans(plan):
        if view.count([other.reading.query])[0]:
            return find_page(other)
    return plan


def _other_plans(plan: Plan) -> Iterator[Plan]:
    """The other readings of the words, and last the records that meaning alone finds."""
    view, typed, meaning = plan.view, plan.reading, plan.meaning
    for reading in other_readings(view, typed, plan.searched_field):
        if meaning and reading.change == "spelling":
            if not meaning.is_lost_in(reading.asked):
                corrected = query_meaning(view, reading.asked, plan.searched_field)
                yield replace(plan, reading=reading, meaning=corrected)
        elif meaning and reading.change == "dropped" and not reading.is_cited:
            word_share = PartialMatches(view, typed.asked).word_share()
            yield replace(plan, reading=reading.widened(meaning.near, word_share))
        else:
            yield replace(plan, reading=reading, meaning=None)
    if meaning and meaning.near:
        wordless = typed._replace(query=NOTHING, change="meaning")
        yield replace(plan, reading=wordless.widened(meaning.near, word_share=0))


def add_related(plan: Plan) -> Plan:
    """Fill a short first page with records that have only some of the words, or are near."""
    room = room_for_related(plan)
    if not room:
        return plan
    asked = plan.reading.asked
    partial = PartialMatches(plan.view, asked, roughly=True)
    parts = topic_part(asked) if _spells_out_a_title(plan) else score_parts(asked)
    wider = any_of([partial.rarest_words(), partial.relatives()])
    reading = plan.reading._replace(query=wider, widening=None)
    if wider != NOTHING:
        best = [each.entry for each in plan.page.found[: feedback_records()]]
        reading = reading._replace(feedback=partial.feedback(best or partial.best(wider), parts))
    if plan.meaning:
        near = plan.meaning.related(is_filtered=bool(plan.filters))
        widening = plan.reading.widening
        reading = reading.widened(near, widening.word_share if widening else 1.0)
    if reading.query == NOTHING:
        return plan
    request = Request(AllOf((reading.query, RECORDS), without=(_results(plan),)), plan.filters)
    order = by_relevance(reading, Tiers(asked, among=NOTHING), parts)
    order = blended(order, plan.meaning, reading.widening)
    page = read_page(plan.view, request, order, Window(room))
    return replace(plan, related=_marked(plan.view, page.found, reading))


def _spells_out_a_title(plan: Plan) -> bool:
    """Then the exact wording says which record is wanted, and only its topic says what is near."""
    found = plan.page.found
    is_long = len(plan.reading.asked.words) >= _LONG_TITLE
    return is_long and bool(found) and found[0].tier in _TITLE_TIERS


def _results(plan: Plan) -> Query:
    """A list of keys is quicker to leave out than the query that found them."""
    if plan.by_work:  # A work's further records are not all on the page.
        return plan.reading.query
    return keyed_records([each.entry.key for each in plan.page.found])


def room_for_related(plan: Plan) -> int:
    window, found = plan.window, plan.page.found
    if plan.exact or window.offset or window.cursor or (found and found[0].tier in _NUMBER_TIERS):
        return 0
    return max(window.limit - plan.page.total, 0)


def group_related(plan: Plan) -> Plan:
    if not (plan.by_work and plan.related):
        return plan
    return replace(plan, related=other_works(plan.page.found, plan.related))


STEPS: tuple[Callable[[Plan], Plan], ...] = (
    find_page,
    try_other_readings,
    add_related,
    group_related,
)


def run(plan: Plan) -> Plan:
    for step in STEPS:
        plan = step(plan)
    return plan
