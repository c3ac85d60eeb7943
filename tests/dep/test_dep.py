import itertools
import threading
import time
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from helpers import DATA, EDGE_CASES, SHARED, needs_reference_files, optimum, random_instance, rows_of
from scipy import stats

import deplib
from deplib import operators
from deplib import permutations as group
from deplib._plumbing.supervisor import Supervisor
from deplib.experiments import read_runs

TA001, TA031 = deplib.taillard("ta001"), deplib.taillard("ta031")
VARIANTS = [
    {"population": 4},
    {"population": 130},
    {"scale": 1},
    {"bias": 0},
    {"direction": "text"},
    {"rounding": "up"},
    {"cuts": "interior"},
    {"mutation": False},
    {"crossover": False},
    {"restart": False},
    {"local_search": False},
    {"patience": 3000},
    {"start": "random"},
    {"start": [range(20), range(19, -1, -1)]},
]


def last_population(**options):
    seen = []
    result = deplib.dep(TA001, 300_000, seed=1, observe=seen.append, observe_every=50_000, **options)
    assert result.total_flow_time == deplib.total_flow_time(TA001, result.order)
    return [snapshot.population.tolist() for snapshot in seen]


@pytest.mark.parametrize("name", EDGE_CASES)
def test_finds_the_optimum_of_small_instances(name):
    instance = EDGE_CASES[name]
    result = deplib.dep(instance, evaluations=30_000, seed=1)
    assert result.total_flow_time == deplib.total_flow_time(instance, result.order) == optimum(instance)


@needs_reference_files
@pytest.mark.parametrize("name", ["ta025", "ta034"])
def test_cannot_be_told_from_the_authors_program(name):
    theirs = [row for row in rows_of(SHARED / "oracle/authors_runs.csv") if row["instance"] == name]
    instance, budget = deplib.taillard(name), int(theirs[0]["evaluations"])
    ours = [deplib.dep(instance, budget, seed=seed).value for seed in range(1, 17)]
    assert stats.mannwhitneyu(ours, [int(row["total_flow_time"]) for row in theirs]).pvalue > 0.05


@pytest.mark.parametrize("budget", [1, 2, 99, 100, 101, 301, 12_345, 200_001])
def test_spends_exactly_its_budget(budget):
    result = deplib.dep(TA001, budget, seed=1)
    assert (result.evaluations, result.stopped) == (budget, "budget")
    assert result.total_flow_time == deplib.total_flow_time(TA001, result.order) <= 14370


@pytest.mark.parametrize("options", VARIANTS, ids=str)
def test_every_setting_changes_the_run(options):
    assert last_population(**options) != last_population()


def test_a_seed_repeats_a_run_even_when_it_is_watched():
    first = deplib.dep(TA031, 500_000)
    again = deplib.dep(TA031, 500_000, seed=first.seed, observe=lambda snapshot: None, observe_every=777)
    assert np.array_equal(first.history, again.history) and np.array_equal(first.order, again.order)


def test_scaling_the_times_changes_the_lane_type_and_nothing_else():
    results = [deplib.dep(deplib.Instance(TA001.times * 2**k), 200_000, seed=1) for k in (0, 3, 10, 23)]
    assert (
        len({(tuple(result.order), result.restarts, tuple(result.history[:, 0])) for result in results}) == 1
    )


def test_a_restart_keeps_one_member_and_local_search_stays_outside():
    seen = []
    result = deplib.dep(TA031, 100_000, seed=1, population=6, observe=seen.append, observe_every=1)
    before, after = next(pair for pair in itertools.pairwise(seen) if pair[1].restarts == 1)
    assert np.isfinite(after.fitness).sum() == 1 and set(after.scales) == {0.5}
    assert after.evaluations - before.evaluations > 49**2
    assert result.history[result.history[:, 0] <= after.evaluations, 1].min() < after.fitness.min()


def test_a_forced_restart_keeps_its_local_optimum():
    seen = []
    deplib.dep(TA031, 100_000, seed=1, patience=1000, observe=seen.append, observe_every=1)
    before, after = next(pair for pair in itertools.pairwise(seen) if pair[1].restarts == 1)
    kept = after.population[after.fitness.argmin()]
    assert after.fitness.min() == deplib.total_flow_time(TA031, kept) < before.fitness.min()


def test_patience_is_counted_from_the_last_improvement():
    seen = []
    result = deplib.dep(
        TA031, 100_000, seed=1, start="random", patience=2000, observe=seen.append, observe_every=1
    )
    stalled = max(snapshot.evaluations for snapshot in seen if snapshot.restarts == 0)
    assert (
        result.restarts and stalled - max(spent for spent in result.history[:, 0] if spent <= stalled) >= 2000
    )


def test_a_known_local_optimum_is_not_searched_again():
    # Every generation of 8 children collapses, and a search scores 15 transpositions and 25 insertions.
    result = deplib.dep(EDGE_CASES["all equal"], 4 + 40 + 8 * 100 + 1, seed=1, population=4, bias=0)
    assert result.restarts == 100


def test_a_target_is_in_the_instances_units():
    result = deplib.dep(deplib.Instance(TA001.times / 10), 10**6, seed=1, target=1410.05)
    assert result.stopped == "target" and result.value <= 1410 < result.history[-2, 1]


def test_stops_at_a_target_or_a_time_limit():
    reached = deplib.dep(TA001, seed=1, target=14033)
    assert (reached.total_flow_time, reached.stopped) == (14033, "target")
    assert deplib.dep(TA031, seconds=0.05).stopped == "time"


def test_a_run_with_no_time_to_search_says_so(monkeypatch):
    def waiting(instance, stop):
        while not stop[0]:
            time.sleep(0.001)
        return np.arange(instance.jobs)

    monkeypatch.setattr(Supervisor, "elapsed", 3.0)
    monkeypatch.setattr(Supervisor, "stage", lambda self, _: self.stop)
    monkeypatch.setattr("deplib._dep.fast.dep.best_construction", waiting)
    with pytest.warns(RuntimeWarning, match="before the search got under way") as caught:
        assert deplib.dep(TA001, seconds=2).evaluations == 1
    assert caught[0].filename == __file__


def test_a_slow_start_leaves_half_of_the_time_for_the_search(monkeypatch):
    def endless(instance, stop):  # As LR is on thousands of jobs.
        monkeypatch.setattr(Supervisor, "elapsed", 1.0)
        while not stop[0] and next(patience):
            time.sleep(0.001)
        assert stop[0], "the start was never told to stop"
        return np.arange(instance.jobs)

    patience = itertools.count(30_000, -1)
    monkeypatch.setattr(Supervisor, "elapsed", 0.0)
    monkeypatch.setattr("deplib._dep.fast.dep.best_construction", endless)
    result = deplib.dep(TA001, 5000, seconds=2, seed=1)
    assert (result.evaluations, result.stopped) == (5000, "time")


def test_the_default_is_the_books_run_and_the_printed_one_is_beside_it():
    runs = read_runs(DATA / "runs/program.csv", DATA / "runs/printed.csv")
    for search, method in (deplib.dep, "dep"), (deplib.dep_printed, "dep-printed"):
        (run,) = (run for run in runs if (run.instance, run.method, run.seed) == ("ta031", method, 1))
        spent, value = max(point for point in run.convergence if point[0] < 10**6)
        assert search(TA031, spent, seed=1).history[-1].tolist() == [spent, value]


def test_an_observer_runs_on_the_callers_thread():
    threads = set()
    deplib.dep(TA001, 30_000, observe=lambda snapshot: threads.add(threading.current_thread()))
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize("target", [Fraction(42_299, 3), Decimal("14099.7"), np.array(14099)], ids=repr)
def test_a_target_may_be_any_real_number(target):
    result, expected = (deplib.dep(TA001, seed=1, target=value) for value in (target, 14099))
    assert (result.stopped, result.evaluations) == ("target", expected.evaluations)


def test_an_observers_error_carries_the_best_so_far():
    with pytest.raises(ZeroDivisionError) as caught:
        deplib.dep(TA001, seed=1, observe=lambda snapshot: 1 / (snapshot.evaluations < 20_000))
    best = caught.value.best_so_far
    assert best.value == deplib.dep(TA001, best.evaluations, seed=1).value < 14370


def test_history_is_short_and_falls_to_the_result():
    result = deplib.dep(TA031, 1_000_000, seed=1, start="random")
    spent, best = result.history.T
    assert (np.diff(spent) > 0).all() and (np.diff(best) < 0).all() and best[-1] == result.value
    assert len(spent) <= 16 * 20


def test_a_progress_bar_appears_only_when_asked_for(capsys):
    deplib.dep(TA001, 1000)
    assert capsys.readouterr() == ("", "")
    deplib.dep(TA001, 1000, progress=True)
    assert "100%" in capsys.readouterr().err


def test_local_search_ends_where_no_move_helps():
    order = operators.local_search(TA001, range(20), seed=1)
    neighbours = [order[move] for move in group.transpositions(20) + group.insertions(20)]
    assert min(deplib.total_flow_time(TA001, other) for other in neighbours) >= deplib.total_flow_time(
        TA001, order
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("evaluations", 0),
        ("evaluations", 1.5),
        ("evaluations", True),
        ("evaluations", float("inf")),
        ("seconds", 0),
        ("seconds", float("nan")),
        ("seed", -1),
        ("seed", "1"),
        ("target", float("nan")),
        ("population", 3),
        ("scale", 1.1),
        ("bias", -0.1),
        ("direction", "back"),
        ("mutation", "no"),
        ("start", "best"),
        ("start", 3),
        ("start", [range(20)] * 101),
        ("observe", 3),
        ("populaton", 50),
    ],
)
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(deplib.InputError, match=name):
        deplib.dep(TA001, **{"evaluations": 100, name: value})


def test_an_instance_without_a_budget_needs_a_limit():
    with pytest.raises(deplib.InputError, match="evaluations or seconds"):
        deplib.dep(random_instance(5, 2))
