"""The methods that an experiment compares. For ours, a name says it all: ``dep``, or ``dep:bias=0:restart=off``."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from .. import toolkit
from .._core.instance import Instance
from .._core.jit import Array
from .._core.ledger import NO_LIMIT
from .._core.result import Result
from .._core.search import Search, new_search
from .._dep.fast.dep import FlowShopProblem, target_ticks, timed_run
from .._dep.fast.evolution import Evolution
from .._dep.fast.liu_reeves import best_construction
from .._dep.fast.own_operators import seed_numba
from .._dep.settings import PRINTED, WORDS, Settings, as_settings, parse_options
from .._plumbing.checks import InputError, Order, one_of
from .._plumbing.supervisor import Supervisor
from .._rivals import aga, gm_eda, hgm_eda, own, random_keys, vns4
from .._solver.beam_pass import BeamSearch, Strategy
from ._controls import take_controls

_BEAM_WIDTH = 1024
_RIVALS: dict[str, Callable[[Search, Order | None], int]] = {
    "gm-eda": gm_eda.run,
    "hgm-eda": hgm_eda.run,
    "vns4": vns4.run,
    "aga": aga.run,
}
FAMILIES = ("dep", "dep-printed", "random-keys", *_RIVALS)


@dataclass(frozen=True)
class Method:
    """``options`` are what it runs with, and ``parameters`` says the same in a run file."""

    name: str
    family: str
    options: dict[str, Any]
    parameters: str

    def prepare(
        self, instance: Instance, seed: int, budget: int, target: float | None, stop: Array
    ) -> Evolution:
        """A run that has not begun. The other methods borrow its stream and its count of evaluations."""
        if self.family in _RIVALS and instance.jobs < 2:
            raise InputError(f"{self.family} needs at least two jobs")
        if self.family == "hgm-eda" and budget == NO_LIMIT:
            raise InputError(
                "hgm-eda changes course at half of its budget, so it needs a number of evaluations"
            )
        settings = {
            name: value for name, value in self.options.items() if name in Settings.__dataclass_fields__
        }
        run = Evolution(
            FlowShopProblem(instance),
            as_settings(settings),
            seed,
            budget,
            target_ticks(instance, target),
            stop,
        )
        if self.family == "dep":
            run.rules = run.rules._replace(**self.switches)
        return run

    @property
    def switches(self) -> dict[str, Any]:
        """Those of the studies, by the names that they have in code."""
        return {name[1:]: value for name, value in self.options.items() if name.startswith("_")}

    def starts(self, instance: Instance, stop: Array) -> list[Order]:
        if self.options["start"] == "beam":
            found = BeamSearch(instance._ticks, ThreadPoolExecutor(), 1, stop).run(_BEAM_WIDTH, Strategy())
            return [found.order] if found else []
        return [best_construction(instance, stop)] if self.options["start"] == "lr" else []

    def search(self, run: Evolution, starts: list[Order]) -> None:
        problem: Any = run.problem
        state = new_search(problem.shop, run.ledger, run.stream)
        if self.family in _RIVALS:
            run.restarts = _RIVALS[self.family](state, starts[0] if starts else None)
        elif self.family == "random-keys":
            random_keys.run(run, problem.shop, starts, **self.switches)
        elif "method" in self.options:
            seed_numba(run.seed % 2**32)
            given = problem.jobs, problem.shop.times, starts[0], run.ledger.budget, run.stream, state
            own.run(self.options["method"], toolkit.Search(*given))
            if not run.ledger.improved_at[0] and not run.ledger.stop[0]:
                raise InputError(
                    f"{self.name} scored no whole order on {problem.instance.name}, so it has no result"
                )
        else:
            run.seed_numba()
            run.run(starts)

    def timed(
        self, instance: Instance, seed: int, budget: int, target: float | None, supervisor: Supervisor
    ) -> Result:
        """A whole run, under a time limit, a progress bar and Ctrl-C."""
        run = self.prepare(instance, seed, budget, target, supervisor.stop)
        return timed_run(run, supervisor, partial(self.starts, instance), partial(self.search, run))


def written(options: dict[str, Any]) -> str:
    words = (
        (name, next((word for word, means in WORDS.items() if means is value), value))
        for name, value in options.items()
    )
    return " ".join(f"{name}={word}".removesuffix(".0") for name, word in words)


def _checked_options(family: str, options: dict[str, Any]) -> dict[str, Any]:
    usual_start = "random" if family in ("gm-eda", "hgm-eda") else "lr"
    start = one_of("start", options.pop("start", usual_start), ("lr", "random", "beam"))
    if family in _RIVALS:
        for name in options:
            one_of(f"a setting of {family}", name, ("start",))
        return {"start": start}
    controls = take_controls(family, options)
    if family == "dep":
        return {"start": start, **vars(as_settings(options)), **controls}
    for name in options:
        one_of("a setting of random-keys", name, ("start", "population"))
    return {"start": start, "population": as_settings(options).population, **controls}


@cache
def named(text: str) -> Method:
    """One of our methods, from any spelling of its name."""
    family, *pairs = text.split(":")
    options = parse_options(pairs)
    if one_of("a method", family, FAMILIES) == "dep-printed":
        family, options = "dep", PRINTED | options
    options = _checked_options(family, options)
    return Method(name_of(family, written(options)), family, options, written(options))


@cache
def name_of(label: str, parameters: str) -> str:
    """The one spelling of a configuration: its departures from the defaults, in alphabetical order.

    A stored run is named by this too, since a default may have changed since ``label`` was written. Nothing is
    checked, so that a file still opens if it holds a switch that has gone.
    """
    family, pairs = label.partition(":")[0], set(parameters.split())
    if family not in FAMILIES:
        return label
    family = family.removesuffix("-printed")
    usual = set(written(_checked_options(family, {})).split())
    if family == "dep":
        if lacking := PRINTED.keys() - {pair.partition("=")[0] for pair in pairs}:
            raise InputError(
                f"its parameters lack {min(lacking)}, so they do not say which version of DEP it is"
            )
        if (printed := set(written(PRINTED).split())) <= pairs:
            family, usual = "dep-printed", usual | printed
    return ":".join([family, *sorted(pairs - usual)])
