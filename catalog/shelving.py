"""The keys under which the index lists a record's libraries and places on the shelf."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import product

from catalog.holdings import ShelfMark, Stock
from catalog.marc.profile import Profile
from catalog.marc.record import Record
from catalog.marc.shelf import record_call_numbers, shelf_key

# The facets that describe a copy, and not its title.
COPY_FACETS = ("library", "location", "availability")
MAX_CODE = 200  # Characters of a library's or location's code that the index keeps.


def listed_key(key: str) -> str:
    """A title or shelf mark as its browse list files it."""
    return key[:120].rstrip()


def shelved_under(
    record: Record, profile: Profile, marks: list[ShelfMark]
) -> tuple[dict[str, str], list[str]]:
    """The call numbers where the title stands, by shelf key; and all that should find it."""
    return shelved_under_numbers(record_call_numbers(record, profile), marks)


def shelved_under_numbers(
    assigned: list[tuple[str, str]], marks: list[ShelfMark]
) -> tuple[dict[str, str], list[str]]:
    """The same, given the call numbers in the record's own fields."""
    held = [(mark.call_number, mark.scheme) for mark in marks if mark.call_number]
    shelved = {listed_key(shelf_key(*each)): each[0] for each in held or assigned[:1]}
    shelved.pop("", None)
    return shelved, [number for number, _ in held + assigned]


def library_value(source: str, code: str) -> str:
    """A library's facet value. Every institution numbers its libraries from 1."""
    return f"{source}:{code}" if source and code.isdigit() else code


def location_values(source: str, stock: Stock) -> list[str]:
    """The values of the `location` facet for one place."""
    codes = filter(None, (*stock.locations, stock.collection))
    return [library_value(source, code[:MAX_CODE]) for code in codes]


def copy_keys(*values: Sequence[str]) -> list[str]:
    """Each combination of a library, a location and an availability that names two or more."""
    return ["\x1f".join(each) for each in product(*values) if each.count("") < 2]


def copy_values(source: str, stocks: Sequence[Stock]) -> tuple[list[str], list[str], list[str]]:
    """A title's values of `location` and of `availability`, and the keys of all its copies."""
    locations: list[str] = []
    availabilities: list[str] = []
    keys: list[str] = []
    for stock in stocks:
        library = [library_value(source, stock.library[:MAX_CODE])] if stock.library else []
        here = location_values(source, stock)
        statuses = [each for each in dict.fromkeys(s.availability for s in stock.statuses) if each]
        locations += here
        availabilities += statuses
        keys += copy_keys([*library, ""], [*here, ""], [*statuses, ""])
    return [*dict.fromkeys(locations)], [*dict.fromkeys(availabilities)], [*dict.fromkeys(keys)]


def preference(source: str, chosen: Mapping[str, Collection[str]]) -> Callable[[Stock], int]:
    """How well a place suits a search's filters. The library outweighs the other two together."""
    libraries, locations, wanted = (set(chosen.get(name, ())) for name in COPY_FACETS)

    def suitability(stock: Stock) -> int:
        is_in_library = library_value(source, stock.library[:MAX_CODE]) in libraries
        is_in_location = not locations.isdisjoint(location_values(source, stock))
        has_status = any(status.availability in wanted for status in stock.statuses)
        return 4 * is_in_library + 2 * is_in_location + has_status

    return suitability
