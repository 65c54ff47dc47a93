"""Requests generated from the OpenAPI schema get no 5xx, and no reply that breaks the schema."""

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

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
schema = schemathesis.pytest.from_fixture("described").exclude(method="POST", path_regex="loads")


@schema.parametrize()
@settings(
    max_examples=25,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
def test_replies_keep_to_the_schema(described, case):
    case.call_and_validate(headers={"Authorization": f"Bearer {TOKEN}"}, checks=CHECKS)
