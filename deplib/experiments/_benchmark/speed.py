"""The engine beside a scalar program, and beside itself with a user's crossover, on the same work."""

import platform
import re
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numba
from llvmlite.binding import get_host_cpu_name

from ..._core.flow_time import new_shop
from ..._core.instance import Instance
from ..._core.ledger import new_ledger
from ..._core.result import Result
from ..._core.stream import new_stream
from ..._core.taillard import taillard
from ..._dep.fast.dep import dep
from ..._dep.fast.liu_reeves import liu_reeves
from ..._dep.plain import UNEVALUATED, plain_dep
from ..._dep.settings import Settings
from ..._plumbing.supervisor import new_flag
from ..._solver.beam import beam
from .phases import PHASES, breakdown, unit_costs
from .scalar import order_crossover, scalar_children

# Generations beside the scalar program, and evaluations for a long run: rates change as a run converges.
WORK = {
    "ta021": (2000, 1e7),
    "ta051": (1000, 5e7),
    "ta081": (500, 5e7),
    "ta101": (150, 2e7),
    "ta111": (50, 2e6),
}
_DEP_ONLY = (
    "long_restarts",
    "own_share",
    *(f"{phase}_us" for phase in PHASES),
    "walk_steps",
)
_MOST_FOR_PHASES = 5 * 10**7


def processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    compiled_for = f", code for {numba.config.CPU_NAME}" if numba.config.CPU_NAME else ""
    name = named[1] if named else platform.processor() or platform.machine()
    return f"{name} ({get_host_cpu_name()}{compiled_for})"


def results(share: float, full_budget: list[str]) -> Iterator[dict[str, Any]]:
    size, costs = Settings().population, unit_costs()
    for name, (generations, long_run) in WORK.items():
        instance, generations = taillard(name), max(1, round(share * generations))
        shop, start = new_shop(instance._ticks), liu_reeves(instance)
        for evaluations in (1, size * (1 + 2 * generations)):  # The first run compiles.
            began, budget = (
                time.perf_counter(),
                new_ledger(instance.jobs, UNEVALUATED, evaluations, -1, new_flag()),
            )
            plain_dep(shop, start, size, False, budget, new_stream(1))
            scalar = evaluations / (time.perf_counter() - began)
        short = dep(instance, evaluations, seed=1, start=start)

        evaluations = name in full_budget and instance.budget or max(1, round(share * long_run))
        dep(instance, 400, seed=1, population=4, patience=8)  # Compile what a restart needs.
        long, seconds = _processor_timed(instance, evaluations, start=start)
        row = _row("dep", instance, short, scalar, evaluations, seconds) | costs
        row |= {"long_restarts": long.restarts} | breakdown(instance, min(evaluations, _MOST_FOR_PHASES))
        row["own_share"] = round(_own_share(instance, short.evaluations, start), 2)
        yield row

    instance = taillard("ta120")
    shop, order, passes = new_shop(instance._ticks), liu_reeves(instance), max(1, round(share * 128))
    scalar_children(shop, order, 0)
    began = time.perf_counter()
    scalar_children(shop, order, passes)
    scalar = passes * instance.jobs * (instance.jobs + 1) / 2 / (time.perf_counter() - began)
    short, long = (beam(instance, width=max(1, round(share * width)), workers=1) for width in (1024, 16384))
    yield _row("beam", instance, short, scalar, long.evaluations, long.seconds) | costs


def _processor_timed(instance: Instance, evaluations: int, **options: Any) -> tuple[Result, float]:
    began = time.process_time()
    result = dep(instance, evaluations, seed=1, **options)
    return result, max(1e-6, time.process_time() - began)  # A coarse clock may not have ticked.


def _own_share(instance: Instance, evaluations: int, start: Any) -> float:
    """The rate with a user's crossover over that with ours. Each takes its best of five turns, after any compiling."""
    turns = [
        [
            _processor_timed(instance, evaluations, start=start, crossover=given)[1]
            for given in (True, order_crossover)
        ]
        for _ in range(5)
    ]
    ours, users = map(min, zip(*turns))
    return ours / users


def _row(
    kernel: str, instance: Instance, short: Result, scalar: float, long_evaluations: int, long_seconds: float
) -> dict[str, Any]:
    return {
        "kernel": kernel,
        "instance": instance.name,
        "size": f"{instance.jobs}x{instance.machines}",
        "evaluations": short.evaluations,
        "vector_rate": round(short.evaluations / short.seconds / 1e6, 4),
        "scalar_rate": round(scalar / 1e6, 5),
        "ratio": round(short.evaluations / short.seconds / scalar, 1),
        "long_evaluations": long_evaluations,
        "long_rate": round(long_evaluations / long_seconds / 1e6, 4),
        "processor": processor(),
    } | dict.fromkeys(_DEP_ONLY)
