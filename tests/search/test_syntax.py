import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.errors import BadRequestError
from catalog.search.syntax import Group, Not, Number, Quoted, Word, Years, parse

PIECES = [*'()"-*:“ ', " AND ", " OR ", " NOT ", " E ", "title:", "isbn:", "year:", "call:"]
PIECES += ["casa", "1990", "..", "中", "&", "[", "]", " TO ", "\\", "'", "á"]
QUERIES = st.lists(st.sampled_from(PIECES), max_size=11).map("".join) | st.text(max_size=40)


def shown(node):
    match node:
        case Word(text, _, field):
            return f"{field}:{text}" if field else text
        case Quoted(text, field):
            return f'{field}:"{text}"' if field else f'"{text}"'
        case Number(text, field):
            return f"{field}=<{text}>"
        case Years(first, last):
            return f"years({first},{last})"
        case Not(child):
            return f"-{shown(child)}"
        case Group(operator, children):
            inner = f" {operator} ".join(map(shown, children))
            return f"({inner})" if len(children) > 1 else inner


@pytest.mark.parametrize(
    ("typed", "meaning"),
    [
        ("a b OR c", "((a and b) or c)"),
        ("a E (b OU c) NÃO d", "(a and (b or c) and -d)"),
        ("jazz -blues", "(jazz and -blues)"),
        ('-"free jazz" jazz', '(-"free jazz" and jazz)'),
        ('Título:"dom casmurro" autor:assis', '(title:"dom casmurro" and author:assis)'),
        ("subject:(a OR b) -title:c", "((subject:a or subject:b) and -title:c)"),
        ("title: sertão", "title:sertão"),
        ("ano:1990-2000", "years(1990,2000)"),
        ("year:1990", "years(1990,1990)"),
        ("year:1990-", "years(1990,None)"),
        ("year:[* TO 2000]", "years(None,2000)"),
        ("rio 1990..2000", "(rio and years(1990,2000))"),
        ("chamada:869.3 A848d romance", "(call_number=<869.3 A848d> and romance)"),
        ('call number:"QA76 .K5"', "call_number=<QA76 .K5>"),
        ("isbn:978 85 359 0277 8 OR x", "(isbn=<978 85 359 0277 8> or x)"),
        # None of these is syntax.
        ("Jazz : a history", "(Jazz and a and history)"),
        ("Jazz: a history", "(Jazz: and a and history)"),
        ("guarda-chuva - história", "(guarda-chuva and história)"),
        ('"dom casmurro', "(dom and casmurro)"),
        ("a) b (c", "(a and b and c)"),
        ("vitamina E", "(vitamina and E)"),
        ("OR", "OR"),
        ("cats or dogs", "(cats and or and dogs)"),
        ("title:", "title:"),
        ("Guerra 1939-1945", "(Guerra and 1939-1945)"),
    ],
)
def test_meaning(typed, meaning):
    assert shown(parse(typed)) == meaning


def test_a_scope_applies_to_words_without_a_field():
    assert shown(parse("a author:b", "title")) == "(title:a and author:b)"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("(" * 50 + "a" + ")" * 50, "nest"), ("a " * 151, "150 words"), ("ab* " * 11, "end in")],
)
def test_limits_are_refused_by_name(typed, cause):
    with pytest.raises(BadRequestError, match=cause):
        parse(typed)


@settings(max_examples=150)
@given(QUERIES, st.sampled_from([None, None, "title", "isbn", "call_number"]))
def test_nothing_typed_is_an_error(sample, typed, field):
    found = sample.search(typed, field=field, limit=2, facets=[])
    assert len(found.results) == min(found.total, 2)
