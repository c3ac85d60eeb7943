"""The methods that an experiment compares. A name says it all: ``dep``, or ``dep:bias=0:restart=off``."""

import dataclasses
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .._core.instance import Instance
from .._core.jit import Array
from .._core.result import Result
from .._core.search import Search, new_search
from .._dep.fast.dep import FlowShopProblem
from .._dep.fast.evolution import Evolution
from .._dep.fast.liu_reeves import best_construction
from .._dep.settings import WORDS, as_settings, parse_options
from .._plumbing.checks import Order, one_of
from .._plumbing.clock import processor_time
from .._rivals import aga, gm_eda, hgm_eda, random_keys, vns4
from .._solver.beam_pass import BeamSearch, Strategy
from ._controls import take_controls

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
    controls = take_controls(family, options)
    if family == "dep":
        return family, {"start": start, **dataclasses.asdict(as_settings(options)), **controls}
    for name in options:
        one_of("a setting of random-keys", name, ("start", "population"))
    return family, {"start": start, "population": as_settings(options).population, **controls}


def canonical_name(method: str) -> str:
    """One spelling for each configuration: its departures from the defaults, in alphabetical order."""
    family, parameters = _parameters(method)
    defaults = _parameters(family)[1]
    return ":".join(
        [family, *sorted(_written(*item) for item in parameters.items() if item not in defaults.items())]
    )


def all_parameters(method: str) -> str:
    return " ".join(_written(*item) for item in _parameters(method)[1].items())


def prepare(
    method: str, problem: FlowShopProblem, seed: int, budget: int, target: int | None, stop: Array
) -> tuple[Evolution, list[Order], dict[str, Any]]:
    """A run that has not begun, its starting orders, and its switches by the names that they have in code."""
    family, parameters = _parameters(method)
    start, instance = parameters.pop("start"), problem.instance
    controls = {name[1:]: parameters.pop(name) for name in list(parameters) if name.startswith("_")}
    run = Evolution(problem, as_settings(parameters), seed, budget, -1 if target is None else target, stop)
    if family == "dep":
        run.rules = run.rules._replace(**controls)
    if start == "beam":
        found = BeamSearch(instance._ticks, ThreadPoolExecutor(), 1, stop).run(_BEAM_WIDTH, Strategy())
        return run, [found.order] if found else [], controls
    return run, [best_construction(instance, stop)] if start == "lr" else [], controls


def run_method(
    method: str, instance: Instance, seed: int, budget: int, target: int | None, stop: Array
) -> Result:
    """Run on this thread. The result's seconds are processor time, which other load hardly moves."""
    family, problem, began = _parameters(method)[0], FlowShopProblem(instance), processor_time()
    run, starts, controls = prepare(method, problem, seed, budget, target, stop)
    if family == "dep":
        run.run(starts)
    elif family in _RIVALS:
        state = new_search(problem.shop, run.ledger, run.stream)
        run.restarts = _RIVALS[family](state, starts[0] if starts else None)
    else:
        random_keys.run(run, problem.shop, starts, **controls)
    return run.result(processor_time() - began, "interrupt" if stop[0] else None)
