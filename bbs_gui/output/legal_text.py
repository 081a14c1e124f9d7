"""Text that every format can hold."""

import re

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def legal(text: str) -> str:
    """XML, and so SVG and Word, cannot hold control characters."""
    return _ILLEGAL.sub(" ", text)
