import io

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marc.record import Field, Record
from catalog.marc.writing import (
    FORMATS,
    RecordTooLargeError,
    to_pymarc,
    write_collection,
    write_record,
)
from indexer.readers import parse, read_pieces
from tests.readers.exports import BOOKS, exported
from tests.records import record

PYMARC_READERS = {
    "mrc": pymarc.MARCReader,
    "xml": lambda data: pymarc.parse_xml_to_array(io.BytesIO(data), strict=True),
    "json": lambda data: pymarc.JSONReader(data.decode()),
    "text": lambda data: pymarc.MARCMakerReader(io.StringIO(data.decode())),
}
AWKWARD = st.text("aã中 $\\{}<>&\"'#^=|\r\n\t\x85\u2028", max_size=12)
FIELDS = st.one_of(
    st.builds(Field, st.sampled_from(["001", "009", "FMT"]), AWKWARD),
    st.builds(
        Field.of,
        st.sampled_from(["245", "500", "CAT"]),
        st.text('01 $"&{|', min_size=2, max_size=2),
        st.lists(st.tuples(st.sampled_from('a9$"<\\{'), AWKWARD), min_size=1, max_size=3),
    ),
)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("writing") / "export"


@pytest.mark.parametrize("format", FORMATS)
@given(fields=st.lists(FIELDS, min_size=1, max_size=4))
def test_export_then_load_loses_nothing(file, format, fields):
    written = Record(BOOKS[0].leader, fields)
    file.write_bytes(exported(format, [written, written]))
    assert [parse(piece)[:2] for piece in read_pieces([file])] == [(written, ())] * 2


@pytest.mark.parametrize("format", FORMATS)
def test_pymarc_reads_what_is_written(format):
    def subfields(records):
        return [[each.subfields for each in record.fields] for record in records]

    expected = subfields(map(to_pymarc, BOOKS))
    assert subfields(PYMARC_READERS[format](exported(format))) == expected
    assert subfields(PYMARC_READERS[format](write_record(BOOKS[0], format))) == expected[:1]


def test_iso_2709_is_byte_for_byte_what_pymarc_writes():
    book = Record(BOOKS[0].leader, [Field("FMT", "BK"), *BOOKS[0].fields])
    assert write_record(book, "mrc") == to_pymarc(book).as_marc()


def test_marcedit_text():
    book = Record(BOOKS[0].leader, [Field("007", "cr n"), Field.of("020", "  ", [("c", "R$ 5")])])
    assert write_record(book, "text").decode().splitlines()[1:] == [
        r"=007  cr\n",
        r"=020  \\$cR{dollar} 5",
    ]


@pytest.mark.parametrize("notes", [["505 0# $a" + "ã" * 5000], ["500 ## $a" + "x" * 9000] * 12])
def test_record_too_large_for_iso_2709_is_reported_and_never_cut(notes):
    large, left_out = record(*notes), []
    with pytest.raises(RecordTooLargeError, match="ISO 2709 allows"):
        write_record(large, "mrc")
    assert b"".join(write_collection([large, *BOOKS], "mrc", left_out.append)) == exported("mrc")
    assert left_out == [large]
