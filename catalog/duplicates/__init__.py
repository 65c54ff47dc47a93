"""Records that describe the same publication: candidates, comparison and groups."""

from catalog.duplicates.comparison import compare
from catalog.duplicates.report import find_duplicates, match_incoming
from catalog.duplicates.results import CONFIDENCES, Comparison, Confidence, Group, Relation
from catalog.duplicates.shelf import Mapper, MemoryShelf, RecordSource, Shelved

__all__ = [
    "CONFIDENCES",
    "Comparison",
    "Confidence",
    "Group",
    "Mapper",
    "MemoryShelf",
    "RecordSource",
    "Relation",
    "Shelved",
    "compare",
    "find_duplicates",
    "match_incoming",
]
