from itertools import pairwise, permutations

import pytest

from tests.library import library
from tests.records import record

MACHADO = record(
    "100 1# $aAssis, Machado de,$d1839-1908",
    "400 0# $aDr. Semana",
    "667 ## $aconfidencial",
    id="a1",
    type="z",
)
TOES = record("150 ## $aDedos", "550 ## $wg$aPé", "750 #0 $aToes", id="a2", type="z")
FOOT = record("150 ## $aPé", "450 ## $aPatas", id="a3", type="z")
UNUSED = record("150 ## $aZebras", "450 ## $aAsnos listrados", id="a4", type="z")
BOOKS = [
    record("100 1# $aAssis, Machado de,$d1839-1908.", "245 10 $aHelena", id="1"),
    record("100 0# $aDr. Semana.", "245 10 $aBadaladas", id="2"),
    record("245 00 $aAnatomia", "650 #4 $aDedos.", id="3"),
    record("245 00 $aPodologia", "650 #4 $aPé.", id="4"),
]
HELD = record("004 1", "852 1# $aCentral$h869.3$iA848h$p777001", id="1", type="x")
AUTHORITIES = [MACHADO, TOES, FOOT, UNUSED]


@pytest.fixture
def controlled(catalogue):
    catalogue.load(*BOOKS, *AUTHORITIES, HELD)
    return catalogue


def test_a_variant_finds_the_records_and_says_why(controlled):
    found = controlled.search("Dr. Semana")
    assert [(v.value, v.count) for v in found.facets["author"]] == [
        ("Assis, Machado de, 1839-1908", 2)
    ]
    assert [(r.kind, r.form, r.authority_id) for r in found.references] == [
        ("see", "Dr. Semana", "a1")
    ]
    assert controlled.ids("toes") == ["3"]


def test_related_headings_only_suggest(controlled):
    found = controlled.search("dedos")
    assert [hit.id for hit in found.results] == ["3"]
    assert [(r.kind, r.heading, r.count) for r in found.references] == [("see_also", "Pé", 1)]


def test_the_authority_route_derives_the_other_side_of_a_relation(controlled):
    foot = controlled.get("/authorities/a3")
    assert [(each["heading"], each["id"]) for each in foot["narrower"]] == [("Dedos", "a2")]
    assert controlled.get("/authorities/a2")["broader"][0]["id"] == "a3"
    assert foot["uses"] == [{"facet": "subject", "count": 1}]
    assert "confidencial" not in controlled.client.get("/api/v1/authorities/a1/marc").text


def test_a_change_reindexes_just_the_records_it_touches(controlled):
    renamed = record("150 ## $aPés", "450 ## $aPé", id="a3", type="z")
    assert controlled.load(renamed).indexed == 2
    assert controlled.ids(filters={"subject": ["Pés"]}) == ["4"]
    moved = record("004 1", "852 1# $aAnexo$h869.3$iA848h$p777001", id="1", type="x")
    assert controlled.load(moved).indexed == 1
    assert controlled.ids(filters={"library": ["Anexo"]}) == ["1"]
    controlled.load(record("004 1", id="1", type="x", status="d"))
    assert controlled.get("/records/1")["holdings"] == []


def test_a_deleted_authority_is_withdrawn(controlled):
    controlled.load(record("100 1# $aAssis, Machado de,$d1839-1908", id="a1", type="z", status="d"))
    assert controlled.ids("semana") == ["2"]
    assert controlled.client.get("/api/v1/authorities/a1").status_code == 404


def test_a_replaced_authority_leads_to_its_successor(controlled):
    controlled.load(record("150 ## $aPatas", id="a9", type="z", status="x"))
    assert controlled.get("/authorities/a9")["id"] == "a3"


def test_a_donor_is_nowhere(catalogue):
    catalogue.load(*BOOKS, record("190 ## $aBenfeitor$g123", "490 ## $aDoador", id="d", type="z"))
    assert catalogue.client.get("/api/v1/authorities/d").status_code == 404
    assert catalogue.search("benfeitor").total == 0
    assert "Doador" not in str(catalogue.get("/browse/author"))


def test_the_order_of_loading_makes_no_difference(tmp_path):
    answers = []
    for number, order in enumerate(permutations([BOOKS, AUTHORITIES, [HELD]])):
        with library(tmp_path / str(number)) as made:
            for records in order:
                made.load(*records)
            paths = ("/search?q=semana", "/search", "/browse/subject", "/browse/call_number")
            answers.append([made.get(path) for path in paths])
    assert answers[0][0]["total"] == 2
    assert all(each == answers[0] for each in answers)


def test_holdings_wait_for_their_title(embedded):
    embedded.load(HELD)
    assert "1 waiting" in embedded.run("status").stdout
    embedded.load(*BOOKS)
    assert embedded.ids("777001") == ["1"]
    assert "waiting" not in embedded.run("status").stdout


def test_browse_has_references_but_none_to_an_empty_result(controlled):
    items = controlled.get("/browse/subject")["items"]
    assert [(i["heading"], i["count"], [r["heading"] for r in i["references"]]) for i in items] == [
        ("Dedos", 1, ["Pé"]),
        ("Patas", 0, ["Pé"]),
        ("Pé", 1, ["Dedos"]),
        ("Toes", 0, ["Dedos"]),
    ]


@pytest.mark.parametrize("name", ["author", "subject", "title", "series", "call_number"])
def test_browse_pages_both_ways_and_each_count_is_a_search(sample, name):
    pages = [sample.get(f"/browse/{name}", limit=7)]
    while cursor := pages[-1]["next_cursor"]:
        pages.append(sample.get(f"/browse/{name}", limit=7, cursor=cursor))
    items = [item for page in pages for item in page["items"]]
    assert items[:100] == sample.get(f"/browse/{name}", limit=100)["items"] != []
    for before, page in pairwise(pages[:4]):
        turned = sample.get(f"/browse/{name}", limit=7, cursor=page["previous_cursor"])
        assert turned["items"] == before["items"]
    for item in (item for item in items[:12] if item["value"]):
        assert sample.search(filters={pages[0]["filter"]: [item["value"]]}).total == item["count"]


def test_browse_starts_anywhere(sample):
    def first(name, start, **more):
        return sample.get(f"/browse/{name}", **{"from": start}, limit=1, **more)["items"][0]

    assert first("author", "DUMAS, alexandre, 1824-1895")["heading"].endswith("1824-1895")
    assert first("author", "Dumas, Alexandre, 1824", direction="backward")["heading"].endswith("70")
    assert first("title", "O tempo e")["heading"] == "O tempo e o vento"


def test_shelf_neighbours_are_in_shelf_order(catalogue):
    marks = ["869.1 B2", "869.3 A848 v.2", "869.3 A848 v.10", "869.3 A85", "869.31 A1"]
    catalogue.load(
        *(record("245 00 $aA", f"852 1# $aC$h{m}", id=str(n)) for n, m in enumerate(marks))
    )
    shelf = catalogue.get("/records/2/shelf")
    assert [hit["call_number"] for hit in shelf["before"]] == marks[:2]
    assert [hit["call_number"] for hit in shelf["after"]] == marks[3:]


def test_completions(sample):
    def completed(q, **more):
        return [each["text"] for each in sample.get("/suggest", q=q, **more)["suggestions"]]

    assert completed("dom casm") == ["Dom Casmurro"]
    assert completed("machado de as", kind="author")[0] == "Assis, Machado de, 1839-1908"
    assert "O tempo e o vento" in completed("o tempo e")
    assert completed("q") == []


def test_editions_and_similar_records(sample):
    editions = {hit["title"] for hit in sample.get("/records/b001/editions")["results"]}
    similar = [hit["title"] for hit in sample.get("/records/b001/similar")["results"]]
    assert editions == {"Dom Casmurro", "Dom Casmurro : a novel"}
    assert "Quincas Borba" in similar[:3]
    assert "Dom Casmurro" not in similar


def test_a_jurisdictions_work_keeps_its_title(embedded):
    law = record("245 00 $aComentários", "610 14 $aEgito.$tConstituição (1923)", id="1")
    embedded.load(law, record("151 ## $aEgypt", "451 ## $aEgito", id="a", type="z"))
    assert [each.value for each in embedded.search().facets["subject"]] == [
        "Egypt. Constituição (1923)"
    ]


def test_references_lead_to_a_heading_that_is_only_used_with_subdivisions(embedded):
    embedded.load(record("245 00 $aPodologia", "650 #4 $aPatas$xDoenças", id="1"), FOOT)
    items = embedded.get("/browse/subject")["items"]
    assert [(item["heading"], item["count"]) for item in items] == [
        ("Patas", 0),
        ("Pé", 1),
        ("Pé -- Doenças", 1),
    ]
