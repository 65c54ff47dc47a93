"""A public bibliographic record as searchable fields."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple, Self

from catalog.brief import NAME_TAGS, Readings, brief_of, each_once
from catalog.engines.schema import (
    COPIES,
    FORMS,
    KEYWORDS,
    PART_ORDER,
    SET_VOLUME,
    facet_field,
    ids_fields,
)
from catalog.entry import Entry
from catalog.holdings import shelf_marks, stock_of
from catalog.marc.coded import coded_facets
from catalog.marc.dates import Dates, publication_dates
from catalog.marc.identifiers import Identifiers, identifiers
from catalog.marc.links import online_url
from catalog.marc.profile import Profile
from catalog.marc.record import SUBFIELD, Field, Record
from catalog.marc.shelf import record_call_numbers
from catalog.marc.titles import Title, filing_form, main_title, original_titles, title_of
from catalog.plain_facets import plain_facets
from catalog.records.parts import part_order
from catalog.search import evidence
from catalog.search.areas import area_fields
from catalog.search.cited import local_number_tokens
from catalog.search.editions import set_volume_value
from catalog.search.link_tokens import implied_token
from catalog.search.linking import citing_tokens
from catalog.search.number_tokens import number_tokens
from catalog.search.sorting import sort_values
from catalog.search.texts import field_texts
from catalog.search.volumes import volume_fields
from catalog.search.works import work_fields
from catalog.shelving import copy_values, library_value, listed_key, shelved_under_numbers
from catalog.text.analysis import analyse
from catalog.text.keys import compact, title_key
from catalog.text.tokens import BOUNDARY, words
from catalog.works.keys import work_keys
from indexer.documents.linker import UNIFORM_TITLES, Linker, indexed_heading, linkable_fields
from indexer.documents.text_fields import stem_languages, text_fields

_OTHER_TITLES = frozenset({"130", "240", "246", "222", "247", "242", "740"})
_NAMES = frozenset(NAME_TAGS)
_NAMES_AND_TITLES = _NAMES | _OTHER_TITLES | {"245", "880"}
_MAX_LIBRARY = 200


class Duplicate(NamedTuple):
    """A confirmed duplicate's public record, whose words and numbers find the one that was kept."""

    id: str
    record: Record
    profile: Profile


class TitleDocument:
    """One record's fields, once `fill` has taken it through the steps."""

    def __init__(self, entry: Entry, profile: Profile, linker: Linker) -> None:
        self._entry = entry
        self._profile = profile
        self._linker = linker
        self.dates: Dates = publication_dates(entry.record)
        self._title = main_title(entry.record)
        self._numbers = identifiers(entry.record)
        self._call_numbers = record_call_numbers(entry.record, profile)
        self._subjects: list[str] = []
        self.duplicates: list[Duplicate] = []
        self.fields: dict[str, Any] = {}
        self._texts: dict[str, list[str]] = {}
        self._tokens: dict[str, list[str]] = defaultdict(list)
        self._facets: dict[str, list[str]] = defaultdict(list)
        self._forms: list[str] = []
        self._ids: dict[str, list[int]] = defaultdict(list)
        self._title_starts: list[str] = []
        self._volumes: list[tuple[str, str]] = []  # Each series' key, and the number in it.
        self._filing_title = ""  # Folded. The record sorts by it.

    @classmethod
    def fill(cls, documents: Sequence[Self]) -> None:
        """One step for all, then the next: its code stays in the processor's cache meanwhile."""
        for step in (
            *(cls._add_texts, cls._add_codes, cls._add_headings, cls._add_plain_facets),
            *(cls._add_brief, cls._add_work_variants, cls._add_main_title),
            *(cls._add_other_names_and_titles, cls._add_own_numbers, cls._add_holdings),
            *(cls._add_links, cls._add_work, cls._add_duplicates, cls._add_orders),
            *(cls._add_areas, cls._analyse_texts, cls._gather),
        ):
            for document in documents:
                step(document)

    def _add_texts(self) -> None:
        self._texts = field_texts(self._entry.record, self._profile)

    def _add_codes(self) -> None:
        self._facets.update(coded_facets(self._entry.record, self._profile, self.dates))

    def _add_duplicates(self) -> None:
        for record_id, record, profile in self.duplicates:
            for name, texts in field_texts(record, profile).items():
                self._texts.setdefault(name, []).extend(texts)
            self._add_title(main_title(record))
            self._add_numbers(record_id, identifiers(record))

    def _add_headings(self) -> None:
        entry, profile, links = self._entry, self._profile, self._tokens["links"]
        implied: list[tuple[str, str, str, int | None]] = []
        variants: dict[tuple[str, str], None] = {}  # Many subjects of a record name one place.
        controlled = self._linker.controlled(profile, entry.source)
        for field in linkable_fields(entry.record, profile):
            headings, tokens, other_forms, linked, broader, _, subjects = controlled[field]
            self._subjects += subjects
            if tokens:
                links.append(tokens)
            implied += broader
            for heading in headings:
                self._add_heading(*heading)
                if heading[0] == "series":
                    self._volumes.append((heading[1], _numbering(field, entry.record)))
            if other_forms:
                entry.linked += linked
                variants |= dict.fromkeys((_searched_as(field.tag), form) for form in other_forms)
                if field.tag in _NAMES:
                    self._tokens["creator"].append(_creator(field.tag, " ".join(other_forms)))
        for name, form in variants:
            self._texts[name].append(form)
            self._texts[KEYWORDS].append(form)
        for heading in implied:
            if self._add_heading(*heading):
                links.append(implied_token(heading[1]))

    def _add_brief(self) -> None:
        entry = self._entry
        controlled = self._linker.controlled(self._profile, entry.source)
        names = entry.record.get(*NAME_TAGS)
        authors = each_once([pair for field in names for pair in controlled[field].credits])
        known = Readings(
            self._title.full,
            self.dates,
            self._facets,
            self._numbers,
            self._call_numbers,
            authors,
            self._subjects,
        )
        entry.brief = brief_of(entry.record, known)

    def _add_work_variants(self) -> None:
        for form in self._linker.work_forms(self._entry.record, self._entry.source):
            title = form.field.first("t") or form.label
            self._texts["title"].append(title)
            self._texts[KEYWORDS].append(form.label)
            self._tokens["title_keys"].append(evidence.VARIANT + title_key(words(title)))

    def _add_plain_facets(self) -> None:
        is_thesis = "thesis" in self._facets["type"]
        for heading in plain_facets(self._profile).values(self._entry.record, is_thesis):
            self._add_heading(*indexed_heading(*heading))

    def _add_heading(self, facet: str, key: str, form: str, number: int | None) -> bool:
        """Returns whether the heading is new to the record."""
        if key in self._facets[facet]:
            return False
        self._facets[facet].append(key)
        self._forms.append(form)
        if number:
            self._ids[facet].append(number)
        return True

    def _add_main_title(self) -> None:
        self._filing_title, filing_proper = self._add_title(self._title)
        if filing_proper:
            self._facets["title"].append(listed_key(filing_proper))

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
        for field in [f for f in self._entry.record.fields if f[0] in _NAMES_AND_TITLES]:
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

        for title in original_titles(self._entry.record):
            forms = {title, title.partition(":")[0]}
            keys += [evidence.VARIANT + title_key(words(form)) for form in forms]

    def _add_own_numbers(self) -> None:
        self._add_numbers(self._entry.id, self._numbers)

    def _add_numbers(self, record_id: str, numbers: Identifiers) -> None:
        for name, tokens in number_tokens(record_id, numbers).items():
            self._tokens[name] += tokens

    def _add_links(self) -> None:
        entry = self._entry
        self._tokens["links"] += (*citing_tokens(entry), *local_number_tokens(entry, self._profile))

    def _add_holdings(self) -> None:
        entry = self._entry
        marks = shelf_marks(entry.record, entry.attached)
        for mark in marks:
            if mark.library:
                library = library_value(entry.source, mark.library[:_MAX_LIBRARY])
                if library not in self._facets["library"]:
                    self._facets["library"].append(library)
            self._tokens["barcode"] += map(compact, mark.barcodes)
            self._texts[KEYWORDS] += (mark.call_number, *mark.barcodes)
        shelved, searched = shelved_under_numbers(self._call_numbers, marks)
        self._tokens["call_number"] += map(compact, searched)
        self._facets["call_number"] += shelved
        if stocks := stock_of(entry.record, entry.attached):
            locations, availabilities, self.fields[COPIES] = copy_values(entry.source, stocks)
            self._facets.update(location=locations, availability=availabilities)
        if "online" not in self._facets["form"] and any(map(online_url, entry.attached)):
            self._facets["form"] = [*self._facets["form"], "online"]

    def _add_work(self) -> None:
        self.fields |= work_fields(work_keys(self._entry.id, self._entry.record))

    def _gather(self) -> None:
        fields = self.fields
        fields[FORMS] = self._forms
        for name, tokens in self._tokens.items():
            if text := " ".join(tokens):
                fields[name] = text
        for name, values in self._facets.items():
            if values:
                fields[facet_field(name)] = values
        for name, ids in self._ids.items():
            fields[ids_fields()[facet_field(name)]] = ids
        if self.dates.start is not None:
            fields["year_start"], fields["year_end"] = self.dates.start, self.dates.end

    def _add_orders(self) -> None:
        """What the record sorts by: in results, among its host's parts, and among volumes."""
        record, fields = self._entry.record, self.fields
        author = next(iter(self._facets["author"]), "")
        shelf = next(iter(self._facets["call_number"]), "")
        fields |= sort_values(self._entry.id, self._filing_title, author, self.dates.start, shelf)
        if place_in_host := part_order(record):
            fields[PART_ORDER] = place_in_host + fields["sort_title"]
        if self._volumes:
            fields |= volume_fields(self._volumes)
        if (volume := set_volume_value(record, author)) is not None:
            fields[SET_VOLUME] = volume

    def _add_areas(self) -> None:
        areas, tokens = area_fields(self._entry.record, self.fields["sort_newest"])
        self.fields |= areas
        self._tokens["links"] += tokens

    def _analyse_texts(self) -> None:
        fields = self.fields
        languages = stem_languages(self._entry.record, self._facets["language"])
        fields |= text_fields(self._texts, " ".join(self._tokens["title_words"]), languages)
        starts = [f"{evidence.TITLE_START} {start} {BOUNDARY}" for start in self._title_starts]
        fields["title"] = " ".join([*starts, fields.get("title", "")])


def _numbering(series: Field, record: Record) -> str:
    """An added entry may leave the number to the statement, and a statement may have it in $a."""
    statements = record.get("490")
    stated = series if series.tag == "490" or len(statements) != 1 else statements[0]
    return series.first("v") or stated.first("v") or stated.first("a").partition(" ; ")[2]


def _searched_as(tag: str) -> str:
    if tag in _NAMES:
        return "author"
    return "title" if tag in UNIFORM_TITLES else "subject" if tag[0] == "6" else "series"


@lru_cache(maxsize=2048)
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
