"""References to MLA style, 9th edition, and Chicago's bibliography style, 18th edition."""

import re

from catalog.display.citations.apa import edition_text, page_range, thesis_text, years_text
from catalog.display.citations.markup import capital, italic, joined, sentences
from catalog.display.citations.names import Name, word_list
from catalog.display.citations.work import Work, split_title
from mappings import Lang, say

_WORD = re.compile(r"[^\W\d_][\w'’]*")


def mla(work: Work, lang: Lang) -> str:
    entry = _entry(work, lang, most=2, shown=1, editor="editor")
    address = work.address if work.doi else re.sub("^https?://", "", work.url)
    if work.kind == "thesis":
        degree = joined(", ", work.publisher, thesis_text(work, "mla", lang))
        return sentences(entry, italic(_title(work)), work.year, degree, address)
    host = work.host
    details = joined(
        ", ",
        italic(_host_title(work)),
        *_contributors(work, lang),
        edition_text(work, lang),
        f"vol. {host.volume}" if host and host.volume else "",
        say("references.issue", lang, number=host.issue) if host and host.issue else "",
        "" if work.kind == "article" else _publisher(work),
        joined(" ", host.month if host else "", years_text(work, lang)),
        page_range(host) if host else "",
        address,
    )
    title = _quoted(_title(work)) if host else italic(_title(work))
    return sentences(entry, title, details if details == address else capital(details))


def chicago(work: Work, lang: Lang) -> str:
    entry = _entry(work, lang, most=6, shown=3, editor="ed")
    year = years_text(work, lang) or say("references.no_date", lang)
    published = joined(", ", _publisher(work), year)
    host, title = work.host, _title(work)
    if work.kind == "thesis":
        degree = joined(", ", thesis_text(work, "chicago", lang), work.publisher, year)
        body = [_quoted(title), degree]
    elif host and work.kind == "article":
        issue = host.issue and say("references.issue", lang, number=host.issue)
        journal = joined(", ", joined(" ", italic(_host_title(work)), host.volume), issue)
        body = [_quoted(title), joined(": ", f"{journal} ({year})", host.pages.replace("-", "–"))]
    elif host:
        book = f"{say('references.in', lang)} {italic(_host_title(work))}"
        details = joined(", ", book, *_contributors(work, lang), edition_text(work, lang))
        body = [_quoted(title), details, published]
    else:
        contributors = map(capital, _contributors(work, lang))
        series = joined(" ", _headline(work.series, work), work.series and work.series_number)
        body = [italic(title), *contributors, edition_text(work, lang), series, published]
    return sentences(entry, *body, work.address)


def _listed(names: list[str], lang: Lang, *, is_inverted: bool = False) -> str:
    comma = "," if is_inverted or (len(names) > 2 and lang == "en") else ""
    last = f"{comma} {say('references.and', lang)} "
    return joined(last, ", ".join(names[:-1]), *names[-1:])


def _entry(work: Work, lang: Lang, *, most: int, shown: int, editor: str) -> str:
    """Up to `most` names are all given. Of more, the first `shown` and "et al."."""
    names = work.authors or work.credits.editors
    if not names or (work.kind == "video" and work.credits.directors):
        return ""
    written = [names[0].inverted, *(name.direct for name in names[1:])]
    is_cut = len(names) > most or work.credits.and_others
    if is_cut:
        text = f"{', '.join(written[:shown])}, et al."
    else:
        text = _listed(written, lang, is_inverted=bool(names[0].given))
    if work.authors:
        return text
    return f"{text}, {say(f'references.{editor}' + 's' * (is_cut or len(names) > 1), lang)}"


def _contributors(work: Work, lang: Lang) -> list[str]:
    credits = work.credits
    editors = work.host.editors if work.host else credits.editors if work.authors else []
    groups: dict[str, list[Name]] = {
        "directed_by": credits.directors if work.kind == "video" else [],
        "edited_by": editors,
        "translated_by": credits.translators,
    }
    return [
        say(f"references.{words}", lang, names=_listed([name.direct for name in names], lang))
        for words, names in groups.items()
        if names
    ]


def _publisher(work: Work) -> str:
    # Both styles know a book from before 1900 by its city.
    is_early = work.dates.start is not None and work.dates.start < 1900
    return (work.place if is_early else "") or work.publisher


def _headline(text: str, work: Work) -> str:
    """English titles capitalise their main words. Other languages keep their own usage."""
    if work.languages[:1] != ["eng"]:
        return capital(text) if not text.startswith(("al-", "el-")) else text

    def cased(match: re.Match[str]) -> str:
        word, before = match[0], text[: match.start()].rstrip(" \"“'")
        is_edge = not before or before[-1] in ":.?!" or match.end() == len(text)
        is_joined = text[match.start() - 1 : match.start()].isdigit()  # As in 19th.
        is_minor = word in word_list("minor_words") and not is_edge
        return word if is_minor or is_joined or not word.islower() else capital(word)

    return _WORD.sub(cased, text)


def _title(work: Work) -> str:
    return joined(": ", _headline(work.title, work), _headline(work.subtitle, work))


def _host_title(work: Work) -> str:
    parts = split_title(work.host.title) if work.host else ()
    return joined(": ", *(_headline(part, work) for part in parts))


def _quoted(title: str) -> str:
    return f"“{sentences(title)}”" if title else ""
