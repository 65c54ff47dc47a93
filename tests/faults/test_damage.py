import shutil
import sqlite3
import threading
from contextlib import closing

import httpx
import pytest

from catalog.errors import FicharioError
from catalog.store.database import FORMAT, STORE_FILE, Store
from indexer import loading
from indexer.status import status
from tests.library import SAMPLE
from tests.records import record

EXTRA = record("245 00 $aUbirajara", id="extra")


def test_a_deleted_index_is_reported_and_rebuilt(catalogue):
    catalogue.load_files(SAMPLE)
    before, settings = catalogue.ids(), catalogue.settings
    if settings.opensearch_url:
        url = f"{settings.opensearch_url.get_secret_value()}/{settings.index}*"
        httpx.delete(url, trust_env=False).raise_for_status()
    else:
        shutil.rmtree(settings.home / "index")
    assert catalogue.client.get("/api/v1/search").status_code == 503
    done = catalogue.run("status")
    assert (done.returncode, "reindex" in done.stdout) == (1, True)
    assert "rebuilt_missing" in catalogue.load().warnings
    assert catalogue.ids() == before


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 0xFF
    path.write_bytes(data)


@pytest.mark.parametrize("pattern", ["*/*.idx", "*/*.store", "*/meta.json", "generations.json"])
@pytest.mark.parametrize("harm", [flip_a_byte, lambda p: p.write_text("{}"), lambda p: p.unlink()])
def test_a_damaged_index_is_reported_and_rebuilt(embedded, pattern, harm):
    embedded.load(EXTRA)
    harm(next((embedded.settings.home / "index").glob(pattern)))
    assert status(embedded.settings).index == "missing"
    assert embedded.client.get("/api/v1/search").status_code == 503
    assert loading.repair_index(embedded.settings).code == "rebuilt_missing"
    assert embedded.ids("ubirajara") == ["extra"]


def test_a_backup_taken_during_a_write_restores_the_last_whole_catalogue(catalogue):
    catalogue.load_files(SAMPLE)
    before = catalogue.ids()
    with Store(catalogue.settings.home) as store, store.transaction(keep=False):
        store.sql.execute("DELETE FROM bodies")
        assert catalogue.run("backup", "copy.sqlite").returncode == 0
    catalogue.load(EXTRA)
    assert catalogue.run("restore", "copy.sqlite").returncode == 0
    assert catalogue.ids() == before
    assert len(list(catalogue.settings.home.glob("replaced-*.sqlite"))) == 1


def test_a_backup_copied_into_place_is_noticed(embedded):
    embedded.load_files(SAMPLE)
    embedded.run("backup", "copy.sqlite")
    embedded.load(EXTRA)
    shutil.copy(embedded.folder / "copy.sqlite", embedded.settings.home / STORE_FILE)
    assert status(embedded.settings).index == "restored"
    embedded.load(record("245 00 $aDiva", id="other"))
    assert (embedded.ids("ubirajara"), embedded.ids("diva", exact=True)) == ([], ["other"])


def test_a_store_of_a_newer_format_is_refused_untouched(embedded):
    embedded.load(EXTRA)
    path = embedded.settings.home / STORE_FILE
    with closing(sqlite3.connect(path)) as store:
        store.execute(f"PRAGMA user_version = {FORMAT + 1}")
    before = path.read_bytes()
    for use in (embedded.load, lambda: loading.reindex(embedded.settings)):
        with pytest.raises(FicharioError, match="newer Fichário"):
            use()
    assert path.read_bytes() == before


def test_a_slow_search_does_not_block_the_others(sample, monkeypatch):
    snapshot = type(sample.view().snapshot)
    search, entered, released = snapshot.search, threading.Event(), threading.Event()

    def held_up(self, request):
        if request.limit == 8:
            entered.set()
            released.wait(60)
        return search(self, request)

    monkeypatch.setattr(snapshot, "search", held_up)
    with sample.client_with() as client:  # One event loop for both requests, as in a server.
        slow = threading.Thread(target=client.get, args=["/api/v1/search?limit=7"])
        slow.start()
        assert entered.wait(60)
        assert client.get("/api/v1/search?q=casmurro").status_code == 200
        assert slow.is_alive()
        released.set()
        slow.join()
