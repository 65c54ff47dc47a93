"""What only a cluster can do: be shared, busy, partly lost, down, or behind TLS."""

import json
import logging
import re
import time
import traceback
from base64 import b64decode
from contextlib import closing
from hashlib import sha256

import httpx
import pytest

import mappings
from catalog.engines.opensearch import OpenSearchEngine
from catalog.engines.opensearch.bulk import BATCH_BYTES
from catalog.engines.opensearch.mapping import readable_definition
from catalog.engines.protocol import FacetRequest, Request
from catalog.engines.tree import EVERYTHING, AnyOf, term
from catalog.errors import BadRequestError, EngineError, FicharioError, NoIndexError
from catalog.settings import Settings
from tests.engines.documents import build, document, found, numbered, update
from tests.engines.proxy import certificate, proxy
from tests.opensearch_node import free_port, private_node, scratch_index, shared_url


def connect(url, index="fichario", **settings):
    return OpenSearchEngine(Settings(opensearch_url=url, index=index, **settings))


@pytest.fixture
def name():
    with scratch_index(shared_url()) as scratch:
        yield scratch


@pytest.fixture
def node():
    with httpx.Client(base_url=shared_url(), timeout=60, trust_env=False) as client:
        yield client


@pytest.fixture
def front(name):
    with proxy(shared_url()) as server:
        yield server


def indices(node, name):
    return set(node.get(f"/{name}*/_alias").json())


def bulks(front):
    return [request for request in front.requests if "_bulk" in request.path]


def test_the_readable_mapping_is_current():
    kept = (mappings.FOLDER / "opensearch.json").read_text(encoding="utf-8")
    assert kept == readable_definition(), "run: python -m catalog.engines.opensearch"


def test_an_unknown_field_is_refused_and_the_build_removed(name, node):
    with pytest.raises(EngineError, match=r"'odd'.*colour"):
        build(connect(shared_url(), name), [document("odd", colour="red")])
    assert indices(node, name) == set()


def test_a_build_that_lacks_documents_does_not_go_live(name):
    with pytest.raises(EngineError, match="holds 1 of 2"):
        build(connect(shared_url(), name), [document("twice"), document("twice")])


def test_two_generations_are_kept_and_a_killed_build_is_not_one_of_them(name, node):
    engine = connect(shared_url(), name)
    build(engine, [document("first")])
    build(engine, [document("second")])
    killed = engine.build()
    engine.rollback()
    assert found(engine.snapshot()) == ["first"]
    assert len(indices(node, name)) == 3

    build(engine, [document("third")])
    killed.put([document("late")])
    with closing(killed), pytest.raises(EngineError):
        killed.commit({})
    assert len(indices(node, name)) == 2
    engine.rollback()
    assert found(engine.snapshot()) == ["first"]


def test_an_update_to_a_replaced_generation_is_not_confirmed(name):
    engine = connect(shared_url(), name)
    build(engine, [])
    with closing(engine.update()) as writer:
        writer.put([document("late")])
        build(engine, [])
        with pytest.raises(EngineError, match="Another writer"):
            writer.commit({})


def test_catalogues_with_like_names_leave_each_other_alone(name):
    longer = connect(shared_url(), f"{name}-previous")
    with closing(longer.build()) as unfinished:
        unfinished.put([document("theirs")])
        for _ in range(3):
            build(connect(shared_url(), name), [document("ours")])
        unfinished.commit({})
    assert found(longer.snapshot()) == ["theirs"]


def test_someone_elses_index_is_left_alone(name, node):
    node.put(f"/{name}").raise_for_status()
    engine = connect(shared_url(), name)
    for attempt in (engine.snapshot, engine.build):
        with pytest.raises(EngineError, match="FICHARIO_INDEX"):
            attempt()
    assert indices(node, name) == {name}


def test_shards_and_replicas_are_settings(name, node):
    engine = connect(shared_url(), name, opensearch_shards=2, opensearch_replicas=1)
    build(engine, numbered(3))
    assert found(update(engine, deleted=["k1"])) == ["k0", "k2"]
    assert node.get(f"/_cat/indices/{name}?h=pri,rep").text.split() == ["2", "1"]


def test_a_search_is_one_round_trip_and_a_switch_one_call(name, front):
    engine = connect(front.url, name, opensearch_shards=3)
    snapshot = build(engine, numbered(30, facet_type=["book"], facet_language=["por"]))
    assert sum(request.path == "/_aliases" for request in front.requests) == 1
    front.requests.clear()
    facets = [FacetRequest("facet_type", 5, including=("map",)), FacetRequest("facet_language", 5)]
    filters = {"facet_type": term("facet_type", "map")}
    result = snapshot.search(Request(EVERYTHING, filters, limit=10, facets=facets))
    assert result.facets == {"facet_type": [("book", 30)], "facet_language": []}
    assert len(front.requests) == 1


def test_a_search_is_sent_once_more_when_a_node_leaves_during_it(name, front):
    snapshot = build(connect(front.url, name), numbered(2))
    refusal = (500, b'{"error": {"type": "node_disconnected_exception", "reason": "[b]"}}')
    answers = [refusal]
    front.meddle = lambda request: answers.pop() if answers else None
    assert found(snapshot) == ["k0", "k1"]
    answers += [refusal, refusal]
    with pytest.raises(EngineError, match="node_disconnected"):
        found(snapshot)


def test_a_query_past_the_clusters_limit_is_a_bad_request(name):
    snapshot = build(connect(shared_url(), name), numbered(1))
    with pytest.raises(BadRequestError, match="too many words"):
        found(snapshot, AnyOf(tuple(term("all", f"w{n}") for n in range(1500))))


def test_bulk_requests_are_bounded_in_bytes(name, front):
    documents = [document(f"k{n}", n, stored=b"x" * 500_000) for n in range(14)]
    assert build(connect(front.url, name), documents).count([EVERYTHING]) == [14]
    assert len(bulks(front)) == 3
    assert max(len(request.body) for request in bulks(front)) <= BATCH_BYTES


def test_uploads_outlast_a_busy_and_a_slow_cluster(name, front):
    def meddle(request):
        attempt = len(bulks(front)) if "_bulk" in request.path else 0
        if attempt == 1:
            return 429, b"{}"
        if attempt == 2:
            time.sleep(3.2)
            return 504, b"{}"
        if attempt == 3:  # Only the first document gets through.
            taken = json.loads(
                request.forward(b"\n".join(request.body.split(b"\n")[:2]) + b"\n")[1]
            )
            rejected = {"index": {"status": 429, "error": {"type": "rejected_execution_exception"}}}
            return 200, json.dumps({"items": taken["items"] + [rejected] * 2}).encode()
        return None

    build(connect(shared_url(), name), [])
    front.meddle = meddle
    with closing(connect(front.url, name, search_timeout=0.25).update()) as writer:
        writer.put(numbered(3))
        writer.commit({})
    assert found(connect(shared_url(), name).snapshot()) == ["k0", "k1", "k2"]
    assert [request.body.count(b"\n") // 2 for request in bulks(front)] == [3, 3, 3, 2]


def test_a_switch_whose_answer_is_lost_keeps_the_new_index(name, front):
    def meddle(request):
        return (504, request.forward()[1]) if request.path == "/_aliases" else None

    front.meddle = meddle
    engine = connect(front.url, name)
    with pytest.raises(EngineError, match="504"):
        build(engine, [document("new")])
    assert found(engine.snapshot()) == ["new"]


@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        ({"timed_out": True}, "timed out"),
        ({"_shards": {"total": 3, "successful": 2, "failed": 1}}, "2 of 3 shards"),
    ],
)
def test_a_partial_answer_is_an_error(name, front, flaw, message):
    snapshot = build(connect(front.url, name), numbered(2))
    front.meddle = lambda asked: (200, json.dumps(json.loads(asked.forward()[1]) | flaw).encode())
    with pytest.raises(EngineError, match=message):
        found(snapshot)


def test_a_slow_search_is_an_error(front):
    front.meddle = lambda request: time.sleep(0.5) or (504, b"{}")
    with pytest.raises(EngineError, match="timed out"):
        connect(front.url, search_timeout=0.1).snapshot()


def test_a_wrong_address_is_not_a_missing_index(front):
    for status, body in [(404, b"<html>"), (200, b"<html>"), (200, b"{}"), (502, b"[]")]:
        front.meddle = lambda request, answer=(status, body): answer
        with pytest.raises(EngineError) as raised:
            connect(front.url).snapshot()
        assert not isinstance(raised.value, NoIndexError)


def test_tls_is_verified_unless_that_is_turned_off(name, tmp_path):
    cert = certificate(tmp_path)
    with proxy(shared_url(), cert) as secure:
        with pytest.raises(EngineError, match=r"CERTIFICATE_VERIFY_FAILED.*CA_FILE"):
            connect(secure.url, name).snapshot()
        build(connect(secure.url, name, opensearch_ca_file=cert), [document("a")])
        assert found(connect(secure.url, name, opensearch_verify_tls=False).snapshot()) == ["a"]
        other_name = secure.url.replace("127.0.0.1", "localhost")
        with pytest.raises(EngineError, match="TLS"):
            connect(other_name, name, opensearch_ca_file=cert).snapshot()


def test_a_missing_ca_file_is_named(tmp_path):
    with pytest.raises(FicharioError, match=r"absent\.pem"):
        connect("https://127.0.0.1:9200", opensearch_ca_file=tmp_path / "absent.pem")


@pytest.mark.parametrize(
    ("in_url", "settings"),
    [
        ("leitor:s3gr%2Fd@ç#@", {}),
        ("leitor:s3gr/d@ç#@", {}),
        ("", {"opensearch_user": "leitor", "opensearch_password": "s3gr/d@ç#"}),
    ],
)
def test_credentials_reach_the_cluster_and_nothing_else(front, caplog, in_url, settings):
    caplog.set_level(logging.DEBUG)
    front.meddle = lambda request: (403, b'{"error": {"reason": "no permissions for leitor"}}')
    said = []
    for port, message in [(front.server_port, "access denied"), (free_port(), "refused")]:
        engine = connect(f"http://{in_url}127.0.0.1:{port}", **settings)
        with pytest.raises(EngineError, match=message) as raised:
            engine.snapshot()
        said += [engine.description, *traceback.format_exception(raised.value)]
    token = front.requests[0].headers["authorization"].removeprefix("Basic ")
    assert b64decode(token).decode() == "leitor:s3gr/d@ç#"
    for secret in ("leitor", "s3gr", token):
        assert secret not in "".join(said) + caplog.text


@pytest.mark.parametrize("url", ["user:s3gr@127.0.0.1", "http://user:s3gr", "http://u:s3gr@[::1"])
def test_a_malformed_url_is_refused_without_repeating_it(url):
    with pytest.raises(FicharioError, match="must look like") as raised:
        connect(url)
    assert "s3gr" not in "".join(traceback.format_exception(raised.value))


def test_a_node_that_is_down_is_passed_over(name):
    engine = connect(f"http://127.0.0.1:{free_port()}, {shared_url()}", name)
    snapshot = build(engine, numbered(2))
    assert [found(snapshot) for _ in range(4)] == [["k0", "k1"]] * 4


def test_requests_are_signed_for_aws(name, front, monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", "AKIDEXAMPLE")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "not-a-secret")
    engine = connect(front.url, name, opensearch_aws_region="sa-east-1")
    assert found(build(engine, numbered(1))) == ["k0"]
    for request in front.requests:
        signature = request.headers["authorization"]
        assert re.match(r"AWS4-HMAC-SHA256 Credential=AKIDEXAMPLE/\d+/sa-east-1/es/", signature)
        assert request.headers["x-amz-content-sha256"] == sha256(request.body).hexdigest()


def test_an_outage_and_a_lost_shard(tmp_path):
    with private_node(tmp_path) as private:
        engine = connect(private.url, opensearch_shards=2)
        damaged = connect(private.url, "damaged", opensearch_shards=2)
        build(engine, numbered(3), {"n": 1})
        index = build(damaged, numbered(20)).index
        uuid = httpx.get(f"{private.url}/_cat/indices/{index}?h=uuid", trust_env=False).text.strip()
        interrupted = engine.build()
        interrupted.put([document("new")])

        private.stop()
        with pytest.raises(EngineError, match=r"cannot be reached.*refused"):
            engine.snapshot()
        with closing(interrupted), pytest.raises(EngineError):
            interrupted.commit({"n": 2})
        shard = tmp_path / "data" / "nodes" / "0" / "indices" / uuid / "0"
        shard.rename(tmp_path / "lost")

        private.start()
        assert (found(engine.snapshot()), engine.snapshot().meta) == (["k0", "k1", "k2"], {"n": 1})
        snapshot = damaged.snapshot()
        for attempt in (
            lambda: found(snapshot),
            lambda: snapshot.count([EVERYTHING]),
            lambda: snapshot.get([f"k{n}" for n in range(20)]),
        ):
            with pytest.raises(EngineError, match="shard"):
                attempt()
        assert found(build(damaged, [document("mended")])) == ["mended"]
