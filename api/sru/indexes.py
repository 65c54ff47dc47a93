"""The indexes of `mappings/sru.toml`, found by the names that CQL gives them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

import mappings
from api.sru.diagnostics import DiagnosticError
from catalog.search.browsing import BrowseList
from catalog.search.sorting import Sort

# A query's own prefixes and their identifiers. "" is its default context set.
Prefixes = Mapping[str, str]


@dataclass(frozen=True)
class Index:
    title: str
    names: Sequence[str]
    kind: Literal["words", "year", "number", "code", "id", "order", "everything"]
    fields: Sequence[str] = ()
    any_order: bool = False
    browse: BrowseList | None = None
    sort: Mapping[str, Sort] = field(default_factory=dict)


@cache
def indexes() -> list[Index]:
    return [Index(**rule) for rule in mappings.table("sru")["indexes"]]


def context_sets() -> dict[str, list[str]]:
    known: dict[str, list[str]] = mappings.table("sru")["context_sets"]
    return known


@cache
def _by_name() -> dict[str, Index]:
    return {name.lower(): index for index in indexes() for name in index.names}


def find_index(name: str, prefixes: Prefixes) -> Index:
    prefix, _, base = name.lower().rpartition(".")
    if prefix in prefixes:
        sets = [each for each, uris in context_sets().items() if prefixes[prefix] in uris]
    elif prefix == "srw":  # The cql set's name in CQL 1.0, which clients still send.
        sets = ["cql"]
    else:
        sets = [each for each in context_sets() if prefix in (each, "")]
    if not sets:
        raise DiagnosticError(15, prefixes.get(prefix, prefix))
    for each in sets:
        if index := _by_name().get(f"{each}.{base}"):
            return index
    raise DiagnosticError(50 if base == "resultsetid" else 16, name)
