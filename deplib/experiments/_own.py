"""A user's own method, or variant of DEP, and how a run file tells it from another of the same name."""

import ast
import functools
import inspect
import re
import textwrap
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._dep.settings import Settings
from .._plumbing.checks import InputError
from ._methods import FAMILIES, Method, written

_NAME = re.compile(r"[A-Za-z][\w.+-]*", re.ASCII)  # Nothing that a spreadsheet would take for a formula.


def own_method(name: Any, definition: Any) -> Method:
    if not isinstance(name, str) or not _NAME.fullmatch(name) or name in FAMILIES:
        raise InputError(
            f"your method cannot be called {name!r}: begin with a letter, go on with letters, digits or - _ . +, "
            f"and avoid {', '.join(FAMILIES)}"
        )
    if isinstance(definition, Settings):
        given = vars(definition)
    elif inspect.isfunction(getattr(definition, "py_func", definition)) or isinstance(
        definition, functools.partial
    ):
        given = {"method": definition}
        try:
            inspect.signature(definition).bind(None)
        except TypeError:
            raise InputError(f"the method {name!r} must take one argument, a deplib.toolkit.Search") from None
    else:
        raise InputError(f"the method {name!r} must be a function or a deplib.Settings, not {definition!r}")
    described = {key: _checksum(value) if callable(value) else value for key, value in given.items()}
    return Method(name, "own", {"start": "lr", **given}, written({"start": "lr", **described}))


def _checksum(function: Any) -> str:
    return f"code-{zlib.crc32(' '.join(_parts(function, set())).encode()):08x}"


def _parts(thing: Any, seen: set[int]) -> Iterator[str]:
    """A function's code, with its defaults and the constants and functions of its module that it uses."""
    thing = getattr(thing, "py_func", thing)  # Of a numba function.
    if isinstance(thing, int | float | str | np.number):
        yield str(thing)
    elif isinstance(thing, tuple):
        for item in thing:
            yield from _parts(item, seen)
    elif isinstance(thing, functools.partial):
        yield from _parts((thing.func, thing.args, *thing.keywords.items()), seen)
    elif inspect.isfunction(thing) and id(thing) not in seen:
        seen.add(id(thing))
        yield _source(thing)
        used = inspect.getclosurevars(thing)
        neighbours = [
            item
            for _, item in sorted(used.globals.items())
            if not callable(item) or getattr(item, "__module__", None) == thing.__module__
        ]
        defaults = *(thing.__defaults__ or ()), *(thing.__kwdefaults__ or {}).items()
        yield from _parts((*defaults, *used.nonlocals.items(), *neighbours), seen)


def _source(function: Any) -> str:
    """Without comments or layout. Python's own prompt keeps no source, so there the compiled form stands in."""
    try:
        return ast.unparse(ast.parse(textwrap.dedent(inspect.getsource(function))))
    except (OSError, SyntaxError):
        code = function.__code__
        return repr(
            (code.co_code, code.co_names, [item for item in code.co_consts if not inspect.iscode(item)])
        )
