"""Switches for the book's studies, such as ``dep:_ties=1``. They are no settings, and may change in any release.

The book's appendices say what each is for. DEP's are fields of its ``Rules``, and those of random keys
are arguments of its ``run``.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from .._plumbing.checks import InputError, one_of, real_number, whole_number


def _switch(name: str, value: Any) -> bool:
    if value is not True:
        raise InputError(f"{name} can only be on, not {value!r}")
    return True


_share, _count = partial(real_number, low=0, high=1), partial(whole_number, low=1)
_OF_THE_STEP = ("_random_step", "_most_swaps", "_fixed_swaps", "_round_down")
_CHECKS: dict[str, dict[str, Callable[[str, Any], Any]]] = {
    "dep": {
        "_random_step": _switch,
        "_most_swaps": _count,
        "_fixed_swaps": _count,
        "_round_down": _switch,
        "_least_scale": _share,
        "_always_inherit": _switch,
        "_ties": _share,
        "_collapse": _share,
        "_free_search": _switch,
    },
    "random-keys": {"_restart": _switch, "_draws": _count},
}


def take_controls(family: str, options: dict[str, Any]) -> dict[str, Any]:
    """Remove the switches from ``options``, and return them checked."""
    checks, names = _CHECKS[family], sorted(name for name in options if name.startswith("_"))
    is_usual = options.get("generators", "adjacent") == "adjacent" and options.get("direction") != "text"
    for name in names:
        if name in _OF_THE_STEP and not is_usual:
            raise InputError(f"{name} needs the default generators and direction")
    if "_least_scale" in names and options.get("generators", "adjacent") != "adjacent":
        raise InputError("_least_scale needs the default generators")
    if "_fixed_swaps" in names and "_random_step" not in names:
        raise InputError("_fixed_swaps needs _random_step, since a difference may have fewer swaps")
    return {
        name: checks[one_of(f"a switch of {family}", name, checks)](name, options.pop(name)) for name in names
    }
