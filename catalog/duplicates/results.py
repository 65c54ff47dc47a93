"""What the finder says about a pair of records, and about a group."""

from typing import Literal, NamedTuple

from mappings import Message

Confidence = Literal["certain", "likely", "possible"]
CONFIDENCES: tuple[Confidence, ...] = ("certain", "likely", "possible")

Relation = Literal["volume", "edition", "translation", "carrier", "event"]


class Comparison(NamedTuple):
    confidence: Confidence | None  # None: not duplicates.
    score: float  # From 0 to 1. It orders matches, and is not a probability.
    reasons: tuple[Message, ...]
    relation: Relation | None = None  # What a vetoed record is to the other: another volume…


class Group(NamedTuple):
    """The confidence and score are those of the weakest match that holds the group together."""

    ids: tuple[str, ...]
    confidence: Confidence
    score: float
    reasons: tuple[Message, ...]
    keep: str  # The fullest record.


def reaches(confidence: Confidence | None, least: Confidence) -> bool:
    return confidence is not None and CONFIDENCES.index(confidence) <= CONFIDENCES.index(least)


def reason(name: str, **details: str | int) -> Message:
    return Message(f"duplicates.{name}", details)
