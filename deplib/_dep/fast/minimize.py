"""DEP on any function of a permutation."""

import dataclasses
import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import is_jitted
from numpy.typing import ArrayLike

from ..._core.instance import MAX_JOBS
from ..._core.jit import Array
from ..._core.ledger import Ledger, charge
from ..._core.result import Result
from ..._plumbing.checks import InputError, Order, as_float, chosen_seed, real_number, whole_number
from ..._plumbing.supervisor import Supervisor
from ..plain import BIAS, local_search
from ..settings import MAX_POPULATION, Settings, as_settings
from .evolution import Evolution, Observer, checked_limits, checked_observer, checked_starts
from .generation import evolve
from .population import Brood

Objective = Callable[[Order], float]
_USUAL_RATE = 100_000  # Evaluations a second.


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
    observe: Observer | None = None,
    observe_every: int = 10_000,
    **settings: Any,
) -> Result:
    """Minimise any function of a permutation with DEP. The result's ``value`` is a float.

    Three defaults differ from those of :func:`dep`. ``population`` is the square root of ``evaluations`` over the
    ``size``, but from 6 to 10. ``patience`` is a twentieth of ``evaluations``. With a time limit alone, a second
    counts as 100,000 of them. ``bias`` is 0.3, and falls to the paper's 0.01 if you ask for more members. For DEP as
    on the flow shop, pass ``population=100, patience=None``.

    If the objective raises, or returns anything but a number, the error comes through, and so does Ctrl-C. Its
    attribute ``best_so_far`` is the :class:`Result` up to then, or None if no order had been scored.

    Parameters
    ----------
    objective
        A Python or numba function that takes an array holding 0 .. ``size`` - 1 in some order, and returns a
        finite real number. It is called on your thread, with an array of its own. To maximise, negate.
    size
        The number of items.
    evaluations, seconds, seed, target, progress, observe, observe_every, **settings
        As for :func:`dep`. Give ``evaluations``, ``seconds`` or both.
    start
        An order, or a list of orders, to put in the first population.
    """
    if not callable(objective):
        raise InputError(f"objective must be a function, not {objective!r}")
    size, every = whole_number("size", size, 1, MAX_JOBS), checked_observer(observe, observe_every)
    budget, seconds = checked_limits(evaluations, seconds)
    starts = [] if start is None else checked_starts(start, size, MAX_POPULATION)
    expected = budget if evaluations is not None else min(budget, _USUAL_RATE * (seconds or 0))
    checked = _suited_to(size, expected, len(starts), settings)
    if starts:
        checked_starts(starts, size, checked.population)
    goal = -math.inf if target is None else real_number("target", target)

    supervisor, problem = Supervisor(seconds, progress), _FunctionProblem(objective, size)
    run = Evolution(problem, checked, chosen_seed(seed), budget, goal, supervisor.stop)
    return run.supervised(supervisor, lambda: run.run(starts, observe, every), here=True)


def _suited_to(size: int, evaluations: float, starts: int, given: dict[str, Any]) -> Settings:
    """The flow shop's 100 members need millions of evaluations to converge, so we take far fewer.

    So few would collapse back onto the member that a restart keeps, unless a large bias now and then removes it. The
    constants were chosen on random tours, assignments, linear orderings and tardiness problems of 15 to 40 items.
    """
    members = max(6, min(10, round(evaluations**0.5 / size)), starts)
    settings = as_settings({"population": members, "patience": max(1, int(evaluations / 20))} | given)
    bias = max(BIAS, min(0.3, 30 / settings.population**2))
    return settings if "bias" in given else dataclasses.replace(settings, bias=bias)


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
        # Numba's result is a number of a fixed type, so it needs no check of its own.
        objective = self._objective if is_jitted(self._objective) else self.score
        values[:] = np.nan
        try:
            for child, order in enumerate(children[:count, : self.jobs].astype(np.int64)):
                if ledger.stop[0]:
                    count = child
                    break
                values[child] = objective(order)
            if not np.isfinite(values[:count]).all():
                raise InputError("the objective must return a finite real number, but gave NaN or infinity")
        except BaseException:
            for child in np.flatnonzero(
                np.isfinite(values)
            ).tolist():  # Selection will not come to count them.
                charge(ledger, children[child], values[child])
            raise
        return count

    def local_search(self, order: Array, value: float, ledger: Ledger, stream: Array) -> tuple[Array, float]:
        return local_search(self.score, order, value, ledger, stream)

    def in_units(self, fitness: Any) -> Any:
        return fitness
