"""The keys by which headings find authority records."""

import json
from collections.abc import Iterable

from catalog.authority import Role
from catalog.store.database import Store


def set_keys(store: Store, number: int, keys: Iterable[tuple[str, str]]) -> None:
    """File an authority record under these pairs of key and role, and under no other."""
    store.sql.execute("UPDATE authority_keys SET live = 0 WHERE number = ?", (number,))
    store.sql.executemany(
        "REPLACE INTO authority_keys VALUES (?, ?, ?, 1)",
        ((key, number, role) for key, role in keys),
    )


def filed_under(store: Store, key: str) -> list[tuple[int, Role]]:
    """Number and role of each authority record that has this key."""
    query = "SELECT number, role FROM authority_keys WHERE key = ? AND live"
    return store.sql.execute(query, (key,)).fetchall()


def keys_ever_held(store: Store, numbers: list[int]) -> list[str]:
    query = """SELECT DISTINCT key FROM authority_keys
               WHERE number IN (SELECT value FROM json_each(?))"""
    return [key for (key,) in store.sql.execute(query, (json.dumps(numbers),))]


def has_authorities(store: Store) -> bool:
    return bool(store.value("SELECT EXISTS (SELECT 1 FROM authority_keys WHERE live)"))
