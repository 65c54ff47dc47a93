"""Keeps a harvest on disk until it is whole, so that no lock is held while a server is slow."""

import sqlite3
from collections.abc import Iterable, Iterator

from catalog.compression import compress, decompress
from indexer.harvest.envelope import Envelope, HarvestError, Item
from indexer.harvest.transport import Bounds
from indexer.progress import Progress


class Spool:
    """The last word that the server said about each identifier."""

    def __init__(self) -> None:
        # With no name, SQLite makes a temporary file that goes when the process does.
        self._sql = sqlite3.connect("")
        self._sql.execute("CREATE TABLE items (identifier TEXT UNIQUE, datestamp TEXT, data BLOB)")
        self.encoding: str | None = None
        self.size = 0

    def close(self) -> None:
        self._sql.close()

    def fill(self, pages: Iterable[Envelope], bounds: Bounds, progress: Progress) -> None:
        count = idle = 0
        idle_tokens: set[int] = set()
        for page in pages:
            items, before = page.items(), count
            try:
                count += sum(map(self._put, items))
            except sqlite3.Error as error:
                raise HarvestError(f"It cannot be kept in the temporary folder: {error}.") from None
            self.encoding = page.encoding
            size = sum(len(item.identifier) + len(item.metadata or b"") for item in items)
            self.size += size
            progress.advance(size)
            if count > bounds.records or self.size > bounds.total_bytes:
                raise HarvestError(
                    f"The list goes on past {bounds.records:,} records or "
                    f"{bounds.total_bytes:,} bytes. Harvest one --set at a time."
                )
            # A server that keeps the place itself may give the same token with every page.
            if count > before:
                idle, idle_tokens = 0, set()
            token = page.text("resumptionToken")
            if token and (hash(token) in idle_tokens or idle >= bounds.idle_pages):
                raise HarvestError("The server's list goes round in circles, with nothing new.")
            idle += 1
            idle_tokens.add(hash(token))

    def _put(self, item: Item) -> bool:
        """Whether the identifier is new."""
        is_new = item.identifier not in self
        data = None if item.metadata is None else compress(item.metadata)
        self._sql.execute("REPLACE INTO items VALUES (?, ?, ?)", (*item[:2], data))
        return is_new

    def __contains__(self, identifier: object) -> bool:
        query = "SELECT 1 FROM items WHERE identifier = ?"
        return self._sql.execute(query, (identifier,)).fetchone() is not None

    def deleted(self) -> Iterator[str]:
        rows = self._sql.execute("SELECT identifier FROM items WHERE data IS NULL")
        return (identifier for (identifier,) in rows)

    def records(self) -> Iterator[Item]:
        rows = self._sql.execute("SELECT * FROM items WHERE data IS NOT NULL")
        return (Item(identifier, date, decompress(data)) for identifier, date, data in rows)
