"""Reads the public catalogue during one request."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from catalog.brief import Brief, read_brief
from catalog.engines.protocol import Request, Snapshot
from catalog.engines.schema import facet_field, form_prefix
from catalog.engines.tree import Query, Terms, all_of, any_of, term
from catalog.entry import Entry, EntryKind
from catalog.holdings import shelf_marks
from catalog.index_version import IndexVersion
from catalog.marc.profile import Profile
from catalog.marc.titles import main_title
from catalog.meaning.service import MeaningService
from catalog.shelving import listed_key, shelved_under
from catalog.text.tokens import fold

if TYPE_CHECKING:
    from catalog.meaning.nearness import Meaning

_Value = TypeVar("_Value")

RECORDS = term("kind", EntryKind.RECORD.value)
AUTHORITIES = term("kind", EntryKind.AUTHORITY.value)
# A withdrawn heading still leads to those that took its place.
REFERRING = Terms("kind", (EntryKind.AUTHORITY.value, EntryKind.WITHDRAWN.value))
# Few records share a title or a shelf mark, so their written forms are not worth indexing.
_ONE_OFF = ("title", "call_number")


class View:
    """The catalogue for the length of one request. Every public service takes one."""

    def __init__(
        self,
        snapshot: Snapshot,
        version: IndexVersion,
        cover_url: str | None = None,
        meaning: MeaningService | None = None,
    ) -> None:
        self.cover_url = cover_url  # The setting: a pattern for covers by ISBN.
        self.snapshot = snapshot
        self.meta = version.meta
        self.details = version.details
        # The facets and search fields of the library's profiles, and what queries call the fields.
        self.own_facets, self.own_fields = version.own_facets, version.own_fields
        self.own_field_names = version.own_field_names
        self._version = version
        self._meaning = meaning

    @property
    def has_meaning(self) -> bool:
        """Whether search by meaning is on, without waiting for it to be ready."""
        return self._meaning is not None

    @cached_property
    def meaning(self) -> "Meaning | None":
        """None if search by meaning is off, or cannot work just now."""
        return self._meaning.current() if self._meaning else None

    def profile(self, entry: Entry) -> Profile:
        return self._version.names.profile(entry.profile, entry.source)

    def brief(self, entry: Entry) -> Brief:
        """An index that an earlier release built has none, and then it is read from the record."""
        return entry.brief or read_brief(entry.record, self.profile(entry), entry.linked)

    def library_name(self, value: str) -> str:
        return self._version.names.libraries.get(value, value)

    def location_name(self, value: str) -> str:
        return self._version.names.locations.get(value, value)

    def remembered(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """The result for this version of the index. Callers share it, and must not change it."""
        value: _Value | None = self._version.answers.get(key)
        if value is None:
            value = compute()
            self._version.answers.put(key, value)
        return value

    def entries(self, keys: Sequence[str]) -> dict[str, Entry]:
        return {key: Entry.decode(stored) for key, stored in self.snapshot.get(keys).items()}

    def find(
        self,
        query: Query,
        limit: int,
        *,
        tiers: Sequence[Query] = (),
        sort: str = "sort_rank",
        among: Query = RECORDS,
    ) -> list[Entry]:
        request = Request(all_of([query, among]), tiers=tiers, sort=sort, limit=limit)
        return [Entry.decode(hit.stored) for hit in self.snapshot.search(request).hits]

    def count(self, queries: Iterable[Query]) -> list[int]:
        """How many records each query finds."""
        asked = [all_of([query, RECORDS]) for query in queries]
        return self.snapshot.count(asked) if asked else []

    def heading_labels(self, headings: Iterable[tuple[str, str]]) -> dict[tuple[str, str], str]:
        """For pairs of facet and key, the way that most records write the heading."""
        cache = self._version.labels
        labels = {heading: cache.get(heading) or "" for heading in headings}
        missing = [heading for heading, label in labels.items() if not label]
        prefixes = [form_prefix(*heading) for heading in missing if heading[0] not in _ONE_OFF]
        forms = self.snapshot.forms(prefixes) if prefixes else {}
        written = self._as_written([heading for heading in missing if heading[0] in _ONE_OFF])
        for heading in missing:
            prefix = form_prefix(*heading)
            labels[heading] = written.get(heading) or forms.get(prefix, "")[len(prefix) :]
            cache.put(heading, labels[heading])
        return labels

    def _as_written(self, headings: list[tuple[str, str]]) -> dict[tuple[str, str], str]:
        """Titles and shelf marks, each as the first record that has it writes it."""
        written: dict[tuple[str, str], str] = {}
        lists = {name for name, _ in headings}
        while wanted := [heading for heading in headings if heading not in written]:
            query = any_of(term(facet_field(name), key) for name, key in wanted)
            for entry in self.find(query, 2 * len(wanted)):
                if "title" in lists:
                    title = main_title(entry.record)
                    key = listed_key(fold(title.filing_proper))
                    written.setdefault(("title", key), title.proper)
                if "call_number" in lists:
                    for key, number in self.shelf_places(entry).items():
                        written.setdefault(("call_number", key), number)
            if written.keys().isdisjoint(wanted):
                break
        return written

    def shelf_places(self, entry: Entry) -> dict[str, str]:
        """The call numbers under which the record stands, by shelf key."""
        marks = shelf_marks(entry.record, entry.attached)
        return shelved_under(entry.record, self.profile(entry), marks)[0]
