"""Taillard's 120 instances, generated from their seeds."""

import csv
import re
from functools import cache
from pathlib import Path

import numpy as np

from .._plumbing.checks import InputError, as_order
from .._plumbing.table import whole
from .instance import Instance

PACKAGE_DATA = Path(__file__).parent.parent / "_data"
_MODULUS = 2**31 - 1
NAME_PATTERN = re.compile(r"tai?(\d{1,4})", re.IGNORECASE)


@cache
def catalogue() -> dict[str, dict[str, str]]:
    rows = csv.DictReader((PACKAGE_DATA / "taillard.csv").read_text(encoding="utf-8").splitlines())
    return {row["instance"]: row for row in rows}


def full_name(name: str) -> str:
    """ "ta051" for "ta51" or "TA051"."""
    match = NAME_PATTERN.fullmatch(name.strip()) if isinstance(name, str) else None
    if not match or (full := f"ta{int(match[1]):03}") not in catalogue():
        raise InputError(f"no Taillard instance is called {name!r}: the names are ta001 to ta120")
    return full


def taillard(name: str) -> Instance:
    """One of the instances of Taillard (1993), "ta001" to "ta120", with ``best_known`` and ``budget`` set."""
    row = catalogue()[full_name(name)]
    state, draws = int(row["seed"]), []
    for _ in range(int(row["machines"]) * int(row["jobs"])):
        state = 16807 * state % _MODULUS
        draws.append(1 + 99 * state // _MODULUS)
    instance = Instance(np.reshape(draws, (int(row["machines"]), -1)).T, name=row["instance"])
    instance.best_known, instance.budget = int(row["best_known"]), int(row["evaluations"])
    return instance


_generated = cache(taillard)


def checked_result(cells: dict[str, str]) -> tuple[int, tuple[int, ...]]:
    """The total flow time and the sequence in a row of a table, if the one follows from the other."""
    instance, sequence = _generated(cells["instance"]), tuple(map(int, cells["sequence"].split()))
    actual = instance._flow_ticks(as_order(sequence, instance.jobs, first=1))
    if (stored := whole(cells, "total_flow_time")) != actual:
        raise InputError(f"total_flow_time is {stored}, but the sequence gives {actual} on {instance.name}")
    return stored, sequence
