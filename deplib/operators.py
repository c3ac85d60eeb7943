"""DEP's operators, one permutation at a time. ``seed`` is as in :mod:`deplib.permutations`."""

import numpy as np
from numpy.typing import ArrayLike

from . import permutations
from ._core.instance import Instance, as_instance
from ._core.ledger import NO_LIMIT, new_ledger
from ._core.stream import as_stream, new_stream
from ._dep import plain
from ._dep.fast.dep import FlowShopProblem
from ._plumbing.checks import Order, Seed, as_order, real_number, whole_number
from ._plumbing.supervisor import Supervisor

__all__ = ["differential_mutation", "jde_scale", "local_search", "survival_chance", "tpii"]


def differential_mutation(
    base: ArrayLike,
    plus: ArrayLike,
    minus: ArrayLike,
    factor: float,
    seed: Seed = None,
    *,
    direction: str = "authors",
    rounding: str = "nearest",
    generators: str = "adjacent",
) -> Order:
    """Equation 5: ``base + factor * (plus - minus)``. The keywords are as in :class:`deplib.Settings`."""
    whole = permutations.difference(plus, minus)
    step = permutations.scale(
        whole, factor, seed, direction=direction, rounding=rounding, generators=generators
    )
    return permutations.compose(base, step)


def jde_scale(current: float, seed: Seed = None) -> float:
    """The F of a trial: with probability 0.1 uniform between 0.1 and 1, and otherwise ``current``."""
    return plain.draw_scale(real_number("current", current, 0, 1), as_stream(seed))


def tpii(member: ArrayLike, mutant: ArrayLike, first: int, last: int) -> tuple[Order, Order]:
    """TPII's two children. Each keeps one parent's places ``first`` to ``last``, both included and from 0."""
    one = as_order(member)
    other = as_order(mutant, len(one))
    first = whole_number("first", first, 0, len(one) - 1)
    last = whole_number("last", last, first, len(one) - 1)
    return plain.tpii_child(one, other, first, last), plain.tpii_child(other, one, first, last)


def survival_chance(trial: float, current: float, bias: float = 0.01) -> float:
    """Equation 6: the probability that a trial of this fitness replaces a member of that one."""
    return plain.survival_chance(
        real_number("trial", trial), real_number("current", current), real_number("bias", bias, 0, 1)
    )


def local_search(instance: Instance, order: ArrayLike, seed: Seed = None) -> Order:
    """The paper's local search: an order that no transposition and no insertion improves."""
    problem, supervisor = FlowShopProblem(as_instance(instance)), Supervisor(None)
    start, stream = as_order(order, instance.jobs).astype(np.uint16), new_stream(int(as_stream(seed)[0]))
    ledger = new_ledger(instance.jobs, plain.UNEVALUATED, NO_LIMIT, -1, supervisor.stop)
    found = supervisor.run(lambda: problem.local_search(start, problem.score(start), ledger, stream))
    return found[0].astype(np.int64)
