"""A user's own method, or variant of DEP, in an experiment."""

import functools

import numba
import numpy as np
import pytest
from helpers import plain_flow_time

import deplib
from deplib import toolkit
from deplib.experiments import merge_runs, plan, read_runs, run_experiment

TA001 = deplib.taillard("ta001")


def reinserting(search):
    order = search.start
    while True:
        place = toolkit.below(search.stream, search.jobs)
        order, _ = toolkit.best_insertion(search, np.delete(order, place), order[place])


def sampling(search, size=20):
    while True:
        toolkit.evaluate(search, toolkit.random_order(search.stream, size))


def runs_of(path, methods, instance="ta001", evaluations=1001):
    run_experiment(plan(instance, [1], methods, evaluations=evaluations), path)
    return {run.method: run for run in read_runs(path)}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "runs.csv"


def test_a_method_spends_exactly_its_budget_compiled_or_not(path):
    runs = runs_of(path, ["dep", {"slow": reinserting, "fast": numba.njit(reinserting)}])
    assert runs["slow"].convergence == runs["fast"].convergence and runs["fast"].total_flow_time < 14370
    assert {(run.evaluations, run.stopped) for run in runs.values()} == {(1001, "budget")} and len(runs) == 3


def test_every_order_is_scored_rightly_and_counted(path):
    times = deplib.taillard("ta031").times.tolist()

    def building(search):
        order = []
        for job in search.start.tolist():
            before = toolkit.spent(search)
            options = [order[:place] + [job] + order[place:] for place in range(len(order) + 1)]
            expected = min(options, key=lambda option: plain_flow_time(times, option))
            found, value = toolkit.best_insertion(search, order, job)
            assert (order := found.tolist()) == expected
            assert value == plain_flow_time(times, order) == toolkit.evaluate(search, order)
            assert toolkit.spent(search) == before + len(options) + 1
        results.append(value)

    results = []
    run = runs_of(path, {"neh": building}, "ta031", 5000)["neh"]
    assert (run.total_flow_time, run.evaluations, run.stopped) == (*results, 50 * 51 // 2 + 50, "done")
    assert run_experiment(plan("ta031", [1], {"neh": building}, evaluations=5000), path) == 0


def test_a_variant_of_dep_is_the_librarys_run(path):
    def keeping(member, mutant, stream):
        return mutant

    run = runs_of(path, {"mine": deplib.Settings(population=8, crossover=keeping)})["mine"]
    assert run.sequence == tuple(deplib.dep(TA001, 1001, seed=1, population=8, crossover=keeping).order + 1)
    assert "population=8" in run.parameters and "crossover=code-" in run.parameters


def in_a_closure(size):
    def method(search):
        sampling(search, size)

    return method


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (sampling, reinserting),
        (functools.partial(sampling, size=20), functools.partial(sampling, size=19)),
        (in_a_closure(20), in_a_closure(19)),
        (deplib.Settings(bias=0), deplib.Settings(bias=0.1)),
    ],
)
def test_an_edited_method_does_not_get_the_old_ones_runs(path, tmp_path, first, second):
    runs_of(path, {"mine": first})
    assert run_experiment(plan("ta001", [1], {"mine": first}, evaluations=1001), path) == 0
    with pytest.raises(deplib.InputError, match="other code or settings"):
        runs_of(path, {"mine": second})
    with pytest.raises(deplib.InputError, match="two different methods"):
        plan("ta001", [1], [{"mine": first}, {"mine": second}])


def test_two_methods_of_one_name_are_not_merged(path, tmp_path):
    runs_of(path, {"mine": sampling})
    runs_of(tmp_path / "other.csv", {"mine": reinserting}, "ta002")
    with pytest.raises(deplib.InputError, match="other code or settings"):
        merge_runs([tmp_path / "other.csv"], path)


@pytest.mark.parametrize(
    ("methods", "cause"),
    [
        ([sampling], "needs a name"),
        (sampling, "needs a name"),
        ({"dep": sampling}, "cannot be called"),
        ({"=1+1": sampling}, "cannot be called"),
        ({"mine": 3}, "must be a function"),
        ({"mine": lambda: None}, "one argument"),
        ({"mine": lambda search: search.start}, "scored no whole order"),
        ({"mine": functools.partial(sampling, size=19)}, "scored no whole order"),
        ({"mine": functools.partial(sampling, size=21)}, "a number that is no job"),
        ({"mine": lambda search: toolkit.best_insertion(search, search.start, 3)}, "repeats a job"),
        ({"mine": lambda search: toolkit.evaluate(search, search.start / 2)}, "a number that is no job"),
    ],
)
def test_a_mistake_is_named(path, methods, cause):
    with pytest.raises(deplib.InputError, match=cause):
        runs_of(path, methods)
