"""The index's fields, derived from `mappings/index.toml`. Each adapter maps the kinds."""

from enum import Enum, auto
from functools import cache

import mappings


class FieldKind(Enum):
    PHRASES = auto()  # One string of ready tokens, split on spaces, with positions.
    WORDS = auto()  # The same without positions.
    KEYWORD = auto()  # Exact values, only matched.
    FACET = auto()  # Exact values, matched, counted and scanned.
    FORMS = auto()  # Exact values, only looked up by prefix: see Snapshot.forms.
    NUMBER = auto()  # One signed 64-bit integer, for ranges and order.
    ORDER = auto()  # One string, for order.
    STORED = auto()  # Bytes, in base64 in the JSON. The only field ever read back.


KEY = "key"
STORED = "stored"
FORMS = "forms"
KEYWORDS = "all"


@cache
def loose(field: str) -> str:
    """The companion of a text field, with its stems and other spellings."""
    return f"{field}_loose"


@cache
def facet_field(name: str) -> str:
    return f"facet_{name}"


@cache
def index_fields() -> dict[str, FieldKind]:
    rules = mappings.table("index")
    texts = [KEYWORDS, *rules["fields"]]
    # Titles and call numbers are browsed and sources are listed, though none is a facet.
    counted = [*rules["facets"], "title", "call_number", "source"]
    return {
        KEY: FieldKind.KEYWORD,
        "kind": FieldKind.KEYWORD,
        STORED: FieldKind.STORED,
        FORMS: FieldKind.FORMS,
        **dict.fromkeys(texts, FieldKind.PHRASES),
        **dict.fromkeys(map(loose, texts), FieldKind.WORDS),
        **dict.fromkeys(rules["numbers"], FieldKind.WORDS),
        **dict.fromkeys(map(facet_field, counted), FieldKind.FACET),
        # Evidence for ranking, and the keys by which records and authorities find each other.
        **dict.fromkeys(("title_keys", "title_words", "creator", "links"), FieldKind.WORDS),
        **dict.fromkeys(("year_start", "year_end", "changed"), FieldKind.NUMBER),
        **dict.fromkeys(("sort_rank", "sort_newest", "sort_oldest"), FieldKind.NUMBER),
        "sort_added": FieldKind.NUMBER,
        **dict.fromkeys(("sort_title", "sort_author"), FieldKind.ORDER),
    }
