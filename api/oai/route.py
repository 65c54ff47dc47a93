"""`/oai`, and the envelope of every answer."""

import time

from fastapi import APIRouter, Request, Response

from api.context import settings_of, site_url, view_of
from api.oai.arguments import OaiError, checked, echoed, utc
from api.oai.verbs import NAMESPACE, Repository
from api.xml_protocols import Arguments, element, leaf, schema_attributes, xml_response

router = APIRouter(include_in_schema=False)


@router.api_route("/oai", methods=["GET", "POST"])
def oai(request: Request, arguments: Arguments) -> Response:
    # Harvesters start from this date next time, so it is taken before the index is read.
    now = utc(time.time_ns() // 1_000_000)
    site = site_url(request)
    given: dict[str, str] = {}
    try:
        given = checked(arguments)
        answer = Repository(view_of(request), settings_of(request), site).answer(given)
    except OaiError as error:
        answer = leaf("error", error, code=error.code)
    return xml_response(
        element(
            "OAI-PMH",
            leaf("responseDate", now),
            leaf("request", f"{site}/oai", **echoed(given)),
            answer,
            attributes=schema_attributes(NAMESPACE, f"{NAMESPACE}OAI-PMH.xsd"),
        )
    )
