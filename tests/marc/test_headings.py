import pytest

from catalog.marc.headings import field_headings, heading_fields
from catalog.marc.profiles import built_in
from tests.records import field, record


def headings(*lines):
    fields = heading_fields(record(*lines), built_in())
    return [heading[:2] for each in fields for heading in field_headings(each)]


@pytest.mark.parametrize("thesaurus", "047#")
def test_a_subject_of_any_thesaurus_also_gives_its_place(thesaurus):
    assert headings(f"650 #{thesaurus} $aDireito previdenciário$zBrasil.") == [
        ("subject", "Direito previdenciário -- Brasil"),
        ("place", "Brasil"),
    ]


def test_a_local_subject():
    assert headings("697 ## $aHidrogeologia") == [("subject", "Hidrogeologia")]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("700 1# $aSmith, Elsie,$d1900-1945,$eillustrator.", "Smith, Elsie, 1900-1945"),
        ("700 1# $aButcher, Rodolfo$4orient.", "Butcher, Rodolfo"),
        ("711 2# $aStour Music Festival.$eOrchestra.", "Stour Music Festival. Orchestra"),
        ("700 12 $aAssis, Machado de.$tHelena.", "Assis, Machado de"),
    ],
)
def test_names_lose_relators_and_titles(line, name):
    assert headings(line) == [("author", name)]


def test_case_and_punctuation_do_not_make_another_heading():
    (plain,) = field_headings(field("100 1# $aAMADO, JORGE$d1912-2001"))
    (punctuated,) = field_headings(field("700 1# $aAmado, Jorge,$d1912-2001,$eautor."))
    assert plain.key == punctuated.key


def test_a_traced_series_counts_once_without_its_number():
    found = headings("490 1# $aColeção Debates ;$v12", "830 #0 $aDebates ;$v12.")
    assert found == [("series", "Debates")]
