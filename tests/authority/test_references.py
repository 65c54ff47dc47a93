import pytest

import mappings
from catalog.authority import authority_of, authority_view, references, relation_label
from catalog.errors import NotFoundError
from tests.records import record


def authority(*lines, **options):
    return record(*lines, type="z", **options)


def cards(*lines, lang="en", **options):
    found = references(authority_of(authority(*lines, **options)))
    return [(each.from_label, relation_label(each, lang), each.to_label) for each in found]


def test_a_reference_files_under_the_variant():
    lines = ["100 1# $aDe Angelini, Anna", "400 1# $aAngelini, Anna de", "400 1# $wnnea$aOld"]
    assert cards(*lines, lang="pt-BR") == [("Angelini, Anna de", "Ver", "De Angelini, Anna")]
    assert cards(*lines, status="d") == []


def test_an_acronym_leads_to_the_full_name():
    assert cards("110 2# $aAssociação", "410 2# $wd$aAbdib") == [
        ("Abdib", "Full name", "Associação")
    ]


@pytest.mark.parametrize(
    ("control", "under_other", "under_own"),
    [
        ("$wa", "Later heading", "Earlier heading"),
        ("$wb", "Earlier heading", "Later heading"),
        ("$wg", "Narrower term", "Broader term"),
        ("$wt", "Subordinate body", "Parent body"),
        ("", "See also", "See also"),
        ("$wi$iVer também sua identidade real", "Ver também sua identidade real", "See also"),
        ("$wr$ibased on (work):", "Derivative work", "Based on"),
        ("$wr$iPredecessor:", "Later heading", "Earlier heading"),
        ("$wr$iscreenwriter:", "See also", "Screenwriter"),
    ],
)
def test_each_direction_has_its_own_label(control, under_other, under_own):
    assert cards("110 2# $aOwn", f"510 2# {control}$aOther") == [
        ("Other", under_other, "Own"),
        ("Own", under_own, "Other"),
    ]


def test_a_note_replaces_hidden_references():
    lines = [
        "100 1# $aCreasey, John",
        "500 1# $wnnnc$aAshe, Gordon",
        "663 ## $aSearch also under$bAshe, Gordon.$tPoems",
    ]
    view = authority_view(authority(*lines), "en")
    assert cards(*lines) == view.related == []
    assert [part.key for part in view.notes[0].parts] == [None, "ashe gordon poems"]


def test_a_reference_record_leads_to_the_headings_that_it_names():
    lines = ["008 200101n|#bnannbab", "150 ## $aCatalogue", "260 ## $isubject$aCatálogos"]
    assert cards(*lines) == [("Catalogue", "See", "Catálogos")]


def test_a_reference_keeps_to_its_lists():
    place = authority_of(authority("151 ## $aSri Lanka", "451 ## $wib$aCeilão"))
    assert [each.lists for each in references(place)] == [{"subject"}]


def test_the_missing_side_is_derived_and_the_stated_side_is_not_repeated():
    foot = authority("150 ## $aPé", "550 ## $wg$aPerna", "550 ## $aCalcanhar")
    others = {
        "1": ["150 ## $aDedos", "550 ## $wg$aPé"],
        "2": ["150 ## $aPerna", "550 ## $wh$aPé"],
        "3": ["150 ## $aCalcanhar", "550 ## $wg$aPé"],
        "4": ["100 1# $aOutro", "500 1# $aPé"],
    }
    pointing = [(number, authority_of(authority(*lines))) for number, lines in others.items()]
    view = authority_view(foot, "pt-BR", pointing)
    assert view == authority_view(foot, "pt-BR", pointing[::-1])
    assert [(each.heading, each.id) for each in view.narrower] == [
        ("Calcanhar", "3"),
        ("Dedos", "1"),
    ]
    assert [(each.heading, each.label) for each in view.broader] == [("Perna", "Termo geral")]
    assert view.related == []


def test_the_view_has_public_notes_only():
    view = authority_view(
        authority(
            "151 ## $aBahia",
            "360 ## $isubdivisão$aBahia$isob assuntos",
            "260 ## $iUsado como subdivisão geográfica",
            "451 ## $aBaía",
            "667 ## $aSecret",
            "670 ## $aSecret",
            "751 #0 $aBahia (Brazil : State)",
            "781 #0 $zBrasil$zBahia",
        ),
        "en",
    )
    assert (view.variants, view.equivalents) == (["Baía"], ["Bahia (Brazil : State)"])
    assert [(note.label, note.text) for note in view.notes] == [
        ("See also", "subdivisão Bahia sob assuntos"),
        ("Note", "Usado como subdivisão geográfica"),
    ]
    assert "Secret" not in repr(view)


def test_a_donor_has_no_view():
    with pytest.raises(NotFoundError):
        authority_view(authority("190 ## $aDoador$g123"), "en")


def test_every_relation_has_a_label():
    table = mappings.table("authority")
    codes = {*table["inverses"], *table["inverses"].values(), *table["designators"]}
    assert codes | set(table["relation_of_code"].values()) <= set(
        mappings.table("messages/authority")
    )
