import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.errors import BadRequestError
from catalog.holdings import holds
from catalog.holdings.extents import OPEN, Extent
from catalog.holdings.textual import UNREAD, read_text
from catalog.marc.profiles import built_in
from tests.records import record, shared

HALF_YEARLY = "853 20 $81$av.$bno.$u6$vr$i(year)$j(month)$wm$x01,07"
DETAILED = [
    HALF_YEARLY,
    "863 40 $81.1$a113-114$i1923",
    "863 40 $81.2$a115$b1-2$i1924$j01-02",
    "863 40 $81.3$a115$b5-6$i1924$j05-06",
]


def ask(lines, **question):
    return holds(record("852 ## $aBC", *lines), [], built_in(), "en", **question)


@pytest.mark.parametrize(
    ("question", "answer", "reason"),
    [
        ({"volume": 114}, "yes", "held"),
        ({"volume": 114, "issue": 6}, "yes", "held"),
        ({"volume": 114, "issue": 7}, "no", "not_held"),
        ({"volume": 115, "issue": 5}, "yes", "held"),
        ({"volume": 115, "issue": 3}, "no", "not_held"),
        ({"volume": 115}, "uncertain", "partial"),
        ({"volume": 116}, "no", "not_held"),
        ({"year": 1923}, "yes", "held"),
        ({"year": 1924}, "uncertain", "partial"),
        ({"year": 1924, "issue": 4}, "no", "not_held"),
        ({"year": 1922}, "no", "not_held"),
        ({"issue": 2}, "uncertain", "not_stated"),
    ],
)
def test_detailed_holdings(question, answer, reason):
    coverage = ask(DETAILED, **question)
    assert (coverage.answer, coverage.reason) == (answer, reason)
    assert [each.library for each in coverage.holdings] == ([] if answer == "no" else ["BC"])


def test_a_summary_cannot_vouch_for_an_issue():
    cases = json.loads(shared("spec/holdings-cases.json").read_text(encoding="utf-8"))
    (case,) = (each for each in cases if each["kind"] == "compression")
    assert ask(case["fields"], volume=115, issue=3).answer == "no"
    assert ask(case["result_fields"], volume=115, issue=3).answer == "uncertain"


@pytest.mark.parametrize(
    ("lines", "question", "answer"),
    [
        ([HALF_YEARLY, "863 30 $81.1$a1-9"], {"volume": 5, "issue": 1}, "uncertain"),
        ([HALF_YEARLY, "863 30 $81.1$a1-9"], {"year": 1990}, "uncertain"),
        ([HALF_YEARLY, "863 40 $81.1$a1-7$b3-2"], {"volume": 4, "issue": 6}, "yes"),
        ([HALF_YEARLY, "863 40 $81.1$a1-7$b3-2"], {"volume": 7, "issue": 3}, "no"),
        ([HALF_YEARLY, "863 40 $81.1$a1-$i1990-"], {"year": 2020}, "yes"),
        ([HALF_YEARLY, "863 40 $81.1$a1-$i1990-"], {"year": 2999}, "no"),
        (["853 20 $81$av.$gno.", "863 40 $81.1$a88-90$g1063-1080"], {"issue": 1070}, "yes"),
        (["853 20 $81$av.$gno.", "863 40 $81.1$a88-90$g1063-1080"], {"issue": 1090}, "no"),
        (["866 41 $a1990 1(1-4); 1991 2(1,3)"], {"year": 1990}, "yes"),
        (["866 41 $a1990 1(1-4); 1991 2(1,3)"], {"volume": 2, "issue": 3}, "yes"),
        (["866 41 $a1990 1(1-4); 1991 2(1,3)"], {"year": 1991, "issue": 2}, "no"),
        (["866 41 $av.1-9$zSome issues missing"], {"volume": 2}, "uncertain"),
        (["866 41 $av.1-9$zSome issues missing"], {"volume": 10}, "no"),
        (["866 41 $av.1-9; faltam v.3, v.5"], {"volume": 3}, "uncertain"),
        (["866 41 $av.1-9", "866 41 $aFalta v.3"], {"volume": 3}, "uncertain"),
        (["866 41 $aConsulte o balcão"], {"volume": 3}, "uncertain"),
        (["867 41 $av.1-9"], {"volume": 3}, "uncertain"),
        (["841 ## $ay$b8312284p    6l1y0", "866 41 $a1983-"], {"year": 1990}, "uncertain"),
        (["876 ## $3v.1", "876 ## $3v.2$jlost"], {"volume": 1}, "yes"),
        (["876 ## $3v.1", "876 ## $3v.2$jlost"], {"volume": 2}, "no"),
    ],
)
def test_answers(lines, question, answer):
    assert ask(lines, **question).answer == answer


def test_text_does_not_hide_the_gaps_in_the_data_behind_it():
    lines = ["853 20 $81$a(year)", "863 43 $81.1$a1974", "863 43 $81.2$a1976"]
    answers = [ask([*lines, "866 31 $80$a1974-1976"], year=y).answer for y in range(1973, 1976)]
    assert answers == ["no", "yes", "uncertain"]


def test_the_answer_says_where():
    attached = [record(f"852 ## $a{a}", f"866 40 $av.{v}", type="y") for a, v in ("A1", "B2")]
    coverage = holds(record(), attached, built_in(), "pt-BR", volume=2)
    assert [each.library for each in coverage.holdings] == ["B"]
    assert coverage.explanation == "A biblioteca possui."


def test_a_question_is_needed():
    with pytest.raises(BadRequestError):
        ask([])


@pytest.mark.parametrize(
    ("text", "extents"),
    [
        ("t.1-3  (1979-1983),", [((1, 3), None, (1979, 1983))]),
        ("v.1 (1970)-v.8 (1976)", [((1, 8), None, (1970, 1976))]),
        ("v.1-v.8 1970-1976", [((1, 8), None, (1970, 1976))]),
        ("v. 108- 1983-", [((108, OPEN), None, (1983, OPEN))]),
        ("v.1 (1990)-", [((1, OPEN), None, (1990, OPEN))]),
        ("1886-90, 1901/02", [(None, None, (1886, 1890)), (None, None, (1901, 1902))]),
        ("nº 5-13", [(None, (5, 13), None)]),
        ("no.1985-1990, 1993-1995", [(None, (1985, 1990), None), (None, (1993, 1995), None)]),
        ("Jahrg.22:no.21-Jahrg.23:no.2", [((22, 23), (21, 2), None)]),
        ("v.1:no.2-v.4", [((1, 4), (2, OPEN), None)]),
        ("v. 1, n. 2, jan. 1990", [((1, 1), (2, 2), (1990, 1990))]),
        ("v.6:no.1,3 (2006)", [((6, 6), (1, 1), (2006, 2006)), ((6, 6), (3, 3), (2006, 2006))]),
        ("1990/91 1(1), 2", [((1, 1), (1, 1), (1990, 1991)), ((2, 2), None, (1990, 1991))]),
        ("1990-95 1-6", [((1, 6), None, (1990, 1995))]),
        ("(YR.) 2015 NO.22 (JUN 1, 2015)", [(None, (22, 22), (2015, 2015))]),
        ("17th-18th (1975-1976)", [((17, 18), None, (1975, 1976))]),
        ("1990 (1-4)", [(None, (1, 4), (1990, 1990))]),
    ],
)
def test_usual_textual_forms(text, extents):
    assert read_text(text) == [Extent(*each) for each in extents]


@pytest.mark.parametrize(
    "text", ["3 v.", "1 no.39-56", "v.9-1", "new ser. v.1", "Microfiche 1-38", "v.1 (maps)"]
)
def test_doubtful_text_stays_unread(text):
    assert read_text(text) == [UNREAD]


@given(
    st.lists(st.sampled_from([*"-,;:/()= ²", "v.", "no.", "1", "27", "1990", "jan."])).map("".join)
)
def test_a_range_of_volumes_never_runs_backwards(text):
    assert all(each.volumes[0] <= each.volumes[1] for each in read_text(text) if each.volumes)
