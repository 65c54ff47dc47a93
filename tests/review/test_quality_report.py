from indexer.review.quality import findings, quality, quality_report
from tests.records import record
from tests.review.books import vidas


def said(catalogue, rule):
    report = quality_report(catalogue.settings)
    report.make()
    return {each.id: " ".join(each.messages) for each in findings(report, [rule], "en")}


def book(id, *lines, **options):
    return record("245 00 $aEstudos", *lines, id=id, **options)


def authority(id, *lines):
    return record("008 200101n||azannaabn##########|a#aaa######", *lines, id=id, type="z")


def test_counts_are_of_records_and_pages_do_not_change_them(embedded):
    wrong = ("020 ## $a9788586738212", "020 ## $a9788535704550")
    embedded.load(vidas("a", *wrong), vidas("b", wrong[0]), vidas("c"))
    assert said(embedded, "bad_check_digit")["a"].count("wrong check digit") == 2
    found = quality(quality_report(embedded.settings), offset=1, limit=1)
    assert (found.checked, found.with_warnings) == (3, 2)
    assert [(r.rule, r.count, r.ids) for r in found.rules] == [("bad_check_digit", 2, ["b"])]
    embedded.load(vidas("b"))
    assert list(said(embedded, "bad_check_digit")) == ["a"]


def test_headings_are_checked_once_authorities_arrive(embedded):
    embedded.load(
        book("variant", "700 1# $aBruxo do Cosme Velho"),
        book("right", "700 1# $aAssis, Machado de."),
        book("ambiguous", "700 1# $aSilva, J."),
        book("subdivided", "650 #4 $aSecas$vPeriódicos$vÍndices."),
        book("french", "651 #6 $aÉgypte"),
        book("english", "650 #0 $aDroughts"),
    )
    assert said(embedded, "variant_heading") == {}
    embedded.load(
        authority("1", "100 1# $aAssis, Machado de", "400 1# $aBruxo do Cosme Velho"),
        authority("2", "100 1# $aSilva, João", "400 1# $aSilva, J."),
        authority("3", "100 1# $aSilva, José", "400 1# $aSilva, J."),
        authority("5", "151 ## $aEgypt", "451 ## $aÉgypte"),
        authority("4", "150 ## $aSecas", "750 #0 $aDroughts"),
    )
    assert said(embedded, "variant_heading") == {
        "variant": "700 “Bruxo do Cosme Velho” is a variant of “Assis, Machado de”."
    }
    assert list(said(embedded, "ambiguous_heading")) == ["ambiguous"]


def test_only_links_that_should_resolve_here_are_broken(embedded):
    embedded.load(
        book("host", "003 BR-X", "035 ## $a(OCoLC)77"),
        book("bare", "773 0# $whost"),
        book("agency", "003 BR-X", "773 0# $w(BR-X)host"),
        book("second number", "773 0# $wold$w(OCoLC)77"),
        book("worldcat", "003 OCoLC", "776 08 $w(OCoLC)123$w(DLC)2011230198"),
        book("foreign", "003 BR-X", "780 00 $w(BR-Y)5"),
        book("lost host", "773 0# $wnone"),
        book("lost title", "003 BR-X", "780 00 $w(BR-X)none"),
        record("004 none", "852 ## $aCentral", id="lost copy", type="x"),
        source="x",
    )
    embedded.load(book("other source", "773 0# $whost"), source="y")
    broken = said(embedded, "broken_link")
    assert sorted(broken) == ["x:lost copy", "x:lost host", "x:lost title", "y:other source"]
    assert broken["x:lost host"] == "773 links to none, which is not in the catalogue."


def test_links_to_originals_that_were_never_loaded_are_counted_apart(embedded):
    scans = [book(f"s{n}", "003 BR-X", f"776 08 $w(BR-X)print{n}") for n in range(25)]
    embedded.load(*scans, book("print3"))
    embedded.load(book("print3", status="d"))
    assert list(said(embedded, "broken_link")) == ["s3"]
    assert quality(quality_report(embedded.settings)).outward_links == 24


def test_authority_numbers_are_checked_against_the_files_that_are_loaded(embedded):
    embedded.load(
        book("1", "700 1# $aRamos, Graciliano$97", "999 ## $c1$d1"),
        book("2", "700 1# $aAmado, Jorge$98", "999 ## $c2$d2"),
        book("3", "650 #7 $aDroughts$0(OCoLC)fst00898705", "999 ## $c3$d3"),
    )
    assert said(embedded, "broken_link") == {}
    embedded.load(authority("7", "100 1# $aRamos, Graciliano"))
    assert list(said(embedded, "broken_link")) == ["2"]
