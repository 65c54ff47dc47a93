"""The code lists in `mappings/codes`, as look-ups from a MARC code to facet values."""

from functools import cache

import mappings


@cache
def facet_values(facet: str, source: str = "marc") -> dict[str, str]:
    """The facet's value for each of the one-letter codes listed under `source`."""
    entries = mappings.table("codes/facets")[facet]
    return {code: value for value, entry in entries.items() for code in entry.get(source, "")}


@cache
def language_values() -> dict[str, str]:
    """The current code for each current, obsolete or ISO 639-2 one."""
    table = mappings.table("codes/languages")
    return {code: code for code in table["current"]} | dict(table["obsolete"]) | dict(table["iso"])


@cache
def country_values() -> dict[str, tuple[str, ...]]:
    """The facet values of each code: the country, then its state where MARC has a code for it."""
    table = mappings.table("codes/countries")
    values: dict[str, tuple[str, ...]] = {
        code: (entry["in"], code) if "in" in entry else (code,)
        for code, entry in table["current"].items()
    }
    values["xx"] = ()  # Unknown, which is not a place.
    values |= {code: (entry["in"],) for code, entry in table["local"].items()}
    return values | {old: values[new] for old, new in table["obsolete"].items()}
