"""The quick reading of a search's parameters gives what FastAPI's own would."""

import pytest

QUERIES = [
    "q=casmurro&q=sertao&limit=2",
    "language=por&language=eng&not_type=map&facets=type,decade&facets=language",
    "year_from=&bbox=&group=&exact=yes&limt=1",
    "limit=many&offset=-1&sort=best&lang=xx&year_to=1e9",
    "type=nothing",
    "q=" + "a" * 5000,
]


@pytest.mark.parametrize("query", QUERIES, ids=range(len(QUERIES)))
def test_both_readings_give_one_answer(sample, query):
    plain = sample.client_with()
    assert plain.app.dependency_overrides.popitem()
    quick, usual = (each.get(f"/api/v1/search?{query}") for each in (sample.client, plain))
    assert (quick.status_code, quick.json()) == (usual.status_code, usual.json())
