import pytest

from tests.library import ENGINES, library
from tests.records import record


@pytest.fixture(scope="module", params=ENGINES)
def three_books(request, tmp_path_factory):
    with library(tmp_path_factory.mktemp("books"), request.param) as made:
        made.load(
            record("100 1# $aLima, Ana", "245 10 $aMar e rio", "852 ## $h869.3$iL1", id="1"),
            record("100 1# $aCosta, Rui", "245 10 $aRio seco", id="2"),
            record("020 ## $a8535902775", "100 1# $aLima", "245 10 $aSol", id="3", language="por"),
        )
        yield made
