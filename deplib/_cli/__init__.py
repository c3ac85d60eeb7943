"""The ``deplib`` command."""

import argparse
import contextlib
import errno
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .._plumbing.checks import InputError
from .._version import __version__
from . import benchmark, check, evaluate, experiment, solve
from .arguments import INTERRUPTED


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        # An abbreviation would stop working as soon as a second flag began with it.
        super().__init__(allow_abbrev=False, **options)  # type: ignore[arg-type]

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def parser() -> argparse.ArgumentParser:
    root = _Parser(
        prog="deplib", description="Sequence the jobs of a flow shop for the least total flow time."
    )
    root.add_argument("--version", action="version", version=f"deplib {__version__}")
    commands = root.add_subparsers(dest="command", required=True)
    for module in (solve, evaluate, experiment, check, benchmark):
        module.add_to(commands)
    return root


class _Outlet:
    """A stream that outlives its reader, such as `head`, so that the command goes on to write its files."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream or io.StringIO()  # None, if it was closed at the start.
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            print(text, end="", file=self._stream, flush=True)
        except OSError as error:
            # Windows reports a pipe whose reader has left as an invalid argument.
            self.failure = BrokenPipeError() if error.errno == errno.EINVAL else error
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
        return len(text)


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console's code page may lack a name's letters.
    arguments = parser().parse_args(argv)
    with (
        contextlib.redirect_stdout(_Outlet(sys.stdout)) as out,
        contextlib.redirect_stderr(_Outlet(sys.stderr)),
    ):
        return _run(arguments, out)


def _run(arguments: argparse.Namespace, out: _Outlet) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print("deplib:", message, file=sys.stderr)
            status = arguments.run(arguments) or 0
        if out.failure:
            raise out.failure
        return status
    except (InputError, NotImplementedError) as error:
        message, status = str(error), 2
    except BrokenPipeError:  # Whoever was reading has seen enough.
        return 1
    except OSError as error:
        message, status = f"{error.filename}: {error.strerror}" if error.filename else str(error), 1
    except MemoryError:
        message, status = "out of memory: try a lower --memory", 1
    except KeyboardInterrupt:
        message, status = "interrupted", INTERRUPTED
    print("deplib:", " ".join(message.splitlines()), file=sys.stderr)
    return status
