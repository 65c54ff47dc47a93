import pytest

from catalog.store.lock import writer_lock
from indexer.review.reports import SMALL
from tests.records import record
from tests.review.books import BEARER, TOKEN, filler, quinze, vidas


def test_review_from_list_to_merge_and_back(embedded, staff):
    embedded.load(vidas("a/1"), vidas("b"), quinze("p"), quinze("q"))
    page = staff.get("/duplicates", params={"limit": 1, "offset": 1, "lang": "pt-BR"}).json()
    assert (page["total"], len(page["groups"])) == (2, 1)
    assert "Mesma autoria" in page["groups"][0]["reasons"]
    assert staff.get("/records/a%2F1/duplicates").json()["groups"][0]["ids"] == ["a/1", "b"]

    made = staff.post("/decisions", json={"verdict": "same", "ids": ["a/1", "b"], "keep": "b"})
    assert made.status_code == 201
    staff.post("/decisions", json={"verdict": "different", "ids": ["a/1", "p"]})
    assert embedded.ids("vidas") == ["b"]
    known = staff.get("/records/b/duplicates").json()
    assert known == {"id": "b", "groups": [], "same": ["a/1"], "different": ["p"]}
    assert [each["number"] for each in staff.get("/decisions").json()["decisions"]] == [2, 1]
    assert staff.get("/merge-list").json()["merges"][0]["duplicates"][0]["system_id"] == "a/1"
    assert staff.get("/merge-list?format=csv").headers["content-type"].startswith("text/csv")

    assert staff.delete(f"/decisions/{made.json()['number']}").status_code == 200
    assert staff.get("/duplicates").json()["total"] == 2


def test_whole_records_of_every_kind(embedded, staff):
    embedded.load(
        vidas("1", "950 ## $aDoação sigilosa"),
        record("100 1# $aRamos", "667 ## $aConferir data", id="1", type="z"),
        record("004 1", "852 ## $aCentral$xExemplar sumido", id="1", type="x"),
    )
    assert "sigilosa" not in embedded.client.get("/api/v1/records/1/marc").text
    assert "sigilosa" in staff.get("/records/1/marc").text
    assert "Conferir" in staff.get("/records/1/marc?kind=authority&format=xml").text
    assert "sumido" in staff.get("/records/1/marc?kind=holdings&format=text").text


def test_quality_and_status(embedded, staff):
    embedded.load(vidas("a", "020 ## $a9788586738212"), vidas("b"))
    (rule,) = staff.get("/quality").json()["rules"]
    assert (rule["rule"], rule["count"], rule["ids"]) == ("bad_check_digit", 1, ["a"])
    assert staff.get("/quality?rule=broken_link").json()["rules"] == []
    assert staff.get("/status").json()["records"] == 2


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("GET", "/duplicates?min_confidence=sure", None, 400),
        ("GET", "/quality?rule=isbn", None, 400),
        ("GET", "/records/none/duplicates", None, 404),
        ("GET", "/records/none/marc", None, 404),
        ("GET", "/loads/none", None, 404),
        ("DELETE", "/decisions/7", None, 404),
        ("DELETE", f"/decisions/{10**30}", None, 400),
        ("POST", "/decisions", '{"verdict": "same", "ids": ["a"]}', 400),
        ("POST", "/decisions", '{"verdict": "same", "ids": ["a", "\\ud800"]}', 400),
        ("POST", "/decisions", '{"verdict": "same", "ids": ["a", "none"]}', 404),
        ("POST", "/decisions", "{", 400),
    ],
)
def test_faults_are_problem_details(embedded, staff, method, path, body, status):
    embedded.load(vidas("a"))
    headers = {"Content-Type": "application/json"}
    response = staff.request(method, path, content=body, headers=headers)
    assert response.headers["content-type"] == "application/problem+json"
    assert response.status_code == response.json()["status"] == status


def test_a_decision_during_a_load_is_409(embedded):
    embedded.load(vidas("a"), vidas("b"))
    client = embedded.client_with(staff_token=TOKEN, lock_timeout=0.1)
    with writer_lock(embedded.settings.home, "load", 0):
        body = {"verdict": "same", "ids": ["a", "b"]}
        response = client.post("/api/v1/staff/decisions", json=body, headers=BEARER)
    assert (response.status_code, response.headers["retry-after"]) == (409, "5")


def test_a_large_catalogue_answers_202_or_waits(embedded, staff):
    embedded.load(*filler(SMALL), vidas("a"), vidas("b"))
    first = staff.get("/duplicates?wait=0")
    assert (first.status_code, first.headers["retry-after"]) == (202, "5")
    assert [group["ids"] for group in staff.get("/duplicates?wait=60").json()["groups"]] == [
        ["a", "b"]
    ]


@pytest.mark.parametrize("path", ["/duplicates", "/quality", "/decisions", "/records/a/marc"])
def test_a_node_with_no_store_says_so(staff, path):
    response = staff.get(path)
    assert response.status_code == 409
    assert "no store" in response.json()["detail"]
