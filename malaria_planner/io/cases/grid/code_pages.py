"""Finds the encoding of a text file. Statistical detection is unsure of a few names among numbers, so each likely
code page is scored by how much of the text it turns into plausible words.
"""

from __future__ import annotations

import codecs
import itertools
import re

from malaria_planner.io.cases.grid import limits

UNREADABLE = "\ufffd"
_SAMPLE = 200_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_CYRILLIC = ("cp1251", "koi8_r", "cp866")
# The bytes of the characters in everyday use: the first level of GB 2312 and of Big5.
_EVERYDAY = {
    "gb18030": re.compile(rb"[\xb0-\xd7\xa1\xa3][\xa1-\xfe]"),
    "big5": re.compile(rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]"),
}
_KOREAN = re.compile(rb"[\xb0-\xc8][\xa1-\xfe]")  # these could as well be Chinese
_OTHER_SCRIPTS = ("cp949", "cp932", "cp874", "cp1256", "cp1253")  # offered only when nothing else fits
# Accents where English, Portuguese, Spanish and French put them, and the signs that stand beside numbers.
_PLAUSIBLE_WESTERN = re.compile(
    r"(?<=[A-Za-zçé])[àáâãäçèéêëíîïñóôõöùúûü]|[àáâçéêíîñóôú](?=[a-zã])|(?<![a-z])[ÁÂÃÇÉÈÊÍÎÑÓÔÕÚ](?=[A-Za-zÃÕ])"
    r"|(?<=[A-Z]{2})[ÁÃÉÊÍÓÚ]|(?<=\d)[\xa0’](?=\d)|(?<=[A-Za-z])’(?=[A-Za-z])"
    r"|(?<=[\d ,;\t])[–—](?=[\d\s,;])|(?<=[Nn])[º°]|(?<=\d)[£†‡§]"
)
_FOREIGN_WORD = re.compile(
    rb"(?<![A-Za-z])(?:(?:[\x80-\xff]{2}|[\x81-\x9f\xa4-\xc6][\x40-\x7e]){2,}|[\x80-\xff]{2,}(?![a-z]))"
)
_CYRILLIC_WORD = re.compile(r"(?<![^\W\d_])(?:[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+)(?![^\W\d_])")
_UNSAYABLE = re.compile(r"^[ьъы]|[аеиоуыэюя][ьъы]|[бвгджзклмнпрстфхцчшщ]{5}|[бвгджзклмнпрстфхцчшщ]й|^[^аеёиоуыэюяі]{4}")
_SURE, _MARGIN = 0.8, 0.15


def decode(file: str, content: bytes, encoding: str) -> str:
    decoded = content.decode(encoding, errors="replace").rstrip("\x00\x1a")
    start = decoded[:4096]
    if len(re.findall(r"[\x00-\x08\x0e-\x1b]", start)) > len(start) / 50:
        raise limits.not_a_table(file)
    if "\x00" in decoded:
        raise limits.damaged(file)
    return decoded.lstrip("\ufeff")


def possible_encodings(content: bytes) -> list[str]:
    """One where it is sure, and otherwise those to choose from, the likeliest first."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:4096]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return [encoding]
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return _code_pages(_sample(content))
    return ["utf-8"]


def example(content: bytes, encoding: str) -> str:
    """A few words by which the user can tell whether this is the file's encoding."""
    fields = re.split(r"[,;\t|\n\"<>]", _sample(content).decode(encoding, errors="replace"))
    return ", ".join(list(dict.fromkeys(field.strip()[:25] for field in fields if not field.isascii()))[:3])


def _sample(content: bytes) -> bytes:
    lines = (line for line in content.splitlines() if not line.isascii())
    return b"\n".join(itertools.islice(lines, 2000))[:_SAMPLE]


def _code_pages(sample: bytes) -> list[str]:
    high = len(re.findall(rb"[\x80-\xff]", sample))
    as_unicode = sample.decode("utf-8", errors="replace")
    strays = as_unicode.count(UNREADABLE)
    if len(re.findall("[À-ÿ]", as_unicode)) >= strays or strays < 0.1 * high:  # UTF-8 with a stray byte
        return ["utf-8"]
    fits = {page: len(_PLAUSIBLE_WESTERN.findall(sample.decode(page, errors="replace"))) / high for page in _WESTERN}
    western = max(fits, key=fits.__getitem__)
    if fits[western] >= _SURE or sum(map(len, _FOREIGN_WORD.findall(sample))) < 0.5 * high:
        return [western]
    scores = {page: _cyrillic_share(sample, page, high) for page in _CYRILLIC}
    scores |= {page: _everyday_share(sample, page) for page in _EVERYDAY}
    ranked = sorted(scores, key=lambda page: -scores[page])
    if scores[ranked[0]] >= _SURE and scores[ranked[1]] < scores[ranked[0]] - _MARGIN:
        return ranked[:1]
    from charset_normalizer import from_bytes

    detected = [match.encoding for match in from_bytes(sample)][:1]
    likely = [page for page in ranked if scores[page] >= _SURE]
    pages = [*likely, *detected, *ranked, *_OTHER_SCRIPTS, western]
    readings = {sample.decode(page, errors="replace"): page for page in reversed(pages)}
    return [page for page in dict.fromkeys(pages) if page == western or _is_clean(page, readings)]


def _is_clean(page: str, readings: dict[str, str]) -> bool:
    return any(each == page and UNREADABLE not in text for text, each in readings.items())


def _cyrillic_share(sample: bytes, page: str, high: int) -> float:
    text = sample.decode(page, errors="replace")
    words = [] if re.search("[\u2500-\u25ff]", text) else _CYRILLIC_WORD.findall(text)  # signs for drawing boxes
    return sum(len(word) for word in words if not _UNSAYABLE.search(word.lower())) / high


def _everyday_share(sample: bytes, page: str) -> float:
    letters = [letter for letter in sample.decode(page, errors="replace") if not letter.isascii()]
    if not letters or UNREADABLE in letters:
        return 0.0
    encoded = [letter.encode(page, errors="replace") for letter in letters]
    if all(_KOREAN.fullmatch(each) for each in encoded):
        return _SURE / 2
    return sum(bool(_EVERYDAY[page].fullmatch(each)) for each in encoded) / len(encoded)
