import pytest

from catalog.marc.privacy import is_withheld, public_record
from catalog.marc.profiles import built_in
from tests.records import record


def public_text(*lines, profile="marc21"):
    return public_record(record(*lines), built_in(profile)).pack()


@pytest.mark.parametrize(
    "line",
    [
        "561 0# $aFrom the collection of L. McGarry",
        "541 ## $aMcGarry",
        "542 0# $aMcGarry",
        "583 0# $aMcGarry",
        "583 1# $aRebound$xMcGarry",
        "852 ## $aMain$xMcGarry",
        "856 40 $uhttp://example.org$kMcGarry$lMcGarry$xMcGarry",
        "880 0# $6561-00$aMcGarry",
        "950 ## $aMcGarry",
    ],
)
@pytest.mark.parametrize("profile", ["marc21", "pergamum"])
def test_staff_data_is_removed(line, profile):
    assert "McGarry" not in public_text(line, profile=profile)


@pytest.mark.parametrize("line", ["561 1# $aMcGarry", "650 #0 $aLibraries$xMcGarry"])
def test_public_notes_and_subdivisions_stay(line):
    assert "McGarry" in public_text(line)


def test_a_local_field_is_public_only_where_the_profile_says():
    assert "Digitalizado" in public_text("909 ## $aDigitalizado", profile="pergamum")
    assert "Digitalizado" not in public_text("909 ## $aDigitalizado")


def test_a_classified_record_is_withheld():
    assert is_withheld(record("355 5# $aSecret"))
    assert not is_withheld(record("355 0# $aSecret"))
