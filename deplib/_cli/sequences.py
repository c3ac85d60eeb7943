"""A sequence of jobs as text. What is printed reads back as the same order."""

import contextlib
import json
import re
import sys
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._plumbing.checks import InputError, Order, as_order

_JOINTS = ' ,;"[]-–—=>→⇒⟶➔➜'  # What may stand between two jobs, alone or as in "->".
_NAMES, _NUMBERS = "names:", "numbers:"


def printed(names: Sequence[str], order: Order) -> list[str]:
    """The items to join with commas: the jobs' names, unless they would be read as something else."""
    plain = [f'"{names[job]}"' if "," in names[job] else names[job] for job in order]
    encoding = sys.stdout.encoding or "utf-8"
    for items in (plain, [f"{_NAMES} {plain[0]}", *plain[1:]]):
        text = ", ".join(items).encode(encoding, "replace").decode(encoding)
        looks_like_a_flag = re.search(r"(?:^| )-\S", text)
        with contextlib.suppress(InputError):
            if not looks_like_a_flag and np.array_equal(parsed(names, [text]), order):
                return items
    return [f"{_NUMBERS} {order[0] + 1}", *map(str, order[1:] + 1)]


def parsed(names: Sequence[str], given: list[str]) -> Order:
    """The order that these arguments state. No two jobs have the same name."""
    kind, items = _items(names, given)
    are_numbers = all(re.fullmatch("0|[1-9][0-9]{0,8}", item) for item in items)
    are_names = set(items) <= set(names)
    if kind == _NUMBERS or not kind and are_numbers and not are_names:
        return _by_number(len(names), items)
    order = _by_name(names, items)
    are_places = are_numbers and sorted(map(int, items)) == list(range(1, len(names) + 1))
    if not kind and are_places and not np.array_equal(order, _by_number(len(names), items)):
        raise InputError(
            "--sequence: these are the jobs' names, and also their numbers in the file, in another order: "
            f"say which, as in --sequence {_NAMES} {items[0]} ... or --sequence {_NUMBERS} {items[0]} ..."
        )
    return order


def _items(names: Sequence[str], given: list[str]) -> tuple[str, list[str]]:
    """The jobs in a sequence, and whether it says that they are names or numbers."""
    if sorted(given) == sorted(names):
        return "", given
    with contextlib.suppress(ValueError, RecursionError):
        if len(given) == 1 and isinstance(items := json.loads(given[0]), list):
            are_places = all(isinstance(item, int) and 1 <= item <= len(names) for item in items)
            return _NUMBERS if are_places else _NAMES, list(map(str, items))
    text = " ".join(" ".join(given).split())
    kind = next((kind for kind in (_NAMES, _NUMBERS) if text.startswith(kind)), "")
    return kind, _split(text.removeprefix(kind), [] if kind == _NUMBERS else names)


def _split(text: str, names: Sequence[str]) -> list[str]:
    """A name may itself hold a dash or a space, so the longest that fits is taken."""
    if sorted(items := [item.strip() for item in text.split(",")]) == sorted(names):
        return items
    known = [re.escape(name) for name in sorted(names, key=len, reverse=True) if not name.isdecimal()]
    job, no_joint = "|".join([*known, r"\d+"]), f"[^{re.escape(_JOINTS)}]"
    pieces = re.split(f"(?<!{no_joint})({job})(?!{no_joint})", text.replace('""', '"'))
    pieces[::2] = [between.strip(_JOINTS) for between in pieces[::2]]  # What is left is an unknown name.
    return list(filter(None, pieces))


def _by_number(jobs: int, items: list[str]) -> Order:
    for item in items:
        if not item.isdecimal() or len(item) > 9:
            raise InputError(f"--sequence: {item!r} is not a job's number")
    try:
        return as_order(list(map(int, items)), jobs, first=1)
    except InputError as error:
        raise InputError(f"--sequence is {error}") from None


def _by_name(names: Sequence[str], items: list[str]) -> Order:
    job_of = {name: job for job, name in enumerate(names)}
    for problem, offenders in (
        ("no job is called", [item for item in items if item not in job_of]),
        ("it repeats", list(Counter(items) - Counter(names))),
        ("it lacks", list(Counter(names) - Counter(items))),
    ):
        if offenders:
            raise InputError(f"--sequence: {problem} {offenders[0]!r}")
    return np.array([job_of[item] for item in items])
