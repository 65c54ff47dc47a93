"""Searching by topic: the score, the words that need not match, and partial matches."""

import pytest

import mappings
from catalog.search.explaining import explain_scores
from catalog.search.parameters import Search
from tests.library import ENGINES, library
from tests.search.books import book, filler, portuguese, subject

# For each part of the score: a query, the record that it lifts, and the rival. The rival has the
# shorter title, so it wins a tie.
PARTS = {
    "topic": (
        "mangroves",
        book("own", "Life on a tidal coast", "520 ## $aThe mangrove, and mangrove crabs."),
        book("rival", "Sonnets", "260 ## $bMangroves Press"),
    ),
    "title": (
        "glaciers",
        book("own", "Our glaciers", "520 ## $aIce."),
        book("rival", "Ice", "520 ## $aOur glaciers."),
    ),
    "title_number": (
        "volcano",
        book("own", "Our volcanos", "520 ## $aLava."),
        book("rival", "Lava", "520 ## $aOur volcanos."),
    ),
    "subject": (
        "fishing",
        book("own", "At sea", subject("Fishing"), "520 ## $aFished."),
        book("rival", "Sea", subject("Fished"), "520 ## $aFishing."),
    ),
    "author": (
        "quental",
        book("own", "Some odes", "700 1# $aQuental"),
        book("rival", "Odes", "500 ## $aQuental"),
    ),
    "anywhere": (
        "bindings",
        book("own", "Of volumes", "520 ## $aBindings."),
        book("rival", "Volumes", "520 ## $aBinding."),
    ),
    "field": (
        "editora:farol",
        book("own", "New tales", "260 ## $bFarol"),
        book("rival", "Tales", "260 ## $bCasa Editorial e Gráfica do Farol Velho"),
    ),
    "together": (
        "acid rain",
        book("own", "The lakes", "520 ## $aSoil acid rain."),
        book("rival", "Lakes", "520 ## $aRain soil acid."),
    ),
    "together_in_title": (
        "wind power",
        book("own", "Of the rural wind power", "520 ## $aPower rural wind."),
        book("rival", "Power rural wind", "520 ## $aOf the rural wind power."),
    ),
    "accents": (
        "cultura da maçã",
        portuguese("own", "Cultura e maçã no sul", "500 ## $aOu no."),
        portuguese("rival", "Cultura e maca sul", "500 ## $aOu no no."),
    ),
}


@pytest.fixture(scope="module", params=ENGINES)
def parts(request, tmp_path_factory):
    with library(tmp_path_factory.mktemp("parts"), request.param) as made:
        for part, (_, own, rival) in PARTS.items():
            made.load(own, rival, source=part)
        yield made


def test_every_part_has_a_case():
    assert {*PARTS, "feedback"} == set(mappings.table("scoring")["parts"])


@pytest.mark.parametrize("part", PARTS)
def test_the_rival_wins_without_this_part_of_the_score(parts, monkeypatch, part):
    query = PARTS[part][0]
    assert parts.ids(query) == [f"{part}:own", f"{part}:rival"]
    for name, rule in mappings.table("scoring")["parts"].items():
        # The other parts see small differences in length, which are not what is tested.
        if name == part or part != "topic":
            monkeypatch.setitem(rule, "weight", rule["weight"] if name == part else 0)
    assert parts.ids(query)[0] == f"{part}:own"
    monkeypatch.setitem(mappings.table("scoring")["parts"][part], "weight", 0)
    assert parts.ids(query)[0] == f"{part}:rival"


def test_a_heading_counts_for_more_than_a_summary_and_a_summary_than_a_note(catalogue):
    catalogue.load(
        book("note", "Poems", "500 ## $aBought with a grant for beekeeping."),
        book("summary", "Country life", "520 ## $aMentions beekeeping."),
        book("heading", "The keeper of the hives", subject("Beekeeping")),
        *filler(5),
    )
    assert catalogue.ids("beekeeping") == ["heading", "summary", "note"]


def test_the_parts_of_a_score_are_explained(parts):
    scores = explain_scores(parts.view(), Search(q="acid rain"))
    assert scores["together:own"]["together"] > 0
    assert set(scores["together:rival"]) == {"topic", "anywhere"}


TOPICS = [
    portuguese("asma", "Asma :$bguia de cuidados", subject("Asma")),
    portuguese("asma-2", "Exercício na asma infantil", subject("Asma")),
    portuguese("catalogo", "Catálogo", "500 ## $aRelação de livros sobre um rio que fale."),
    book("tides", "Tides and harbours", subject("Tides")),
    book("it", "It"),
    book("it-2", "IT management"),
    book("management", "Management basics"),
    book("vitamin-a", "Vitamin A in diets"),
    book("vitamin-d", "Vitamin D in diets"),
    book("coral", "Bleaching of coral", subject("Coral reefs"), dates="s2020####"),
    book("reefs", "Coral islands", subject("Coral reefs"), dates="s1990####"),
    book("paper", "Bleaching of paper", dates="s1990####"),
    portuguese("receitas", "Receitas de 7 minutos"),
    portuguese("malaria", "Malária no Acre"),
    portuguese("tifo", "Tifo na Bahia"),
    portuguese("educacao", "Financiamento da educação"),
    portuguese("educacional", "Política educacional"),
    *filler(5),
]


@pytest.fixture(scope="module", params=ENGINES)
def topics(request, tmp_path_factory):
    with library(tmp_path_factory.mktemp("topics"), request.param) as made:
        made.load(*TOPICS)
        yield made


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("livros sobre asma", {"asma", "asma-2"}),
        ("Preciso de um livro que fale sobre a asma", {"asma", "asma-2"}),
        ("assunto:(livros sobre asma)", {"asma", "asma-2"}),
        ("what is known about the tides?", {"tides"}),
        ("I'm looking for some good books on tides", {"tides"}),
        ("harbours of the tides", {"tides"}),
        ("livros sobre", {"catalogo"}),
        ("It", {"it", "it-2"}),
        ("books about It", {"it", "it-2"}),
        ("IT management", {"it-2"}),
        ("vitamin a", {"vitamin-a"}),
        ("vitamin A diets", {"vitamin-a"}),
        ('"tides of harbours"', set()),
    ],
)
def test_minor_words_and_the_frame_of_a_request_need_not_match(topics, query, found):
    assert set(topics.ids(query, exact=True)) == found


def test_related_records_fill_a_short_first_page(topics):
    found = topics.search("coral bleaching", facets=["decade"])
    assert ([hit.id for hit in found.results], found.total) == (["coral"], 1)
    assert {hit.id for hit in found.related} == {"reefs", "paper"}
    assert [(value.value, value.count) for value in found.facets["decade"]] == [("2020", 1)]
    assert len(topics.search("coral bleaching", limit=2).related) == 1


@pytest.mark.parametrize(
    "more",
    [{"exact": True}, {"limit": 1}, {"offset": 1}, {"year_from": 2000}],
    ids=str,
)
def test_nothing_is_related(topics, more):
    assert topics.search("coral bleaching", **more).related == []


@pytest.mark.parametrize("query", ['"bleaching of coral"', "coral -islands bleaching"])
def test_syntax_has_no_related_records(topics, query):
    found = topics.search(query)
    assert (found.total, found.related) == (1, [])


def test_a_word_of_the_same_family_is_related_and_is_no_result(topics):
    found = topics.search("educacional")
    assert ([hit.id for hit in found.results], found.total) == (["educacional"], 1)
    assert topics.ids("financiar", exact=True) == []
    assert [hit.id for hit in topics.search("financiamentos").results] == ["educacao"]
    assert [hit.id for hit in topics.search("politicamente").related] == ["educacional"]


def test_the_words_of_the_best_records_order_the_related_ones(catalogue, monkeypatch):
    catalogue.load(
        book("full", "Lead paint", subject("Poisoning")),
        book("art", "Paint", subject("Watercolours")),
        book("near", "Some paint", subject("Poisoning")),
        *filler(5),
    )
    assert [hit.id for hit in catalogue.search("lead paint").related] == ["near", "art"]
    monkeypatch.setitem(mappings.table("scoring")["parts"]["feedback"], "weight", 0)
    assert [hit.id for hit in catalogue.search("lead paint").related] == ["art", "near"]


def test_what_is_related_to_a_long_title_goes_by_topic_and_not_by_wording(catalogue):
    catalogue.load(
        book("named", "Coral bleaching along tropical island shores"),
        book("wording", "Tropical island hotels guide"),
        book("topic", "Islands tropics hotels"),
        *filler(5),
    )

    def related(query):
        return [hit.id for hit in catalogue.search(query).related]

    assert related("coral bleaching along tropical island shores") == ["topic", "wording"]
    assert related("bleaching coral along tropical island shores") == ["wording", "topic"]


def test_with_no_full_match_the_closest_records_are_the_results(topics):
    found = topics.search("bleaching coral harbours")
    assert found.results[0].id == "coral"
    assert {hit.id for hit in found.results} == {"coral", "reefs", "paper", "tides"}
    assert (found.total, found.changed.kind, found.changed.dropped) == (4, "dropped", ["harbours"])
    assert topics.search("bleaching coral harbours", exact=True).total == 0


def test_a_large_catalogue_requires_more_of_the_words(topics, monkeypatch):
    monkeypatch.setitem(mappings.table("scoring")["partial"], "pool", 1)
    assert topics.ids("bleaching coral harbours") == ["coral"]


def test_a_very_common_word_alone_is_no_partial_match(topics, monkeypatch):
    assert topics.search("zymurgy tides").total == 6
    monkeypatch.setitem(mappings.table("scoring")["partial"], "pool", 1)
    assert topics.ids("zymurgy tides") == ["tides"]


def test_a_number_or_a_minor_word_is_never_what_is_kept(topics):
    found = topics.search("asma 7")
    assert ({hit.id for hit in found.results}, found.related) == ({"asma", "asma-2"}, [])
    for query in ("qwxzzk 7", "qwxzzk de 7", "the qwxzzk"):
        nothing = topics.search(query)
        assert (nothing.total, nothing.related) == (0, [])


@pytest.mark.parametrize("query", ["DNA", "dea", "ofs tides", "ASMR"])
def test_a_word_is_not_corrected_to_a_minor_word_nor_an_acronym_at_all(topics, query):
    found = topics.search(query)
    assert found.did_you_mean is None
    assert found.changed is None or found.changed.kind == "dropped"


def test_a_lower_case_or_offers_alternatives(topics):
    found = topics.search("livros sobre malária ou tifo")
    assert {hit.id for hit in found.results} == {"malaria", "tifo"}
    assert (found.changed.kind, found.changed.query) == ("either", "livros sobre malária OU tifo")


def test_sru_requires_every_word_and_adds_nothing(topics):
    def found(query):
        parameters = {"version": "1.2", "operation": "searchRetrieve", "query": query}
        return topics.client.get("/sru", params=parameters).text.count("recordPosition>") // 2

    assert found('cql.serverChoice all "coral bleaching"') == 1
    assert found('cql.serverChoice all "livros sobre asma"') == 0
    assert found('cql.serverChoice all "bleaching coral harbours"') == 0


def test_the_page_sets_related_records_apart(topics):
    page = topics.client.get("/search", params={"q": "coral bleaching", "lang": "pt-BR"}).text
    results, _, related = page.partition('<h2 id="related-title">Relacionados</h2>')
    assert "/records/coral" in results
    assert "/records/reefs" in related
    assert "/records/reefs" not in results
