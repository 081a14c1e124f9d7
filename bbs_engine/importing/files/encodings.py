"""From the bytes of a text file to UTF-8."""

import codecs
import re

from ...errors import InputError, choose
from ..cells.languages import CHINESE

ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp932", "gbk", "big5", "euc-kr", "cp850", "mac-roman")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["gb18030", "cp932", "cp950", "cp949", "cp1251", "cp1253", "koi8_r", "cp1255", "cp1256"]
_OTHER_LATIN = ["cp1250", "cp850", "mac_roman", "cp1254", "cp1257"]
# In Western text, none of these stands beside a letter.
_NOT_WESTERN = re.compile(r"[\ufffd¹¼¾ƒˆ‰‡¥£][a-z]|[a-z][„”†¤¥¦¨©ª¯³¹¿‚ŸŠ]+[a-z]|[a-z][\ufffd¹ŸŠ]")


def to_utf8(raw: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The text as UTF-8, and a note if its encoding had to be assumed."""
    encoding = encoding or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    start = raw[:2000]
    if encoding is None and start.count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        if encoding:
            return raw.decode(encoding).encode(), ""
    except (LookupError, TypeError):
        raise InputError(f'There is no text encoding "{encoding}". Try one of {", ".join(ENCODINGS)}.') from None
    except UnicodeError:
        raise InputError(f"The file is not valid {encoding} text.", remedies=[choose("encoding")]) from None
    try:
        if not raw.isascii():
            raw.decode()
    except UnicodeError:
        legacy = _legacy_encoding(raw)
        name = legacy.replace("cp125", "Windows-125")
        return raw.decode(legacy, "replace").encode(), f"The text is not UTF-8, and is read as {name}."
    return raw, ""


def _legacy_encoding(raw: bytes) -> str:
    """Windows-1252 if the text looks Western in it, since detection is unreliable on a few accented letters."""
    sample = b"\n".join(dict.fromkeys(line for line in raw[:200_000].splitlines() if not line.isascii()))[:20_000]
    for encoding in ("gb18030", "cp950"):
        if any(word in sample.decode(encoding, "replace") for word in CHINESE if len(word) > 1):
            return encoding
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    other_script = sum(length for length in runs if length > 2) > 0.4 * sum(runs)
    if not other_script and not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS if other_script else _OTHER_LATIN).best()
    return best.encoding if best else "cp1252"
