"""DEP on any function of a permutation."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted
from numpy.typing import ArrayLike

from ..._core.instance import MAX_JOBS
from ..._core.jit import Array, is_raised
from ..._core.ledger import Ledger, charge
from ..._core.result import Result
from ..._plumbing.checks import InputError, Order, as_float, chosen_seed, real_number, whole_number
from ..._plumbing.supervisor import Supervisor
from ..local_search import local_search
from ..settings import as_settings
from .evolution import Evolution, checked_limits, checked_starts
from .generation import evolve
from .population import Brood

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
    """The flow shop's own operators, with a call to the objective between crossover and selection."""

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

    def evolve(self, ledger: Ledger, *state: Any) -> bool:
        return evolve.__wrapped__(functools.partial(self._score_children, ledger), ledger, *state)

    def _score_children(self, ledger: Ledger, brood: Brood, count: int) -> int:
        children, values = brood.children, brood.fitness[:count]
        evaluate, objective = (
            (_evaluate_compiled, self._objective) if is_jitted(self._objective) else (_evaluate, self.score)
        )
        values[:] = np.nan
        try:
            count = evaluate(objective, children, self.jobs, values, ledger.stop)
            if not np.isfinite(values[:count]).all():
                raise InputError("the objective must return a finite real number, but gave NaN or infinity")
        except BaseException:
            for child in np.flatnonzero(np.isfinite(values)):  # Selection will not come to count them.
                charge(ledger, children[child], values[child])
            raise
        return count

    def local_search(self, order: Array, value: float, ledger: Ledger, stream: Array) -> tuple[Array, float]:
        return local_search(self.score, order, value, ledger, stream)

    def in_units(self, fitness: Any) -> Any:
        return fitness
