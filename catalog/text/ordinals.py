"""Ordinal numbers, which are indexed as written and widened in the query: 3rd, 3º, terceira."""

import re

_ENDINGS = ("o", "a", "st", "nd", "rd", "th", "er", "re", "eme", "ro", "ra", "do", "da")
_FIGURES = re.compile(f"([0-9]{{1,3}})(?:{'|'.join(_ENDINGS)})")
_WORDS = (
    "first primeiro primer primero, second segundo, third terceiro tercer tercero, "
    "fourth quarto cuarto, fifth quinto, sixth sexto, seventh setimo septimo, "
    "eighth oitavo octavo, ninth nono noveno, tenth decimo, eleventh, twelfth, thirteenth, "
    "fourteenth, fifteenth, sixteenth, seventeenth, eighteenth, nineteenth, twentieth vigesimo"
)
_NUMBERS = {
    form: str(number)
    for number, group in enumerate(_WORDS.split(", "), start=1)
    for word in group.split()
    for form in (word, re.sub("o$", "a", word))
}


def without_ending(token: str) -> str:
    """The figures of "3rd", and any other token as it is."""
    match = not token.isdigit() and _FIGURES.fullmatch(token)
    return match[1] if match else token


def ordinal_forms(token: str) -> tuple[str, ...]:
    """The other ways to write an ordinal. Bare figures and ordinals in figures find each other."""
    bare = len(token) <= 3 and token.isascii() and token.isdigit()
    number = _NUMBERS.get(token) or without_ending(token)
    if number == token and not bare:
        return ()
    english = (
        "th" if number[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(number[-1], "th")
    )
    forms = [number + ending for ending in ("o", "a", english, "er")]
    if not bare:
        forms += [number] if token not in _NUMBERS else []
        # "Segunda" should not find every "second", nor "first" every "primer".
        forms += [w for w, n in _NUMBERS.items() if n == number and token not in _NUMBERS]
    return tuple(form for form in forms if form != token)
