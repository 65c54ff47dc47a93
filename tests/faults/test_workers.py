import multiprocessing
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import pytest

from catalog.errors import FicharioError
from indexer.workers import Workers


def test_results_keep_the_order_of_their_jobs():
    with Workers(2) as workers:
        assert list(workers.map(int, map(str, range(50)))) == list(range(50))
        assert len(multiprocessing.active_children()) == 2
    assert not multiprocessing.active_children()


def test_a_jobs_own_error_is_not_taken_for_a_death(tmp_path):
    with Workers(2) as workers, pytest.raises(FileNotFoundError):
        list(workers.map(os.stat, [tmp_path] * 20 + [tmp_path / "absent"]))


@pytest.mark.parametrize("delay", [0, 0.001, *(random.Random(n).uniform(0.2, 1) for n in range(6))])
def test_a_worker_killed_as_it_starts_or_in_mid_answer_ends_the_work(delay):
    def kill_one():
        while not (started := multiprocessing.active_children()):
            time.sleep(0.0001)
        time.sleep(delay)
        started[0].kill()

    with ThreadPoolExecutor(1) as killer, Workers(2) as workers:
        killer.submit(kill_one)
        with pytest.raises(FicharioError, match="worker process died"):
            # Answers so large that a worker spends most of its time sending them.
            sum(map(len, workers.map(bytes, repeat(4_000_000, 100_000))))
    assert not multiprocessing.active_children()
