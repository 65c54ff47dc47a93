import pytest

from catalog.errors import BadRequestError, BusyError, NotFoundError
from catalog.store.lock import writer_lock
from indexer import loading
from indexer.review.deciding import decide, list_decisions, merge_list, undo
from tests.records import record
from tests.review.books import quinze, vidas


def copies(catalogue, id):
    shown = str(catalogue.get(f"/records/{id}")["holdings"])
    return [place for place in ("Central", "Letras", "Norte") if place in shown]


def test_confirmed_duplicates_are_one_result_through_loads_and_reindexing(catalogue):
    held = record("004 c", "852 ## $aNorte", id="h1", type="x")
    records = [vidas("a", "852 ## $aCentral"), vidas("b", "852 ## $aLetras"), vidas("c"), held]
    catalogue.load(*records)
    made = decide(catalogue.settings, "same", ["a", "b", "c"], keep="b")
    for step in (
        lambda: None,
        lambda: catalogue.load(*records, quinze("q"), full=True),
        lambda: loading.reindex(catalogue.settings),
    ):
        step()
        assert catalogue.ids("vidas secas") == ["b"]
        assert [catalogue.get(f"/records/{id}")["id"] for id in "abc"] == ["b", "b", "b"]
        assert copies(catalogue, "a") == ["Central", "Letras", "Norte"]
        assert list_decisions(catalogue.settings).flagged == 0

    undo(catalogue.settings, made.number)
    assert sorted(catalogue.ids("vidas secas")) == ["a", "b", "c"]
    assert [copies(catalogue, id) for id in "abc"] == [["Central"], ["Letras"], ["Norte"]]


def test_undoing_one_link_of_a_chain_keeps_the_other(catalogue):
    catalogue.load(*map(vidas, "abcd"))
    decide(catalogue.settings, "same", ["a", "b"], keep="a")
    decide(catalogue.settings, "same", ["c", "d"], keep="c")
    bridge = decide(catalogue.settings, "same", ["b", "d"], keep="d")
    assert catalogue.ids("vidas") == ["d"]
    undo(catalogue.settings, bridge.number)
    assert sorted(catalogue.ids("vidas")) == ["a", "c"]
    assert catalogue.get("/records/d")["id"] == "c"


def test_changed_and_deleted_records_flag_their_decision(catalogue):
    catalogue.load(*map(vidas, "abc"))
    decide(catalogue.settings, "same", ["a", "b", "c"], keep="a")
    catalogue.load(vidas("b", "852 ## $aLetras"))
    assert copies(catalogue, "a") == ["Letras"]
    catalogue.load(vidas("a", status="d"))
    (flagged,) = list_decisions(catalogue.settings, only_flagged=True).decisions
    assert (flagged.changed_ids, flagged.deleted_ids) == (["a", "b"], ["a"])
    assert catalogue.ids("vidas") == ["b"]
    assert catalogue.get("/records/a")["id"] == "b"

    decide(catalogue.settings, "same", ["b", "c"])
    listed = list_decisions(catalogue.settings)
    assert (listed.total, listed.flagged) == (1, 0)


def test_deciding_leaves_the_stored_records_as_they_were(embedded):
    embedded.load(vidas("a"), vidas("b", "852 ## $aLetras"))
    before = embedded.run("export", "--format", "text").stdout
    decide(embedded.settings, "same", ["a", "b"])
    assert "Letras" in before
    assert embedded.run("export", "--format", "text").stdout == before


def test_the_fullest_is_kept_unless_one_was_chosen_before(embedded):
    embedded.load(vidas("a"), vidas("b", "650 #4 $aSeca"), vidas("c", "520 ## $aRetirantes."))
    assert decide(embedded.settings, "same", ["a", "b"]).keep == "b"
    assert decide(embedded.settings, "same", ["c", "b"]).keep == "b"


def test_a_contradiction_names_the_decision_in_its_way(embedded):
    embedded.load(*map(vidas, "abc"))
    decide(embedded.settings, "different", ["a", "c"])
    decide(embedded.settings, "same", ["a", "b"])
    with pytest.raises(BadRequestError, match=r"a and c would be both.*: 1\."):
        decide(embedded.settings, "same", ["b", "c"])
    with pytest.raises(BadRequestError, match=r": 2\."):
        decide(embedded.settings, "different", ["a", "b"])
    assert list_decisions(embedded.settings).total == 2


@pytest.mark.parametrize(
    ("verdict", "ids", "keep", "error"),
    [
        ("same", ["a", "a"], None, BadRequestError),
        ("same", ["a", "b"], "z", BadRequestError),
        ("different", ["a", "b"], "a", BadRequestError),
        ("same", ["a", "gone"], None, NotFoundError),
        ("same", ["a", "\udcff"], None, NotFoundError),
    ],
)
def test_a_bad_decision_changes_nothing(embedded, verdict, ids, keep, error):
    embedded.load(vidas("a"), vidas("b"))
    with pytest.raises(error):
        decide(embedded.settings, verdict, ids, keep)
    assert list_decisions(embedded.settings).total == 0


def test_a_decision_does_not_pass_a_load(embedded):
    embedded.load(vidas("a"), vidas("b"))
    impatient = embedded.settings.model_copy(update={"lock_timeout": 0})
    with writer_lock(impatient.home, "load", 0), pytest.raises(BusyError, match="load"):
        decide(impatient, "same", ["a", "b"], hurried=True)


def test_merge_list_has_each_systems_own_ids_until_it_has_merged_them(embedded):
    embedded.load(vidas("ocm1", "999 ## $c41$d41"), source="koha")
    embedded.load(vidas("000123"), source="aleph")
    decide(embedded.settings, "same", ["koha:41", "aleph:000123"], keep="koha:41")
    (entry,) = merge_list(embedded.settings).merges
    listed = [(each.source, each.system_id) for each in (entry.keep, *entry.duplicates)]
    assert (listed, entry.changed) == ([("koha", "41"), ("aleph", "000123")], False)
    embedded.load(vidas("000123", "500 ## $aNota."), source="aleph")
    assert merge_list(embedded.settings).merges[0].changed
    embedded.load(vidas("000123", status="d"), source="aleph")
    assert merge_list(embedded.settings).merges == []
