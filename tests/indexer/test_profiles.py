import pytest

from catalog.errors import FicharioError
from catalog.marc.record import Field, Record
from indexer.status import status
from tests.indexer.test_loading import book, outcome

KOHA = book("77", "Iracema", "952 ## $aCEN$bCEN$o869.3 A368i$p555001$gR$ 99,90", "999 ## $c5$d5")
PERGAMUM = book("8", "Geologia", "090 ## $a551$bL531$84$816", "909 ## $aDigitalizado")


def aleph(*lines):
    made = book("9", "Economia", *lines)
    return Record(made.leader, [Field("FMT", "BK"), *made.fields])


def test_koha_gives_ids_and_copies_and_is_remembered(catalogue):
    assert catalogue.load(KOHA).profiles == ["koha"]
    (held,) = catalogue.get("/records/5")["holdings"]
    assert (held["library"], held["call_number"]) == ("CEN", "869.3 A368i")
    assert catalogue.ids("555001") == ["5"]
    assert "99,90" not in catalogue.client.get("/api/v1/records/5").text
    assert catalogue.load(book("6", "Diva")).profiles == ["koha"]


def test_pergamum_gives_a_library_for_each_number(embedded):
    assert embedded.load(PERGAMUM).profiles == ["pergamum"]
    assert {each.value for each in embedded.search().facets["library"]} == {"4", "16"}
    assert embedded.ids("digitalizado") == ["8"]


def test_aleph_has_subjects_where_koha_has_copies(embedded):
    embedded.load_files(embedded.file(aleph("952 ## $aMicroeconomia")), embedded.file(KOHA))
    assert [each.value for each in embedded.search().facets["subject"]] == ["Microeconomia"]
    assert sorted(embedded.ids()) == ["5", "9"]


def test_a_guessed_profile_makes_no_other_systems_fields_public(embedded):
    embedded.load(aleph("952 ## $aMicroeconomia"))
    embedded.load(book("1", "Diva", "952 ## $asegredo"))
    assert embedded.ids("segredo") == []


def test_a_mixed_file_stays_plain_and_so_do_its_updates(embedded):
    assert embedded.load(KOHA, PERGAMUM, book("1", "Diva")).profiles == ["marc21"]
    assert outcome(embedded.load(KOHA)) == {"unchanged": 1}


def test_choosing_another_id_field_moves_the_records(embedded):
    embedded.load(KOHA, profile="marc21")
    assert "new_ids" in embedded.load(KOHA, profile="koha").warnings
    assert embedded.ids() == ["5"]


def test_a_librarys_own_profile_and_a_change_to_it(catalogue):
    own = catalogue.folder / "ours.toml"
    own.write_text('extends = "pergamum"\n[libraries]\n4 = "Belém"\n', encoding="utf-8-sig")
    catalogue.load(PERGAMUM, profile=str(own))
    assert {each.label for each in catalogue.search().facets["library"]} == {"Belém", "16"}
    own.write_text('extends = "pergamum"\npublic = []\n')
    assert status(catalogue.settings).index == "profile_changed"
    catalogue.load(PERGAMUM)
    assert catalogue.ids("digitalizado") == []
    own.unlink()
    assert status(catalogue.settings).index == "current"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('extends = "sophia"', "no profile 'sophia'"),
        ('publik = ["909"]', "unknown key 'publik'"),
        ('public = "909"', "must be a list"),
        ('id = "9$c"', "not a tag"),
        ('required = ["title"]', "under required"),
        ("[[copies]]\nlibrary = 'a'", "tag"),
        ("id = ", "not valid TOML"),
        ("", "is empty"),
    ],
)
def test_a_faulty_profile_names_its_fault(embedded, text, cause):
    (own := embedded.folder / "ours.toml").write_text(text)
    with pytest.raises(FicharioError, match=cause):
        embedded.load(PERGAMUM, profile=str(own))
