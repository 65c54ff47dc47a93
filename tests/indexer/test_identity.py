from indexer.status import status
from tests.indexer.test_loading import book, outcome
from tests.records import record


def titles(catalogue):
    return sorted(hit.title for hit in catalogue.search().results)


def test_a_record_without_an_id_gets_a_stable_one(embedded):
    first = embedded.load(book(None, "Iracema"), book(None, "Senhora"))
    ids = embedded.ids(sort="title")
    assert first.warning_counts["no_id"] == 2
    again = embedded.load(book(None, "Senhora", "500 ## $aReimpressão."), book(None, "Iracema"))
    assert outcome(again) == {"updated": 1, "unchanged": 1}
    assert embedded.ids(sort="title") == ids


def test_copies_catalogued_apart_without_ids_are_all_kept(embedded):
    copies = [book(None, "Anais", f"500 ## $aVolume {n}.") for n in range(3)]
    assert outcome(embedded.load(*copies)) == {"added": 3}
    assert outcome(embedded.load(*reversed(copies))) == {"unchanged": 3}


def test_different_records_with_one_id_are_all_kept(embedded):
    books = [book("1", "Iracema"), book("1", "Senhora"), book("1", "Diva")]
    report = embedded.load(*books)
    assert outcome(report) == {"added": 3}
    assert "--profile" in report.warnings["shared_id"][0].message.render()
    assert outcome(embedded.load(*reversed(books))) == {"unchanged": 3}
    assert outcome(embedded.load(book("1", "Senhora", "500 ## $aNota."))) == {"updated": 1}
    assert outcome(embedded.load(book("1", "Diva", status="d"))) == {"deleted": 1}
    assert titles(embedded) == ["Iracema", "Senhora"]


def test_a_whole_file_under_one_id_loses_nothing(embedded):
    books = [book("0", f"Relatório {n}") for n in range(200)]
    assert outcome(embedded.load(*books)) == {"added": 200}
    assert outcome(embedded.load(*books)) == {"unchanged": 200}


def test_the_later_version_wins_in_either_order(embedded):
    old = book("1", "Iracema", "005 20200101000000.0")
    new = book("1", "Iracema :$blenda do Ceará", "005 20210101000000.0")
    assert outcome(embedded.load(old, new)) == {"added": 1, "updated": 1}
    for order in ((old, new), (new, old)):
        assert outcome(embedded.load(*order, full=True)) == {"unchanged": 2}
    assert "older_version" in embedded.load(old).warnings
    assert titles(embedded) == ["Iracema : lenda do Ceará"]
    embedded.load(old, force=True)
    assert titles(embedded) == ["Iracema"]


def test_a_second_library_does_not_overwrite_the_first(embedded):
    ours = book("1", "Iracema", "003 BR-A", "100 1# $aAlencar, José de")
    theirs = book("1", "Macunaíma", "003 BR-B", "100 1# $aAndrade, Mário de")
    embedded.load(ours)
    report = embedded.load(theirs)
    assert "--source" in report.warnings["id_taken"][0].message.render()
    assert embedded.get("/records/1")["title"] == "Iracema"
    assert titles(embedded) == ["Iracema", "Macunaíma"]
    stranger = book("1", "Sagarana", "003 BR-C", status="d")
    assert "deletion_refused" in embedded.load(stranger).warnings


def test_a_full_load_gives_an_id_to_its_new_owner(embedded):
    embedded.load(book("1", "Iracema", "003 BR-A"))
    embedded.load(book("1", "Macunaíma", "003 BR-B"), full=True, force=True)
    assert [(hit.id, hit.title) for hit in embedded.search().results] == [("1", "Macunaíma")]


def test_a_rewritten_title_is_an_update_with_a_warning(embedded):
    embedded.load(book("1", "Título provisório", "100 1# $aAlencar, José de"))
    report = embedded.load(book("1", "Iracema", "100 1# $aAlencar, José de"))
    assert (outcome(report), list(report.warnings)) == ({"updated": 1}, ["title_replaced"])


def test_sources_and_formats_keep_numbers_apart(embedded):
    embedded.load(book("1", "Iracema"), record("150 ## $aPé", id="1", type="z"), source="a")
    embedded.load(book("1", "Diva"), record("004 1", "852 ## $a4", id="1", type="x"), source="b")
    assert embedded.ids(sort="title") == ["b:1", "a:1"]
    assert embedded.ids(filters={"library": ["b:4"]}) == ["b:1"]
    found = status(embedded.settings)
    assert (found.records, found.authorities, found.holdings) == (2, 1, 1)
