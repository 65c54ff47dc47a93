import pytest
from hypothesis import given

import mappings
from catalog.display.codes import code_label, explain_control_field, explain_leader, facet_codes
from tests.marc.odd_records import odd_records
from tests.records import field, record

CLOSED = [*mappings.table("codes/facets"), "language", "country"]


def meanings(found, tag, lang="en"):
    explained = explain_control_field(found, found.first(tag), lang)
    return {each.positions: each.meaning for each in explained}


@pytest.mark.parametrize(
    ("facet", "code", "labels"),
    [
        ("language", "por", ["Portuguese", "Português"]),
        ("country", "bl", ["Brazil", "Brasil"]),
        ("form", "print", ["Print", "Impresso"]),
        ("decade", "1980", ["1980s", "Década de 1980"]),
        ("language", "xyz", ["xyz", "xyz"]),
    ],
)
def test_labels(facet, code, labels):
    assert [code_label(facet, code, lang) for lang in mappings.LANGS] == labels


@pytest.mark.parametrize("lang", mappings.LANGS)
@pytest.mark.parametrize("facet", CLOSED)
def test_no_two_values_of_a_facet_share_a_label(facet, lang):
    codes = facet_codes(facet)
    assert len({code_label(facet, code, lang) for code in codes}) == len(codes)


def test_decades_are_not_a_closed_list():
    assert facet_codes("decade") is None


def test_leader():
    explained = {each.positions: each for each in explain_leader(record(type="es"), "pt-BR")}
    assert explained["06"] == ("06", "Tipo de registro", "e", "Material cartográfico")


def test_the_same_positions_mean_different_things_by_layout():
    assert meanings(record(type="em", fixed={22: "bd"}), "008")["22-23"] == "Mercator"
    assert meanings(record(fixed={22: "bd"}), "008")["23"] == "Large print"
    assert meanings(record(type="as", fixed={22: "a"}), "008")["22"] == "Microfilm"


def test_several_codes_fill_and_unknown_codes():
    found = meanings(record(fixed={15: "spb", 18: "ab", 22: "|", 28: "x"}), "008", "pt-BR")
    assert found["15-17"] == "São Paulo (Brasil)"
    assert (found["18-21"], found["22"], found["28"]) == (
        "Ilustrações; Mapas",
        "Não codificado",
        "",
    )


def test_006_and_007():
    found = record("006 m#####o##d", "007 vd#cv")
    assert meanings(found, "006")["06"] == "Online"
    assert list(meanings(found, "007").values()) == [
        "Videorecording",
        "Videodisc",
        "Multicolored",
        "DVD",
    ]


@pytest.mark.parametrize("category", "acdfghkmoqrstvz")
def test_every_category_of_007_is_explained(category):
    assert meanings(record(f"007 {category}u"), "007")["01"] == "Unspecified"


def test_other_control_fields_have_no_positions():
    assert explain_control_field(record(), field("005 20200101"), "en") == []


@given(odd_records())
def test_every_position_of_an_odd_record_has_a_label(found):
    explained = explain_leader(found, "pt-BR")
    for each in found.get("006", "007", "008"):
        explained += explain_control_field(found, each, "pt-BR")
    assert all(position.label and position.code for position in explained)
