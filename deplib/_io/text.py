"""Users' text in the files that we write."""

import re

_FORBIDDEN = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def writable(text: str) -> str:
    """The text, with a replacement mark for each character that UTF-8 or XML cannot hold."""
    return _FORBIDDEN.sub("\ufffd", re.sub("\r\n?", "\n", text))
