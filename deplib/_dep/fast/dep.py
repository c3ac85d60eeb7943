"""DEP on the flow shop."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.flow_time import flow_time, new_shop
from ..._core.instance import Instance, as_instance
from ..._core.jit import Array
from ..._core.ledger import NO_LIMIT, Ledger
from ..._core.result import Result
from ..._core.rows import new_rows
from ..._core.search import new_search
from ..._plumbing.checks import InputError, chosen_seed, one_of, own_arithmetic, real_number, whole_number
from ..._plumbing.supervisor import Supervisor
from ..settings import as_settings
from .evolution import Evolution, Observer, checked_limits, checked_starts
from .generation import evolve
from .liu_reeves import best_construction
from .local_search import descend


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
    """Minimise total flow time with DEP.

    The default settings mix the paper's text with the authors' C++. For those of the C++, pass
    ``cuts="any", rounding="nearest"``.

    The run ends at the first limit that it meets. Ctrl-C ends it sooner, with a warning and the best order
    so far, and a second Ctrl-C within 3 s raises ``KeyboardInterrupt``.

    Parameters
    ----------
    instance
        The flow shop.
    evaluations, seconds
        The limits. With neither, a Taillard instance gets the paper's budget, and any other is refused.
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
    if evaluations is None and seconds is None:
        evaluations = instance.budget
    budget, seconds = checked_limits(evaluations, seconds)
    every = whole_number("observe_every", observe_every, 1)
    if observe is not None and not callable(observe):
        raise InputError(f"observe must be a function, not {observe!r}")
    if isinstance(start, str):
        starts, constructs = [], one_of("start", start, ("lr", "random")) == "lr"
    else:
        starts, constructs = checked_starts(start, instance.jobs, checked.population), False

    supervisor, goal = Supervisor(seconds, progress), _target_ticks(instance, target)
    run = Evolution(FlowShopProblem(instance), checked, chosen_seed(seed), budget, goal, supervisor.stop)

    def work() -> None:
        run.run([best_construction(instance, supervisor.stop)] if constructs else starts, observe, every)

    with run.keeping_the_best(supervisor):
        supervisor.search(work, run.status)
    return run.result(supervisor.elapsed, supervisor.reason)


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
        return evolve(self.shop, ledger, *state)

    def local_search(self, order: Array, value: int, ledger: Ledger, stream: Array) -> tuple[Array, int]:
        search, row = self._search._replace(ledger=ledger, stream=stream), self._row
        row[: self.jobs] = order
        value = descend(search, row, value, True)
        return row[: self.jobs].copy(), value

    def in_units(self, fitness: Any) -> Any:
        return self.instance._in_units(fitness)


def _target_ticks(instance: Instance, target: float | None) -> int:
    if target is None:
        return -1
    real_number("target", target, 0)
    with own_arithmetic():
        return min(NO_LIMIT, math.floor(Fraction(str(target)) * 10**instance._places))
