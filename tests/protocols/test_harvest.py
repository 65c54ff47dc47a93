import gzip
import json
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from catalog.errors import FicharioError
from catalog.store.lock import writer_lock
from indexer.harvest import HarvestOptions, harvest
from indexer.harvest.transport import Bounds
from indexer.storing import LoadOptions
from tests.library import library
from tests.protocols.library_system import envelope, item, library_system, page
from tests.records import record

BOUNDS = Bounds(response_bytes=100_000, first_backoff=0.001, usual_wait=0, idle_pages=5, records=9)


def book(id, title, *more, **options):
    return record(f"245 00 $a{title}", *more, id=id, **options)


def koha(number, title):
    return book("same", title, f"999 ## $c{number}$d{number}")


IRACEMA = item("oai:x:1", book("1", "Iracema"))
SENHORA = item("oai:x:2", book("2", "Senhora"))


@pytest.fixture
def system():
    with library_system() as made:
        yield made


@pytest.fixture
def pull(embedded, system):
    def run(*answers, since=None, set_spec="", **load):
        system.answers, system.asked = list(answers), []
        options = HarvestOptions(LoadOptions(**load), set_spec, since=since, bounds=BOUNDS)
        return harvest(embedded.settings, system.url, options)

    return run


def titles(catalogue):
    return {hit.id: hit.title for hit in catalogue.search(limit=100).results}


def test_one_fichario_follows_another(catalogue, tmp_path):
    def follow():
        done = catalogue.run("harvest", f"{url}/oai", "--json")
        assert done.returncode == 0, done.stderr
        report = json.loads(done.stdout)
        assert sorted(titles(catalogue).values()) == sorted(titles(upstream).values())
        return [report[name] for name in ("read", "added", "updated", "deleted")]

    with library(tmp_path / "upstream") as upstream:
        upstream.load(book("1", "Iracema"), book("2", "Senhora"))
        upstream.load(book("1", "Iracema"), book("2", "Ubirajara"), source="a")
        upstream.load(koha(7, "Diva"), koha(8, "Til"), source="b")
        with upstream.server(oai_page_size=4) as url:
            time.sleep(1)  # Datestamps count whole seconds.
            assert follow() == [6, 6, 0, 0]
            upstream.load(book("1", "Iracema", status="d"), book("3", "Lucíola"), source="a")
            upstream.load(book("2", "Senhora : perfil de mulher"))
            upstream.load(koha(7, "O guarani"), source="b")
            assert follow() == [4, 1, 2, 1]


@pytest.mark.parametrize(
    ("granularity", "start"),
    [("YYYY-MM-DDThh:mm:ssZ", "2024-03-01T12:00:00Z"), ("YYYY-MM-DD", "2024-03-01")],
)
def test_the_next_harvest_starts_by_the_servers_clock(pull, system, granularity, start):
    system.granularity = granularity
    assert pull(page(IRACEMA, token="a&amp;b"), page(SENHORA)).added == 2
    assert system.asked == [
        {"verb": "ListRecords", "metadataPrefix": "marcxml"},
        {"verb": "ListRecords", "resumptionToken": "a&b"},
    ]
    assert pull().read == 0
    assert system.asked[0]["from"] == start
    pull(set_spec="teses")
    assert system.asked == [{"verb": "ListRecords", "metadataPrefix": "marcxml", "set": "teses"}]


def test_a_dry_run_or_a_later_start_leaves_the_bookmark(pull, system):
    pull(page(IRACEMA))
    system.date = "2025-01-01T00:00:00Z"
    pull(page(SENHORA), dry_run=True)
    pull(since="2024-06-01T09:00:00-03:00")
    assert system.asked[0]["from"] == "2024-06-01T12:00:00Z"
    pull()
    assert system.asked[0]["from"] == "2024-03-01T12:00:00Z"


DOCTYPE = page(SENHORA).replace(b"<OAI-PMH", b'<!DOCTYPE a [<!ENTITY e "e">]><OAI-PMH')
BROKEN = {
    "cut short": [page(SENHORA, token="b")[:-60]],
    "not OAI-PMH": [b"<html><p>Em manuten\xe7\xe3o"],
    "DOCTYPE": [DOCTYPE],
    "BadResumptionToken": [envelope('<error code="badResumptionToken"/>')],
    "500 Internal": [(500, {}, b"")],
    "still busy": [(503, {}, b"")] * 6,
    "asks for a wait": [(503, {"Retry-After": "86400"}, b"")],
    "connection failed": [None] * 6,
    "redirects to ftp": [(302, {"Location": "ftp://127.0.0.1/oai"}, b"")],
    "redirects more": [(302, {"Location": "/oai"}, b"")] * 6,
    "over 100,000 bytes": [(200, {"Content-Encoding": "gzip"}, gzip.compress(b" " * 10**6))],
    "in circles": [page(SENHORA, token="a")] * 3,
    "nothing new": [page(token=number + 1) for number in range(9)],
    "past 9 records": [page(item(f"oai:y:{n}"), token=n + 1) for n in range(12)],
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_harvest_that_breaks_off_changes_nothing(embedded, pull, system, cause):
    pull(page(IRACEMA))
    system.date = "2025-01-01T00:00:00Z"
    with pytest.raises(FicharioError, match=cause):
        pull(page(item("oai:x:1"), SENHORA, token="a"), *BROKEN[cause])
    assert titles(embedded) == {"1": "Iracema"}
    pull()
    assert system.asked[0]["from"] == "2024-03-01T12:00:00Z"


def test_a_busy_server_is_waited_for(pull, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    later = format_datetime(datetime.now(UTC) + timedelta(minutes=10), usegmt=True)
    busy = [(503, {"Retry-After": "7"}, b""), (429, {"Retry-After": later}, b"")]
    assert pull(*busy, (302, {"Location": "/moved"}, b""), page(IRACEMA)).added == 1
    assert waits == [7, pytest.approx(600, abs=60)]


def test_others_can_write_while_the_server_is_slow(embedded, pull):
    def second_page():
        with writer_lock(embedded.settings.home, "load", timeout=0):
            return page(SENHORA)

    assert pull(page(IRACEMA, token="a"), second_page).added == 2


def test_a_damaged_record_costs_only_itself(embedded, pull):
    loose = IRACEMA.replace("Iracema", "Ira\x1bcema & &e;")
    unreadable = item("oai:x:3", book("3", "Til")).replace("</subfield>", "")
    report = pull(page(loose, unreadable, SENHORA))
    assert (report.added, [case.position for case in report.rejections]) == (2, ["oai:x:3"])
    assert titles(embedded)["1"].startswith("Iracema & &e")


def test_an_identifier_says_which_record_is_edited_or_deleted(embedded, pull):
    first = [book("1", "Poesias"), book("1", "Poesias"), book(None, "Diva"), book("4", "Til")]
    pull(page(*(item(f"oai:x:{at}", each) for at, each in enumerate(first))))
    plain, suffixed, _, generated = sorted(titles(embedded))
    report = pull(
        page(
            item("oai:x:1", book("1", "Outra obra")),
            item("oai:x:2", book(None, "Lucíola")),
            item("oai:x:3", book("5", "Til")),
            item("oai:x:9", book("1", "Substituta")),
            item("oai:x:0"),
            item("oai:x:never-seen"),
        )
    )
    expected = {plain: "Substituta", suffixed: "Outra obra", generated: "Lucíola", "5": "Til"}
    assert titles(embedded) == expected
    assert "unknown_deletion" not in report.warnings
    assert pull(page(item("oai:x:0"))).deleted == 0


def test_holdings_sent_with_a_title_go_with_it(pull):
    holdings = record("004 1", "852 ## $aBC", id="h1", type="x")
    assert pull(page(item("oai:x:1", book("1", "Iracema"), holdings))).added == 2
    assert pull(page(item("oai:x:1"))).deleted == 2


def test_a_deletion_reaches_a_record_that_came_in_a_file(embedded, pull):
    embedded.load(koha(7, "Diva"), koha(8, "Til"), source="bc")
    whole_list = page(item("KOHA-OAI-TEST:8", koha(8, "Til")))
    report = pull(page(item("KOHA-OAI-TEST:7")), whole_list, since="2024-01-01", source="bc")
    assert (report.deleted, titles(embedded)) == (1, {"bc:8": "Til"})


def test_a_deletion_is_not_guessed_where_identifiers_are_not_ids(embedded, pull):
    embedded.load(book("1", "Iracema"), book("2", "Senhora"))
    report = pull(page(item("oai:x:1"), item("oai:x:52", book("2", "Senhora"))))
    assert (report.deleted, report.warning_counts) == (0, {"unknown_deletion": 1})
    assert pull(page(item("oai:x:52"))).deleted == 1
    assert titles(embedded) == {"1": "Iracema"}


def test_full_deletes_what_the_server_no_longer_lists(embedded, pull, system):
    pull(page(IRACEMA, SENHORA))
    renamed = page(IRACEMA.replace("oai:x:", "oai:new:"))
    with pytest.raises(FicharioError, match="over a tenth"):
        pull(renamed, full=True)
    report = pull(renamed, full=True, force=True)
    assert "from" not in system.asked[0]
    assert (report.unchanged, titles(embedded)) == (1, {"1": "Iracema"})


def test_an_address_keeps_its_own_parameters_and_hides_its_password(pull, system):
    system.url = system.url.replace("//", "//ana:segredo@") + "?base=2&verb=Identify"
    with pytest.raises(FicharioError, match="401") as refusal:
        pull((401, {}, b""))
    assert "segredo" not in str(refusal.value)
    assert system.asked == [{"base": "2", "verb": "ListRecords", "metadataPrefix": "marcxml"}]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"since": "ontem"}, "--from takes a date"),
        ({"since": "2024-01-01", "full": True}, "cannot go with"),
        ({"profile": "sophia"}, "no profile"),
        ({"source": "a b"}, "source's name"),
        ({}, "no MARCXML, only: oai_dc"),
    ],
)
def test_a_mistake_is_found_before_the_download(pull, system, options, cause):
    system.prefixes = ["oai_dc"]
    with pytest.raises(FicharioError, match=cause):
        pull(**options)
    assert system.asked == []
