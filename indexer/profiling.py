"""Chooses the profile for each file of a load, and remembers it for the source."""

from collections.abc import Callable, Sequence
from pathlib import Path

from catalog.errors import FicharioError
from catalog.marc.profiles import BUILT_IN, PLAIN, Profiles, detect_profile
from catalog.store import records, sources
from catalog.store.database import Store
from catalog.store.records import RecordWriter
from catalog.store.sources import Source
from indexer.preparing import Prepared, Reading, prepare
from indexer.readers import Parsed, Piece, parse
from indexer.state import current_profiles, read_profile
from mappings import Message

# So many records at the start of a file are the evidence for its profile.
SAMPLE = 1000


class ProfileChooser:
    def __init__(self, store: Store, source: str, writer: RecordWriter, asked: str | None) -> None:
        self._store = store
        self._source = source
        self._known = sources.sources(store).get(source)
        own = current_profiles(store)
        before = self._known.profile if self._known else None
        if asked is not None:
            if asked not in BUILT_IN:
                path = _profile_file(asked)
                asked = str(path)
                own[asked] = read_profile(path)
                sources.remember_profile(store, asked, own[asked])
            self._remember(asked, chosen=True)
            writer.set_profile(asked)
        self._profiles = Profiles(own)
        #: Whether records already stored may now arrive under other ids.
        self.changes_ids = bool(
            before and asked and self._profiles[before].id != self._profiles[asked].id
        )

    def _remember(self, profile: str, chosen: bool) -> None:
        self._known = Source(self._source, profile, chosen)
        sources.remember_source(self._store, self._known)

    def _reading(self, name: str) -> Reading:
        chosen = bool(self._known and self._known.chosen)
        return Reading(self._source, name, self._profiles[name], is_guess=not chosen)

    def choose(self, sample: Sequence[Piece], warn: Callable[[Message], None]) -> Reading:
        parsed = [each for each in map(parse, sample) if isinstance(each, Parsed)]
        detected = detect_profile([each.record for each in parsed])
        known = self._known
        if known is None:
            self._remember(detected, chosen=False)
            return self._reading(detected)
        if detected == PLAIN and not known.chosen and self._holds_any(parsed, self._reading(PLAIN)):
            return self._reading(PLAIN)
        if detected == PLAIN or self._profiles[known.profile].extends == detected:
            return self._reading(known.profile)
        if known.chosen:
            if known.profile != PLAIN:
                warn(Message("load.other_profile", {"detected": detected}))
            return self._reading(known.profile)
        # An update to a mixed catalogue may hold only one system's records, and keeps its ids.
        if not self._holds_any(parsed, self._reading(known.profile)):
            self._remember(detected, chosen=False)
            return self._reading(detected)
        return self._reading(known.profile)

    def _holds_any(self, sample: list[Parsed], reading: Reading) -> bool:
        for prepared in (prepare(each, reading) for each in sample):
            if isinstance(prepared, Prepared):
                new = prepared.incoming
                old = records.by_id(self._store, new.id, new.kind)
                if old and old.profile == reading.profile_name and _same_title(old, new):
                    return True
        return False


def _same_title(old: records.Stored, new: records.Incoming) -> bool:
    return old.record().get("245") == records.unpack_body(new.data).get("245")


def _profile_file(asked: str) -> Path:
    if not Path(asked).is_file():
        raise FicharioError(
            f"There is no profile {asked!r}. Use one of {', '.join(BUILT_IN)}, or a TOML file."
        )
    return Path(asked).resolve()
