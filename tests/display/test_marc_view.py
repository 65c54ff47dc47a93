import pytest

import mappings
from catalog.display.marc_view import marc_view
from tests.records import record


def test_every_field_is_named_and_fixed_positions_explained():
    entry = record("245 10 $6880-01$aAyyām", "880 10 $6245-01$aأيام", id="7", language="ara")
    leader, number, fixed, title, original = marc_view(entry, "pt-BR")
    assert (leader.tag, leader.value) == ("LDR", entry.leader)
    assert "06" in [position.positions for position in leader.positions]
    assert (number.value, number.positions) == ("7", [])
    assert ("35-37", "Árabe") in [(each.positions, each.meaning) for each in fixed.positions]
    assert (title.label, title.indicators) == ("Título principal", "10")
    assert [(each.code, each.value) for each in title.subfields] == [
        ("6", "880-01"),
        ("a", "Ayyām"),
    ]
    assert original.label == "Título principal (outra escrita)"
    assert original.subfields[1].direction == "rtl"


@pytest.mark.parametrize(
    ("kind", "line", "label"),
    [
        ("am", "500 ## $aNota", "General note"),
        ("z", "500 1# $aPessoa, Fernando", "See also from: personal name"),
        ("z", "245 ## $aSem sentido", "Field 245"),
        ("z", "040 ## $aBN", "Cataloguing source"),
        ("y", "004 7", "Control number of the related bibliographic record"),
        ("y", "866 30 $av.1", "Textual holdings: basic unit"),
    ],
)
def test_tag_is_named_by_the_format_of_its_record(kind, line, label):
    assert marc_view(record(line, type=kind), "en")[-1].label == label


def test_authority_positions_are_not_read_as_bibliographic():
    lines = marc_view(record("008 860211i| anannbabn          |a ana      ", type="z"), "en")
    assert [line.positions for line in lines] == [[], []]


@pytest.mark.parametrize("name", ["bibliographic", "authority", "holdings"])
def test_labels_are_in_both_languages(name):
    labels = mappings.table(f"labels/{name}").values()
    assert all(label["en"] and label["pt-BR"] for label in labels)
