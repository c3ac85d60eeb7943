"""``deplib evaluate``."""

import argparse
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._core.instance import Instance
from .._plumbing.checks import InputError, Order, as_order
from .arguments import add_input_and_output, load_instance
from .report import announce, report

_JOINTS = ' ,;"[]-–—=>→⇒⟶➔➜'  # What may stand between two jobs, alone or as in "->".


def add_to(commands: Any) -> None:
    about = "Score a sequence, or by default the order in which the file lists its jobs."
    command = commands.add_parser("evaluate", help="score a given sequence", description=about)
    command.set_defaults(run=run)
    about = 'job names, or numbers from 1, joined by spaces, commas, dashes or arrows; quote arrows: "B -> A"'
    command.add_argument("--sequence", nargs="+", metavar="JOB", help=about)
    add_input_and_output(command)


def run(arguments: argparse.Namespace) -> None:
    instance = load_instance(arguments)
    announce(instance, arguments)
    order = np.arange(instance.jobs) if arguments.sequence is None else _order(instance, arguments.sequence)
    report(instance, order, arguments, {}, "")


def _items(given: list[str], names: Sequence[str]) -> list[str]:
    """The jobs in a sequence. A name may itself hold a dash or a space, so the longest that fits is taken."""
    if set(given) <= set(names):
        return given
    known = [re.escape(name) for name in sorted(names, key=len, reverse=True) if not name.isdecimal()]
    job, no_joint = "|".join([*known, r"\d+"]), f"[^{re.escape(_JOINTS)}]"
    text = " ".join(" ".join(given).replace('""', '"').split())
    pieces = re.split(f"(?<!{no_joint})({job})(?!{no_joint})", text)
    pieces[::2] = [between.strip(_JOINTS) for between in pieces[::2]]  # What is left is an unknown name.
    return list(filter(None, pieces))


def _order(instance: Instance, given: list[str]) -> Order:
    names, items = instance.job_names, _items(given, instance.job_names)
    # Numbers that could be either are read as --json prints them: as places in the file.
    if all(item.isdecimal() and len(item) < 9 for item in items):
        places = list(map(int, items))
        if all(1 <= place <= len(names) for place in places) or not set(items) <= set(names):
            try:
                return as_order(places, instance.jobs, first=1)
            except InputError as error:
                raise InputError(f"--sequence is {error}") from None
    if len(set(names)) < len(names):
        raise InputError("--sequence: some jobs share a name, so give their numbers from 1 in file order")
    for problem, offenders in (
        ("no job is called", [item for item in items if item not in names]),
        ("it repeats", list(Counter(items) - Counter(names))),
        ("it lacks", list(Counter(names) - Counter(items))),
    ):
        if offenders:
            raise InputError(f"--sequence: {problem} {offenders[0]!r}")
    job_of = {name: job for job, name in enumerate(names)}
    return np.array([job_of[item] for item in items])
