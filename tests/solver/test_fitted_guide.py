"""The guide that is fitted to an instance, and the beam that follows it."""

import math
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
from helpers import EDGE_CASES, optimum, random_instance
from threadpoolctl import threadpool_info, threadpool_limits

import deplib
from deplib._plumbing.supervisor import new_flag
from deplib._solver.annealing import Annealer
from deplib._solver.beam_pass import BeamSearch, Strategy
from deplib._solver.fitted_guide import FittedGuide, fit_guide, one_blas_thread
from deplib._solver.incumbent import Incumbent
from deplib.experiments._benchmark.contest import made_up


def sample(instance, count, stop=None):
    stop = new_flag() if stop is None else stop
    return Annealer(instance._ticks, 1).sample(
        Incumbent(instance), 0.08 * instance.jobs, count, math.inf, stop
    )


def follow(instance, guide, width):
    with ThreadPoolExecutor(1) as pool:
        return BeamSearch(instance._ticks, pool, 1, new_flag()).run(width, Strategy(caution=1, fitted=guide))


def test_a_sample_holds_different_orders_with_their_completion_times():
    instance = deplib.taillard("ta011")
    orders, fronts = sample(instance, 20)
    assert len(set(map(tuple, orders))) > 10 and len(orders) == 20
    assert fronts.tolist() == [deplib.completion_times(instance, order).tolist() for order in orders]
    assert len(sample(instance, 20, stop=new_flag() + 1)[0]) == 1


def test_a_beam_of_one_takes_the_job_with_the_least_estimate():
    instance, random = random_instance(40, 6), np.random.default_rng(1)
    weights, prices = random.integers(0, 9, (40, 6)), random.integers(-999, 999, (40, 40))
    order, remaining = [], set(range(40))

    def after(job):
        return deplib.completion_times(deplib.Instance(instance.times[[*order, job]]), range(len(order) + 1))[
            -1
        ]

    for level in range(40):
        estimates = {}
        for job in sorted(remaining):
            front = after(job)
            estimates[job] = front[-1] + weights[level] @ front + prices[level, list(remaining - {job})].sum()
        order.append(min(estimates, key=estimates.get))
        remaining.remove(order[-1])
    assert follow(instance, FittedGuide(1.0 * weights, 1.0 * prices), 1).order.tolist() == order


@pytest.mark.parametrize("name", ["machine-40x10", "mixed-40x10"])
def test_it_beats_the_published_guide_with_a_tenth_of_the_width(name):
    instance = made_up(name)
    guide = fit_guide(instance._ticks, *sample(instance, 1500), new_flag())
    assert follow(instance, guide, 100).flow < deplib.beam(instance, width=1000).value


@pytest.mark.parametrize("name", EDGE_CASES)
def test_any_instance_can_be_fitted(name):
    instance = EDGE_CASES[name]
    for count in (1, 50):
        found = follow(instance, fit_guide(instance._ticks, *sample(instance, count), new_flag()), 10_000)
        assert deplib.total_flow_time(instance, found.order) == optimum(instance)


@pytest.mark.parametrize(("jobs", "seconds", "guides"), [(20, 2, 4), (50, 1, 0), (150, 16, 0)])
def test_solve_fits_guides_only_where_there_is_time(
    jobs, seconds, guides, monkeypatch, clock_that_counts_work
):
    followed = set()
    monkeypatch.setattr(BeamSearch, "run", lambda self, width, strategy, seconds: followed.add(strategy))
    monkeypatch.setattr(Annealer, "cycle", lambda *_: None)
    deplib.solve(random_instance(jobs, 5), seconds, seed=1, workers=2)
    assert sum(strategy.fitted is not None for strategy in followed) == guides


def test_each_fitting_thread_sets_its_own_limit(monkeypatch, clock_that_counts_work):
    """Under OpenMP, a limit holds only in the thread that sets it."""
    solver, limited, fitted = sys.modules["deplib._solver.solve"], set(), set()
    monkeypatch.setattr(solver, "one_blas_thread", lambda: nullcontext(limited.add(threading.get_ident())))
    monkeypatch.setattr(solver, "fit_guide", lambda *_: fitted.add(threading.get_ident()))
    monkeypatch.setattr(BeamSearch, "run", lambda *_: None)
    monkeypatch.setattr(Annealer, "cycle", lambda *_: None)
    deplib.solve(random_instance(20, 5), 2, seed=1, workers=2)
    assert fitted and fitted <= limited


def test_searches_that_overlap_leave_numpy_its_threads():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(2, "blas"):
        before, overlapping = threads(), [one_blas_thread(), one_blas_thread()]
        assert threads() <= {1}
        for search in overlapping:
            search.__exit__(None, None, None)
        assert threads() == before
