"""The methods that an experiment compares. A name says it all: ``dep``, or ``dep:bias=0:restart=off``."""

import dataclasses
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from .._core.checks import Order, one_of
from .._core.clock import processor_time
from .._core.instance import Instance
from .._core.jit import Array
from .._core.result import Result
from .._core.search import Search, new_search
from .._dep.fast.dep import FlowShopProblem
from .._dep.fast.evolution import Evolution
from .._dep.fast.liu_reeves import best_construction
from .._dep.settings import WORDS, as_settings, parse_options
from .._rivals import aga, gm_eda, hgm_eda, random_keys, vns4
from .._solver.beam_pass import BeamSearch, Strategy

_BEAM_WIDTH = 1024
_RIVALS: dict[str, Callable[[Search, Order | None], int]] = {
    "gm-eda": gm_eda.run,
    "hgm-eda": hgm_eda.run,
    "vns4": vns4.run,
    "aga": aga.run,
}


def _written(name: str, value: Any) -> str:
    word = next((word for word, meaning in WORDS.items() if meaning is value), value)
    return f"{name}={word}".removesuffix(".0")


def _parameters(method: str) -> tuple[str, dict[str, Any]]:
    family, *pairs = method.split(":")
    options = parse_options(pairs)
    one_of("a method", family, ("dep", "random-keys", *_RIVALS))
    usual_start = "random" if family in ("gm-eda", "hgm-eda") else "lr"
    start = one_of("start", options.pop("start", usual_start), ("lr", "random", "beam"))
    if family in _RIVALS:
        for name in options:
            one_of(f"a setting of {family}", name, ("start",))
        return family, {"start": start}
    if family == "dep":
        return family, {"start": start, **dataclasses.asdict(as_settings(options))}
    for name in options:
        one_of("a setting of random-keys", name, ("start", "population"))
    return family, {"start": start, "population": as_settings(options).population}


def canonical_name(method: str) -> str:
    """One spelling for each configuration: its departures from the defaults, in alphabetical order."""
    family, parameters = _parameters(method)
    defaults = _parameters(family)[1]
    return ":".join(
        [family, *sorted(_written(*item) for item in parameters.items() if item not in defaults.items())]
    )


def all_parameters(method: str) -> str:
    return " ".join(_written(*item) for item in _parameters(method)[1].items())


def run_method(
    method: str, instance: Instance, seed: int, budget: int, target: int | None, stop: Array
) -> Result:
    """Run on this thread. The result's seconds are processor time, which other load hardly moves."""
    family, parameters = _parameters(method)
    start, problem = parameters.pop("start"), FlowShopProblem(instance)
    search = BeamSearch(instance._ticks, ThreadPoolExecutor(), 1, stop)
    run = Evolution(problem, as_settings(parameters), seed, budget, -1 if target is None else target, stop)

    began = processor_time()
    starts = [best_construction(instance, stop)] if start == "lr" else []
    if start == "beam" and (found := search.run(_BEAM_WIDTH, Strategy())):
        starts = [found.order]
    if family == "dep":
        run.run(starts)
    elif family in _RIVALS:
        state = new_search(problem.shop, run.ledger, run.stream)
        run.restarts = _RIVALS[family](state, starts[0] if starts else None)
    else:
        random_keys.evolve(problem.shop, run.brood, run.ledger, _keys(run, starts), run.stream)
    return run.result(processor_time() - began, "interrupt" if stop[0] else None)


def _keys(run: Evolution, starts: list[Order]) -> Array:
    """Keys that decode to the starting orders. The rows left at -1 are drawn at random."""
    keys = np.full((run.settings.population, run.problem.jobs), -1.0)
    for row, order in zip(keys, starts):
        row[order] = (np.arange(len(order)) + 0.5) / len(order)
    return keys
