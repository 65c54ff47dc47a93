"""The quick reading of a search's parameters gives what FastAPI's own would."""

from typing import Annotated

import pytest
from fastapi import Depends, FastAPI, Query
from fastapi.exceptions import RequestValidationError
from fastapi.testclient import TestClient

from api.parameters import SearchParameters, search_parameters
from api.responses import handle_error

app = FastAPI(exception_handlers={RequestValidationError: handle_error})


@app.get("/usual")
def usual(parameters: Annotated[SearchParameters, Query()]):
    return parameters


@app.get("/quick")
def quick(parameters: Annotated[SearchParameters, Depends(search_parameters)]):
    return parameters


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("q=casmurro&q=sertao&limit=2", 200),
        ("language=por&language=eng&not_type=map&facets=type,decade&facets=language", 200),
        ("year_from=&bbox=&group=&type=&exact=yes&limt=1", 200),
        ("limit=many&offset=-1&sort=best&lang=xx&year_to=1e9", 400),
        pytest.param("q=" + "a" * 5000, 400, id="too long"),
    ],
)
def test_both_readings_give_one_answer(query, status):
    first, second = (TestClient(app).get(f"{path}?{query}") for path in ("/usual", "/quick"))
    assert first.status_code == second.status_code == status
    assert first.json() == second.json()


def test_the_schema_lists_them_all(embedded):
    route = embedded.client.get("/openapi.json").json()["paths"]["/api/v1/search"]["get"]
    assert [each["name"] for each in route["parameters"]] == list(SearchParameters.model_fields)
