import json
import re

import httpx
import pytest

from tests.library import SAMPLE
from tests.records import record


@pytest.mark.parametrize(
    ("path", "parameter"),
    [
        ("search?limit=101", "limit"),
        ("search?offset=10001", "offset"),
        ("search?sort=price", "sort"),
        ("search?year_from=ontem", "year_from"),
        ("search?year_from=2000&year_to=1990", "year_from"),
        ("search?facets=colour", "facets"),
        ("search?form=scroll", "form"),
        ("search?language=português", "language"),
        ("search?field=colour", "field"),
        ("search?cursor=abc", "cursor"),
        ("search?lang=fr", "lang"),
        ("search?q=" + "a" * 1001, "q"),
        ("search?q=" + "(" * 99 + "a" + ")" * 99, "q"),
        ("browse/colour", "name"),
        ("records/b001/marc?format=pdf", "format"),
        ("records/b001/citation?style=vancouver", "style"),
        ("records/b001?lang=fr", "lang"),
    ],
    ids=lambda value: value[:40],
)
def test_a_bad_parameter_is_named(sample, path, parameter):
    response = sample.client.get(f"/api/v1/{path}")
    assert (response.status_code, response.json()["status"]) == (400, 400)
    assert response.headers["content-type"] == "application/problem+json"
    assert [error["parameter"] for error in response.json()["errors"]] == [parameter]


def test_the_largest_query_is_answered(sample):
    for words in (["de", "rio", "l'a-b", "1o", "U.S."] * 18, [f"w{n}x" for n in range(150)]):
        assert sample.client.get("/api/v1/search", params={"q": " ".join(words)}).status_code == 200


def test_a_cursor_is_good_for_its_own_search_only(sample):
    cursor = sample.get("/search", limit=1)["next_cursor"]
    assert sample.client.get(f"/api/v1/search?q=rio&cursor={cursor}").status_code == 400


@pytest.mark.parametrize(
    ("query", "header", "label"),
    [("", "fr, pt;q=0.8, en;q=0.5", "Português"), ("&lang=en", "pt-BR", "Portuguese")],
)
def test_language(sample, query, header, label):
    response = sample.client.get(f"/api/v1/search?q={query}", headers={"Accept-Language": header})
    assert response.json()["facets"]["language"][0]["label"] == label
    assert "Accept-Language" in response.headers["vary"]


def test_an_etag_holds_until_the_answer_changes(catalogue):
    catalogue.load(record("245 00 $aIracema", id="1"))
    known = {"If-None-Match": catalogue.client.get("/api/v1/search").headers["etag"]}
    assert catalogue.client.get("/api/v1/search", headers=known).status_code == 304
    catalogue.load(record("245 00 $aDiva", id="2"))
    assert catalogue.client.get("/api/v1/search", headers=known).json()["total"] == 2


def test_compression_and_cors(sample):
    origin = {"Origin": "https://app.example"}
    closed = sample.client.get("/api/v1/search", headers=origin)
    opened = sample.client_with(cors_origins="https://app.example").get("/health", headers=origin)
    assert closed.headers["content-encoding"] == "gzip"
    assert "access-control-allow-origin" not in closed.headers
    assert opened.headers["access-control-allow-origin"] == "https://app.example"


@pytest.mark.parametrize("prefix", ["", "/acervo"])
def test_the_api_page_needs_no_other_site_even_under_a_prefix(sample, prefix):
    client = sample.client_with(root_path="/acervo")
    addresses = re.findall(
        r'(?:src|href|data-schema)="(/[^"]+)"', client.get(f"{prefix}/docs").text
    )
    assert len(addresses) == 4
    assert all(client.get(address).status_code == 200 for address in addresses)


def test_a_client_over_the_rate_is_refused(sample):
    client = sample.client_with(rate_limit=3)
    responses = [client.get("/api/v1/search") for _ in range(4)]
    assert [each.status_code for each in responses] == [200, 200, 200, 429]
    assert 0 < int(responses[-1].headers["retry-after"]) <= 20
    assert client.get("/health").status_code == 200


def test_a_patron_over_a_limit_gets_a_page(sample):
    client, browser = sample.client_with(rate_limit=1), {"Accept": "text/html"}
    too_long = client.get("/search?q=" + "a" * 33_000, headers=browser)
    assert (too_long.status_code, "a" * 1000 in too_long.text) == (414, False)
    refused = client.get("/search?q=machado&lang=pt-BR", headers=browser)
    assert (refused.status_code, "retry-after" in refused.headers) == (429, True)
    assert "<h1>Muitos pedidos em pouco tempo</h1>" in refused.text


def test_oversized_requests_are_refused(sample):
    assert sample.client.post("/sru", content=b"x" * 200_000).status_code == 413
    streamed = sample.client.post("/sru", content=iter([b"x" * 200_000]))
    assert streamed.status_code == 413
    assert sample.client.get("/api/v1/search?" + "a=b&" * 9000).status_code == 414


def test_health_tells_live_from_ready(catalogue):
    def codes():
        paths = ("/health/live", "/health/ready", "/health", "/api/v1/search")
        return [catalogue.client.get(path).status_code for path in paths]

    assert codes() == [200, 503, 503, 503]
    catalogue.load(record("245 00 $aIracema", id="1"))
    assert codes() == [200, 200, 200, 200]


def test_a_real_server_follows_loads_counts_requests_and_logs_no_patron(embedded):
    with embedded.server(SAMPLE, "--workers", 2) as url:
        embedded.load(record("245 00 $aUbirajara", id="new"))
        for _ in range(6):
            found = httpx.get(f"{url}/api/v1/search?q=ubirajara", trust_env=False).json()
            assert [hit["id"] for hit in found["results"]] == ["new"]
        assert httpx.head(f"{url}/health", trust_env=False).status_code == 200
        metrics = httpx.get(f"{url}/metrics", trust_env=False).text
    assert re.search(r'requests_total\{.*route="/api/v1/search",status="200"\} [56]', metrics)
    assert "fichario_ready 1" in metrics
    log = (embedded.folder / "server.log").read_text().splitlines()
    lines = [line for line in log if line.startswith("{")]
    assert sum(json.loads(line).get("route") == "/api/v1/search" for line in lines) == 6
    assert not any("ubirajara" in line or "127.0.0.1" in line for line in lines)
