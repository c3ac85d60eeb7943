"""Bytes in and out: decoding text as people save it, and writing files safely, one writer at a time."""

import contextlib
import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from filelock import FileLock, SoftFileLock, Timeout

from .checks import InputError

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


_ABANDONED_SECONDS = 30  # No writer needs a lock for so long.
_ASIDE = f"new-{secrets.token_hex(3)}"  # One name, however often this process tries a file.
_set_aside: ContextVar[dict[Path, str] | None] = ContextVar("set_aside", default=None)


@contextlib.contextmanager
def carrying_on() -> Iterator[dict[Path, str]]:
    """Put off the errors of files that could not be replaced until the outermost such block ends."""
    outer = _set_aside.get()
    token = _set_aside.set(errors := {} if outer is None else outer)
    try:
        yield errors
    finally:
        _set_aside.reset(token)
        if errors and outer is None:
            raise PermissionError("; ".join(errors.values()))


def replace_file(path: Path, content: bytes) -> None:
    """After a crash or a full disk, ``path`` holds either what it held before or all of ``content``.

    If it may not be replaced, as while Excel has it open, the content is saved beside it, and the error says where.
    """
    path = path.resolve()
    draft, aside = path.with_name(f".{secrets.token_hex(8)}.tmp"), path.with_stem(f"{path.stem}.{_ASIDE}")
    with carrying_on() as errors:
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            try:
                if path.exists():
                    os.close(os.open(path, os.O_RDWR))  # A rename would pass over a read-only file's mode.
                    shutil.copymode(path, draft)
                os.replace(draft, path)
                errors.pop(path, None)
            except PermissionError:
                os.replace(draft, aside)
                errors[path] = f"{path} is read-only or open in another program: see {aside.name} beside it"
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
        finally:
            draft.unlink(missing_ok=True)


def append_to_file(path: Path, content: bytes) -> None:
    """After a full disk, ``path`` holds what it held before. A crash may leave a part of ``content``."""
    size = path.stat().st_size
    try:
        with path.open("ab") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        os.truncate(path, size)
        raise OSError(error.errno, error.strerror, str(path)) from None


def _lacks_flock(name: str) -> bool:
    if sys.platform != "win32":
        import fcntl

        try:
            with open(name, "a+b") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError as error:
            return error.errno in (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP)
    return False


def locked(path: Path) -> contextlib.AbstractContextManager[object]:
    """Keep other writers of ``path`` waiting."""
    if not _lacks_flock(f"{path}.lock"):
        return FileLock(f"{path}.lock")
    while True:  # Here the lock is a file's existence, which outlives a writer that is killed.
        try:
            return SoftFileLock(f"{path}.held.lock").acquire(_ABANDONED_SECONDS)
        except Timeout as waited:
            Path(waited.lock_file).unlink(missing_ok=True)
