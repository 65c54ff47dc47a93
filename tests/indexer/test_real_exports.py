import io

import pytest

from catalog.errors import FicharioError
from catalog.marc.writing import FORMATS
from indexer.exporting import export
from indexer.status import status
from tests.indexer.test_loading import outcome
from tests.library import SAMPLE, library
from tests.records import shared


def exported(made, format="text"):
    export(made.settings.home, output := io.BytesIO(), format)
    return output.getvalue()


@pytest.mark.parametrize("profile", [None, "marc21"])
def test_a_koha_export_loses_no_record_in_either_form(tmp_path, profile):
    answers = []
    for form in ("mrc", "mrk"):
        path = shared(f"data/brazil/snj-koha.{form}")
        with library(tmp_path / form) as made:
            assert outcome(made.load_files(path, profile=profile)) == {"added": 679}
            assert outcome(made.load_files(path)) == {"unchanged": 679}
            found = made.search(sort="title", limit=100, facets=["language", "decade"])
            answers.append(([hit.id for hit in found.results], found.facets))
    assert answers[0] == answers[1]
    assert answers[0][1]["language"][0].count > 600


def test_an_aleph_export(embedded):
    report = embedded.load_files(shared("data/brazil/usp-aleph.seq"))
    assert (outcome(report), report.profiles) == ({"added": 41}, ["aleph"])


def test_holdings_files_load_and_display(embedded):
    report = embedded.load_files(shared("data/holdings"))
    found = status(embedded.settings)
    assert report.added == report.read == found.records + found.holdings
    assert all(embedded.get(f"/records/{id}")["holdings"] for id in embedded.ids())


def test_each_peer_file_loads_or_names_its_fault(tmp_path):
    for number, path in enumerate(sorted(shared("data/peer-tests").glob("*/*"))):
        with library(tmp_path / str(number)) as made:
            try:
                report = made.load_files(path)
            except FicharioError as error:
                assert path.name in str(error)
                continue
            assert report.added or report.rejections[0].message.render()
            for id in made.ids() if report.added else ():
                assert made.get(f"/records/{id.replace('/', '%2F')}")["id"] == id


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", [None, "data/brazil/snj-koha.mrc", "data/brazil/usp-aleph.seq"])
def test_export_then_load_loses_nothing(tmp_path, name, format):
    with library(tmp_path / "a") as first, library(tmp_path / "b") as second:
        first.load_files(shared(name) if name else SAMPLE)
        (path := tmp_path / "export").write_bytes(exported(first, format))
        second.load_files(path)
        assert exported(second) == exported(first)
        assert second.ids(sort="title") == first.ids(sort="title")
