"""The public catalogue, as the index alone shows it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from catalog.engines.choice import open_engine
from catalog.engines.meta import IndexMeta
from catalog.engines.protocol import Request, Snapshot
from catalog.entry import Entry, EntryKind
from catalog.marc.profile import Profile
from catalog.marc.profiles import Profiles
from catalog.search.evidence import form_prefix, library_value
from catalog.search.tree import Query, all_of, term
from catalog.settings import Settings

_Value = TypeVar("_Value")

RECORDS = term("kind", EntryKind.RECORD.value)
AUTHORITIES = term("kind", EntryKind.AUTHORITY.value)


class _Recent:
    """The values most recently used, up to a number. Threads share it."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def put(self, key: Hashable, value: object) -> None:
        with self._lock:
            self._values[key] = value
            if len(self._values) > self._size:
                self._values.popitem(last=False)


class _Version:
    """What holds for as long as the index is not committed to again."""

    def __init__(self, meta: IndexMeta, cache_size: int) -> None:
        self.meta = meta
        self.answers = _Recent(cache_size)
        self.labels = _Recent(100 * cache_size)
        self.profiles = Profiles(meta.profiles)
        self.library_names = {
            library_value(source, code): name
            for source, profile in meta.sources.items()
            for code, name in self.profiles[profile].libraries.items()
        }
        for name in {*meta.sources.values()}:
            profile = self.profiles[name]
            self.profiles[name] = replace(profile, libraries=self.library_names | profile.libraries)


class View:
    """The catalogue for the length of one request. Every public service takes one."""

    def __init__(self, snapshot: Snapshot, version: _Version) -> None:
        self.snapshot = snapshot
        self.meta = version.meta
        self._version = version

    def profile(self, entry: Entry) -> Profile:
        return self._version.profiles[entry.profile]

    def library_name(self, value: str) -> str:
        return self._version.library_names.get(value, value)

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
        labels: dict[tuple[str, str], str] = {heading: cache.get(heading) for heading in headings}
        missing = {form_prefix(*heading): heading for heading, label in labels.items() if not label}
        if missing:
            forms = self.snapshot.forms(list(missing))
            for prefix, heading in missing.items():
                labels[heading] = forms.get(prefix, "")[len(prefix) :]
                cache.put(heading, labels[heading])
        return labels


class Catalogue:
    """Lives as long as its server, and follows every load without being told."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.engine = open_engine(settings)
        self._version: _Version | None = None

    def view(self) -> View:
        snapshot = self.engine.snapshot()
        version = self._version
        if version is None or version.meta.version != snapshot.meta.get("version"):
            version = self._version = _Version(IndexMeta.of(snapshot), self.settings.cache_size)
        return View(snapshot, version)

    def close(self) -> None:
        self.engine.close()
