"""How the index stands to the store: current, behind, or in need of rebuilding."""

import hashlib
import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

import mappings
from catalog.engines.meta import IndexMeta
from catalog.engines.protocol import Engine
from catalog.engines.schema import Fields, own_index_fields
from catalog.errors import FicharioError, NoIndexError
from catalog.marc.privacy import public_record
from catalog.marc.profile import Profile
from catalog.marc.profiles import Profiles, make_profile
from catalog.marc.record import Field, Record
from catalog.marc.sources import selectors_by_tag
from catalog.settings import read_toml
from catalog.store.database import Store
from catalog.store.sources import own_profiles

# Raise this when a change to the code changes what documents hold.
_DOCUMENT_VERSION = 3
# Wording is added to each response, and so is no reason to reindex.
_WORDING = ("messages", "labels")
_BOOK_LEADER = "00000nam a2200000 a 4500"

Condition = Literal[
    "current", "behind", "missing", "rules_changed", "profile_changed", "restored", "foreign"
]


@dataclass
class IndexState:
    condition: Condition
    meta: IndexMeta
    fault: str = ""

    @property
    def needs_rebuilding(self) -> bool:
        return self.condition not in ("current", "behind")


@cache
def rules_digest() -> str:
    """Of what the mapping files say, in their order. Comments and layout play no part."""
    digest = hashlib.sha256(str(_DOCUMENT_VERSION).encode())
    for path in sorted(mappings.FOLDER.rglob("*.toml")):
        if path.parent.name not in _WORDING:
            table = tomllib.loads(path.read_text(encoding="utf-8"))
            digest.update(json.dumps(table, default=str).encode())
    return digest.hexdigest()[:16]


def read_profile(path: Path) -> dict[str, Any]:
    """A library's own profile, checked, as the table that the store keeps."""
    # A file that a failed save left empty would otherwise publish what it kept private.
    if not (given := read_toml(path)):
        raise FicharioError(f'The profile {path} is empty. It needs at least extends = "marc21".')
    table = {"name": path.stem, **given}
    _check_sources_are_public(make_profile(table))
    return table


def _check_sources_are_public(profile: Profile) -> None:
    """Documents are built from the public record, so a rule on private data would find nothing."""
    for name, rule in (*profile.facets.items(), *profile.fields.items()):
        for source in rule.sources:
            fields = [
                Field.of(tag, "1 ", [(code, "text") for code in selectors[0].codes])
                for tag, selectors in selectors_by_tag([source]).items()
                if not tag.startswith("00")
            ]
            if not public_record(Record(_BOOK_LEADER, fields), profile).fields:
                raise FicharioError(
                    f"The profile {profile.name!r} takes {name!r} from {source}, which is not a "
                    "public data field. To show a local field to patrons, list it under `public`."
                )


def current_profiles(store: Store) -> dict[str, dict[str, Any]]:
    """The library's own profiles as their files now are or, where one is gone, as last read."""
    return {
        name: read_profile(Path(name)) if Path(name).is_file() else table
        for name, table in own_profiles(store).items()
    }


def own_fields(tables: Mapping[str, Mapping[str, Any]]) -> Fields:
    """What these profiles add to the index's fields."""
    return own_index_fields(Profiles(tables).values())


def index_state(store: Store, engine: Engine, *, verify: bool = False) -> IndexState:
    try:
        if verify:
            engine.verify()
        meta = IndexMeta.of(engine.snapshot())
    except NoIndexError as error:
        return IndexState("missing", IndexMeta(), str(error))
    return IndexState(condition_of(store, meta), meta)


def condition_of(store: Store, meta: IndexMeta) -> Condition:
    if meta.store != store.id:
        return "foreign"
    if not store.has_change(meta.sequence, meta.token):
        return "restored"
    if meta.rules != rules_digest():
        return "rules_changed"
    if any(meta.profiles.get(name, now) != now for name, now in current_profiles(store).items()):
        return "profile_changed"
    if own_fields(meta.profiles) != own_fields(current_profiles(store)):
        return "profile_changed"
    return "current" if meta.sequence == store.last_change().sequence else "behind"
