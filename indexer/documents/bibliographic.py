"""A public bibliographic record as searchable fields."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from catalog.engines.schema import FORMS, KEYWORDS, facet_field, loose
from catalog.entry import Entry
from catalog.holdings import shelf_marks
from catalog.marc.coded import coded_facets
from catalog.marc.dates import Dates, publication_dates
from catalog.marc.headings import heading_fields
from catalog.marc.identifiers import identifiers
from catalog.marc.profile import Profile
from catalog.marc.record import Field, Record
from catalog.marc.shelf import shelf_key
from catalog.marc.titles import main_title, title_of
from catalog.search import evidence
from catalog.search.sorting import sort_values
from catalog.search.texts import field_texts, passages
from catalog.text.keys import compact, title_key
from catalog.text.spellings import loose_tokens
from catalog.text.stems import STEMMED
from catalog.text.tokens import BOUNDARY, chunks, fold, spaced
from indexer.documents.linker import Linker

_OTHER_TITLES = ("130", "240", "246", "222", "247", "242", "740")
_NAMES = ("100", "110", "111", "700", "710", "711", "720")
_UNIFORM_TITLES = ("130", "730")
_UNSTEMMED = ("author", "publisher")
_MAX_VALUE = 200


class TitleDocument:
    """Gathers one record's fields. Its confirmed duplicates add their words and numbers."""

    def __init__(self, entry: Entry, profile: Profile, linker: Linker) -> None:
        self._entry = entry
        self._profile = profile
        record = entry.record
        self.dates: Dates = publication_dates(record)
        self._title = main_title(record)
        self._texts = field_texts(record, profile)
        self._tokens: dict[str, list[str]] = defaultdict(list)
        self._facets: dict[str, list[str]] = defaultdict(list)
        self._facets |= coded_facets(record, profile, self.dates)
        self._forms: list[str] = []
        self._title_starts: list[str] = []
        self._add_headings(linker)
        self._add_titles()
        self._add_numbers(entry.id, record)
        self._add_holdings()

    def add_duplicate(self, record_id: str, record: Record, profile: Profile) -> None:
        for name, texts in field_texts(record, profile).items():
            self._texts[name] += texts
        self._add_numbers(record_id, record)

    def _add_headings(self, linker: Linker) -> None:
        entry, facets, tokens = self._entry, self._facets, self._tokens
        for field in heading_fields(entry.record, self._profile) + entry.record.get(
            *_UNIFORM_TITLES
        ):
            headings, links, other_forms, linked = linker.controlled(
                field, self._profile, entry.source
            )
            tokens["links"].append(links)
            for (facet, _, key), form in headings:
                if key not in facets[facet]:
                    facets[facet].append(key)
                    self._forms.append(form)
            if other_forms:
                entry.linked += linked
                searched = _searched_as(field.tag)
                self._texts[searched] += other_forms
                self._texts[KEYWORDS] += other_forms
                if searched == "author":
                    tokens["creator"].append(_creator(field.tag, " ".join(other_forms)))
        for field in _with_other_scripts(entry.record, _NAMES):
            tokens["creator"].append(_creator_of(field))

    def _add_titles(self) -> None:
        record, keys = self._entry.record, self._tokens["title_keys"]
        titles = [self._title]
        titles += [title_of(f) for f in record.by_tag.get("880", ()) if f.linked_tag == "245"]
        for title in titles:
            cut = chunks(title.full)
            whole = (
                {spaced(cut), fold(title.filing)} if title.filing != title.full else {spaced(cut)}
            )
            self._title_starts += whole
            self._tokens["title_words"] += [spaced(cut), loose_tokens(cut)]
            keys += [evidence.WHOLE + title_key(each.split()) for each in whole]
            if title.proper != title.full:
                keys += _keys(evidence.PROPER, title.proper, title.filing_proper)
            # Before its subtitle went into $b, or before the part that it names.
            if ":" in title.proper or ". " in title.proper:
                short = title.proper.partition(":")[0]
                keys += _keys(evidence.VARIANT, short, record.value("245", "a"))
        for field in _with_other_scripts(record, _OTHER_TITLES):
            other = title_of(field)
            keys += _keys(evidence.VARIANT, other.full, other.filing, other.proper)
        self._tokens["links"] += evidence.work_tokens(record, self._title)
        self._add_browsed("title", fold(self._title.filing_proper), self._title.proper)

    def _add_numbers(self, record_id: str, record: Record) -> None:
        for name, tokens in evidence.number_tokens(record_id, identifiers(record)).items():
            self._tokens[name] += tokens

    def _add_holdings(self) -> None:
        entry = self._entry
        marks = shelf_marks(entry.record, entry.attached)
        for mark in marks:
            if mark.library:
                library = evidence.library_value(entry.source, mark.library[:_MAX_VALUE])
                if library not in self._facets["library"]:
                    self._facets["library"].append(library)
            self._tokens["barcode"] += map(compact, mark.barcodes)
            self._texts[KEYWORDS].append(mark.call_number)
        shelved, searched = evidence.shelved_under(entry.record, self._profile, marks)
        self._tokens["call_number"] += [compact(number) for number, _ in searched]
        for number, scheme in shelved:
            self._add_browsed("call_number", shelf_key(number, scheme), number)

    def _add_browsed(self, name: str, key: str, label: str) -> None:
        key = key[:_MAX_VALUE].rstrip()
        if key and key not in self._facets[name]:
            self._facets[name].append(key)
            self._forms.append(evidence.form_prefix(name, key) + label[: 2 * _MAX_VALUE])

    def fields(self, number: int) -> dict[str, Any]:
        fields: dict[str, Any] = {FORMS: self._forms}
        languages = _stem_languages(self._entry.record, self._facets["language"])
        for name, texts in self._texts.items():
            if texts:
                cut = chunks(passages(texts))
                fields[name] = spaced(cut)
                fields[loose(name)] = loose_tokens(cut, () if name in _UNSTEMMED else languages)
        starts = [f"{evidence.TITLE_START} {_first_words(each)}" for each in self._title_starts]
        fields["title"] = f" {BOUNDARY} ".join([*sorted(starts), fields.get("title", "")])
        for name, tokens in self._tokens.items():
            if tokens:
                fields[name] = " ".join(tokens)
        for name, values in self._facets.items():
            if values:
                fields[facet_field(name)] = values
        if self.dates.start is not None:
            fields["year_start"], fields["year_end"] = self.dates.start, self.dates.end
        author = self._facets["author"][0] if self._facets["author"] else ""
        title = fold(self._title.filing)
        return fields | sort_values(self._entry.id, number, title, author, self.dates.start)


def _searched_as(tag: str) -> str:
    if tag in _NAMES:
        return "author"
    return "title" if tag in _UNIFORM_TITLES else "subject" if tag[0] == "6" else "series"


def _first_words(folded: str) -> str:
    return " ".join(folded.split(" ", evidence.START_WORDS)[: evidence.START_WORDS])


def _keys(mark: str, *titles: str) -> list[str]:
    return [mark + title_key(fold(title).split()) for title in dict.fromkeys(titles)]


def _with_other_scripts(record: Record, tags: Sequence[str]) -> list[Field]:
    fields = record.get(*tags)
    if "880" in record.by_tag:
        fields += [field for field in record.by_tag["880"] if field.linked_tag in tags]
    return fields


@lru_cache(maxsize=20_000)
def _creator_of(field: Field) -> str:
    tag = field.linked_tag
    return _creator(tag, field.text("aq" if tag[1:] == "00" else "ab"))


def _creator(tag: str, name: str) -> str:
    cut = chunks(name)
    tokens = f"{spaced(cut)} {loose_tokens(cut)}".strip()
    if tag[1] == "1":
        return evidence.marked(evidence.BODY, tokens)
    initials = [evidence.INITIAL + word[0] for word in tokens.split()]
    main = evidence.marked(evidence.MAIN, tokens) if tag == "100" else ""
    return " ".join([evidence.marked(evidence.PERSON, tokens), main, *initials])


def _stem_languages(record: Record, languages: list[str]) -> tuple[str, ...]:
    """The item's languages and the cataloguer's, which notes and subjects are written in."""
    cataloguer = record.value("040", "b").lower()
    if cataloguer not in STEMMED or not languages:
        return STEMMED
    return tuple([each for each in STEMMED if each == cataloguer or each in languages])
