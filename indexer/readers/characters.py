"""Decoded text made fit to keep: NFC, escapes resolved, nothing that XML cannot carry."""

import re
import unicodedata

from indexer.readers.pieces import Notices

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1e\ud800-\udfff\ufffe\uffff]")
_ESCAPE = re.compile(r"&#[xX]([0-9A-Fa-f]{2,6});|\\U\+([0-9A-Fa-f]{4,6})\\")
# UTF-8 that was once read as Windows-1252 and saved again, as in "SÃ£o". A capital before a
# closing quote looks the same ("IRMÃ”"), so a small letter or a control character must show it.
_SECOND_BYTE = "\x80-\xbfŒœŠšŸŽžƒˆ˜–—‘’‚“”„†‡•…‰‹›€™"
_TWICE_ENCODED = re.compile(
    f"[Â-ÅÊÌâ](?:[\x80-\x9f]|€[{_SECOND_BYTE}]|(?<=[a-z][Â-ÅÊÌ])[{_SECOND_BYTE}]"
    f"|(?<=Ã)[¡-º‡‰](?=[a-zÃ]))"
)
_WINDOWS_BYTES = {
    ord(character): n
    for n in range(0x80, 0xA0)
    if (character := bytes([n]).decode("cp1252", "ignore"))
}


def has_escapes(text: str) -> bool:
    # The search for one character is many times quicker than that for two.
    return ("#" in text and "&#" in text) or ("\\" in text and "\\U+" in text)


def is_twice_encoded(text: str) -> bool:
    return any(map(text.__contains__, "ÃÂÄÅÊÌâ")) and bool(_TWICE_ENCODED.search(text))


def is_plain(text: str) -> bool:
    """Whether `clean` surely has nothing to do in any part of this text."""
    if has_escapes(text) or _FORBIDDEN.search(text):
        return False
    return text.isascii() or (unicodedata.is_normalized("NFC", text) and not is_twice_encoded(text))


def clean(tag: str, value: str, notices: Notices) -> str:
    if is_plain(value):
        return value
    if _FORBIDDEN.search(value):
        notices.quoting("control_characters", tag, "".join(_FORBIDDEN.findall(value)))
        value = _FORBIDDEN.sub(_in_place_of, value)
    composed = unicodedata.normalize("NFC", value)
    # One repair can uncover another. Text that is still changing after a few is left alone.
    made, text = Notices(), composed
    for _ in range(4):
        repaired = unicodedata.normalize(
            "NFC", _decode_again(tag, _unescape(tag, text, made), made)
        )
        if repaired == text:
            for notice in made:
                notices.add(notice.code, **notice.details)
            return text
        text = repaired
    return composed


def _in_place_of(match: re.Match[str]) -> str:
    if match[0] >= "\ud800":
        return "\ufffd"
    return " " if match[0] in "\x0b\x0c\x1c\x1d\x1e" else ""  # These stand between words.


def _unescape(tag: str, text: str, notices: Notices) -> str:
    def character(match: re.Match[str]) -> str:
        point = int(match[1] or match[2], 16)
        if point > 0x10FFFF or point == 0x1F or _FORBIDDEN.match(chr(point)):
            return match[0]
        notices.add("escapes", tag=tag)
        return chr(point)

    return _ESCAPE.sub(character, text)


def _decode_again(tag: str, text: str, notices: Notices) -> str:
    if not is_twice_encoded(text):
        return text
    try:
        repaired = text.translate(_WINDOWS_BYTES).encode("latin-1").decode()
    except UnicodeError:
        return text
    if _FORBIDDEN.search(repaired):
        return text
    notices.add("twice_encoded", tag=tag)
    return repaired
