import threading
from contextlib import contextmanager

import httpx
import pytest

from tests.records import record

OLD, NEW = 300, 2400


def _books(count, edition):
    return [
        record(
            f"245 00 $aRelatório {n} :$b{edition}",
            f"650 #4 $aTema {n % 17}$z{edition}",
            f"520 ## $a{' '.join(f'palavra{n * k % 9973}' for k in range(60))}",
            id=str(n),
        )
        for n in range(count)
    ]


class Scene:
    """A catalogue of OLD records, and a file that revises them and brings it to NEW."""

    def __init__(self, catalogue):
        self.catalogue = catalogue
        self.is_embedded = catalogue.settings.opensearch_url is None
        self.before, self.after = (OLD, 0), (NEW, NEW)
        catalogue.load(*_books(OLD, "antigo"))
        self.file = catalogue.file(*_books(NEW, "revisto"), format="mrc")

    def contents(self):
        """Enough of the public catalogue to tell it from any other."""
        found = [self.catalogue.get("/search", sort=sort, limit=100) for sort in ("added", "title")]
        return [(each["total"], each["results"], each["facets"]) for each in found]

    @contextmanager
    def watched(self):
        """Yields the states that a real server shows meanwhile: records, and revised ones."""
        seen, done = set(), threading.Event()

        def watch(url):
            with httpx.Client(trust_env=False, timeout=60) as client:
                while not done.wait(0.05):
                    response = client.get(f"{url}/api/v1/search?facets=place&limit=1")
                    seen.add(_state(response))

        with self.catalogue.server() as url:
            watcher = threading.Thread(target=watch, args=[url])
            watcher.start()
            try:
                yield seen
            finally:
                assert watcher.is_alive()
                done.set()
                watcher.join()

    def check_seen(self, seen):
        assert seen
        if self.is_embedded:
            assert seen <= {self.before, self.after}
        else:  # A cluster may show part of a load, but never loses a record meanwhile.
            assert all(state != "error" and OLD <= state[0] <= NEW for state in seen)


def _state(response):
    if response.status_code != 200:
        return "error"
    places = {each["value"]: each["count"] for each in response.json()["facets"]["place"]}
    return response.json()["total"], places.get("revisto", 0)


@pytest.fixture
def scene(catalogue):
    return Scene(catalogue)


@pytest.fixture
def make_scene():
    return Scene
