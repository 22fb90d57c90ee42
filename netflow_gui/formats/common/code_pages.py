"""Guessing the code page of text that is not Unicode.

A table holds a few names and no sentences, which is too little for a statistical detector.
So the guess goes first by which reading gives plausible words.
"""

import codecs
import re
import unicodedata
from collections.abc import Sequence

CODE_PAGES = {
    "cp1252": "Western European",
    "mac-roman": "Western European, Mac",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese, Shift-JIS",
    "cp949": "Korean, EUC-KR",
    "gb18030": "Simplified Chinese, GBK",
    "cp950": "Traditional Chinese, Big5",
}

# These standards keep their punctuation and their everyday characters in blocks of their own.
_EVERYDAY_CODES = {
    "cp932": re.compile(rb"[\x81-\x83\x88-\x98]."),
    "cp949": re.compile(rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]"),
    "gb18030": re.compile(rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    "cp950": re.compile(rb"[\xa1\xa4-\xc5].|\xc6[\x40-\x7e]"),
}
_MIN_EVERYDAY_SHARE = 0.7
# A Korean syllable seldom has a doubled first consonant, or any but six final consonants.
_RARE_JAMO = re.compile(
    "[\u1101\u1104\u1108\u110a\u110d]|(?![\u11ab\u11af\u11b7\u11b8\u11bc])[\u11a9-\u11c2]"
)
_WORD = re.compile(rb"[^\x00-\x26,;]+")
_UNLIKELY_IN_WESTERN_WORDS = re.compile(
    r"\ufffd"
    r"|(?<=[A-Za-z])[^\w\x00-\x7f’´–—\xa0\xad·°](?=[A-Za-z])"
    r"|[†‡ˆ‰‹›ƒ˜¸¯¨˘˙˚˝˛ˇ‚¬√∫∂∑∏◊⁄ﬁﬂ]"
    r"|[a-z][À-ÖØ-ÞŠŽŸŒ]|[A-Z][À-ÖØ-ÞŠŽŸŒ][a-z]"
    r"|[A-Za-z][–—][a-z]|[a-z]{2}’(?!s\b)[a-z]"
    r"|(?<=[^\Waeiouy])[šžœ](?![aeiouyáéí])",
)
_NOT_WESTERN = re.compile(r"\ufffd|[a-z][³¹¿¥£¯¾][a-z]")
_SAMPLE = 20_000


def likely_code_page(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    sample = data[max(first.start() - 100, 0) if first else 0 :][: 10 * _SAMPLE]
    # The sample's last word may be cut in the middle of a character.
    words = _WORD.findall(sample)[: -1 if len(sample) == 10 * _SAMPLE else None]
    text = b" ".join([word for word in words if not word.isascii()][: _SAMPLE // 10])
    shares = {page: _everyday_share(text, page) for page in _EVERYDAY_CODES}
    if shares[best := max(shares, key=shares.__getitem__)] >= _MIN_EVERYDAY_SHARE:
        return best
    if re.search(rb"[\x80-\xff]{3}", text) and not _is_mostly_ascii(text):
        return _detected(text, [page for page in CODE_PAGES if page != "mac-roman"])
    if _is_mac_roman(text, has_mac_line_ends=b"\r" in sample and b"\n" not in sample):
        return "mac-roman"
    if _NOT_WESTERN.search(text.decode("cp1252", "replace")) or re.search(rb"[\x80-\xff]{3}", text):
        return _detected(text, ["cp1250", "cp1254", "cp1257", "cp1252"])
    return "cp1252"


def _is_mostly_ascii(text: bytes) -> bool:
    return len(re.findall(rb"[A-Za-z]", text)) > len(re.findall(rb"[\x80-\xff]", text))


def _everyday_share(data: bytes, page: str) -> float:
    """Return the share of the non-ASCII characters that are in everyday use in this code page."""
    try:
        text = data.decode(page)
    except UnicodeError:
        return 0
    # An accented letter and its neighbour make one such character inside a Latin word.
    apart = re.findall(r"(?<![a-z])(?<!\b[A-Z])[^\x00-\x7f](?![a-z])", text)
    everyday = sum(
        bool(_EVERYDAY_CODES[page].fullmatch(each.encode(page)))
        and not _RARE_JAMO.search(unicodedata.normalize("NFD", each))
        for each in apart
    )
    # Chinese code pages also hold the accented letters of pinyin, which serve Western names.
    everyday += len(re.findall(r"[à-öø-ǜ]", text))
    return everyday / max(len(re.findall(r"[^\x00-\x7f]", text)), 1)


def _is_mac_roman(text: bytes, has_mac_line_ends: bool) -> bool:
    mac, western, central = (
        len(_UNLIKELY_IN_WESTERN_WORDS.findall(text.decode(page, "replace")))
        for page in ("mac-roman", "cp1252", "cp1250")
    )
    # MacRoman has its small accented letters in this range, where Windows has few letters.
    if not re.search(rb"[\x80-\x9f]", text):
        return mac < min(western, central)
    is_only_in_range = not re.search(rb"[\xe0-\xff]", text)
    if mac == western:
        return has_mac_line_ends
    return mac < western and (is_only_in_range or mac < central)


def _detected(text: bytes, pages: Sequence[str]) -> str:
    import charset_normalizer

    for match in charset_normalizer.from_bytes(text, cp_isolation=list(pages)):
        names = {codecs.lookup(each).name for each in match.could_be_from_charset}
        if page := next((page for page in pages if page in names), None):
            return page
    return pages[0]
