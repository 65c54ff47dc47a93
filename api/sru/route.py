"""`/sru`."""

from fastapi import APIRouter, Request, Response

from api.context import catalogue_of, site_url
from api.responses import problem_of
from api.sru.diagnostics import DiagnosticError
from api.sru.operations import Exchange
from api.xml_protocols import Arguments, xml_response
from catalog.errors import EngineError

router = APIRouter(include_in_schema=False)


@router.api_route("/sru", methods=["GET", "POST"])
def sru(request: Request, arguments: Arguments) -> Response:
    exchange = Exchange(arguments, catalogue_of(request), site_url(request))
    headers, status = {"Vary": "Accept"}, 200
    try:
        answer = exchange.answer()
    except DiagnosticError as error:
        answer = exchange.refusal(error)
    except EngineError as error:
        answer = exchange.refusal(DiagnosticError(2, problem_of(error).detail))
        headers["Retry-After"], status = "5", 503
    accepted = dict(arguments).get("httpAccept") or request.headers.get("accept", "")
    usual = "text/xml" if exchange.version == "1.2" else "application/sru+xml"
    named = (each for each in (usual, "text/xml", "application/xml") if each in accepted)
    response = xml_response(answer, next(named, usual), status)
    response.headers.update(headers)
    return response
