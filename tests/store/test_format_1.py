"""A store as format 1 left it must open, whole, in every later version. Never remake the file."""

import io
import lzma
from pathlib import Path

from catalog.store.database import STORE_FILE, Store
from catalog.store.decisions import decisions
from indexer import loading
from indexer.exporting import export


def test_a_store_of_format_1_opens_whole(catalogue):
    home = catalogue.settings.home
    home.mkdir()
    packed = Path(__file__).with_name("format-1.sqlite.xz").read_bytes()
    (home / STORE_FILE).write_bytes(lzma.decompress(packed))
    loading.reindex(catalogue.settings)

    assert export(home, exported := io.BytesIO(), "text") == (119, [])
    assert "Nota interna" in exported.getvalue().decode()
    with Store(home) as store:
        (decision,) = decisions(store)
    assert (decision.verdict, decision.ids, decision.changed_ids) == ("same", ["b002", "b003"], [])
    assert catalogue.search().total == 93
    assert catalogue.get("/records/b003")["id"] == "b002"
    assert catalogue.search("Dr. Semana").references[0].authority_id == "a001"
