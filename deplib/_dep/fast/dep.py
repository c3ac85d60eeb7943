"""DEP on the flow shop."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numba.extending import is_jitted
from numpy.typing import ArrayLike

from ..._core.flow_time import flow_time, flow_times, new_shop
from ..._core.instance import Instance, as_instance
from ..._core.jit import Array
from ..._core.ledger import NO_LIMIT, Ledger
from ..._core.result import Result
from ..._core.rows import new_rows
from ..._core.search import new_search
from ..._plumbing.checks import Order, chosen_seed, one_of, own_arithmetic, real_number
from ..._plumbing.supervisor import Supervisor
from ..settings import PRINTED, as_settings
from .evolution import Evolution, Observer, checked_limits, checked_observer, checked_starts
from .generation import evolve, evolve_uncached
from .liu_reeves import best_construction
from .local_search import descend
from .population import Brood


def dep(
    instance: Instance,
    evaluations: int | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    *,
    target: float | None = None,
    start: str | ArrayLike = "lr",
    progress: bool = False,
    observe: Observer | None = None,
    observe_every: int = 10_000,
    **settings: Any,
) -> Result:
    """Minimise total flow time with DEP, set as the authors' program is. These are the runs that the book calls ours.

    The run ends at the first limit that it meets. Ctrl-C raises ``KeyboardInterrupt``, whose attribute
    ``best_so_far`` is the :class:`Result` up to then. An error from a function of yours has that attribute too.

    Parameters
    ----------
    instance
        The flow shop.
    evaluations, seconds
        The limits. With neither, a Taillard instance gets the paper's budget, and any other is refused.
        LR gets at most half of the ``seconds``, and then gives the best order that it has.
    seed
        The same seed and ``evaluations`` give the same result on any CPU. By default one is drawn.
    target
        Stop at this total flow time or below.
    start
        "lr" for one member built by LR(n/m), "random" for none, or an order or a list of orders.
    progress
        Show a progress bar.
    observe, observe_every
        A function that is given a :class:`Snapshot` at the start and then after about every so many
        evaluations. It does not change the run.
    **settings
        Any of the :class:`Settings`.
    """
    instance, checked = as_instance(instance), as_settings(settings)
    budget, seconds = limits_on(instance, evaluations, seconds)
    every = checked_observer(observe, observe_every)
    if isinstance(start, str):
        starts, constructs = [], one_of("start", start, ("lr", "random")) == "lr"
    else:
        starts, constructs = checked_starts(start, instance.jobs, checked.population), False

    supervisor, goal = Supervisor(seconds, progress), target_ticks(instance, target)
    run = Evolution(FlowShopProblem(instance), checked, chosen_seed(seed), budget, goal, supervisor.stop)
    if run.mutation and not is_jitted(run.mutation):
        run.mutation = supervisor.calling_back(run.mutation)
    if run.crossover and not is_jitted(run.crossover):
        run.crossover = supervisor.calling_back(run.crossover)
    return timed_run(
        run,
        supervisor,
        lambda stop: [best_construction(instance, stop)] if constructs else starts,
        lambda orders: run.run(orders, observe and supervisor.calling_back(observe), every),
    )


def dep_printed(
    instance: Instance,
    evaluations: int | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    **options: Any,
) -> Result:
    """:func:`dep` as the paper prints it: with ``direction="text"``, ``rounding="up"`` and ``cuts="interior"``."""
    return dep(instance, evaluations, seconds, seed, **(PRINTED | options))


def limits_on(instance: Instance, evaluations: Any, seconds: Any) -> tuple[int, float | None]:
    return checked_limits(
        instance.budget if evaluations is None and seconds is None else evaluations, seconds
    )


def timed_run(
    run: Evolution,
    supervisor: Supervisor,
    construct: Callable[[Array], list[Order]],
    search: Callable[[list[Order]], object],
) -> Result:
    """Build the starting orders in at most half of the time, since on thousands of jobs LR could take all of it."""
    was_cut_short = False

    def work() -> None:
        nonlocal was_cut_short
        starts = construct(stop := supervisor.stage(supervisor.limit / 2))
        was_cut_short = bool(stop[0])
        run.seed_numba()
        search(starts)

    result = run.supervised(supervisor, work)
    if result.stopped == "time" and result.evaluations <= 3 * run.settings.population:
        message = (
            "the time ran out before the search got under way, so the result is little more than its start"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    # The clock has shaped such a run, so it must not pass for one that its seed and budget would repeat.
    return replace(result, stopped="time") if was_cut_short and result.stopped == "budget" else result


class FlowShopProblem:
    """Total flow time, with whole generations and the local search in compiled code."""

    fitness_type = np.int64

    def __init__(self, instance: Instance) -> None:
        self.jobs = instance.jobs
        self.shop = new_shop(instance._ticks)
        self.instance = instance
        # Scratch space for the local search, which small instances call thousands of times.
        self._search, self._row = new_search(self.shop, None, None), new_rows(1, self.jobs)[0]

    def score(self, order: Array) -> int:
        return flow_time(self.shop, order)

    def evolve(self, ledger: Ledger, *state: Any) -> bool:
        if not (own := list(filter(callable, state))):
            return evolve(self.shop, ledger, *state)
        if all(map(is_jitted, own)):
            return evolve_uncached(self.shop, ledger, *state)
        return evolve.__wrapped__(self._score_children, ledger, *state)

    def _score_children(self, brood: Brood, count: int) -> int:
        flow_times(self.shop, brood.children, count, brood.fitness)
        return count

    def local_search(self, order: Array, value: int, ledger: Ledger, stream: Array) -> tuple[Array, int]:
        search, row = self._search._replace(ledger=ledger, stream=stream), self._row
        row[: self.jobs] = order
        value = descend(search, row, value, True)
        return row[: self.jobs].copy(), value

    def in_units(self, fitness: Any) -> Any:
        return self.instance._in_units(fitness)


def target_ticks(instance: Instance, target: float | None) -> int:
    if target is None:
        return -1
    real_number("target", target, 0)
    with own_arithmetic():
        return min(NO_LIMIT, math.floor(Fraction(str(target)) * 10**instance._places))
