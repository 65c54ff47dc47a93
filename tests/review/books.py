"""Records for the librarians' tests."""

from tests.records import record

TOKEN = "chave-de-teste"
BEARER = {"Authorization": f"Bearer {TOKEN}"}


def vidas(id, *more, **options):
    return record(
        "100 1# $aRamos, Graciliano,$d1892-1953.",
        "245 10 $aVidas secas /$cGraciliano Ramos.",
        "260 ## $aRio de Janeiro :$bRecord,$c2000.",
        "300 ## $a175 p.",
        *more,
        id=id,
        language="por",
        **options,
    )


def quinze(id, *more, **options):
    return record(
        "100 1# $aQueiroz, Rachel de,$d1910-2003.",
        "245 12 $aO quinze /$cRachel de Queiroz.",
        "260 ## $aSão Paulo :$bSiciliano,$c2000.",
        "300 ## $a149 p.",
        *more,
        id=id,
        language="por",
        **options,
    )


def filler(count):
    """Enough records for a report to need a process of its own."""
    return [record(f"245 00 $aBoletim número {n}", id=f"f{n}") for n in range(count)]
