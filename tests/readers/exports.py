"""Export files for the readers' tests."""

from catalog.marc.writing import write_collection
from tests.records import record

TITLES = ["Memórias póstumas de Brás Cubas", "Grande sertão: veredas", "Vidas secas"]
BOOKS = [
    record(f"245 10 $a{title}", "260 ## $aSão Paulo :$bÁtica,$c2000.", id=str(n), language="por")
    for n, title in enumerate(TITLES, 1)
]


def exported(format, records=BOOKS):
    def refuse(record):
        raise AssertionError(f"too large: {record}")

    return b"".join(write_collection(records, format, refuse))


def iso(*fields, coding=b"a"):
    """ISO 2709 from fields such as b"24510$aTitle", whatever their bytes and however long."""
    entries = body = b""
    for field in fields:
        data = field[3:].replace(b"\x1b$", b"\x1b\0").replace(b"$", b"\x1f") + b"\x1e"
        entries += b"%s%04d%05d" % (field[:3], len(data), len(body))
        body += data.replace(b"\x1b\0", b"\x1b$")
    base = 25 + len(entries)
    leader = b"%05dnam %s22%05d a 4500" % (base + len(body) + 1, coding, base)
    return leader + entries + b"\x1e" + body + b"\x1d"
