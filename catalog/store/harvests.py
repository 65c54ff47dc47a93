"""What harvests remember: where to start next, and which record each identifier became."""

from typing import NamedTuple

from catalog.store.database import Store


class Feed(NamedTuple):
    """One list of an OAI-PMH server, and the source that it is harvested into."""

    source: str
    url: str
    set_spec: str
    prefix: str


def bookmark(store: Store, feed: Feed) -> str | None:
    query = "SELECT since FROM bookmarks WHERE (source, url, set_spec, prefix) = (?, ?, ?, ?)"
    return next((since for (since,) in store.sql.execute(query, feed)), None)


def set_bookmark(store: Store, feed: Feed, since: str) -> None:
    store.sql.execute("REPLACE INTO bookmarks VALUES (?, ?, ?, ?, ?)", (*feed, since))


def number_of(store: Store, feed: Feed, identifier: str) -> int | None:
    query = "SELECT number FROM harvested WHERE (source, url, identifier) = (?, ?, ?)"
    row = store.sql.execute(query, (feed.source, feed.url, identifier)).fetchone()
    return row[0] if row else None


def identifier_of(store: Store, feed: Feed, number: int) -> str | None:
    query = "SELECT identifier FROM harvested WHERE number = ? AND +url = ?"
    return next((found for (found,) in store.sql.execute(query, (number, feed.url))), None)


def link(store: Store, feed: Feed, identifier: str, number: int) -> None:
    row = (feed.source, feed.url, identifier, number)
    store.sql.execute("REPLACE INTO harvested VALUES (?, ?, ?, ?)", row)


def has_unharvested(store: Store, feed: Feed) -> bool:
    """Whether the source holds titles that came some other way, such as in a file."""
    query = """SELECT EXISTS (SELECT 1 FROM records WHERE source = ? AND NOT deleted
               AND kind = 'bibliographic' AND NOT EXISTS
               (SELECT 1 FROM harvested WHERE number = records.number AND +url = ?))"""
    return bool(store.value(query, feed.source, feed.url))
