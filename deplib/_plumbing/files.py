"""Writing files safely, one writer at a time."""

import os
import re
import secrets
import shutil
from pathlib import Path

from filelock import FileLock

from .checks import InputError


def check_writable(path: Path) -> None:
    """Raise an OSError if the file exists, and is read-only or held by a program such as Excel."""
    if path.exists():
        os.close(os.open(path, os.O_RDWR))


def replace_file(path: Path, content: bytes) -> None:
    """After a crash or a full disk, ``path`` holds either what it held before or all of ``content``."""
    path = path.resolve()
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        check_writable(path)  # A rename would pass over a read-only file's mode.
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def append_to_file(path: Path, content: bytes) -> None:
    """After a full disk, ``path`` holds what it held before. A crash may leave a part of ``content``."""
    size, file = path.stat().st_size, path.open("ab")
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        os.truncate(path, size)
        raise OSError(error.errno, error.strerror, str(path)) from None


def locked(path: Path) -> FileLock:
    """Keep other writers of ``path`` waiting."""
    return FileLock(f"{path}.lock")


WESTERN = "Windows-1252"
# What other encodings look like when read as the Western one: words of accents, or signs in a word.
# That includes UTF-8 with a stray byte in it.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{4}|[A-Za-z][¡-¬¯³¶¸¹»-¿×÷ƒ‡ˆ‰‹›˜][A-Za-z]|[£¥¯³¹¼¾][a-z]{2}|[ÂÃ][\xa0-¿]|\ufffd"
)


def detect_encoding(content: bytes) -> str:
    for encoding in ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if content.startswith("\ufeff".encode(encoding)):
            return encoding
    # Digits and separators in UTF-16 are half zero bytes.
    even, odd = content[0:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 3 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 3 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return WESTERN
    return "utf-8"


def decode_text(content: bytes, encoding: str | None = None) -> str:
    detected = encoding or detect_encoding(content)
    if encoding is None and detected == WESTERN:
        text = content.decode(WESTERN, errors="replace")
        if odd := _NOT_WESTERN.search(text):
            row = len(text[: odd.start() + 1].splitlines())
            raise InputError(
                f"row {row} is neither UTF-8 nor Western European text: name the code page, as in --encoding cp1251"
            )
        return text
    try:
        return content.decode(detected).lstrip("\ufeff")
    except LookupError:
        raise InputError(f"there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(f"it is cut short, or is not {detected} text ({error}): see --encoding") from None
