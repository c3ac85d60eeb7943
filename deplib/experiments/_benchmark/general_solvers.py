"""The flow shop as a user of OR-Tools or pymoo would state it. Both packages are optional."""

import itertools
import time
from typing import Any

import numpy as np

from ..._core.instance import Instance, completion_times, total_flow_time
from ..._plumbing.checks import Order, worker_count


def cp_sat(instance: Instance, seconds: float, seed: int) -> Order | None:
    """One Boolean for each pair of jobs, shared by all machines, with shortest job first as a complete hint.

    Building the model is not charged to the limit. None means that the solver returned no order.
    """
    from ortools.sat.python import cp_model

    times, model = instance.times.tolist(), cp_model.CpModel()
    hint = np.argsort(instance.times.sum(axis=1), kind="stable")
    hinted_ends = completion_times(instance, hint)[np.argsort(hint)].tolist()
    ends = [[model.new_int_var(time, int(instance.times.sum()), "") for time in row] for row in times]
    for job, machine in np.ndindex(instance.times.shape):
        model.add_hint(ends[job][machine], hinted_ends[job][machine])
        if machine:
            model.add(ends[job][machine] >= ends[job][machine - 1] + times[job][machine])
    for one, other in itertools.combinations(hint.tolist(), 2):
        in_order = model.new_bool_var("")
        model.add_hint(in_order, True)
        for machine in range(instance.machines):
            model.add(ends[other][machine] >= ends[one][machine] + times[other][machine]).only_enforce_if(
                in_order
            )
            model.add(ends[one][machine] >= ends[other][machine] + times[one][machine]).only_enforce_if(
                ~in_order
            )
    model.minimize(sum(row[-1] for row in ends))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.random_seed = seconds, seed
    solver.parameters.num_workers = worker_count(None)
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return np.argsort([solver.value(row[-1]) for row in ends])


def pymoo_ga(instance: Instance, seconds: float, seed: int) -> Order:
    """pymoo's GA with its permutation operators, and our compiled objective."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling

    class FlowShop(Problem):
        def _evaluate(self, orders: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
            out["F"] = np.array([total_flow_time(instance, order) for order in orders], float)

    deadline = time.perf_counter() + seconds
    operators = {
        "sampling": PermutationRandomSampling(),
        "crossover": OrderCrossover(),
        "mutation": InversionMutation(),
    }
    algorithm = GA(pop_size=20, eliminate_duplicates=True, **operators)
    algorithm.setup(FlowShop(n_var=instance.jobs, xl=0, xu=instance.jobs - 1, vtype=int), seed=seed)
    while algorithm.opt is None or time.perf_counter() < deadline:
        algorithm.next()
    return algorithm.opt[0].X.astype(np.int64)
