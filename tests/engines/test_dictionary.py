"""The embedded engine takes a count from its dictionary only where that is exact."""

from catalog.engines.tree import term
from tests.records import record
from tests.search.books import book


def test_a_deleted_record_is_not_counted(embedded):
    embedded.load(book("a", "Tides"), book("b", "Tides again"), book("c", "Mills"))
    assert embedded.view().snapshot.count([term("title", "tides")]) == [2]
    embedded.load(book("b", "Mills again"))
    assert embedded.view().snapshot.count([term("title", "tides")]) == [1]


def test_an_authority_is_no_record_though_the_dictionary_has_as_many_records_as_documents(embedded):
    embedded.load(book("a", "Tides"), book("b", "Mills"))
    embedded.load(book("b", "Mills again"), record("150 ## $aTides", id="tides", type="z"))
    assert embedded.search().total == 2
