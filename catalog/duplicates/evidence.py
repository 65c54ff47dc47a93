"""Agreements and disagreements, field by field. Each name has its weight in the mappings."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.duplicates.description import Description, Features, Name, Numbers, Words
from catalog.duplicates.extent import OPEN_SET
from catalog.duplicates.terms import limit, word_list
from catalog.duplicates.titles import Likeness, TitleMatch, is_designation, misspelt
from catalog.duplicates.vetoes import disjoint, overlap, page_gap, same_series_number

Finding = tuple[str, str | int]  # A weight's name, and the value that its message shows.
Findings = Iterator[Finding]

OTHER_TITLE = {Likeness.REWORDED: "title_reworded", Likeness.UNLIKE: "title_differs"}
_SAME_EDITION = frozenset({"same_edition", "same_isbn_number"})
_OTHER_EDITION = frozenset({"publisher_differs", "edition_unstated", "edition_differs"})


class Commonness(NamedTuple):
    """How many different publications in the catalogue share what this record has."""

    title: int = 1
    author: int = 1
    overused_number: bool = False

    def beside(self, other: "Commonness") -> "Commonness":
        """For a pair. A misspelt title is rare, but no better evidence than its right form."""
        return Commonness(
            max(self.title, other.title),
            max(self.author, other.author),
            self.overused_number and other.overused_number,
        )


def findings(a: Features, b: Features, title: TitleMatch, common: Commonness) -> list[Finding]:
    x, y = a.description, b.description
    found = [
        *_numbers(a.numbers, b.numbers, x, common),
        *_names(x, y, common),
        *_imprint(x, y),
        *_edition(x, y),
        *_extent(x, y),
    ]
    names = {name for name, _ in found}
    return [*_title(x, title, common, names), *found, *_dates(x, y, names)]


def _title(a: Description, match: TitleMatch, common: Commonness, found: set[str]) -> Findings:
    if match.likeness is Likeness.UNLIKE:
        yield OTHER_TITLE[match.likeness], ""
        return
    generic = match.shared <= 4 and word_list("generic").issuperset(
        word for word in a.titles[0].full if word not in match.extra and not word.isdigit()
    )
    crowded = common.title >= limit("common_title")
    if generic:
        # A body has only one annual report.
        owned = a.serial and bool(found & {"same_author", "same_common_author"})
        yield "same_title_and_body" if owned else "generic_title", ""
    elif match.shared >= 5:
        yield "same_long_title", ""
    else:
        yield "same_title" if match.shared >= 3 else "same_short_title", ""
    if crowded and not generic:
        yield "common_title", common.title
    if match.likeness is Likeness.REWORDED:
        yield OTHER_TITLE[match.likeness], ""
    elif match.likeness is not Likeness.SAME:
        if crowded:
            yield "common_title_varies", ""
        elif any(map(is_designation, match.extra)) and len(match.extra) <= 2:
            yield "title_number_added", ""
        else:
            yield f"title_{match.likeness.name.lower()}", ""


def _numbers(a: Numbers, b: Numbers, item: Description, common: Commonness) -> Findings:
    for name, x, y in zip(Numbers._fields, a, b, strict=True):
        if shared := x & y:
            doubtful = common.overused_number and name in ("isbn", "issn", "publisher", "control")
            if doubtful or (name == "issn" and not item.serial):
                yield "same_overused_number", min(shared)
            else:
                yield f"same_{name}_number", min(shared)
        elif name == "control":
            if disjoint(_oclc(x), _oclc(y)):
                yield "control_number_differs", ""
        elif x and y:
            yield f"{name}_number_differs", ""


def _oclc(numbers: Words) -> Words:
    return frozenset(number for number in numbers if number.startswith("(OCoLC)"))


def _same_name(a: Name, b: Name) -> bool:
    if not (a.key and b.key):
        return overlap(a.words, b.words) >= 0.85
    if not (a.key in b.words or b.key in a.words or misspelt(a.key, b.key)):
        return False
    initials_a, initials_b = ({w[0] for w in name.words if w != name.key} for name in (a, b))
    return not (initials_a and initials_b) or bool(initials_a & initials_b) or a.words == b.words


def _credits(record: Description, name: Name) -> bool:
    return any(_same_name(name, other) for other in record.names) or (
        name.key in record.statement if name.key else name.words <= record.statement
    )


def _names(a: Description, b: Description, common: Commonness) -> Findings:
    mains = [_credits(other, one.main_name) for one, other in ((a, b), (b, a)) if one.main_name]
    people = all(each.main_name and each.main_name.key for each in (a, b))
    told = overlap(a.statement, b.statement)
    if any(mains) or (
        not (len(mains) == 2 and told < 0.5)
        and (any(_credits(b, n) for n in a.names) or any(_credits(a, n) for n in b.names))
    ):
        yield "same_common_author" if common.author >= limit("common_author") else "same_author", ""
    elif told >= 0.75:
        yield "same_statement", ""
    elif people:
        yield "author_differs", ""
    elif len(mains) == 2:
        related = any(overlap(x.words, y.words) >= 0.3 for x in a.names[:1] for y in b.names[:1])
        yield "body_differs" if related else "author_differs", ""
    elif (a.names or a.statement) and (b.names or b.statement):
        yield "names_differ", ""
    if len(a.statement) > 1 < len(b.statement) and told < 0.5:
        yield "statement_differs", ""


def _imprint(a: Description, b: Description) -> Findings:
    share = 0.0
    if a.publisher and b.publisher:
        share = max(overlap(a.publisher, b.publisher), _initials(a, b), _initials(b, a))
        if share >= 0.6:
            yield "same_publisher", ""
        elif not share and not (a.publisher & b.around or b.publisher & a.around):
            yield "publisher_differs", ""
    if overlap(a.place, b.place):
        yield "same_place", ""
    elif a.place and b.place and share < 0.6:  # Else it is one city's two names: Genf, Genève.
        yield "place_differs", ""


def _initials(a: Description, b: Description) -> float:
    """1 if a's publisher is an acronym made of the initials of b's."""
    letters = {word[0] for word in b.publisher}
    acronyms = [word for word in a.publisher if 3 <= len(word) <= 6 and len(letters) > 2]
    # "University" is not among the words compared, so the U of UFMG is free.
    return float(any(len(set(word) - letters) <= (word[0] == "u") for word in acronyms))


def _edition(a: Description, b: Description) -> Findings:
    x, y = a.marks, b.marks
    if x.edition and y.edition:
        yield "same_edition", x.edition[0]
    elif (x.edition or y.edition) not in ((), ("1",)):
        stated, other = (x, b) if x.edition else (y, a)
        if stated.edition[0] not in (*other.around, *other.titles[0].full, *map(str, other.years)):
            yield "edition_unstated", ""
    elif x.revised != y.revised:
        yield "edition_unstated", ""
    if x.edition_words and y.edition_words and overlap(x.edition_words, y.edition_words) < 0.6:
        yield "edition_differs", ""
    elif x.version != y.version:
        yield "version_unstated", ""
    if same_series_number(a, b):
        yield "same_series_number", ""
    elif (
        a.series and b.series and not {s.numbers for s in a.series} & {s.numbers for s in b.series}
    ):
        yield "series_differs", ""
    if x.host and y.host:
        yield "same_host_part", ""
    if x.event and y.event:
        yield "same_event", x.event[0]
    if x.coordinates and y.coordinates:
        yield "same_area", ""


def _extent(a: Description, b: Description) -> Findings:
    x, y = a.extent, b.extent
    if x.pages and y.pages:
        gap, pages = page_gap(x, y), min(x.pages, y.pages)
        if not gap:
            yield "same_pages" if pages >= limit("few_pages") else "same_few_pages", pages
        elif gap <= 2 + pages // 100 and pages >= limit("few_pages"):
            yield "similar_pages", ""
        else:
            yield "pages_differ", ""
    elif min(x.volumes, y.volumes) > 0 and max(x.volumes, y.volumes) > 1:
        yield ("same_volumes", x.volumes) if x.volumes == y.volumes else ("volumes_differ", "")
    elif OPEN_SET in (x.volumes, y.volumes) and (x.pages or y.pages) and not a.serial:
        yield "one_unfinished", ""
    elif x.minutes and y.minutes:
        near = abs(x.minutes - y.minutes) <= x.minutes // 50 + (min(x.minutes, y.minutes) > 20)
        yield ("same_duration", min(x.minutes, y.minutes)) if near else ("duration_differs", "")


def _dates(a: Description, b: Description, found: set[str]) -> Findings:
    if a.serial and a.last_year and b.last_year and a.last_year != b.last_year:
        yield "last_year_differs", ""
    if not (a.years and b.years):
        return
    shared = set(a.years) & set(b.years)
    adjacent = abs(a.years[0] - b.years[0]) == 1
    # An 008 copied from another record may agree where the imprints do not.
    if a.years[0] == b.years[0] or (shared and adjacent):
        yield "same_start_year" if a.serial else "same_year", min(shared)
        return
    years = "/".join(map(str, sorted((a.years[0], b.years[0]))))
    linked = not {*a.years, *a.earlier_years}.isdisjoint((*b.years, *b.earlier_years))
    if _is_one_setting(a, b, found):
        # A body reports every year, and sometimes at the same length. A person seldom does.
        personal = all(each.main_name and each.main_name.key for each in (a, b))
        said = a.marks.reprint or b.marks.reprint or found & _SAME_EDITION
        yield "reprint" if linked or said or (adjacent and personal) else "perhaps_reprint", years
    else:
        yield "year_near" if linked or adjacent else "year_differs", years


def _is_one_setting(a: Description, b: Description, found: set[str]) -> bool:
    """Whether two books seem to be printed from the same pages, whatever their dates."""
    if a.kind != "a" or a.serial or found & _OTHER_EDITION:
        return False
    return (
        "same_pages" in found if a.extent.pages and b.extent.pages else bool(found & _SAME_EDITION)
    )
