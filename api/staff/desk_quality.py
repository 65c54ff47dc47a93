"""The quality report's pages."""

from typing import Annotated

from fastapi import Depends, Request, Response

from api.context import language_of, settings_of
from api.staff.guard import csv_response
from api.staff.review import Offset
from api.staff.sessions import desk_router, page
from api.staff.waiting import standing, waiting_page
from catalog.errors import NotFoundError
from catalog.quality import RULES, rule_title
from indexer.review.quality import findings, quality, quality_report
from indexer.review.shelf import open_store, stored_brief
from indexer.review.spreadsheet import findings_sheet

router = desk_router()

_PAGE = 50


async def _standing(request: Request) -> bool | None:
    return await standing(quality_report(settings_of(request)))


_Current = Annotated[bool | None, Depends(_standing)]


@router.get("/quality")
def rules(request: Request, current: _Current) -> Response:
    if current is None:
        return waiting_page(request)
    found = quality(quality_report(settings_of(request)), lang=language_of(request), limit=1)
    return page(request, "quality", found=found, current=current)


@router.get("/quality.csv")
def sheet(request: Request, current: _Current, rule: str = "") -> Response:
    if current is None:
        return waiting_page(request)
    report, lang = quality_report(settings_of(request)), language_of(request)
    found = findings(report, [rule] if rule else None, lang)
    return csv_response(findings_sheet(found, lang), "quality")


@router.get("/quality/{rule}")
def one_rule(request: Request, rule: str, current: _Current, offset: Offset = 0) -> Response:
    if rule not in RULES:
        raise NotFoundError(f"There is no rule {rule!r}.")
    if current is None:
        return waiting_page(request)
    settings, lang = settings_of(request), language_of(request)
    broken = quality(quality_report(settings), [rule], lang, offset=offset, limit=_PAGE).rules
    with open_store(settings.home) as store:
        rows = [(each, stored_brief(store, each.id)) for r in broken for each in r.findings]
    paging = {"offset": offset, "size": _PAGE, "total": sum(each.count for each in broken)}
    title = rule_title(rule, lang)
    return page(request, "rule", rule=rule, title=title, rows=rows, current=current, **paging)
