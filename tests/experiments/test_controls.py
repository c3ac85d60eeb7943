"""Each switch of the studies does what its name says."""

import dataclasses
import math

import numpy as np
import pytest
from scipy import stats

import deplib
from deplib import permutations as group
from deplib._core.ledger import NO_LIMIT
from deplib._dep.fast.mutation import mutate
from deplib._dep.fast.population import set_member
from deplib._dep.fast.selection import select
from deplib._dep.plain import draw_parents
from deplib._plumbing.supervisor import new_flag
from deplib._rivals import random_keys
from deplib.experiments import Task, plan, read_runs, run_experiment
from deplib.experiments._methods import named

TA001 = deplib.taillard("ta001")


def started(method, budget=NO_LIMIT):
    run = named(method).prepare(TA001, 1, budget, None, new_flag())
    run._initialise(named(method).starts(TA001, new_flag()))
    return run


def steps(run):
    """Each mutant's step from its base, and its difference. With one F, parents are drawn in the members' order."""
    stream, size = run.stream.copy(), run.settings.population
    mutate(run.population, run.brood, run.rules, run.stream, run.ledger.stop)
    for individual in range(size):
        base, plus, minus = run.population.members[list(draw_parents(individual, size, stream)), :20]
        yield group.difference(run.brood.mutants[individual, :20], base), group.difference(plus, minus)


def length(step):
    return group.kendall_distance(step, range(20))


@pytest.mark.parametrize(
    ("switch", "expected"),
    [
        ("", math.ceil),
        (":_random_step=on", math.ceil),
        (":_random_step=on:_fixed_swaps=70", lambda share: 70),
        (":_round_down=on", math.floor),
        (":_most_swaps=28", lambda share: min(28, math.ceil(share))),
    ],
)
def test_a_steps_length(switch, expected):
    for step, difference in steps(started(f"dep:rounding=up:population=60:scale=0.3{switch}")):
        assert length(step) == expected(0.3 * length(difference))
        follows = length(step) + group.kendall_distance(step, difference) == length(difference)
        assert follows == ("_random_step" not in switch)


def test_a_random_step_falls_anywhere_although_the_members_differ_at_one_place():
    run, places = started("dep:population=60:scale=1:_random_step=on"), []
    for individual in range(60):
        set_member(run.population, individual, np.uint16([individual % 2, 1 - individual % 2, *range(2, 20)]))
    for _ in range(20):
        places += [np.flatnonzero(step != range(20))[0] for step, _ in steps(run) if length(step)]
    # Lanes share their draws, so a generation gives one place.
    assert len(set(places)) > 8


def selected(run, current, trials):
    run.population.fitness[:], run.brood.fitness[: 2 * len(trials)] = current, np.repeat(trials, 2)
    run.population.scales[:], run.brood.scales[:] = 0.5, 0.9
    collapsed = select(run.population, run.brood, 2 * len(trials), run.rules, run.ledger, run.stream)
    return int((run.population.scales == 0.9).sum()), collapsed


@pytest.mark.parametrize(
    ("method", "of_ties", "of_worse"),
    [
        ("dep", 0.01, 0.01),
        ("dep:bias=0", 0, 0),
        ("dep:bias=0:_ties=0.01", 0.01, 0),
        ("dep:bias=0:_ties=1", 1, 0),
        ("dep:_ties=1", 1, 0.01),
        ("dep:direction=text:bias=0:_ties=1", 1, 0),
    ],
)
def test_which_trials_survive(method, of_ties, of_worse):
    run = started(f"{method}:population=5000")
    for loss, chance in (0, of_ties), (1, of_worse), (-1, 1):
        survivors, _ = selected(run, 10**9, np.full(5000, 10**9 + loss))
        assert stats.binomtest(survivors, 5000, chance).pvalue > 0.001


def test_f_is_inherited_from_a_trial_that_loses():
    for method, heirs in ("dep", 0), ("dep:_always_inherit=on", 100):
        run = started(method)
        assert selected(run, 1000, np.full(100, 2000))[0] == heirs and set(run.population.fitness) == {1000}


@pytest.mark.parametrize(("method", "needed"), [("dep", 100), ("dep:_collapse=0.5", 50)])
def test_how_many_members_must_share_the_best_fitness(method, needed):
    run = started(method)
    for best in (1, needed - 1, needed):
        fitness = np.where(np.arange(100)[::-1] < best, 999, 1000)
        assert selected(run, fitness, np.full(100, 2000))[1] == (best == needed)


@pytest.mark.parametrize(
    ("switch", "least"), [("", 0.1), (":_least_scale=0", 0), (":direction=text:_least_scale=0.3", 0.3)]
)
def test_the_range_of_fresh_scales(switch, least):
    run = started(f"dep:population=5000{switch}")
    mutate(run.population, run.brood, run.rules, run.stream, run.ledger.stop)
    fresh = run.brood.scales[run.brood.scales != 0.5]
    assert stats.kstest(fresh, stats.uniform(least, 1 - least).cdf).pvalue > 0.01 and fresh.min() >= least


def test_a_free_search_costs_one_evaluation_and_finds_the_same():
    paid, free = started("dep"), started("dep:_free_search=on")
    for run in paid, free:
        run.search_and_restart(lamarckian=False)
    assert free.spent == 101 and paid.spent > 100 + 19**2
    assert free.ledger.best[0] == paid.ledger.best[0] < 14370


def keys(switches):
    method = named(f"random-keys:population=6{switches}")
    run, starts = method.prepare(TA001, 1, 30_000, None, new_flag()), method.starts(TA001, new_flag())
    unmoved, _ = random_keys.run(run, run.problem.shop, starts, **method.switches)
    result = run.result(0, None)
    assert result.evaluations == 30_000 and result.value == deplib.total_flow_time(TA001, result.order)
    return result, unmoved / 30_000


def test_random_keys_restart_and_search_only_when_told_to():
    (stuck, on_plateau), (restarted, _) = keys(""), keys(":_restart=on")
    assert stuck.restarts == 0 and on_plateau > 0.5
    assert restarted.restarts > 3 and restarted.value < stuck.value


def test_redrawing_takes_trials_off_the_plateau():
    assert keys(":_restart=on:_draws=10")[1] < keys(":_restart=on")[1] / 3


def test_a_run_with_switches_is_stored_under_one_name(tmp_path):
    methods = ["dep:bias=0:_ties=1.0", "dep:_ties=1:bias=0", "random-keys:_restart=on"]
    run_experiment(plan("ta001", [1], methods, evaluations=2000), tmp_path / "runs.csv")
    runs = {run.method: run.parameters for run in read_runs(tmp_path / "runs.csv")}
    assert sorted(runs) == ["dep:_ties=1:bias=0", "random-keys:_restart=on"]
    assert runs["dep:_ties=1:bias=0"].endswith("patience=none _ties=1")


@pytest.mark.parametrize(
    ("method", "cause"),
    [
        ("dep:_tie=1", "a switch of dep"),
        ("dep:_ties=2", "between 0 and 1"),
        ("dep:_random_step=off", "only be on"),
        ("dep:_random_step=on:direction=text", "default generators and direction"),
        ("dep:_most_swaps=3:generators=insertions", "default generators and direction"),
        ("dep:_fixed_swaps=3", "needs _random_step"),
        ("random-keys:_ties=1", "a switch of random-keys"),
        ("aga:_ties=1", "a setting of aga"),
    ],
)
def test_a_bad_switch_is_named(method, cause):
    with pytest.raises(deplib.InputError, match=cause):
        Task("ta001", method, 1, 100)


def test_no_switch_is_a_public_setting():
    settings = {field.name for field in dataclasses.fields(deplib.Settings)}
    for name in {"ties", "_ties", "random_step", "most_swaps", "collapse"}:
        assert name not in settings
        with pytest.raises(deplib.InputError, match="a setting"):
            deplib.dep(TA001, 100, **{name: 1})
