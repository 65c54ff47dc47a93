"""Which older encoding some bytes are in, when they are not UTF-8.

Latin-1's small accented letters and MARC-8's diacritics share the same bytes, so each reading is
weighed by whether it spells what languages spell: `S\\xe3o` is São, and `econ\\xe3omico` econômico.
"""

import re
import unicodedata
from functools import lru_cache

from indexer.readers import marc8
from indexer.readers.pieces import BadRecordError

MARC8 = "marc-8"
WINDOWS = "cp1252"
ASCII_BYTES = bytes(range(128))

_SUBFIELD_CODE = re.compile(rb"[\x1f$][a-z0-9]")
_NON_LATIN_WORD = re.compile(rb"[\xc0-\xff]{4,}")
_MARKED_LETTER = re.compile(rb"([\xe0-\xfe]++)(?=(.?))", re.DOTALL)
# The two halves of a ligature or double tilde and the underscored kh of romanised text, and the
# underscores in addresses that were catalogued before MARC-8 had a spacing one.
_PAIRED_MARKS = re.compile(
    rb"\xeb[^\xeb ]{1,3}\xec|\xfa[^\xfa ]{1,3}\xfb|\xf6[A-Za-z]\xf6h|://[!-~]{1,200}+\xf6[!-~\xf6]*"
)
_LATIN1_SIGNS = re.compile(
    # Portuguese -ão is MARC-8's ô, which ends few words: avô, metrô, robô and the like.
    rb"\xe3(?<![aoi]v.)(?<!metr.)(?<!rob.)(?<!camel.)os?(?![a-z\xe0-\xfe])"
    rb"|\xe9(?<=i.)[nr]|\xe9es?\b|\xe1u[a-z]|\xf1[ei]z"  # Gutiérrez, Renée, Cláudia, Núñez
    rb"|(?:\d|\b[nN])\.?[\xaa\xb0\xba]|\xb0[CF]\b"  # 2ª, nº, °C
    rb"|\xa9 ?\[?\d{4}|\xa7(?<!\w.) ?\d|\xa3\d"  # ©1999, § 5, £9
    rb"|[A-Z][\xc1-\xc3\xc7]+[A-Z]|\xc1(?<!\w.)[a-z]{2}"  # AÇÃO, Água
)
_MARC8_SIGNS = re.compile(
    rb"\xa1(?<![a-z].)[a-z\xe0-\xfe]"  # Łódź
    rb"|[\xa7\xae\xb0-\xb2\xb5\xb6\xb8](?<=[A-Za-z].)[a-z]"  # Jørgen, Qurʼan
    rb"|\xc3 ?\d{4}|\xb9\d|\d[\xc0\xa7\xb7]"  # ©1999, £9, 30°15ʹ
)
_LATIN1_SYLLABLES = "ça ço ña ño éa éi éo äi äu án".encode("latin-1").split()
_MARC8_LETTERS = b"\xa2\xa5\xac\xad\xb2\xb5\xb8\xbc\xbd"
_NEVER_LAST = "âæîïðö÷øþ".encode("latin-1")
_UNCOMPOSED_MARKS = b"\xe5\xee\xef\xf2\xf7\xf8\xf9\xfe"  # Usual in romanised text.
_BELOW_CONSONANTS = (b"\xf0", b"\xf2")  # Cedilla and dot.
_VOWELS = b"aeiouyAEIOUY"
# DOS and the old Macintosh keep their letters where Windows has signs.
_SIGN_IN_A_WORD = re.compile(rb"[a-z][\x81-\x84\x87-\x90\x99\x9b\x9d\xa1-\xa4\xc6][a-z\x80-\xff]")
_WESTERN_LETTERS = frozenset("áàâãäçéèêíñóôõöúüÁÀÂÃÇÉÊÍÓÔÕÚºª°")


def guess(raw: bytes, says_marc8: bool, usual: str | None) -> str:
    """The leader breaks a tie. The encoding usual in the file outweighs one doubtful letter."""
    if marc8.ESCAPE.search(raw):
        return MARC8
    raw = _SUBFIELD_CODE.sub(b" ", raw)
    high = raw.translate(None, ASCII_BYTES)
    words = b"".join(_NON_LATIN_WORD.findall(raw))
    if len(words) > max(8, len(high) / 2):
        vowels = sum(map(words.count, "аеиоуыя".encode("cp1251")))
        if vowels < len(words) / 4:
            raise BadRecordError("encoding_unclear")
        return "cp1251"
    leaning = {MARC8: 1.5, WINDOWS: -1.5, None: 0.5 if says_marc8 else -0.5}[usual]
    if _evidence_of_marc8(raw) + leaning > 0:
        return MARC8
    if _SIGN_IN_A_WORD.search(raw):
        return max((WINDOWS, "cp850", "mac-roman"), key=lambda name: _letters(high, name))
    return WINDOWS


def usual_encoding(head: bytes) -> str | None:
    """MARC-8 or Windows-1252, if nearly all fields at the start of a file that show one agree."""
    older = [part for part in re.split(rb"[\x1e\n<]", head) if not is_utf8(part)][:300]
    scores = [_evidence_of_marc8(_SUBFIELD_CODE.sub(b" ", part[:2000])) for part in older]
    votes = [MARC8 if score > 0 else WINDOWS for score in scores if score]
    agreed = (name for name in (MARC8, WINDOWS) if votes.count(name) >= max(5, 0.9 * len(votes)))
    return next(agreed, None)


def is_utf8(part: bytes) -> bool:
    try:
        part.decode()
    except UnicodeDecodeError:
        return False
    return True


def _letters(high: bytes, codec: str) -> int:
    return sum(each in _WESTERN_LETTERS for each in high.decode(codec, "replace"))


def _evidence_of_marc8(raw: bytes) -> int:
    """Above zero for MARC-8, below for Latin-1."""
    raw, pairs = _PAIRED_MARKS.subn(b"", raw)
    score = 2 * pairs + len(_MARC8_SIGNS.findall(raw)) - 2 * len(_LATIN1_SIGNS.findall(raw))
    score -= 2 * marc8.decode(raw.translate(None, ASCII_BYTES)).count(marc8.UNKNOWN)
    for match in _MARKED_LETTER.finditer(raw):
        before = raw[max(match.start() - 1, 0) : match.start()]
        score += _weight(match[1][-3:], match[2], before.isalpha() and before not in _VOWELS)
    return score


@lru_cache(maxsize=4096)
def _weight(marks: bytes, letter: bytes, after_consonant: bool) -> int:
    if not letter.isalpha():
        is_special_letter = letter != b"" and letter in _MARC8_LETTERS
        return 0 if is_special_letter or marks[-1] in _NEVER_LAST else -2
    if marks + letter in _LATIN1_SYLLABLES:
        return -1
    if len(unicodedata.normalize("NFC", marc8.decode(marks + letter))) > 1:
        is_underscore = marks == b"\xf6" and not after_consonant
        return 0 if is_underscore or marks[0] in _UNCOMPOSED_MARKS else -1
    if letter in _VOWELS or marks in _BELOW_CONSONANTS or not after_consonant:
        return 1
    return -1  # Between two consonants, the byte is more likely a vowel.
