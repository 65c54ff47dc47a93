from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.authority import Ambiguous, Match, authority_of, link, link_keys
from catalog.marc.headings import field_headings
from catalog.marc.profiles import built_in
from catalog.marc.record import Field, Record
from tests.records import field, record

MACHADO = ["100 1# $aAssis, Machado de,$d1839-1908", "400 0# $aDr. Semana", "500 1# $aAlencar"]
MACHADO_LABEL = "Assis, Machado de, 1839-1908"


def authority(*lines, id="1", status="n", kind="a", thesaurus="a", uses="aaa"):
    fixed = f"008 200101n|#{kind}n{thesaurus}nn{uses}bn"
    return record(fixed, *lines, id=id, type="z", status=status)


def linked(line, *records, profile="marc21"):
    heading = field(line) if isinstance(line, str) else line
    filed = [(each.control("001"), authority_of(each)) for each in records]

    def find(key):
        assert key in link_keys(heading, built_in(profile))
        return [Match(n, role, a) for n, a in filed if a for k, role in a.lookup_keys if k == key]

    return link(heading, built_in(profile), find)


def labels(found):
    return [heading.label for heading in found.headings]


def test_a_variant_takes_the_preferred_form_and_its_facet_value():
    found = linked("700 0# $aDR. SEMANA,$eautor.", authority(*MACHADO))
    assert (found.id, found.by) == ("1", "variant")
    assert found.headings == field_headings(field(MACHADO[0]))
    assert found.headings[0] == authority_of(authority(*MACHADO)).heading
    assert found.other_forms == (MACHADO_LABEL, "Dr. Semana")


@pytest.mark.parametrize(
    "line", ["700 1# $aAlencar", "650 #4 $aDr. Semana", "100 1# $aAssis, Machado de"]
)
def test_related_headings_other_families_and_other_dates_do_not_link(line):
    assert linked(line, authority(*MACHADO)) is None


def test_namesakes_stay_apart_and_a_shared_variant_is_ambiguous():
    father = authority("100 1# $aDumas, Alexandre,$d1802-1870", "400 1# $aDumas, A.", id="p")
    son = authority("100 1# $aDumas, Alexandre,$d1824-1895", "400 1# $aDumas, A.", id="f")
    for order in permutations([father, son]):
        assert linked("100 1# $aDumas, Alexandre,$d1824-1895.", *order).id == "f"
        assert linked("100 1# $aDumas, A.", *order) == Ambiguous(("f", "p"))
        assert linked("100 1# $aDumas, A.$0p", *order).id == "p"


def test_a_preferred_form_beats_a_variant():
    other = authority("100 0# $aDr. Semana", id="2")
    assert linked("100 0# $aDr. Semana", authority(*MACHADO), other).id == "2"


@pytest.mark.parametrize(
    "number",
    [
        "(DLC)n  80002329",
        "(DLC) n 80-2329",
        "https://id.loc.gov/authorities/names/n80002329.html",
        "(BR-RjBN)77",
        "(OCoLC)oca1",
        "http://viaf.org/viaf/95/",
        "(isni)0000 0001",
    ],
)
def test_a_number_links_whatever_the_text(number):
    numbers = ["003 BR-RjBN", "010 ## $an  80002329", "035 ## $a(OCoLC)oca1"]
    numbers += ["024 7# $ahttps://viaf.org/viaf/95$2uri", "024 7# $a00000001$2isni"]
    found = linked(f"600 10 $aBruxo$xCrítica$0{number}", authority(*numbers, *MACHADO, id="77"))
    assert (found.by, labels(found)) == ("number", [f"{MACHADO_LABEL} -- Crítica"])


@pytest.mark.parametrize(
    ("line", "links"),
    [
        ("100 1# $aAssis, J. M. Machado de$91", True),
        ("100 1# $aLispector, Clarice$91", False),
        ("100 1# $aAssis, Machado de,$d1950-$91", False),
        ("650 #4 $aMachado$91", False),
        ("100 1# $aAssis, J. M. Machado de$0(Other)1", False),
    ],
)
def test_a_local_number_must_be_plausible(line, links):
    assert bool(linked(line, authority("003 BR", *MACHADO), profile="koha")) == links


def test_subject_strings_are_shortened_from_the_right():
    records = [
        authority("150 ## $aEstantes (Livros)", "750 #0 $aShelving for books", id="1"),
        authority("150 ## $aEstantes (Livros)$xHistória", id="2"),
        authority("185 ## $vPeriódicos", "485 ## $vRevistas", id="3"),
    ]
    found = linked("650 #4 $aEstantes (livros)$xHistória$zBrasil$vRevistas.", *records)
    assert found.id == "2"
    assert labels(found) == [
        "Estantes (Livros) -- História -- Brasil -- Periódicos",
        "Brasil",
        "Periódicos",
    ]
    assert "Shelving for books" in found.other_forms
    typed = linked("697 ## $aShelving for books -- Brasil$aOutro", *records)
    assert labels(typed) == ["Estantes (Livros) -- Brasil", "Outro"]


def test_a_name_with_a_title():
    works = authority(f"{MACHADO[0]}.$tObras", "430 #0 $aObras completas de Machado", id="w")
    name = authority(*MACHADO)
    series = linked("800 1# $aAssis, Machado de,$d1839-1908.$tObras ;$v3.", works, name)
    assert series.id == "w"
    assert {"Obras completas de Machado", "Dr. Semana"} <= set(series.other_forms)
    assert linked("830 #0 $aObras completas de Machado ;$v3", works).headings == series.headings
    assert labels(linked("700 02 $aDr. Semana.$tCrônicas", works, name)) == [MACHADO_LABEL]
    assert labels(linked("600 00 $aDr. Semana.$tCrônicas", name)) == [f"{MACHADO_LABEL}. Crônicas"]
    assert linked("700 12 $aAssis, Machado de,$d1839-1908.$tObras", works, name).id == "1"


def test_a_law_is_found_by_either_form_across_tags():
    law = authority("130 #2 $aA Lei Maria da Penha", "410 1# $aBrasil.$tLei n. 11.340")
    assert labels(linked("610 14 $aBrasil.$tLei n. 11.340", law)) == ["Lei Maria da Penha"]
    assert "Brasil. Lei n. 11.340" in linked("130 0# $aLei Maria da Penha", law).other_forms


def test_a_meeting_links_without_its_number_date_and_place():
    congress = authority("111 2# $aCongresso Brasileiro de Geologia", "411 2# $aCBG")
    found = linked("111 2# $aCBG$n(21. :$d1967 :$cCuritiba)", congress)
    assert labels(found) == ["Congresso Brasileiro de Geologia (21. : 1967 : Curitiba)"]


def test_a_former_place_name_stays_valid_for_authors_only():
    records = [
        authority("151 ## $aSri Lanka", "451 ## $wnb$aCeilão", "551 ## $waa$aCeilão", id="new"),
        authority("151 ## $aCeilão", id="old", uses="abb"),
    ]
    assert labels(linked("651 #4 $aCeilão", *records)) == ["Sri Lanka", "Sri Lanka"]
    assert linked("710 1# $aCeilão", *records).id == "old"
    assert linked("710 1# $aCeilão", records[0]) is None


def test_the_fields_own_thesaurus_is_preferred():
    records = [authority("150 ## $aAsma", id=code, thesaurus=code) for code in "ac"]
    assert linked("650 #2 $aAsma", *records).id == "c"
    assert linked("650 #4 $aAsma", *records) == Ambiguous(("a", "c"))


def test_a_hidden_variant_still_links():
    assert linked("650 #0 $aVelho", authority("150 ## $aNovo", "450 ## $wnnea$aVelho")).id == "1"


@pytest.mark.parametrize("options", [*({"status": code} for code in "dsxo"), {"kind": "b"}])
def test_withdrawn_and_reference_records_control_nothing(options):
    assert linked(MACHADO[0] + "$01", authority(*MACHADO, **options)) is None


@pytest.mark.parametrize("lines", [["190 ## $aDoador$g123", "490 ## $aD."], ["100 1# $a..."], []])
def test_donors_and_empty_records_are_not_authorities(lines):
    assert authority_of(authority(*lines)) is None


@pytest.mark.parametrize(
    ("line", "uses", "lists"),
    [
        ("100 1# $aAssis", "aab", {"author", "subject"}),
        ("100 1# $aAssis$tObras", "aba", {"series"}),
        ("130 #0 $aBrasiliana", "|||", {"title", "subject", "series"}),
        ("150 ## $aDedos", "|||", {"subject"}),
        ("180 ## $xHistória", "aaa", set()),
    ],
)
def test_lists(line, uses, lists):
    assert authority_of(authority(line, uses=uses)).lists == lists


def fields(*tags):
    values = st.sampled_from(["A", "B", "A--B", "--", "1", "", " ", "²", "(x)1", "g", "nnnc"])
    subfields = st.lists(st.tuples(st.sampled_from("aabdntvxwi0"), values), max_size=4)
    return st.builds(Field.of, st.sampled_from(tags), st.text(" 04", max_size=2), subfields)


@given(
    st.lists(fields("100", "111", "130", "150", "180", "400", "430", "451", "750"), max_size=4),
    fields("100", "130", "490", "600", "611", "650", "653", "710", "800", "830"),
)
def test_odd_data_never_raises_and_every_key_tried_is_announced(lines, heading):
    found = linked(heading, Record(record(type="z").leader, [Field("001", "1"), *lines]))
    assert found is None or found.id == "1"
