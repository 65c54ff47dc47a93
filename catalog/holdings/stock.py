"""How many copies of a title stand at each place, and whether a patron can have one."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from catalog.holdings.locations import (
    ITEM_TAGS,
    barcode,
    call_number,
    collection,
    library_and_locations,
    sites,
)
from catalog.holdings.status import Status, item_status
from catalog.marc.record import Record


class Stock(NamedTuple):
    """The copies with one library, location and call number, as the record codes those."""

    library: str
    locations: tuple[str, ...]
    collection: str
    call_number: str
    statuses: list[Status]  # One for each item. A place may list no items.


def describes_copies(record: Record) -> bool:
    """Whether a title's own record has holdings or items in it."""
    return "852" in record.by_tag or not record.by_tag.keys().isdisjoint(ITEM_TAGS)


def stock_of(record: Record, attached: Sequence[Record] = ()) -> list[Stock]:
    """Each place once, whatever the order of `attached`. The records must be public."""
    if not attached and not describes_copies(record):
        return []
    places: dict[tuple[str, tuple[str, ...], str, str], dict[str | int, Status]] = {}
    for site in sites(record, attached):
        library, locations = library_and_locations(site.place)
        key = (library, tuple(locations), collection(site), call_number(site.place))
        items = site.data.get(*ITEM_TAGS)
        if items or any(key):
            statuses = places.setdefault(key, {})
            for item in items:
                # An export may give one item both in the title's record and in a holdings record.
                statuses.setdefault(barcode(item) or len(statuses), item_status(item))
    return [Stock(*key, list(places[key].values())) for key in sorted(places)]


def first_due(statuses: Sequence[Status]) -> date | None:
    return min((status.due for status in statuses if status.due), default=None)
