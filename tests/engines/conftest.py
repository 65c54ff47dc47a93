from contextlib import closing, contextmanager

import pytest

from catalog.engines.embedded import TantivyEngine
from catalog.engines.opensearch import OpenSearchEngine
from catalog.settings import Settings
from tests.opensearch_node import scratch_index, shared_url

_SHARDS = {"tantivy": None, "opensearch": 1, "opensearch-3-shards": 3}


@contextmanager
def _opener(kind, folder):
    """A function that opens one catalogue anew each time, as another process would."""
    if _SHARDS[kind] is None:
        yield lambda: TantivyEngine(folder)
        return
    with scratch_index(url := shared_url()) as name:
        settings = Settings(opensearch_url=url, index=name, opensearch_shards=_SHARDS[kind])
        yield lambda: OpenSearchEngine(settings)


@pytest.fixture(params=["tantivy", "opensearch-3-shards"])
def open_engine(request, tmp_path):
    with _opener(request.param, tmp_path / "index") as opener:
        yield opener


@pytest.fixture
def engine(open_engine):
    with closing(open_engine()) as opened:
        yield opened


@pytest.fixture(scope="module", params=list(_SHARDS))
def module_engine(request, tmp_path_factory):
    """For tests that only read, and so can share an index."""
    with (
        _opener(request.param, tmp_path_factory.mktemp("engine") / "index") as opener,
        closing(opener()) as opened,
    ):
        yield opened
