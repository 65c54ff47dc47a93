"""A report for a page: the current one, else the last one made, else a page that waits."""

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

from api.staff.guard import is_ready
from api.staff.sessions import page
from indexer.review.reports import Report

_SECONDS = 2


async def standing(report: Report) -> bool | None:
    """Whether the report that can be shown is up to date, or None if there is none yet."""
    is_readable = await run_in_threadpool(lambda: report.is_readable)
    if await is_ready(report, 0 if is_readable else _SECONDS):
        return True
    return False if is_readable else None


def waiting_page(request: Request) -> Response:
    response = page(request, "waiting", 202)
    response.headers["Retry-After"] = "5"
    return response
