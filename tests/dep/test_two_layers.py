"""The fast layer against the plain one. Mutation and crossover are compared in test_kernels."""

import functools

import numpy as np
import pytest
from helpers import EDGE_CASES, ROOT, random_instance
from scipy import stats

import deplib
from deplib._core.ledger import NO_LIMIT, new_ledger
from deplib._core.stream import new_stream
from deplib._dep import plain
from deplib._dep.fast.dep import FlowShopProblem
from deplib._dep.fast.evolution import Evolution
from deplib._dep.fast.population import restart as fast_restart
from deplib._dep.fast.selection import select
from deplib._dep.plain import (
    UNEVALUATED,
    first_population,
    has_collapsed,
    local_search,
    plain_dep,
    plain_liu_reeves,
    restart,
    survives,
)
from deplib._plumbing.supervisor import new_flag

TA001 = deplib.taillard("ta001")


def budget_of(instance, evaluations):
    return new_ledger(instance.jobs, UNEVALUATED, evaluations, -1, new_flag())


def started(size):
    run = Evolution(FlowShopProblem(TA001), deplib.Settings(population=size), 1, NO_LIMIT, -1, new_flag())
    run._initialise([np.arange(20)])
    return run


def members(run):
    return run.population.members[: run.settings.population, :20].astype(np.int64)


def test_the_plain_layer_does_not_lean_on_the_fast_one():
    for path in ROOT.glob("deplib/_dep/*.py"):
        imports = [line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("from ")]
        assert not [line for line in imports if "fast" in line or "simd" in line], path.name


@pytest.mark.parametrize("instance", [TA001, random_instance(33, 7), *EDGE_CASES.values()])
def test_both_build_the_same_first_member(instance):
    for starts in (1, 3):
        order = plain_liu_reeves(instance._ticks, starts)
        assert order.tolist() == deplib.liu_reeves(instance, starts=starts).tolist()


def test_both_draw_the_same_first_population_and_the_same_restart():
    run, stream = started(9), new_stream(1)
    population = first_population(np.arange(20), 9, stream)
    assert np.array_equal(members(run), population)

    run.population.scales[:] = 0.9
    fitness, scales = run.population.fitness.copy(), run.population.scales.copy()
    restart(population, fitness, scales, 3, stream)
    fast_restart(run.population, 3, 0.5, run.stream)
    assert np.array_equal(members(run), population)
    assert np.array_equal(run.population.fitness, fitness) and np.array_equal(run.population.scales, scales)


def test_both_select_the_same_trials_and_see_the_same_collapses():
    run, random, seen = started(4), np.random.default_rng(1), set()
    for _ in range(600):
        current, children = 1000 + random.integers(2, size=4), 1000 + random.integers(3, size=8)
        run.population.fitness[:], run.brood.fitness[:8], stream = current, children, run.stream.copy()
        trials = children.reshape(4, 2).min(axis=1)
        expected = np.array([t if survives(t, c, stream) else c for t, c in zip(trials, current)])
        collapsed = select(run.population, run.brood, 8, run.rules, run.ledger, run.stream)
        assert np.array_equal(run.population.fitness, expected) and collapsed == has_collapsed(expected)
        seen |= {collapsed, "a worse trial" if (expected > current).any() else collapsed}
    assert seen == {True, False, "a worse trial"}


@pytest.mark.parametrize(("jobs", "evaluations"), [(1, 9), (2, 9), (12, NO_LIMIT), (12, 333), (70, 500)])
def test_both_local_searches_take_the_same_steps(jobs, evaluations):
    instance = random_instance(jobs, 4)
    problem, start = FlowShopProblem(instance), np.arange(jobs, dtype=np.uint16)
    outcomes = []
    for search in (problem.local_search, lambda *state: local_search(problem.score, *state)):
        budget = budget_of(instance, evaluations)
        order, value = search(start, problem.score(start), budget, new_stream(1))
        assert value == deplib.total_flow_time(instance, order)
        outcomes.append((order.tolist(), budget.spent[0], budget.history_spent.tolist()))
    assert outcomes[0] == outcomes[1]


TA011, SEEDS, BUDGET, SIZE = deplib.taillard("ta011"), range(120), 20_000, 12
SAME = 0.001  # The least p-value of runs that are alike.
LOSSES = {
    "mutation": {"mutation": False},
    "jDE": {"scale": 0.5},
    "crossover": {"crossover": False},
    "restart": {"restart": False},
    "local search": {"local_search": False},
    "LR": {"start": "random"},
    "its direction": {"direction": "text"},
}


def measures(value, restarts, spent, values):
    """The result and the restarts, and the best value after a few generations and after many."""
    return value, restarts, *(values[(spent > 0) & (spent <= limit)].min() for limit in (100, 2000))


@functools.cache
def plain_runs(printed):
    shop, start, found = FlowShopProblem(TA011).shop, deplib.liu_reeves(TA011), []
    for seed in SEEDS:
        budget = budget_of(TA011, BUDGET)
        restarts = plain_dep(shop, start, SIZE, printed, budget, new_stream(seed))
        assert budget.spent[0] == BUDGET and budget.best[0] == deplib.total_flow_time(
            TA011, budget.best_order
        )
        found.append(measures(budget.best[0], restarts, budget.history_spent, budget.history_best))
    return found


def likeness(printed, **changes):
    """The least p-value of the tests that the fast layer's measures are the plain layer's."""
    search = deplib.dep_printed if printed else deplib.dep
    results = (search(TA011, BUDGET, seed=seed, population=SIZE, **changes) for seed in SEEDS)
    fast = [measures(result.value, result.restarts, *result.history.T) for result in results]
    return np.nanmin(stats.mannwhitneyu(plain_runs(printed), fast).pvalue)


@pytest.mark.parametrize("printed", [False, True], ids=["dep", "dep-printed"])
def test_whole_runs_agree(printed):
    assert likeness(printed) > SAME


@pytest.mark.parametrize("lost", LOSSES)
def test_whole_runs_would_not_agree_if_a_layer_lost_an_operator(lost):
    assert likeness(False, **LOSSES[lost]) < SAME**2


def test_the_plain_loop_selects_with_the_bias(monkeypatch):
    """Short runs hardly show its loss. That both layers' selections have it is tested above."""

    def last_draw():
        score, stream = FlowShopProblem(TA001).score, new_stream(1)
        plain_dep.py_func(score, np.arange(20), SIZE, False, budget_of(TA001, 6000), stream)
        return stream[0]

    biased = last_draw()
    monkeypatch.setattr(
        plain, "survives", lambda trial, own, stream: survives(trial, own, stream) and trial < own
    )
    assert last_draw() != biased
