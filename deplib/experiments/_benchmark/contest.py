"""Our methods and others', each given the same time on the same instance."""

import importlib.util
import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..._core.instance import Instance, check_size, total_flow_time
from ..._core.taillard import taillard
from ..._dep.fast.dep import dep
from ..._dep.fast.liu_reeves import liu_reeves
from ..._plumbing.checks import InputError, Order, worker_count
from ..._plumbing.clock import wall_time
from ..._solver.beam import beam
from ..._solver.solve import solve
from .._plan import instance_names
from . import general_solvers
from .speed import processor

_MADE_UP = re.compile(r"(uniform|job|machine|mixed)-([1-9]\d*)x([1-9]\d*)")


def made_up(name: str) -> Instance | None:
    """An instance that depends on its name alone: uniform times, or noise round a level per job or machine."""
    if not (match := _MADE_UP.fullmatch(name)):
        return None
    kind, jobs, machines = match[1], int(match[2]), int(match[3])
    check_size(jobs, machines)
    draw = np.random.RandomState(list(name.encode()))  # NumPy keeps this generator's streams fixed.
    by_job, by_machine = draw.randint(16, 85, (jobs, 1)), draw.randint(16, 85, (1, machines))
    if kind == "uniform":
        return Instance(draw.randint(1, 100, (jobs, machines)), name=name)
    level = {"job": by_job, "machine": by_machine, "mixed": (by_job + by_machine) // 2}[kind]
    return Instance(level + draw.randint(-15, 16, (jobs, machines)), name=name)


def _beam_then_dep(instance: Instance, seconds: float, seed: int) -> Order:
    start = beam(instance, seconds=seconds / 2)
    return dep(instance, seconds=max(1e-3, seconds - start.seconds), seed=seed, start=start.order).order


_CONTESTANTS: dict[str, Callable[[Instance, float, int], Order | None]] = {
    "auto": lambda instance, seconds, seed: solve(instance, seconds, seed).order,
    "beam": lambda instance, seconds, seed: beam(instance, seconds=seconds).order,
    "beam+dep": _beam_then_dep,
    "dep": lambda instance, seconds, seed: dep(instance, seconds=seconds, seed=seed).order,
    "lr": lambda instance, seconds, seed: liu_reeves(instance),
    "cp-sat": general_solvers.cp_sat,
    "pymoo": general_solvers.pymoo_ga,
}


def results(texts: list[str], methods: list[str], seconds: float, seed: int) -> Iterator[dict[str, Any]]:
    for method, package in (("cp-sat", "ortools"), ("pymoo", "pymoo")):
        if method in methods and importlib.util.find_spec(package) is None:
            raise InputError(f"{method} needs an optional package: pip install {package}")
    instances: list[Instance] = []
    for text in texts:
        instances += [own] if (own := made_up(text)) else map(taillard, instance_names(text))
    for method in methods:
        with warnings.catch_warnings(action="ignore"):  # It does not matter if this time is too short.
            _CONTESTANTS[method](taillard("ta001"), 0.05, seed)  # Imports and compilation stay off the clock.
    for instance in instances:
        for method in methods:
            began = wall_time()
            order = _CONTESTANTS[method](instance, seconds, seed)
            spent = wall_time() - began
            yield {
                "instance": instance.name,
                "method": method,
                "seed": seed,
                "limit": seconds,
                "seconds": round(spent, 2),
                "total_flow_time": None if order is None else total_flow_time(instance, order),
                "cores": worker_count(None),
                "processor": processor(),
                "sequence": "" if order is None else " ".join(map(str, order + 1)),
            }
