"""Routes of the staff API. The token is checked before anything else, even reading a body."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Iterable
from typing import Any

from fastapi import APIRouter, Request, Response, Security
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from starlette.requests import ClientDisconnect

from api.responses import HANDLED, error_headers, problem, problem_of, problem_response
from api.staff.access import TooManyGuessesError, access_of
from indexer.review.reports import Report, ReportError
from indexer.review.shelf import NoStoreError

Handler = Callable[[Request], Coroutine[Any, Any, Response]]
NO_STORE = {"Cache-Control": "no-store"}
_SECONDS_BETWEEN_LOOKS = 0.25


class _TokenRoute(APIRoute):
    def get_route_handler(self) -> Handler:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            response = _refusal(request) or await _answer(handle, request)
            response.headers.update(NO_STORE)
            return response

        return guarded


def _refusal(request: Request) -> Response | None:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    try:
        offered = token.encode("latin-1") if scheme.lower() == "bearer" else b""
        if offered and access_of(request).is_token(request, offered):
            return None
    except TooManyGuessesError as error:
        return problem_response(problem(429, str(error)), {"Retry-After": str(error.wait)})
    found = problem(401, "Send the staff token as `Authorization: Bearer TOKEN`.")
    return problem_response(found, {"WWW-Authenticate": "Bearer"})


async def _answer(handle: Handler, request: Request) -> Response:
    try:
        return await handle(request)
    except NoStoreError as error:
        return problem_response(problem(409, str(error)))
    except ReportError as error:
        return problem_response(problem(503, str(error)), {"Retry-After": "5"})
    except ClientDisconnect:
        return problem_response(problem(400, "The body was cut short."))
    except OSError as error:
        detail = f"The data folder cannot be used: {error.strerror}."
        return problem_response(problem(507, detail))
    except HANDLED as error:
        found = problem_of(error)
        return problem_response(found, error_headers(error, found))


def staff_router() -> APIRouter:
    described = HTTPBearer(scheme_name="staffToken", auto_error=False)
    return APIRouter(
        prefix="/api/v1/staff",
        tags=["staff"],
        route_class=_TokenRoute,
        dependencies=[Security(described)],
    )


async def is_ready(report: Report, seconds: float) -> bool:
    """Wait for a report to be up to date, without keeping a thread from patrons' searches."""
    deadline = time.monotonic() + seconds
    while not await run_in_threadpool(report.request):
        if time.monotonic() >= deadline:
            return False
        await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
    return True


def csv_response(chunks: Iterable[bytes], name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return Response(b"".join(chunks), headers=headers, media_type="text/csv; charset=utf-8")
