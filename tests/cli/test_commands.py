import gzip
import json

import pytest

from tests.library import SAMPLE
from tests.opensearch_node import free_port
from tests.records import record


def test_load_search_show_status_and_reindex(catalogue):
    loaded = catalogue.run("load", "-", "--json", stdin=gzip.compress(SAMPLE.read_bytes()))
    report = json.loads(loaded.stdout)
    assert report["read"] == report["added"] > 100
    assert catalogue.run("reindex").returncode == 0
    found = catalogue.run(
        "search", "dom", "casmurro", "--explain", "--filter", "language=por"
    ).stdout
    assert "whole_title: The query is the whole title." in found
    assert "Assis, Machado de" in catalogue.run("show", "b001").stdout
    assert json.loads(catalogue.run("status", "--json").stdout)["index"] == "current"


def test_show_document_names_the_marc_data_behind_each_facet(embedded):
    lines = ["245 00 $aPoços", "502 ## $aTese (doutorado)", "041 0# $apor$aspa", "651 #4 $aBahia"]
    embedded.load(record(*lines, id="1", language="por", fixed={28: "f"}))
    explained = json.loads(embedded.run("show", "1", "--document", "--json").stdout)
    origins = {(f["facet"], f["value"]): " ".join(f["origins"]) for f in explained["facets"]}
    assert "502" in origins["type", "thesis"]
    assert "008/28" in origins["government", "federal"]
    assert "008/35-37" in origins["language", "por"]
    assert "008" not in origins["language", "spa"]
    assert "651" in origins["place", "Bahia"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["load", "absent.mrc"], "absent.mrc"),
        (["load", "-"], "MARC"),
        (["load", SAMPLE, "--source", "a:b"], "source"),
        (["load", SAMPLE, "--profile", "sophia"], "sophia"),
        (["load", SAMPLE, "--encoding", "klingon"], "klingon"),
        (["search", "x"], "fichario load"),
        (["reindex"], "fichario load"),
        (["export"], "fichario load"),
        (["restore", SAMPLE], "not a database"),
    ],
)
def test_a_fault_is_a_message_and_a_failure(embedded, arguments, cause):
    done = embedded.run(*arguments, stdin=b"Prezados, segue o arquivo.")
    assert done.returncode == 1
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_a_record_too_large_for_iso_2709_is_reported_not_cut(embedded):
    large = record("245 00 $aGrande", *["500 ## $a" + "x" * 9000] * 12, id="large")
    embedded.load(large, record("245 00 $aPequeno", id="small"))
    done = embedded.run("export", "--output", "out.mrc")
    assert (done.returncode, "large" in done.stderr) == (1, True)
    assert (embedded.folder / "out.mrc").read_bytes().count(b"\x1d") == 1
    assert embedded.run("export", "--format", "xml").stdout.count("x" * 9000) == 12


def test_flags_prevail_over_variables_and_variables_over_the_file(embedded):
    (embedded.folder / "fichario.toml").write_text('home = "from-file"')

    def home(*flags, **settings):
        return json.loads(embedded.run("status", "--json", *flags, settings=settings).stdout)[
            "home"
        ]

    assert home(home="") == "from-file"
    assert home(home="from-variable") == "from-variable"
    assert home("--home", "from-flag", home="from-variable") == "from-flag"
    (embedded.folder / "fichario.toml").write_text('hom = "x"')
    assert "hom:" in embedded.run("status").stderr


def test_a_cluster_that_is_down_is_named_without_its_password(embedded):
    url = f"http://user:s3cret@127.0.0.1:{free_port()}"
    done = embedded.run("load", SAMPLE, settings={"opensearch_url": url})
    assert done.returncode == 1
    assert "127.0.0.1" in done.stderr
    assert "s3cret" not in done.stderr + done.stdout
    assert embedded.client_with(opensearch_url=url).get("/api/v1/search").status_code == 503
