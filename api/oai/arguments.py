"""Which arguments each verb takes, and what they may look like."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

TOKEN = "resumptionToken"

# Required, then optional.
_LIST = (("metadataPrefix",), ("from", "until", "set", TOKEN))
_VERBS = {
    "Identify": ((), ()),
    "ListMetadataFormats": ((), ("identifier",)),
    "ListSets": ((), (TOKEN,)),
    "GetRecord": (("identifier", "metadataPrefix"), ()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_NAME = r"[A-Za-z0-9_.!~*'()-]+"
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T([01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}Z)?"
_SHAPES = {"metadataPrefix": _NAME, "set": f"{_NAME}(:{_NAME})*", "from": _DATE, "until": _DATE}
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:(?!/)([\w.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})+", re.A)
_DAY = 86_400_000


class OaiError(Exception):
    """One of the protocol's errors, by its code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def checked(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """The arguments by name. Raises only badVerb and badArgument."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb: {', '.join(_VERBS)}.")
    required, optional = _VERBS[verbs[0]]
    given: dict[str, str] = {}
    for name, value in pairs:
        if name not in ("verb", *required, *optional):
            raise OaiError("badArgument", f"{verbs[0]} has no argument {name[:100]!r}.")
        if name in given:
            raise OaiError("badArgument", f"{name} is repeated.")
        if not re.fullmatch(_SHAPES.get(name, "(?s).+"), value):
            raise OaiError("badArgument", f"{value[:100]!r} is not a valid {name}.")
        given[name] = value
    if TOKEN in given:
        if len(given) > 2:
            raise OaiError("badArgument", f"{TOKEN} goes with no other argument than the verb.")
    elif missing := [name for name in required if name not in given]:
        raise OaiError("badArgument", f"{verbs[0]} needs {' and '.join(missing)}.")
    period(given)
    return given


def period(given: Mapping[str, str]) -> tuple[int | None, int | None]:
    """The first and the last millisecond that `from` and `until` include."""
    start, end = given.get("from"), given.get("until")
    if start and end and len(start) != len(end):
        raise OaiError("badArgument", "from and until must have the same granularity.")
    if start and end and start > end:
        raise OaiError("badArgument", "from is later than until.")
    last = _milliseconds(end) + (1000 if "T" in end else _DAY) - 1 if end else None
    return _milliseconds(start) if start else None, last


def _milliseconds(text: str) -> int:
    try:
        return int(datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()) * 1000
    except ValueError:
        raise OaiError("badArgument", f"There is no such date as {text}.") from None


def utc(milliseconds: int) -> str:
    return f"{datetime.fromtimestamp(milliseconds // 1000, UTC):%Y-%m-%dT%H:%M:%SZ}"


def echoed(given: Mapping[str, str]) -> dict[str, str]:
    """The arguments that a response may repeat: the schema wants an identifier to be a URI."""
    return {name: v for name, v in given.items() if name != "identifier" or _URI.fullmatch(v)}
