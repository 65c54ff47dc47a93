"""Which profile each source is read by, and the libraries' own profiles."""

import json
from typing import Any, NamedTuple

from catalog.store.database import Store


class Source(NamedTuple):
    name: str
    profile: str
    chosen: bool


def sources(store: Store) -> dict[str, Source]:
    rows = store.sql.execute("SELECT name, profile, chosen FROM sources ORDER BY name")
    return {name: Source(name, profile, bool(chosen)) for name, profile, chosen in rows}


def remember_source(store: Store, source: Source) -> None:
    store.sql.execute("REPLACE INTO sources VALUES (?, ?, ?)", source)


def own_profiles(store: Store) -> dict[str, dict[str, Any]]:
    """The tables of the profiles in use that are not built in, by their files' paths."""
    query = "SELECT name, definition FROM profiles WHERE name IN (SELECT profile FROM sources)"
    return {name: json.loads(definition) for name, definition in store.sql.execute(query)}


def remember_profile(store: Store, name: str, table: dict[str, Any]) -> None:
    store.sql.execute("REPLACE INTO profiles VALUES (?, ?)", (name, json.dumps(table)))
