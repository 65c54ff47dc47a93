"""Requests generated from the OpenAPI schema get no 5xx, and no reply that breaks the schema."""

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from api.app import create_app
from catalog.settings import Settings
from tests.library import ENGINES, SAMPLE, library

TOKEN = "a-long-and-secret-token"
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


@pytest.fixture(scope="module", params=ENGINES)
def described(request, tmp_path_factory):
    with library(tmp_path_factory.mktemp("schema"), request.param, staff_token=TOKEN) as made:
        made.load_files(SAMPLE)
        yield schemathesis.openapi.from_asgi("/openapi.json", made.client.app)


# An upload starts a process that outlives its request, so the staff tests cover that route.
OPERATIONS = [
    (method.upper(), path)
    for path, methods in create_app(Settings(staff_token=TOKEN)).openapi()["paths"].items()
    for method in methods
    if (method, path) != ("post", "/api/v1/staff/loads")
]


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
@settings(max_examples=25, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_replies_keep_to_the_schema(described, method, path, data):
    operation = described[path][method]
    modes = [GenerationMode.POSITIVE] * 2 + [GenerationMode.NEGATIVE] * bool(operation.query)
    case = data.draw(operation.as_strategy(generation_mode=data.draw(st.sampled_from(modes))))
    # A made-up id finds nothing, so most requests are turned to a record that exists.
    if "{id}" in path and data.draw(st.integers(0, 3)):
        ids = ["a001", "a010"] if "authorities" in path else ["b001", "b002", "b071", "b084"]
        case.path_parameters["id"] = data.draw(st.sampled_from(ids))
    case.call_and_validate(headers={"Authorization": f"Bearer {TOKEN}"}, checks=CHECKS)
