"""Writing files safely, one writer at a time."""

import os
import secrets
import shutil
from pathlib import Path

from filelock import FileLock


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
