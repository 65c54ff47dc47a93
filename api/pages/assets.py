"""Static files, at addresses that change with their content so that browsers can keep them."""

import hashlib
from functools import lru_cache
from pathlib import Path

from fastapi import Response
from fastapi.staticfiles import StaticFiles
from starlette.datastructures import QueryParams
from starlette.types import Scope

FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable"}
_FOLDER = Path(__file__).parent.with_name("static")


def fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:10]


@lru_cache(maxsize=64)
def _file_fingerprint(path: Path, _modified: int) -> str:
    return fingerprint(path.read_bytes())


def _version(name: str) -> str:
    path = _FOLDER / name
    return _file_fingerprint(path, path.stat().st_mtime_ns)


def static_path(name: str) -> str:
    return f"/static/{name}?v={_version(name)}"


class Assets(StaticFiles):
    def __init__(self) -> None:
        super().__init__(directory=_FOLDER)

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        if QueryParams(scope["query_string"]).get("v") == _version(path):
            response.headers.update(FOR_EVER)
        return response
