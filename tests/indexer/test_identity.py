import pytest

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


@pytest.mark.parametrize(
    ("title", "author"), [("Título provisório", "Alencar, José de"), ("Iracema", "Editora Ática")]
)
def test_a_rewritten_title_or_author_is_an_update_with_a_warning(embedded, title, author):
    embedded.load(book("1", title, f"100 1# $a{author}"))
    report = embedded.load(book("1", "Iracema", "100 1# $aAlencar, José de"))
    assert (outcome(report), list(report.warnings)) == ({"updated": 1}, ["title_replaced"])


def test_sources_and_formats_keep_numbers_apart(embedded):
    embedded.load(book("1", "Iracema"), record("150 ## $aPé", id="1", type="z"), source="a")
    embedded.load(book("1", "Diva"), record("004 1", "852 ## $a4", id="1", type="x"), source="b")
    assert embedded.ids(sort="title") == ["b:1", "a:1"]
    assert embedded.ids(filters={"library": ["b:4"]}) == ["b:1"]
    found = status(embedded.settings)
    assert (found.records, found.authorities, found.holdings) == (2, 1, 1)


def described(title, author, *lines, id="1", stamp="2020", entered="200101"):
    names = [f"100 1# $a{author}"] * bool(author)
    return book(id, title, *names, f"005 {stamp}0101000000.0", *lines, fixed={0: entered})


NEAR_MISSES = [
    (("Manual de direito civil", "Tartuce, F."), ("Manual de direito penal", "Nucci, G.")),
    (("Química geral", "Silva, João"), ("Direito penal", "Silva, José")),
    (("Vidas secas", "Ramos, Graciliano"), ("Manual de soldagem", "")),
    (("Poesias", "Bilac, Olavo"), ("Poesias completas", "Pessoa, Fernando")),
    (
        ("Brincar.$nVolume 1", "", "020 ## $a9788560719006"),
        ("Brincar.$nVolume 2", "", "020 ## $a9788560719013"),
    ),
]
ONE_WORD_APART = [
    (("História do Brasil colonial", "Sá, A."), ("História do Brasil imperial", "Sá, A.")),
    (("Obras.$nvolume I", ""), ("Obras.$nvolume II", "")),
    (("Enciclopédia :$bAnimais", ""), ("Enciclopédia :$bPlantas", "")),
]


@pytest.mark.parametrize(("first", "second"), NEAR_MISSES)
def test_a_later_load_keeps_a_different_book_with_a_like_description(embedded, first, second):
    embedded.load(described(*first))
    assert outcome(embedded.load(described(*second))) == {"added": 1}


@pytest.mark.parametrize(("first", "second"), NEAR_MISSES + ONE_WORD_APART)
def test_one_load_keeps_both_whatever_their_005(embedded, first, second):
    report = embedded.load(described(*first), described(*second, stamp="2021"))
    assert (outcome(report), list(report.warnings)) == ({"added": 2}, ["shared_id"])


@pytest.mark.parametrize(("first", "second"), ONE_WORD_APART)
def test_a_title_one_word_apart_is_never_replaced_in_silence(embedded, first, second):
    embedded.load(described(*first))
    assert embedded.load(described(*second, entered="150302"), dry_run=True).added == 1
    assert embedded.load(described(*second)).warnings


@pytest.mark.parametrize(
    "corrected",
    [
        ("Iracema :$blenda do Ceará", "Alencar, J."),
        ("Iracena", "Alencar, José"),
        ("Iracema", "Alencar, José de", "020 ## $a8535704558"),
    ],
)
def test_a_correction_is_a_plain_update(embedded, corrected):
    embedded.load(described("Iracema", "Alencar, José"))
    report = embedded.load(described(*corrected, stamp="2021"))
    assert (outcome(report), report.warnings) == ({"updated": 1}, {})


def test_records_without_ids_from_other_publishers_stay_apart(embedded):
    for publisher in ("Ática", "Record"):
        embedded.load(book(None, "Poesias", f"260 ## $b{publisher},$c2000"))
    assert embedded.search().total == 2


def test_an_old_export_does_not_bring_a_deleted_record_back(embedded):
    old = described("Iracema", "")
    embedded.load(old)
    embedded.load(book("1", "Deleted", "005 20220101000000.0", status="d"))
    assert "older_version" in embedded.load(old).warnings
    assert embedded.ids() == []


def test_a_second_librarys_holdings_stay_with_its_title(embedded):
    for title, author, name in (("Iracema", "Alencar, J.", "A"), ("Cálculo", "Stewart, J.", "B")):
        held = record("004 1", f"852 ## $a{name}$p{name}123", id="h1", type="x")
        embedded.load(held, described(title, author))
    found = embedded.search(sort="title").results
    assert [[place.library for place in hit.holdings] for hit in found] == [["B"], ["A"]]
