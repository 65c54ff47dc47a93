import re
import unicodedata
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marc.writing import FORMATS
from indexer.readers import UnreadableFileError, rejects_bytes, rejects_suffix
from tests.readers.exports import BOOKS, exported
from tests.records import shared

SAMPLES = [
    *map(exported, FORMATS),
    b"000000001 LDR   L 00000nam^a2200000^a^4500\n000000001 24510 L $$aIracema\n",
    b"001 7\n008 200101s1865 bl 000 1 por d\n245 1 0 $a Iracema $c Alencar\n",
]


@pytest.mark.parametrize(
    ("format", "sound", "damaged", "suffix"),
    [
        ("mrc", b"\x1e10\x1f", b"10\x1f", ".mrc"),
        ("xml", b"</leader>", b"</lider>", ".xml"),
        ("json", b'"fields":', b'"fields"=', ".json"),
        ("text", b"=245  ", b"=2 45", ".mrk"),
    ],
)
def test_rejects_file_can_be_mended_and_loaded(read, format, sound, damaged, suffix):
    reading = read(exported(format).replace(sound, damaged))
    assert len(reading.rejections) == 3
    assert rejects_suffix(reading.pieces[0].form) == suffix
    rejects = b"".join(map(rejects_bytes, reading.pieces))
    assert read(rejects.replace(damaged, sound)).records == BOOKS


@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 9), st.binary(max_size=4)), max_size=4),
    st.sampled_from(FORMATS),
)
def test_whatever_is_read_from_a_damaged_file_survives_export(read, content, edits, format):
    for at, lost, gained in edits:
        at %= len(content)
        content = content[:at] + gained + content[at + lost :]
    records = BOOKS[:1]
    with suppress(UnreadableFileError):
        records = records + read(content).records
    assert read(exported(format, records)).records == records


def test_both_forms_of_a_koha_export_agree(read):
    def levelled(record):  # Whatever wrote the .mrk file turned º into o and line ends into blanks.
        return re.sub("[\r\n\t]", " ", unicodedata.normalize("NFKC", record.pack()))

    binary, text = (read(shared(f"data/brazil/snj-koha.{form}")) for form in ("mrc", "mrk"))
    assert len(binary.records) == 679
    assert list(map(levelled, binary.records)) == list(map(levelled, text.records))
    shifted = [
        each
        for each in binary.results
        for notice in each.notices
        if notice.code == "008_realigned" and notice.details["original"][35:38] == "or "
    ]
    assert Counter(each.record.control("008")[35:38] for each in shifted) == {"por": 58}


def test_aleph_export(read):
    reading = read(shared("data/brazil/usp-aleph.seq"))
    assert (len(reading.records), reading.rejections) == (41, [])


@pytest.mark.parametrize("format", FORMATS)
def test_files_of_other_projects_load_or_name_their_fault(read, format):
    reading = read(shared("data/peer-tests"))
    assert reading.rejections == ["bad_directory", "no_fields", "unimarc"]
    assert len(reading.skipped) == 2
    assert read(exported(format, reading.records)).records == reading.records
