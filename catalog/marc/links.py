"""What an 856 leads to: the item itself, a part of it, or something about it."""

from functools import lru_cache
from typing import Literal, cast

import mappings
from catalog.marc.record import Field, Record
from catalog.marc.urls import field_urls, safe_url
from catalog.text.tokens import fold

Relation = Literal["resource", "version", "part", "contents", "cover", "related"]
WHOLE_ITEM: tuple[Relation, ...] = ("resource", "version")

_BY_INDICATOR: dict[str, Relation] = {"1": "version", "2": "related", "3": "part", "4": "part"}
_PICTURES = (".jpg", ".jpeg", ".png", ".gif", ".webp")
_DOCUMENTS = (".pdf", ".htm", ".html", ".doc", ".docx", ".tif", ".tiff")
_SIGNS = cast(dict[Relation, dict[str, list[str]]], mappings.table("links"))
_ADDRESSES = [(part, name) for name, signs in _SIGNS.items() for part in signs.get("addresses", ())]


@lru_cache(maxsize=2048)
def _relation_in_words(texts: tuple[str, ...]) -> Relation | None:
    folded = [fold(text) for text in texts]
    whole = f" {' | '.join(folded)} "
    for relation, signs in _SIGNS.items():
        if any(f" {words} " in whole for words in signs["words"]) or any(
            words in folded for words in signs.get("alone", ())
        ):
            return relation
    return None


def link_relation(field: Field, url: str) -> Relation:
    coded = _BY_INDICATOR.get(field.ind2, "resource")
    if worded := _relation_in_words(tuple(field.values("3yz"))):
        return coded if worded == "resource" else worded
    url = url.lower()
    for part, relation in _ADDRESSES:
        if part in url:
            return relation
    is_picture = any(each.endswith(_PICTURES) for each in (url, _path(url))) or field.first(
        "q"
    ).lower().startswith("image/")
    return "cover" if is_picture and field.ind2 not in ("0", "1", "2") else coded


def _path(url: str) -> str:
    return url.partition("?")[0].lower()


def online_url(record: Record) -> str | None:
    """The first address of the item itself: never its contents, cover or a related page."""
    for field in record.by_tag.get("856", ()):
        for url, relation in _links(field):
            if relation in WHOLE_ITEM:
                return url
    for field in record.by_tag.get("530", ()):  # A note that the item exists in another form.
        address = safe_url(field.first("u"))
        if address and link_relation(field, address) in WHOLE_ITEM:
            return address
    return None


def cover_url(record: Record) -> str | None:
    """The first address of a cover that a browser can show as a picture."""
    for field in record.by_tag.get("856", ()):
        for url, relation in _links(field):
            if relation == "cover" and _is_shown(url):
                return url
    return None


def _is_shown(url: str) -> bool:
    return url[:4].lower() == "http" and not _path(url).endswith(_DOCUMENTS)


@lru_cache(maxsize=128)  # A load asks three times for each record's.
def _links(field: Field) -> list[tuple[str, Relation]]:
    return [(url, link_relation(field, url)) for url in field_urls(field)]
