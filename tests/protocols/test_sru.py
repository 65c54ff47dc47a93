import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from api.sru import results
from tests.library import ENGINES, library
from tests.protocols.answers import ask, children, control_numbers, texts
from tests.records import record

ASSIS = "100 1# $aAssis, Machado de"
BOOKS = [
    record(ASSIS, "245 10 $aDom Casmurro :$bromance", "020 ## $a8535902775", id="1",
           dates="s1899####", language="por"),
    record(ASSIS, "245 10 $aQuincas Borba", "650 #4 $aRomance brasileiro", id="2",
           dates="s1891####", language="por"),
    record("100 1# $aAzevedo, Aluísio", "245 12 $aO cortiço", "650 #4 $aRomance brasileiro",
           "852 ## $aBC$xsegredo", id="3", dates="s1890####", language="por"),
    record("100 1# $aCaldwell, Helen", "245 10 $aCasmurro, the Dom <&> Othello?", id="a b/4",
           dates="s1960####"),
    record("245 00 $aDom Casmurro reservado", "355 5# $aSecret", id="5"),
]  # fmt: skip


@pytest.fixture(scope="module", params=ENGINES)
def books(request, tmp_path_factory):
    with library(tmp_path_factory.mktemp("books"), request.param) as made:
        made.load(*BOOKS)
        yield made


def search(catalogue, query, **more):
    given = {"version": "1.2", "operation": "searchRetrieve", "query": query}
    return ask(catalogue, "/sru", **given | more)


def diagnostic(root):
    (uri,) = texts(root, "uri")
    return int(uri.removeprefix("info:srw/diagnostic/1/"))


@pytest.mark.parametrize(
    ("query", "ids"),
    [
        ("casmurro", "1|a b/4"),
        ('dc.title = "dom casmurro"', "1"),
        ('TITLE all "dom casmurro"', "1|a b/4"),
        ('dc.title any "borba cortico"', "2|3"),
        ('dc.title adj "casmurro dom"', ""),
        ('dc.title == "O cortiço"', "3"),
        ("dc.title exact cortico", "3"),
        ("dc.title == casmurro", ""),
        ('dc.title <> "dom casmurro"', "2|3|a b/4"),
        ('dc.creator = "machado de assis"', "1|2"),
        ('bath.name == "Assis, Machado de"', "1|2"),
        ("dc.title = quin*", "2"),
        ('dc.title = "dom casm*"', "1|a b/4"),
        (r"dc.title = quin\*", ""),
        (r"dc.title = othello\?", "a b/4"),
        ("dc.title =/unmasked othello?", "a b/4"),
        (r'dc.title = "borba\\" or dc.title = "cortiço"', "2|3"),
        ("bath.isbn = 978-85-359-0277-8", "1"),
        ("dc.identifier = urn:isbn:8535902775", "1"),
        ('rec.id = "a b/4"', "a b/4"),
        ('rec.identifier any "1 3 5"', "1|3"),
        ("dc.date < 1891", "3"),
        ("dc.date >= 1899", "1|a b/4"),
        ('dc.date within "1891 1899"', "1|2"),
        ("dc.language = eng", "a b/4"),
        ("dc.language = por not dc.subject = romance", "1"),
        ("cortiço or borba and assis", "2"),  # CQL's booleans bind from left to right.
        ("cortiço or (borba and assis)", "2|3"),
        ("assis not (borba not dom)", "1"),
        ("cql.allRecords = 1", "1|2|3|a b/4"),
        ('> x = "info:srw/cql-context-set/1/dc-v1.1" x.title = borba', "2"),
        ("segredo or reservado", ""),
        ("casmuro", ""),
        ('"--"', ""),
    ],
)
def test_query_finds(books, query, ids):
    root = search(books, query)
    assert not texts(root, "uri")
    assert "|".join(sorted(control_numbers(root))) == ids


@pytest.mark.parametrize(
    ("cql", "q"),
    [
        ("brasil", "brasil"),
        ('cql.serverChoice all "historia brasil"', "historia brasil"),
        ("historia and brasil", "historia brasil"),
        ('"machado de assis"', '"machado de assis"'),
        ("dc.title = hist*", "title:hist*"),
        ("dc.creator = assis not dc.title = dom", "author:assis -title:dom"),
        ("dc.subject = brasil or dc.date > 2010", "subject:brasil OR year:2011.."),
        ("cql.allRecords = 1", ""),
    ],
)
def test_totals_and_order_are_those_of_the_json_api(sample, cql, q):
    expected = sample.get("/search", q=q, exact=True)
    root = search(sample, cql, maximumRecords=20, recordSchema="dc")
    assert texts(root, "numberOfRecords") == [str(expected["total"])] != ["0"]
    pages = [text for text in texts(root, "identifier") if "/records/" in text]
    assert [page.rpartition("/")[2] for page in pages] == [hit["id"] for hit in expected["results"]]


@pytest.mark.parametrize(
    ("order", "ids"),
    [
        ("dc.title", "a b/4|3|1|2"),
        ("dc.date", "3|2|1|a b/4"),
        ("dc.date/sort.descending", "a b/4|1|2|3"),
        ("dc.creator dc.title/ignoreCase", "1|2|3|a b/4"),
        ("rec.creationDate/descending", "a b/4|3|2|1"),
    ],
)
def test_sort(books, order, ids):
    assert "|".join(control_numbers(search(books, f"cql.allRecords=1 sortBy {order}"))) == ids


def test_sort_keys_parameter(books):
    assert control_numbers(search(books, "assis", sortKeys="dc.date,,1")) == ["2", "1"]
    assert control_numbers(search(books, "assis", sortKeys="date,,0")) == ["1", "2"]


@pytest.mark.parametrize(
    ("query", "number"),
    [
        ("dom casmurro", 10),
        ("dom and", 10),
        pytest.param("a" * 4001, 12, id="long"),
        pytest.param(f'title all "{"a " * 151}"', 12, id="many words"),
        ("(dom", 13),
        pytest.param("(" * 500 + "a" + ")" * 500, 13, id="parentheses"),
        pytest.param("a" + " and b or c" * 20, 13, id="alternation"),
        ('"dom', 14),
        ("foo.title = a", 15),
        ("dc.rights = a", 16),
        ("dc.title encloses a", 19),
        ("dc.title =/phonetic a", 20),
        ("dc.title > a", 22),
        ('dc.title = ""', 27),
        ("wom?n", 28),
        ('dc.title all "dom *"', 29),
        (" or ".join(["ab*"] * 11), 30),
        ("^dom", 31),
        ('dc.title adj "dom cas*"', 33),
        ("dc.date = ontem", 36),
        ("dc.language = portuguese", 36),
        pytest.param(" or ".join("a" * 102), 38, id="booleans"),
        ("a prox b", 39),
        ("a and/rel.combine=sum b", 46),
        ("c*o", 49),
        ("cql.resultSetId = 1", 50),
        ("a sortBy dc.date dc.title", 84),
        ("a sortBy dc.subject", 88),
        ("a sortBy dc.title/sort.descending", 90),
        ("a sortBy dc.title/sort.respectCase", 91),
    ],
)
def test_query_diagnostic(books, query, number):
    root = search(books, query)
    assert diagnostic(root) == number
    assert children(root) == ["version", "numberOfRecords", "diagnostics"]


def test_a_long_list_of_isbns_is_one_level(books):
    query = " or ".join(["bath.isbn=9780000000002"] * 99 + ["bath.isbn=8535902775"])
    assert control_numbers(search(books, query)) == ["1"]


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"operation": "update"}, 4),
        ({"version": "3.0"}, 5),
        ({"startRecord": "0"}, 6),
        ({"maximumRecords": "²"}, 6),
        ({"query": ""}, 7),
        ({"colour": "blue"}, 8),
        ({"startRecord": "3"}, 61),
        ({"startRecord": "9" * 25}, 61),
        ({"recordSchema": "mods"}, 66),
        ({"recordPacking": "json"}, 71),
        ({"recordXPath": "/a"}, 72),
        ({"stylesheet": "a.xsl"}, 110),
    ],
)
def test_parameter_diagnostic(books, parameters, number):
    assert diagnostic(search(books, **{"query": "assis"} | parameters)) == number


_PARTS = [
    *("dc.title", "dc.date", "rec.id", "bath.isbn", "dc.type", "and", "or", "not", "sortBy", "any"),
    *("=", "==", "<>", ">", "(", ")", '"', "/", "*", "\\", "dom", "1899", "&", "\0", "中文"),
]


@given(st.lists(st.sampled_from(_PARTS) | st.text(max_size=4), max_size=7), st.sampled_from(" x"))
def test_any_query_gets_an_answer_in_xml(books, parts, between):
    text = between.join(parts)
    assert len(texts(search(books, text), "numberOfRecords")) == 1
    assert ask(books, "/sru", scanClause=text).tag.endswith("scanResponse")


@pytest.mark.parametrize("stride", [10_000, 1, 3])
def test_pages_reach_past_the_largest_offset(books, monkeypatch, stride):
    monkeypatch.setattr(results, "MAX_OFFSET", stride)
    query = "dom or romance sortBy dc.date"
    client = books.client_with()
    pages = [
        search(books, query, client=client, startRecord=at, maximumRecords=1) for at in (1, 2, 3, 4)
    ]
    assert [control_numbers(page) for page in pages] == [["3"], ["2"], ["1"], ["a b/4"]]
    assert [texts(page, "nextRecordPosition") for page in pages] == [["2"], ["3"], ["4"], []]


def test_version_2_needs_only_a_query(books):
    response = books.client.post("/sru", data={"query": "cortiço", "recordXMLEscaping": "string"})
    assert response.headers["content-type"] == "application/sru+xml; charset=utf-8"
    root = etree.fromstring(response.content)
    assert etree.QName(root).namespace == "http://docs.oasis-open.org/ns/search-ws/sruResponse"
    (data,) = texts(root, "recordData")
    assert control_numbers(etree.fromstring(data)) == ["3"]
    assert "segredo" not in data


def test_query_in_latin_1(books):
    root = etree.fromstring(books.client.get("/sru?version=1.1&query=corti%E7o").content)
    assert (texts(root, "version"), control_numbers(root)) == (["1.2"], ["3"])


def test_every_index_that_explain_offers_can_be_used(books):
    root = ask(books, "/sru")
    assert (texts(root, "host"), texts(root, "database")) == (["testserver"], ["sru"])
    offered = root.findall(".//{*}index")
    assert len(offered) > 10
    for index in offered:
        for name in index.iter("{*}name"):
            clause = f"{name.get('set')}.{name.text} = 1899"
            refused = texts(search(books, clause, maximumRecords=0), "message")
            assert ("Unsupported index" not in refused) == (index.get("search") == "true")
            scanned = not texts(ask(books, "/sru", scanClause=clause), "uri")
            assert scanned == (index.get("scan") == "true")


@pytest.mark.parametrize(
    ("position", "names"),
    [(1, "Azevedo Caldwell"), (0, "Caldwell"), (2, "Assis Azevedo"), (3, "Assis Azevedo")],
)
def test_scan_puts_the_term_at_its_position(books, position, names):
    clause = 'dc.creator = "Azevedo, Aluísio"'
    root = ask(books, "/sru", scanClause=clause, responsePosition=position, maximumTerms=2)
    assert [name.split(",")[0] for name in texts(root, "displayTerm")] == names.split()


@pytest.mark.parametrize("index", ["dc.title", "dc.creator", "dc.subject", "bath.seriesTitle"])
def test_a_scanned_term_finds_its_count(sample, index):
    root = ask(sample, "/sru", scanClause=f'{index} = ""', maximumTerms=15)
    terms = list(zip(texts(root, "value"), texts(root, "numberOfRecords"), strict=True))
    assert terms
    for value, count in terms:
        found = search(sample, f'{index} == "{value}"', maximumRecords=0)
        assert texts(found, "numberOfRecords") == [count] != ["0"]


@pytest.mark.parametrize(
    ("more", "number"),
    [
        ({"scanClause": "a and b"}, 10),
        ({"scanClause": "dc.title > a"}, 19),
        ({"responsePosition": 22}, 120),
        ({"maximumTerms": 101}, 121),
    ],
)
def test_scan_diagnostic(books, more, number):
    assert diagnostic(ask(books, "/sru", **{"scanClause": "dc.title = a"} | more)) == number


def test_without_an_index_the_diagnostic_says_to_come_back(embedded):
    response = embedded.client.get("/sru?query=a")
    assert (response.status_code, diagnostic(etree.fromstring(response.content))) == (503, 2)
