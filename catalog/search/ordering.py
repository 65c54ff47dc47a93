"""How results are ordered: by tier and score, by volume, by area, or by one sort value."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from catalog.catalogue import View
from catalog.engines.protocol import Ranked, Request
from catalog.engines.schema import AREA_SIZE, VOLUMES
from catalog.engines.tree import EVERYTHING, NOTHING, Phrase, Query, any_of
from catalog.marc.coordinates import Box
from catalog.search import fit
from catalog.search.areas import area_query
from catalog.search.asked import MAX_SPLIT, Asked
from catalog.search.editions import EDITION_FIELDS, in_edition_order
from catalog.search.partial import cited_too
from catalog.search.ranking import ACCENTED_TIER, Tiers
from catalog.search.reading import Reading
from catalog.search.scoring import Parts, score_parts
from catalog.search.sorting import SORT_FIELDS, Sort
from catalog.search.volumes import in_volume_order

_EDITIONS_HEAD = 100
_VOLUMES_HEAD = 10_000
# The query names these records' own edition, so a newer one must not take their place.
_EDITION_TIERS = ("own_number", "number", "cited_edition")
# Down to this tier the query names a record, which keeps its lead whatever its area.
_LAST_NAMING_TIER = "cited_title"
_NAME_AND_WORDS = "main_author_and_title_words"


@dataclass(frozen=True)
class Order:
    """The engine orders the hits, and then `rearrange` is given the first `head` of them."""

    sort_field: str
    tiers: Tiers | None = None
    parts: Parts = field(default_factory=dict)
    head: int = 0
    numbers: tuple[str, ...] = ()  # The fields that `rearrange` reads.
    rearrange: Callable[[Sequence[Ranked]], list[Ranked]] = list
    unnamed_tiers: Sequence[Query] = ()  # For an order that no query's words explain.
    ahead: Query = NOTHING  # Ranked as one more tier, so that the head has them at any score.

    def applied_to(self, request: Request) -> Request:
        scoring = [each for part in self.parts.values() for each in part]
        tiers = self.tiers or self.unnamed_tiers
        if self.ahead != NOTHING:
            tiers = [*tiers, self.ahead]
        return replace(
            request,
            sort=self.sort_field,
            tiers=tiers,
            scoring=scoring,
            numbers=self.numbers,
            scores_a_lone_hit=False,
        )


def order_of(view: View, reading: Reading, sort: Sort, series: Collection[str] = ()) -> Order:
    """`series` holds the keys of the series that the search is filtered by."""
    asked = reading.asked
    fields = {each.field for each in asked.passages}
    lists_a_series = fields == {"series"} or (series and not asked.passages)
    if sort == "volume" or (sort == "relevance" and lists_a_series and not reading.is_partial):
        by_volume = partial(in_volume_order, chosen=series)
        return Order(
            SORT_FIELDS["volume"], head=_VOLUMES_HEAD, numbers=VOLUMES, rearrange=by_volume
        )
    if sort == "added" and not view.meta.has_arrivals:
        return Order("sort_added")
    if sort != "relevance":
        return Order(SORT_FIELDS[sort])
    among = cited_too(asked) if reading.is_partial else _as_accented(view, asked)
    without = [_NAME_AND_WORDS] if _is_a_known_phrase(view, asked) else []
    if reading.widening:  # The accented word may be all that is left of a foreign phrase.
        without.append(ACCENTED_TIER)
    return by_relevance(reading, Tiers(asked, among, without))


def by_relevance(reading: Reading, tiers: Tiers, own_parts: Parts | None = None) -> Order:
    """`own_parts` take the place of the query's whole score."""
    asked = reading.asked
    if not tiers:
        return Order(SORT_FIELDS["year"])  # With nothing to be relevant to.
    parts = score_parts(asked) if own_parts is None else own_parts
    if reading.feedback:
        parts = parts | {"feedback": list(reading.feedback)}
    fixed = [number for number in range(len(tiers)) if tiers.name(number) in _EDITION_TIERS]
    typed = {int(word) for word in asked.words if word.isdecimal() and len(word) <= 4}

    def rearranged(hits: Sequence[Ranked]) -> list[Ranked]:
        return in_edition_order(_shorter_titles_first(hits, tiers), fixed, typed)

    return Order(SORT_FIELDS["relevance"], tiers, parts, _EDITIONS_HEAD, EDITION_FIELDS, rearranged)


def with_fit(view: View, order: Order, box: Box) -> Order:
    """Without words, the closest fit first. With them, maps far larger than the box give way."""
    fitting = fit.Fit(box)
    if not order.tiers:
        tiers = fitting.tiers() if view.count([area_query(box)])[0] > fit.HEAD else []
        return Order(
            AREA_SIZE,
            head=fit.HEAD,
            numbers=fit.LIMIT_FIELDS,
            rearrange=fitting.closest_first,
            unnamed_tiers=tiers,
        )
    names = list(map(order.tiers.name, range(len(order.tiers))))
    unnamed = names.index(_LAST_NAMING_TIER) + 1 if _LAST_NAMING_TIER in names else len(names)

    def place(hit: Ranked) -> tuple[int, bool]:
        return min(hit.tier, unnamed), fitting.is_too_large(hit.numbers[-1])

    def rearranged(hits: Sequence[Ranked]) -> list[Ranked]:
        return sorted(order.rearrange(hits), key=place)

    return replace(order, numbers=(*order.numbers, AREA_SIZE), rearrange=rearranged)


def _shorter_titles_first(hits: Sequence[Ranked], tiers: Tiers) -> list[Ranked]:
    """Words given beside an author recall a title, and they are a larger part of a shorter one."""

    def place(hit: Ranked) -> tuple[int, int]:
        return hit.tier, hit.sort_value if tiers.name(hit.tier) == _NAME_AND_WORDS else 0

    return sorted(hits, key=place)


def _is_a_known_phrase(view: View, asked: Asked) -> bool:
    """If titles or subjects speak of "green energy", it does not ask for an author named Green."""
    if not 1 < len(asked.words) <= MAX_SPLIT:
        return False
    phrase = any_of(Phrase(field, tuple(asked.words)) for field in ("title", "subject"))
    return view.count([phrase])[0] > 0


def _as_accented(view: View, asked: Asked) -> Query:
    """Whoever types "maçã" has not named the book "Maca", if the catalogue knows both words."""
    accented = asked.lone_accented_word()
    return accented if accented != NOTHING and view.count([accented])[0] else EVERYTHING
