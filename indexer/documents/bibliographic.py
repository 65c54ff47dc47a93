"""A public bibliographic record as searchable fields."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from catalog.engines.schema import FORMS, KEYWORDS, facet_field, ids_fields, loose
from catalog.entry import Entry
from catalog.holdings import shelf_marks
from catalog.marc.coded import coded_facets
from catalog.marc.dates import Dates, publication_dates
from catalog.marc.identifiers import identifiers
from catalog.marc.profile import Profile
from catalog.marc.record import SUBFIELD, Field, Record
from catalog.marc.titles import Title, filing_form, main_title, title_of
from catalog.search import evidence
from catalog.search.sorting import sort_values
from catalog.search.texts import SUMMARIES, field_texts, passages
from catalog.text.analysis import Analysed, analyse, analyse_quickly, stem_tokens
from catalog.text.keys import compact, title_key
from catalog.text.stems import STEMMED
from catalog.text.tokens import BOUNDARY, Memo, words
from indexer.documents.linker import UNIFORM_TITLES, Linker, linkable_fields

_OTHER_TITLES = frozenset({"130", "240", "246", "222", "247", "242", "740"})
_NAMES = frozenset({"100", "110", "111", "700", "710", "711", "720"})
_STEMMED_FIELDS = ("title", "subject", "series", SUMMARIES)
_MAX_LIBRARY = 200
_ANALYSERS: dict[str, Callable[[str], Analysed]] = {
    KEYWORDS: analyse_quickly,
    "publisher": Memo(analyse, size=5_000).__getitem__,  # A few publishers make most records.
}


class TitleDocument:
    """Gathers one record's fields. Its confirmed duplicates add their words and numbers."""

    def __init__(self, entry: Entry, profile: Profile, linker: Linker) -> None:
        self._entry = entry
        self._profile = profile
        record = entry.record
        self.dates: Dates = publication_dates(record)
        self._texts = field_texts(record, profile)
        self._tokens: dict[str, list[str]] = defaultdict(list)
        self._facets = defaultdict(list, coded_facets(record, profile, self.dates))
        self._forms: list[str] = []
        self._ids: dict[str, list[int]] = defaultdict(list)
        self._title_starts: list[str] = []
        self._add_headings(linker)
        self._filing_title = self._add_main_title(main_title(record))
        self._add_other_names_and_titles()
        self._add_numbers(entry.id, record)
        self._add_holdings()

    def add_duplicate(self, record_id: str, record: Record, profile: Profile) -> None:
        for name, texts in field_texts(record, profile).items():
            self._texts[name] += texts
        self._add_title(main_title(record))
        self._add_numbers(record_id, record)

    def _add_headings(self, linker: Linker) -> None:
        entry, profile, facets = self._entry, self._profile, self._facets
        links, forms = self._tokens["links"], self._forms
        controlled = linker.controlled(profile, entry.source)
        for field in linkable_fields(entry.record, profile):
            headings, tokens, other_forms, linked = controlled[field]
            links.append(tokens)
            for facet, key, form, number in headings:
                if key not in facets[facet]:
                    facets[facet].append(key)
                    forms.append(form)
                    if number:
                        self._ids[facet].append(number)
            if other_forms:
                entry.linked += linked
                self._texts[_searched_as(field.tag)] += other_forms
                self._texts[KEYWORDS] += other_forms
                if field.tag in _NAMES:
                    self._tokens["creator"].append(_creator(field.tag, " ".join(other_forms)))

    def _add_main_title(self, title: Title) -> str:
        """Returns the folded title that it sorts by."""
        filing, filing_proper = self._add_title(title)
        if filing_proper:
            self._facets["title"].append(evidence.listed_key(filing_proper))
        return filing

    def _add_title(self, title: Title) -> tuple[str, str]:
        """Returns the title folded and without its article, with and without its subtitle."""
        analysed = analyse(title.full)
        self._tokens["title_words"] += analysed
        whole = [analysed[0].split()]
        proper = [words(title.proper)] if title.proper != title.full else []
        if title.filing != title.full:
            whole.append(words(title.filing))
            proper += [words(title.filing_proper)] if proper else []
        keys = self._tokens["title_keys"]
        for mark, form in zip((evidence.WHOLE, evidence.FILED), whole, strict=False):
            keys.append(mark + title_key(form))
            self._title_starts.append(" ".join(form[: evidence.START_WORDS]))
        keys += [evidence.PROPER + title_key(form) for form in proper]
        if ":" in title.proper:  # A subtitle that the cataloguer left in $a.
            keys.append(evidence.VARIANT + title_key(words(title.proper.partition(":")[0])))
        return " ".join(whole[-1]), " ".join((proper or whole)[-1])

    def _add_other_names_and_titles(self) -> None:
        creators, keys = self._tokens["creator"], self._tokens["title_keys"]
        for field in self._entry.record.fields:
            tag = field[0] if field[0] != "880" else field.linked_tag
            if tag in _NAMES:
                creators.append(_creator_of(field))
            elif tag in _OTHER_TITLES:
                text = field.text("abnp")
                forms = {text, filing_form(text, field)}
                if SUBFIELD + "b" in field.data:
                    forms.add(field.text("anp"))
                keys += [evidence.VARIANT + title_key(words(form)) for form in forms]
            elif tag == "245" and field.tag == "880":
                self._add_title(title_of(field))
            elif tag == "245" and field.values("np"):  # The title of the set that it is a part of.
                keys.append(evidence.VARIANT + title_key(words(field.first("a"))))

    def _add_numbers(self, record_id: str, record: Record) -> None:
        for name, tokens in evidence.number_tokens(record_id, identifiers(record)).items():
            self._tokens[name] += tokens

    def _add_holdings(self) -> None:
        entry = self._entry
        marks = shelf_marks(entry.record, entry.attached)
        for mark in marks:
            if mark.library:
                library = evidence.library_value(entry.source, mark.library[:_MAX_LIBRARY])
                if library not in self._facets["library"]:
                    self._facets["library"].append(library)
            self._tokens["barcode"] += map(compact, mark.barcodes)
            self._texts[KEYWORDS] += (mark.call_number, *mark.barcodes)
        shelved, searched = evidence.shelved_under(entry.record, self._profile, marks)
        self._tokens["call_number"] += map(compact, searched)
        self._facets["call_number"] += shelved

    def fields(self, number: int) -> dict[str, Any]:
        fields: dict[str, Any] = {FORMS: self._forms, **self._text_fields()}
        for name, tokens in self._tokens.items():
            if tokens:
                fields[name] = " ".join(tokens)
        for name, values in self._facets.items():
            if values:
                fields[facet_field(name)] = values
        for name, ids in self._ids.items():
            fields[ids_fields()[facet_field(name)]] = ids
        if self.dates.start is not None:
            fields["year_start"], fields["year_end"] = self.dates.start, self.dates.end
        author = self._facets["author"][0] if self._facets["author"] else ""
        fields |= sort_values(self._entry.id, number, self._filing_title, author, self.dates.start)
        return fields

    def _text_fields(self) -> dict[str, str]:
        languages = _stem_languages(self._entry.record, self._facets["language"])
        fields, all_loose = {}, []
        for name, texts in self._texts.items():
            if not texts:
                continue
            in_order, others = _ANALYSERS.get(name, analyse)(passages(texts))
            if name in _STEMMED_FIELDS:
                others += " " + stem_tokens(f"{in_order} {others}", languages)
            all_loose.append(others)
            if name != SUMMARIES:
                fields[name], fields[loose(name)] = in_order, others
        fields[loose(KEYWORDS)] = " ".join(all_loose)
        starts = [f"{evidence.TITLE_START} {start} {BOUNDARY}" for start in self._title_starts]
        fields["title"] = " ".join([*starts, fields.get("title", "")])
        return fields


def _searched_as(tag: str) -> str:
    if tag in _NAMES:
        return "author"
    return "title" if tag in UNIFORM_TITLES else "subject" if tag[0] == "6" else "series"


@lru_cache(maxsize=20_000)
def _creator_of(field: Field) -> str:
    tag = field.linked_tag
    return _creator(tag, field.text("aq" if tag[1:] == "00" else "ab"))


def _creator(tag: str, name: str) -> str:
    tokens = " ".join(analyse(name)).split()
    if tag[1] == "1":
        return evidence.marked(evidence.BODY, tokens)
    initials = evidence.marked(evidence.INITIAL, [word[0] for word in tokens])
    main = evidence.marked(evidence.MAIN, tokens) if tag == "100" else ""
    return f"{evidence.marked(evidence.PERSON, tokens)} {main} {initials}"


def _stem_languages(record: Record, languages: list[str]) -> tuple[str, ...]:
    """The item's languages and the cataloguer's, which notes and subjects are written in."""
    cataloguer = record.value("040", "b").lower()
    if cataloguer not in STEMMED or not languages:
        return STEMMED
    return tuple([each for each in STEMMED if each == cataloguer or each in languages])
