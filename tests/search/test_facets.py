import random
from collections import Counter

import pytest

from catalog.engines.embedded import facets as embedded_facets
from catalog.search.facets import facet_names
from catalog.search.sorting import SORT_FIELDS
from tests.records import record


def counts(found, name):
    return {value.value: value.count for value in found.facets[name]}


@pytest.mark.parametrize("name", facet_names())
def test_each_count_is_the_total_that_choosing_it_gives(sample, name):
    others = {} if name == "language" else {"language": ["por", "eng"]}
    values = sample.search(filters=others, facets=[name]).facets[name]
    assert values
    for value in values:
        chosen = sample.search(filters={**others, name: [value.value]}, facets=[name], limit=0)
        assert chosen.total == value.count
        assert [each.value for each in chosen.facets[name] if each.selected] == [value.value]


def test_values_of_one_facet_are_alternatives_and_keep_their_counts(catalogue):
    catalogue.load(
        record("245 00 $aA", id="1", language="por"),
        record("245 00 $aB", id="2", language="eng"),
        record("245 00 $aC", id="3", language="spa", fixed={23: "o"}),
    )
    found = catalogue.search(filters={"language": ["por", "spa"], "form": ["print"]})
    assert [hit.id for hit in found.results] == ["1"]
    assert counts(found, "language") == {"por": 1, "eng": 1, "spa": 0}
    assert counts(found, "form") == {"print": 1, "online": 1}


def test_forms_of_one_heading_are_one_value_under_the_commonest_label(catalogue):
    forms = ["Sá, José de.", "Sá, José de,$eorg.", "SÁ, JOSÉ DE", "Sa\u0301, Jose\u0301 de$4ill"]
    catalogue.load(*(record("245 00 $aA", f"700 1# $a{f}", id=str(n)) for n, f in enumerate(forms)))
    assert counts(catalogue.search(), "author") == {"Sá, José de": 4}
    assert catalogue.search(filters={"author": ["SÁ, JOSÉ DE."]}).total == 4


def test_local_subjects_are_found_and_counted(catalogue):
    catalogue.load(record("245 00 $aPoços", "697 ## $aHidrogeologia", id="1"))
    assert counts(catalogue.search("assunto:hidrogeologia"), "subject") == {"Hidrogeologia": 1}


@pytest.mark.parametrize(
    ("first", "last", "found"),
    [
        (1983, 1983, {"day", "decade"}),
        (None, 700, set()),
        (1989, 1990, {"decade", "serial"}),
        (2020, None, {"serial"}),
        (9000, None, set()),
    ],
)
def test_years_match_by_overlap(catalogue, first, last, found):
    dates = {"day": "e19830615", "decade": "s198u####", "serial": "c19849999", "none": "nuuuuuuuu"}
    catalogue.load(*(record("245 00 $aA", id=id, dates=each) for id, each in dates.items()))
    assert set(catalogue.ids(year_from=first, year_to=last)) == found


def test_orders(catalogue):
    catalogue.load(
        record("245 14 $aThe zebra", "100 1# $aÁlvares, A.", id="z", dates="s1990####"),
        record("245 10 $aA mina", "100 1# $aBrito, B.", id="m", language="por"),
        record("245 00 $aÉtica", id="e", dates="nuuuuuuuu"),
    )
    orders = {"title": "emz", "author": "zme", "year": "mze", "year_asc": "zme", "added": "emz"}
    assert {sort: "".join(catalogue.ids(sort=sort)) for sort in orders} == orders


@pytest.mark.parametrize("sort", SORT_FIELDS)
@pytest.mark.parametrize("q", ["", "brasil OR rio"])
def test_offsets_and_cursors_give_the_same_order(sample, q, sort):
    whole = sample.ids(q, sort=sort)
    by_offset = [id for n in range(0, 100, 9) for id in sample.ids(q, sort=sort, offset=n, limit=9)]
    by_cursor, cursor = [], None
    while cursor or not by_cursor:
        page = sample.search(q, sort=sort, limit=9, cursor=cursor, facets=[])
        by_cursor += [hit.id for hit in page.results]
        cursor = page.next_cursor
    assert len(whole) > 20
    assert whole == by_offset == by_cursor


def test_a_facets_values_page_by_count_alphabet_and_prefix(sample):
    def values(name, **parameters):
        return [each["label"] for each in sample.get(f"/facets/{name}", **parameters)["values"]]

    assert values("author", limit=1) == ["Assis, Machado de, 1839-1908"]
    assert values("author", limit=3, offset=2) == values("author", limit=5)[2:]
    dumas = ["Dumas, Alexandre, 1802-1870", "Dumas, Alexandre, 1824-1895"]
    assert values("author", prefix="DUM") == values("author", prefix="dum", sort="alpha") == dumas
    assert values("language", sort="alpha", prefix="ing", lang="pt-BR") == ["Inglês"]


def test_heading_counts_are_exact_across_segments_and_deletions(catalogue, monkeypatch):
    monkeypatch.setattr(embedded_facets, "_ID_DEPTH", 12)  # So that segments leave values out.
    chance, subjects = random.Random(650), {}
    for load in range(4):
        batch = {
            str(chance.randrange(500)): {
                f"Tema {int(chance.paretovariate(0.6)) + load}" for _ in "abc"
            }
            for _ in range(200)
        }
        catalogue.load(
            *(
                record(f"245 00 $aGrupo {int(id) % 4}", *(f"650 #4 $a{s}" for s in own), id=id)
                for id, own in batch.items()
            )
        )
        subjects |= batch
    for q, ids in (("", subjects), ("grupo 3", [id for id in subjects if int(id) % 4 == 3])):
        counted = Counter(subject for id in ids for subject in subjects[id])
        ranked = sorted(counted.items(), key=lambda pair: (-pair[1], pair[0]))
        for size in (1, 10, 40, 500):
            found = catalogue.search(q, field="title", facets=["subject"], facet_limit=size)
            assert list(counts(found, "subject").items()) == ranked[:size]
