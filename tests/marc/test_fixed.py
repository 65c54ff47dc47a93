import pytest

from catalog.marc.fixed import (
    Layout,
    additional_materials,
    fixed_data,
    layout_of,
)
from tests.records import record

KINDS = {
    Layout.BOOK: "am aa ac tm ts",
    Layout.CONTINUING: "as ai ab",
    Layout.COMPUTER: "mm ms",
    Layout.MAP: "em fm es",
    Layout.MUSIC: "cm dm im jm",
    Layout.VISUAL: "gm km om rm",
    Layout.MIXED: "pc",
}


@pytest.mark.parametrize(("layout", "kinds"), KINDS.items())
def test_the_leader_picks_the_layout(layout, kinds):
    assert {layout_of(record(type=kind)) for kind in kinds.split()} == {layout}


def test_006_positions_are_counted_as_in_the_008():
    (material,) = additional_materials(record("006 m#####o##d#f", "006 ?"))
    assert (material.layout, material.form, material.at(28)) == (Layout.COMPUTER, "o", "f")


@pytest.mark.parametrize(
    "data",
    [
        "200101s2009^^^^bl^^^^^^^^^^^^000^0^por^d",
        "200101s2009####bl############000#0#por",
        "200101s2009####bl|||||#||||#00|#0#por#d",
        "200101s2009####bl#000#0#por#d",
        "200101s2009####bl###############000#0#por#d",
    ],
)
def test_a_damaged_008_keeps_its_date_place_and_language(data):
    fixed = fixed_data(record(f"008 {data}"))
    assert (len(fixed), fixed[6:17], fixed[35:38]) == (40, "s2009    bl", "por")


def test_positions_that_may_have_moved_are_not_read():
    assert fixed_data(record("008 200101s2009####bl#a####b#f000#0#por#d"))[18:35] == "|" * 17
