"""Bytes to text, by what the bytes show rather than by what the record claims."""

import codecs
import re
import unicodedata
from contextlib import suppress

from catalog.errors import FicharioError
from indexer.readers import marc8
from indexer.readers.pieces import BadRecordError, Notices, Piece, message

MARC8 = "marc-8"
UTF8 = "utf-8"
_WINDOWS = "cp1252"
_NAMES = {MARC8: "MARC-8", UTF8: "UTF-8", _WINDOWS: "Windows-1252", "cp1251": "Windows-1251"}

# Latin-1 files nearly always hold Windows' quotes and dashes; its five gaps stay as they are.
_WINDOWS_TABLE = "".join(bytes([n]).decode(_WINDOWS, "ignore") or chr(n) for n in range(256))
_MULTIBYTE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|\xf0[\x80-\xbf]{3}")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_ASCII_BYTES = bytes(range(128))
_NON_LATIN_WORD = re.compile(rb"[\xc0-\xff]{4,}")
_MARKED_LETTER = re.compile(rb"([\xe0-\xfe]++)(?=(.?))", re.DOTALL)
_LIGATURE = re.compile(rb"\xeb[^\xeb\x1f]{1,3}\xec|\xfa[^\xfa\x1f]{1,3}\xfb")
# Portuguese -ão is MARC-8's ô, which ends few words: avô, metrô, robô and the like.
_FINAL_AO = re.compile(rb"(?<![aoi]v)(?<!metr)(?<!rob)(?<!camel)\xe3os?(?![a-z\xe0-\xfe])")
# Ordinals, and capitals among capitals, which MARC-8 would read as ð, ®, ℓ, © or ß.
_LATIN1_SIGNS = re.compile(
    rb"(?:\d|\b[nN])\.?[\xaa\xb0\xba]|[A-Z][\xc1-\xc3\xc7]+[A-Z]|\b\xc1[a-z]{2}"
)
_MARC8_LETTERS = b"\xa2\xa5\xac\xad\xb2\xb5\xb8\xbc\xbd"
_NEVER_LAST = "âæîïðö÷øþ".encode("latin-1")
_LATIN1_SYLLABLES = "ça ço ña ño".encode("latin-1").split()
# Ł, ł, ø, æ, œ and the like inside a word, and © before a year.
_MARC8_SIGNS = re.compile(
    rb"(?<![a-z])\xa1[a-z\xe0-\xfe]|[a-z][\xa7\xae\xb0-\xb2\xb5\xb6\xb8][a-z]|\xc3 ?\d{4}"
)
_VOWELS = b"aeiouyAEIOUY"
_WESTERN_LETTERS = frozenset("áàâãäçéèêíñóôõöúüÁÀÂÃÇÉÊÍÓÔÕÚºª°")


def codec_name(encoding: str) -> str:
    """The name used here for an encoding that the user or a file gave."""
    if re.sub(r"[-_ ]", "", encoding.lower()) in ("marc8", "ansel"):
        return MARC8
    try:
        name = codecs.lookup(encoding).name
        # Python's list also holds codecs that are not character sets.
        usable = name.startswith(("utf-16", "utf-32")) or (
            rb"<a.+\u $>".decode(name, "replace") == r"<a.+\u $>"
        )
    except (LookupError, ValueError):
        usable = False
    if not usable:
        raise FicharioError(message("unknown_encoding", encoding=encoding).render())
    return {"iso8859-1": _WINDOWS, "utf-8-sig": UTF8}.get(name, name)


def wide_encoding(head: bytes, chosen: str | None) -> str | None:
    """UTF-16 or UTF-32, from a byte-order mark or from where the zero bytes fall."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if chosen and chosen.startswith(("utf-16-", "utf-32-")):
        return chosen
    even, odd = head[0:64:2], head[1:64:2]
    if 0 not in even and odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    if 0 not in odd and even.count(0) > len(even) / 2:
        return "utf-16-be"
    return None


def decode(
    parts: list[bytes], chosen: str | None, declared: str | None, notices: Notices
) -> list[str]:
    """The fields or lines of one record. Some may be UTF-8 and the rest something older."""
    if chosen:
        return [_decode(part, chosen, notices) for part in parts]
    stated = _stated(declared)
    whole = b"\x1e".join(parts)
    if whole.isascii() and b"\x1b" not in whole:
        return [part.decode("ascii") for part in parts]
    older = [not part.isascii() and not _is_utf8(part) for part in parts]
    unicode = any(not old and not part.isascii() for part, old in zip(parts, older, strict=True))
    if stated != UTF8 and unicode and any(older):
        # One pair of bytes in an older encoding can pass for UTF-8 by chance.
        unicode = len(_MULTIBYTE.findall(whole)) > 1
    if unicode:
        codec = _guess(b"\x1e".join(p for p, old in zip(parts, older, strict=True) if old), stated)
    else:
        codec = _guess(whole, stated)
    if unicode and any(older):
        notices.add("mixed_encodings", encoding=_NAMES.get(codec, codec))
    elif (found := UTF8 if unicode else codec) != stated:
        notices.add("encoding_guessed", encoding=_NAMES.get(found, found))
    return [
        _decode(part, codec, notices) if old or not unicode else _damaged_utf8(part, notices)
        for part, old in zip(parts, older, strict=True)
    ]


def decode_document(piece: Piece, opener: bytes, notices: Notices) -> str:
    """A record in XML or JSON, where each element begins with `opener`."""
    if not piece.encoding and _stated(piece.declared) == UTF8:
        with suppress(UnicodeDecodeError):
            return piece.raw.decode()
    parts = decode(piece.raw.split(opener), piece.encoding, piece.declared, notices)
    return opener.decode().join(parts)


def _stated(declared: str | None) -> str:
    try:
        name = codec_name(declared) if declared and declared != MARC8 else declared
    except FicharioError:
        return UTF8
    return UTF8 if not name or name.startswith(("utf", "ascii")) else name


def _is_utf8(part: bytes) -> bool:
    """Wholly or for the most part."""
    try:
        part.decode()
    except UnicodeDecodeError:
        rest, sequences = _MULTIBYTE.subn(b"", part)
        return sequences >= max(2, len(rest.translate(None, _ASCII_BYTES)))
    return True


def _damaged_utf8(part: bytes, notices: Notices) -> str:
    def mend(match: re.Match[str]) -> str:
        stray = match[0].encode(UTF8, "surrogateescape")
        notices.quoting("bad_bytes", "UTF-8", stray.hex(" "))
        cut_short = stray[0] in b"\xc2\xc3\xcc" or (len(stray) > 1 and stray[1] < 0xC0)
        return marc8.UNKNOWN if cut_short else _decode(stray, _WINDOWS, notices)

    return _STRAY_BYTES.sub(mend, part.decode(UTF8, "surrogateescape"))


def _decode(part: bytes, codec: str, notices: Notices) -> str:
    if codec == _WINDOWS:
        return codecs.charmap_decode(part, "replace", _WINDOWS_TABLE)[0]
    if codec == MARC8:
        text = marc8.decode(part)
        if marc8.UNKNOWN not in text:
            return text
    else:
        try:
            return part.decode(codec)
        except UnicodeError:
            text = part.decode(codec, "replace")
    original = part.decode("ascii", "backslashreplace")
    notices.quoting("bad_bytes", _NAMES.get(codec, codec), original)
    return text


def _guess(raw: bytes, stated: str) -> str:
    """The encoding of bytes that are not UTF-8. What the record states breaks a tie."""
    if stated not in (UTF8, MARC8):
        return stated
    if marc8.ESCAPE.search(raw):
        return MARC8
    high = raw.translate(None, _ASCII_BYTES)
    if not high:
        return stated
    words = b"".join(_NON_LATIN_WORD.findall(raw))
    if len(words) > max(8, len(high) / 2):
        vowels = sum(map(words.count, "аеиоуыя".encode("cp1251")))
        if vowels < len(words) / 4:
            raise BadRecordError("encoding_unclear")
        return "cp1251"
    evidence = _evidence_of_marc8(raw, high)
    if evidence > 0 or (evidence == 0 and stated == MARC8):
        return MARC8
    # Systems from the days of DOS and the old Macintosh keep their letters where Windows has signs.
    if re.search(rb"[a-z][\x81-\x84\x87-\x90\x99-\x9f\xa1-\xa4\xc6][a-z\x80-\xff]", raw):
        return max((_WINDOWS, "cp850", "mac-roman"), key=lambda name: _letters(high, name))
    return _WINDOWS


def _letters(high: bytes, codec: str) -> int:
    return sum(each in _WESTERN_LETTERS for each in high.decode(codec, "replace"))


def _evidence_of_marc8(raw: bytes, high: bytes) -> int:
    """Above zero for MARC-8, below for Latin-1, whose small letters are MARC-8's diacritics."""
    score = 5 * len(_LIGATURE.findall(raw)) + len(_MARC8_SIGNS.findall(raw))
    score -= 2 * (len(_FINAL_AO.findall(raw)) + len(_LATIN1_SIGNS.findall(raw)))
    score -= 2 * marc8.decode(high).count(marc8.UNKNOWN)
    for match in _MARKED_LETTER.finditer(raw):
        marks, letter = match.groups()
        before = raw[max(match.start() - 1, 0) : match.start()]
        if marks[-1] in b"\xeb\xec" and _LIGATURE.search(
            raw, max(match.start() - 4, 0), match.end() + 4
        ):
            continue
        if not letter.isalpha():
            is_special_letter = letter != b"" and letter in _MARC8_LETTERS
            score -= 0 if is_special_letter or marks[-1] in _NEVER_LAST else 2
        elif len(unicodedata.normalize("NFC", marc8.decode(marks + letter))) > 1:
            # Romanised text has marks that Unicode does not compose: é, ç and ó are not among them.
            score -= 0 if marks[0] in b"\xe5\xee\xef\xf2\xf6\xf7\xf8\xf9\xfe" else 1
        elif letter in _VOWELS:
            score += -1 if marks + letter in _LATIN1_SYLLABLES else marks != b"\xe9"
        elif marks in (b"\xf0", b"\xf2") or not before.isalpha() or before in _VOWELS:
            score += 1
        else:  # Between two consonants, the byte is more likely a vowel.
            score -= 1
    return score
