import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from catalog.duplicates.blocks import clusters

ROWS = 30


@given(st.lists(st.tuples(st.integers(0, ROWS - 1), st.integers(0, ROWS - 1)), max_size=40))
def test_a_cluster_is_all_that_pairs_connect(pairs):
    joined = [{row} for row in range(ROWS)]
    for a, b in pairs:
        both = joined[a] | joined[b]
        joined = [both if row in both else own for row, own in enumerate(joined)]
    found = clusters(np.array(pairs, np.int64).reshape(-1, 2), ROWS)
    assert found.tolist() == list(map(min, joined))
