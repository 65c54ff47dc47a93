"""What an engine must do. Both adapters give the same answers, but for the detail of scores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from catalog.engines.schema import Fields
from catalog.engines.tree import Query, Weighted


class Document(NamedTuple):
    """A key and a JSON object with fields of `schema.index_fields()`, the same for both engines."""

    key: str
    json: bytes


class Position(NamedTuple):
    """Where a hit stands in its search's order. No two hits share one."""

    tier: int
    sort_value: int | str


@dataclass(frozen=True)
class FacetRequest:
    """The most frequent values, exactly counted. Equal counts go by value, in code point order."""

    field: str
    size: int
    prefix: str = ""
    including: tuple[str, ...] = ()  # Counted too, wherever they rank, if any document has them.
    by_id: bool = False  # Documents have the values' ids too, and labels for them in `forms`.


@dataclass(frozen=True)
class Request:
    """Hits match `query` and every filter.

    They are ordered by the first of `tiers` that they match (those that match none come last,
    in tier `len(tiers)`), then by the `sort` field, ascending, whose values are unique. A facet
    is counted under every filter except the one keyed by its own field.

    Only `Snapshot.rank` reads `scoring` and `numbers`, and only `Snapshot.search` reads `after`.
    """

    query: Query
    filters: Mapping[str, Query] = field(default_factory=dict)
    tiers: Sequence[Query] = ()
    sort: str = "sort_rank"
    limit: int = 0
    offset: int = 0
    after: Position | None = None  # Only hits past this one. Total and facets are unaffected.
    facets: Sequence[FacetRequest] = ()
    scoring: Sequence[Weighted] = ()
    numbers: Sequence[str] = ()  # Number fields whose values each ranked hit should bring.
    scores_a_lone_hit: bool = True  # If not, a hit that has no rival may be given the score 0.


class Hit(NamedTuple):
    position: Position
    stored: bytes


class Count(NamedTuple):
    value: str
    documents: int


@dataclass(frozen=True)
class Result:
    total: int
    hits: list[Hit]
    facets: dict[str, list[Count]]


class Ranked(NamedTuple):
    """A hit whose record has not been read. Only its own snapshot understands `address`."""

    tier: int
    score: float
    sort_value: int
    numbers: tuple[int | None, ...]
    address: Any


@dataclass(frozen=True)
class Ranking:
    total: int
    hits: list[Ranked]
    facets: dict[str, list[Count]]


# For a facet field and a value of it, how many documents have each value of a number field.
Breakdown = dict[tuple[str, str], dict[int, int]]


class Snapshot(Protocol):
    """The live index, for the length of one request. Any call may raise EngineError."""

    @property
    def meta(self) -> Mapping[str, Any]:
        """What the last commit was given."""

    def search(self, request: Request) -> Result: ...

    def rank(self, request: Request) -> Ranking:
        """Like `search`, but within a tier the higher score comes first, and `sort` breaks ties.

        If anything is scored, `sort` must be a number field. Any other gives the sort value 0.
        An offset may be of any size.
        """

    def read(self, hits: Sequence[Ranked]) -> list[bytes]:
        """The stored bytes of each hit. They are empty for one that has been deleted since."""

    def count(self, queries: Sequence[Query]) -> list[int]: ...

    def estimate(self, queries: Sequence[Query]) -> list[int]:
        """Roughly what `count` gives, but at once. It is 0 only if nothing matches.

        Engines differ in this, so it may guide scores and suggestions, but never what matches.
        """

    def repeated(self, field: str, query: Query) -> list[int]:
        """The values of a number field that several documents have. More than 65,000 fail."""

    def breakdown(self, query: Query, values: Mapping[str, Sequence[str]], by: str) -> Breakdown:
        """For these values of facet fields, by a number field. More than 65,000 counts fail."""

    def get(self, keys: Sequence[str]) -> dict[str, bytes]:
        """The stored bytes of the documents that exist."""

    def scan(
        self, field: str, query: Query, after: str | None, limit: int, backwards: bool = False
    ) -> list[Count]:
        """A facet field's values strictly past `after`, nearest first, in code point order."""

    def forms(self, prefixes: Sequence[str]) -> dict[str, str]:
        """For each prefix, the value of `forms` that starts with it in the most documents.

        Prefixes are those of `schema.form_prefix`. Equal counts go by value.
        A prefix that no document has is left out or, when only
        deleted documents had it, may give their value.
        """


class Writer(Protocol):
    def put(self, documents: Sequence[Document]) -> None:
        """Add documents, replacing those with the same keys."""

    def delete(self, keys: Sequence[str]) -> None: ...

    def commit(self, meta: Mapping[str, Any]) -> None:
        """Make all that was written durable and searchable, and only then record `meta`.

        A new generation is first checked to hold every document put, then becomes the live one
        in one step. The generation it replaces is kept, and older ones are removed.
        """

    def close(self) -> None:
        """Always called. A new generation that was not committed is removed."""


class Engine(Protocol):
    @property
    def description(self) -> str:
        """Which engine and where, for people. Never holds credentials."""

    def snapshot(self) -> Snapshot:
        """Sees every commit finished so far, by any process. Raises NoIndexError without one."""

    def verify(self) -> None:
        """Check the live index thoroughly, and raise NoIndexError if it is absent or damaged."""

    def update(self) -> Writer:
        """A writer to the live generation."""

    def build(self, expected: int = 0, own_fields: Fields | None = None) -> Writer:
        """A writer to a new, empty generation beside the live one. No key is put twice.

        `expected`, about how many documents will come, only guides the work. Documents may have
        `own_fields` besides those of `schema.index_fields()`.
        """

    def previous_snapshot(self) -> Snapshot:
        """The generation before the live one. Raises FicharioError if it is absent or damaged."""

    def update_previous(self) -> Writer:
        """A writer to that generation, which stays the previous one."""

    def rollback(self) -> None:
        """Exchange the live generation and the previous one, or raise FicharioError."""

    def close(self) -> None: ...
