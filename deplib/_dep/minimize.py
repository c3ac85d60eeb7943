"""DEP on any function of a permutation."""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted
from numpy.typing import ArrayLike

from .._core.checks import InputError, Order, as_float, chosen_seed, real_number, whole_number
from .._core.instance import MAX_JOBS
from .._core.jit import Array, is_raised
from .._core.ledger import charge, is_over
from .._core.result import Result
from .._core.supervisor import Supervisor
from . import other_generators
from .evolution import Evolution, checked_limits, checked_starts
from .generation import breed
from .restart import descend, new_batch
from .selection import select
from .settings import as_settings

Objective = Callable[[Order], float]


def minimize(
    objective: Objective,
    size: int,
    evaluations: int | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    *,
    target: float | None = None,
    start: ArrayLike | None = None,
    progress: bool = False,
    **settings: Any,
) -> Result:
    """Minimise any function of a permutation with DEP. The result's ``value`` is a float.

    If the objective raises, or returns anything but a number, the error comes through. Its attribute
    ``best_so_far`` is the :class:`Result` up to then, provided that an order had been scored.

    Parameters
    ----------
    objective
        A Python or numba function that takes an array holding 0 .. ``size`` - 1 in some order, and returns a
        finite real number. It is called on a second thread, with an array of its own. To maximise, negate.
    size
        The number of items.
    evaluations, seconds, seed, target, progress, **settings
        As for :func:`dep`. Give ``evaluations``, ``seconds`` or both.
    start
        An order, or a list of orders, to put in the first population.
    """
    if not callable(objective):
        raise InputError(f"objective must be a function, not {objective!r}")
    size, checked = whole_number("size", size, 1, MAX_JOBS), as_settings(settings)
    budget, seconds = checked_limits(evaluations, seconds)
    starts = [] if start is None else checked_starts(start, size, checked.population)
    goal = -math.inf if target is None else real_number("target", target)

    supervisor, problem = Supervisor(seconds, progress), _FunctionProblem(objective, size)
    run = Evolution(problem, checked, chosen_seed(seed), budget, goal, supervisor.stop)
    with run.keeping_the_best(supervisor):
        supervisor.search(lambda: run.run(starts), run.status)
    return run.result(supervisor.elapsed, supervisor.reason)


def _evaluate(objective: Objective, orders: Array, size: int, values: Array, stop: Array) -> int:
    """Fill ``values``, and return how many were done."""
    for row in range(len(values)):
        if is_raised(stop):
            return row
        values[row] = objective(orders[row, :size].astype(np.int64))
    return len(values)


_evaluate_compiled = numba.njit(_evaluate, nogil=True)


class _FunctionProblem:
    """The flow shop's own operators, with a call to the objective between breeding and selection."""

    fitness_type = np.float64

    def __init__(self, objective: Objective, size: int) -> None:
        self.jobs, self._objective = size, objective

    def score(self, order: Array) -> float:
        value = self._objective(np.array(order, np.int64))
        if not math.isfinite(number := as_float(value)):
            raise InputError(
                f"the objective must return a finite real number, but gave {value!r} for {order.tolist()}"
            )
        return number

    def evolve(self, run: Evolution, until: int) -> bool:
        population, brood, ledger = run.population, run.brood, run.ledger
        state = population, brood, run.rules, ledger, run.stream
        while run.spent < until and not is_over(ledger):
            bred = other_generators.breed(*state, run.sorter) if run.sorter else breed(*state)
            count = self._score_children(run, bred)
            if select(population, brood, count, run.rules, ledger, run.stream):
                return True
        return False

    def _score_children(self, run: Evolution, count: int) -> int:
        children, values = run.brood.children, run.brood.fitness[:count]
        evaluate, objective = (
            (_evaluate_compiled, self._objective) if is_jitted(self._objective) else (_evaluate, self.score)
        )
        values[:] = np.nan
        try:
            count = evaluate(objective, children, self.jobs, values, run.ledger.stop)
            if not np.isfinite(values[:count]).all():
                raise InputError("the objective must return a finite real number, but gave NaN or infinity")
        except BaseException:
            for child in np.flatnonzero(np.isfinite(values)):  # Selection will not come to count them.
                charge(run.ledger, children[child], values[child])
            raise
        return count

    def descend(self, run: Evolution, order: Array, value: float) -> float:
        return descend.py_func(
            self.score, order, value, new_batch(run.brood, order, 1), run.ledger, run.stream
        )

    def in_units(self, fitness: Any) -> Any:
        return fitness
