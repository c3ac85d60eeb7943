"""The outer loop of ``plain.plain_dep``, for any objective and any settings."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..._core.jit import Array
from ..._core.ledger import NO_LIMIT, Ledger, charge, is_over, new_ledger
from ..._core.result import Result, Snapshot, keeping_the_best
from ..._core.stream import new_stream
from ..._plumbing.checks import InputError, Order, as_order, time_limit, whole_number
from ..._plumbing.supervisor import Supervisor
from ..settings import Settings
from .other_generators import new_sorter
from .own_operators import seed_numba, try_out
from .population import new_brood, new_population, restart, set_member
from .rules import new_rules

Observer = Callable[[Snapshot], object]


class Problem(Protocol):
    """The part of DEP that depends on the objective."""

    jobs: int
    fitness_type: Any

    def score(self, order: Array) -> Any: ...

    def evolve(self, ledger: Ledger, *state: Any) -> bool:
        """``generation.evolve``, with this objective as its first argument."""

    def local_search(self, order: Array, value: Any, ledger: Ledger, stream: Array) -> tuple[Array, Any]:
        """A local optimum and its value. ``order`` stays as it is."""

    def in_units(self, fitness: Any) -> Any: ...


def checked_limits(evaluations: Any, seconds: Any) -> tuple[int, float | None]:
    if evaluations is None and seconds is None:
        raise InputError("say when to stop: give evaluations or seconds")
    budget = NO_LIMIT if evaluations is None else whole_number("evaluations", evaluations, 1)
    return budget, time_limit(seconds)


def checked_observer(observe: Any, every: Any) -> int:
    if observe is not None and not callable(observe):
        raise InputError(f"observe must be a function, not {observe!r}")
    return whole_number("observe_every", every, 1)


def checked_starts(start: ArrayLike, jobs: int, population: int) -> list[Order]:
    """One order, or several, as a list."""
    given: Any = start
    if not isinstance(given, Sequence | np.ndarray) or len(given) == 0:
        raise InputError(f"start must be an order or a list of orders, not {start!r}")
    orders = [as_order(order, jobs) for order in ([given] if np.isscalar(given[0]) else given)]
    if len(orders) > population:
        raise InputError(f"start has {len(orders)} orders, but the population is {population}")
    return orders


class Evolution:
    """One run of DEP."""

    def __init__(
        self, problem: Problem, settings: Settings, seed: int, budget: int, target: Any, stop: Array
    ) -> None:
        self.problem, self.settings, self.seed = problem, settings, seed
        self.rules = new_rules(settings)
        self.mutation = settings.mutation if callable(settings.mutation) else None
        self.crossover = settings.crossover if callable(settings.crossover) else None
        if self.mutation:
            try_out("mutation", self.mutation, problem.jobs)
        if self.crossover:
            self.rules = self.rules._replace(
                crossover=try_out("crossover", self.crossover, problem.jobs) == 2
            )
        self.stream = new_stream(seed)
        self.population = new_population(settings.population, problem.jobs, problem.fitness_type)
        self.brood = new_brood(self.population)
        in_lockstep = settings.generators == "adjacent" or settings.mutation is not True
        self.sorter = None if in_lockstep else new_sorter(settings.generators, problem.jobs)
        self.ledger = new_ledger(problem.jobs, self.population.unevaluated, budget, target, stop)
        self.restarts = 0
        self._last_optimum: Array | None = None

    @property
    def spent(self) -> int:
        return int(self.ledger.spent[0])

    def seed_numba(self) -> None:
        """On a thread of ours, let a user's compiled operator repeat even if it draws from ``np.random``."""
        if self.mutation or self.crossover:
            seed_numba(self.seed % 2**32)

    def run(self, starts: list[Order], observe: Observer | None = None, every: int = NO_LIMIT) -> None:
        self._initialise(starts)
        patience = self.settings.patience or NO_LIMIT
        restarted_at, next_look, has_collapsed = 0, 0, False
        while True:
            if observe and self.spent >= next_look:
                observe(self._snapshot())
                next_look = (self.spent // every + 1) * every
            if is_over(self.ledger):
                return
            stalls_at = min(NO_LIMIT, max(restarted_at, int(self.ledger.improved_at[0])) + patience)
            stalled = self.spent >= stalls_at
            if not stalled:
                collapsed = self.evolve(min(stalls_at, next_look) if observe else stalls_at)
                if not collapsed or is_over(self.ledger):
                    continue
            if self.settings.restart or not has_collapsed:
                self.search_and_restart(lamarckian=stalled)
            restarted_at, has_collapsed = self.spent, True

    def evolve(self, until: int) -> bool:
        """Run generations until that many evaluations are spent. Return True, early, on a collapse."""
        state = self.population, self.brood, self.rules, self.sorter, self.mutation, self.crossover
        return self.problem.evolve(self.ledger, *state, self.stream, until)

    def _initialise(self, starts: list[Order]) -> None:
        population = self.population
        restart(population, -1, self.rules.first_scale, self.stream)
        for individual, order in enumerate(starts):
            set_member(population, individual, order.astype(np.uint16))
        for individual in range(len(population.fitness)):
            order = population.members[individual, : population.jobs]
            population.fitness[individual] = self.problem.score(order)
            charge(self.ledger, order, population.fitness[individual])
            if is_over(self.ledger):
                return

    def search_and_restart(self, lamarckian: bool) -> None:
        population = self.population
        best = int(population.fitness.argmin())
        order = population.members[best, : population.jobs]
        if self.settings.local_search and (self._last_optimum is None or (order != self._last_optimum).any()):
            is_free, ledger = self.rules.free_search, self.ledger
            account = (
                new_ledger(len(order), population.unevaluated, NO_LIMIT, -1, ledger.stop)
                if is_free
                else ledger
            )
            optimum, value = self.problem.local_search(order, population.fitness[best], account, self.stream)
            if is_free:
                charge(ledger, optimum, value)
            self._last_optimum = optimum
            if lamarckian:
                set_member(population, best, optimum)
                population.fitness[best] = value
        if self.settings.restart and not is_over(self.ledger):
            restart(population, best, self.rules.first_scale, self.stream)
            self.restarts += 1

    def _snapshot(self) -> Snapshot:
        population = self.population
        unevaluated = population.fitness == population.unevaluated
        return Snapshot(
            evaluations=self.spent,
            restarts=self.restarts,
            population=population.members[: len(population.fitness), : population.jobs].astype(np.int64),
            fitness=np.where(unevaluated, np.inf, self.problem.in_units(population.fitness)),
            scales=population.scales.copy(),
        )

    def _status(self) -> tuple[float, str]:
        best = f"best {self.problem.in_units(self.ledger.best[0].item())}" if self.spent else "starting"
        return self.spent / self.ledger.budget, best

    def supervised(self, supervisor: Supervisor, work: Callable[[], object], *, here: bool = False) -> Result:
        """The result of work that advances this run. With ``here``, it is done on the caller's thread."""
        with keeping_the_best(
            lambda: self.result(supervisor.elapsed, supervisor.reason) if self.spent else None
        ):
            (supervisor.run_here if here else supervisor.run)(work, self._status)
        return self.result(supervisor.elapsed, supervisor.reason)

    def result(self, seconds: float, reason: str | None) -> Result:
        """``reason`` is why the run was stopped from outside, if it was."""
        ledger = self.ledger
        if reason not in ("interrupt", "error"):
            reached, used_up = ledger.best[0] <= ledger.target, self.spent >= ledger.budget
            reason = "target" if reached else "budget" if used_up else reason or "done"
        history = np.column_stack([ledger.history_spent, self.problem.in_units(ledger.history_best)])
        return Result(
            order=ledger.best_order.astype(np.int64),
            value=self.problem.in_units(ledger.best[0].item()),
            evaluations=self.spent,
            restarts=self.restarts,
            seconds=seconds,
            seed=self.seed,
            stopped=reason,
            history=history[ledger.history_spent > 0],
        )
