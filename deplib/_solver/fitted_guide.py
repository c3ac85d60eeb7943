"""A guide for the beam that is fitted to one instance, by regression on the orders that annealing visits.

Cut such an order after some level. The flow time of its remaining jobs is close to a linear function of which jobs
those are, and of when each machine is free. A node's flow time plus that function estimates what it can reach.
"""

from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from .._core.jit import Array, is_raised

_RIDGE = 100.0


class FittedGuide(NamedTuple):
    """Level 0 is for nodes of one job."""

    weights: Array  # [level][machine]: the cost of the machine being free one unit later
    prices: Array  # [level][job]: the cost of the job being still to come


def fit_guide(times: Array, orders: Array, fronts: Array, stop: Array) -> FittedGuide:
    """``fronts[sample, level]`` is when the machines are free after that level's job in ``orders[sample]``."""
    (jobs, machines), spread = times.shape, max(1.0, float(times.std()))
    # The ridge pulls the fit towards the published guide, which charges for idle time after the first machine.
    weights = np.outer(np.arange(jobs)[::-1], np.arange(machines) > 0) / machines
    prices = weights @ times.T
    places, flow_to_come = np.argsort(orders), fronts[:, :, -1].sum(axis=1, dtype=float)
    for level in range(jobs - 1):
        if is_raised(stop):
            break
        remaining, front = (places > level).astype(float), fronts[:, level].astype(float)
        flow_to_come -= front[:, -1]
        residuals = flow_to_come - remaining @ prices[level] - front @ weights[level]
        # The work left on each machine lets a job that the samples seldom move borrow its price from similar ones.
        features = np.hstack([remaining, remaining @ times / spread, front / spread])
        features -= features.mean(axis=0)
        fit = np.linalg.solve(
            features.T @ features + _RIDGE * np.eye(features.shape[1]), features.T @ residuals
        )
        by_job, by_work, by_front = np.split(fit, [jobs, jobs + machines])
        prices[level] += by_job + times @ by_work / spread
        weights[level] += by_front / spread
    # A delay never helps, and the beam needs scores from 0 up.
    return FittedGuide(np.maximum(weights, 0), prices)


def one_blas_thread() -> AbstractContextManager[object]:
    """NumPy's own threads would fight ours for the cores. A limit that another search has set is left to it."""
    blas = ThreadpoolController().select(user_api="blas")
    return blas.limit(limits=1) if any(pool["num_threads"] > 1 for pool in blas.info()) else nullcontext()
