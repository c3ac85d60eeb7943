"""Beam search and solve."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import EDGE_CASES, optimum, random_instance

import deplib
from deplib._plumbing.supervisor import Supervisor, new_flag
from deplib._solver import beam_pass
from deplib._solver.annealing import Annealer
from deplib._solver.beam_pass import BeamSearch, Strategy
from deplib._solver.incumbent import Incumbent
from deplib._solver.solve import lower_bound
from deplib.experiments._benchmark.contest import made_up


def test_beam_gives_the_published_value():
    assert deplib.beam(deplib.taillard("ta120"), width=1024).total_flow_time == 6635240


@pytest.mark.parametrize("strategy", [Strategy(), Strategy(1.3, 0.1, 1.0)])
@pytest.mark.parametrize("high", [1, 99])
def test_a_pass_does_not_depend_on_the_threads(monkeypatch, strategy, high):
    monkeypatch.setattr(beam_pass, "_WORK_PER_THREAD", 1000)
    times = random_instance(25, 6, high)._ticks
    with ThreadPoolExecutor(5) as pool:
        passes = [BeamSearch(times, pool, threads, new_flag()).run(13_000, strategy) for threads in (1, 2, 5)]
    assert len({tuple(found.order) for found in passes}) == 1


@pytest.mark.parametrize("name", EDGE_CASES)
@pytest.mark.parametrize("search", [deplib.solve, deplib.beam])
def test_small_instances_are_proved_optimal(name, search):
    instance = EDGE_CASES[name]
    result = search(instance, seconds=600)
    assert (result.stopped, result.total_flow_time) == ("optimal", optimum(instance))
    assert result.total_flow_time == deplib.total_flow_time(instance, result.order)


@pytest.mark.parametrize("seed", range(30))
def test_the_proof_and_the_bound_are_sound(seed):
    instance = random_instance(6, 1 + seed % 5, high=(3, 99)[seed % 2], seed=seed)
    assert lower_bound(instance._ticks) <= deplib.solve(instance, 600).total_flow_time == optimum(instance)


@pytest.mark.parametrize(
    "instance", [random_instance(2000, 1), deplib.Instance(np.tile([3, 9, 4], (2000, 1)))]
)
def test_large_trivial_instances_need_no_search(instance):
    result = deplib.solve(instance, seconds=600)
    assert (result.stopped, result.evaluations) == ("optimal", 0)


@pytest.mark.parametrize("name", ["uniform-60x8", "job-60x8", "machine-60x8"])
def test_solve_beats_lr(name, clock_that_counts_work):
    instance = made_up(name)
    result = deplib.solve(instance, seconds=1, seed=1)
    assert result.value == deplib.total_flow_time(instance, result.order)
    assert result.value < deplib.total_flow_time(instance, deplib.liu_reeves(instance))


@pytest.mark.parametrize(
    ("kind", "method"), [(BeamSearch, "run"), (Annealer, "cycle")], ids=["anneals", "beams"]
)
def test_solve_beats_lr_by_either_of_its_searches_alone(monkeypatch, kind, method, clock_that_counts_work):
    monkeypatch.setattr(kind, method, lambda *_: None)
    instance = deplib.taillard("ta051")
    built = deplib.total_flow_time(instance, deplib.liu_reeves(instance))
    assert deplib.solve(instance, 2, seed=1).value < 0.99 * built


def test_a_beam_that_dropped_nodes_claims_no_proof():
    assert deplib.beam(random_instance(7, 5), width=100).stopped == "done"


def test_a_worse_order_enters_neither_the_result_nor_its_history():
    instance = deplib.taillard("ta001")
    best, good = Incumbent(instance), deplib.liu_reeves(instance)
    for order, evaluations in ((good, 64), (good, 1), (good[::-1], 1000)):
        best.offer(order, evaluations)
    result = best.supervised(Supervisor(None), lambda: None, float, None, "done")
    assert (result.value, result.evaluations, result.history.tolist()) == (14370, 1065, [[65, 14370]])


def test_a_stage_ends_before_the_whole():
    supervisor = Supervisor(None)

    def work():
        flag = supervisor.stage(0.01)
        while not flag[0]:
            time.sleep(0.001)

    supervisor.run(work, None)
    assert supervisor.reason is None


def test_a_limit_too_short_for_anything_still_gives_an_order():
    instance = random_instance(3000, 10)
    result = deplib.solve(instance, seconds=1e-6)
    assert result.value == deplib.total_flow_time(instance, result.order)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"width": 0}, "width"),
        ({"width": 10**7}, "does not fit in 2 GB"),
        ({"workers": 0}, "workers"),
        ({"memory_gb": 0}, "memory"),
    ],
)
def test_bad_beam_options_are_named(options, cause):
    with pytest.raises(deplib.InputError, match=cause):
        deplib.beam(deplib.taillard("ta111"), **options)
