"""Cursors: a place in an order, as text that is only good for the search that gave it."""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import Any

import orjson

from catalog.errors import BadRequestError


def _check(body: bytes, scope: str) -> bytes:
    return zlib.crc32(scope.encode(errors="replace") + body).to_bytes(4)


def write_cursor(place: list[Any], scope: str) -> str:
    body = orjson.dumps(place)
    return urlsafe_b64encode(_check(body, scope) + body).decode().rstrip("=")


def read_cursor(cursor: str, scope: str, *types: type) -> list[Any]:
    try:
        raw = urlsafe_b64decode(cursor + "==")
        place = orjson.loads(raw[4:])
        if raw[:4] == _check(raw[4:], scope) and tuple(map(type, place)) == types:
            return list(place)
    except (ValueError, TypeError):
        pass
    raise BadRequestError("cursor", "it is not one that this search gave")
