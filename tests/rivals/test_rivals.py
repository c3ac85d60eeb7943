"""Whole runs of the paper's four rivals."""

import pytest
from helpers import optimum, random_instance
from one_at_a_time import Plain

import deplib
from deplib._core.flow_time import new_shop
from deplib._core.ledger import NO_LIMIT, new_ledger
from deplib._core.search import new_search
from deplib._core.stream import new_stream
from deplib._plumbing.supervisor import Supervisor, new_flag
from deplib.experiments import Task, plan, read_runs, run_experiment
from deplib.experiments._methods import _RIVALS, named

each_rival = pytest.mark.parametrize("method", _RIVALS)
TA001, TA031 = deplib.taillard("ta001"), deplib.taillard("ta031")


def run(method, instance, budget, target=None, seed=1, is_stopped=False):
    supervisor = Supervisor(None)
    supervisor.stop[0] = is_stopped
    return named(method).timed(instance, seed, budget, target, supervisor)


@pytest.mark.parametrize(
    ("method", "jobs", "budget", "least_restarts"),
    [
        ("gm-eda", 8, 12_001, 2),
        ("hgm-eda", 12, 6_001, 0),  # It changes over at half the budget,
        ("hgm-eda", 3, 20_001, 30),  # or after 10n restarts.
        ("vns4", 12, 8_001, 0),
        ("vns4", 70, 2_001, 0),  # A row is then longer than a vector.
        ("aga", 14, 40_001, 0),
        ("aga", 4, 160_001, 1),
    ],
)
def test_batches_give_the_run_of_one_order_at_a_time(method, jobs, budget, least_restarts):
    instance = random_instance(jobs, 3, high=20)  # Short times make for ties.
    ledger, stream = new_ledger(jobs, NO_LIMIT, budget, -1, new_flag()), new_stream(5)
    restarts = _RIVALS[method](new_search(new_shop(instance._ticks), ledger, stream), None)
    plain = Plain(instance, method.replace("-", "_"), 5, budget)
    assert (ledger.best[0], ledger.best_order.tolist()) == plain.best
    assert ledger.improved_at[0] == plain.improved_at
    assert restarts == plain.restarts >= least_restarts
    # AGA draws a list of moves ahead, so its stream is further on when the budget ends.
    assert method == "aga" or stream[0] == plain.stream[0]


@each_rival
@pytest.mark.parametrize("budget", [1, 2, 33, 200, 201, 5_003])
def test_the_budget_is_spent_exactly(method, budget):
    result = run(method, TA001, budget)
    assert (result.evaluations, result.stopped) == (budget, "budget")
    assert result.value == deplib.total_flow_time(TA001, result.order)


@each_rival
def test_a_run_ends_at_the_evaluation_that_reaches_its_target(method):
    result = run(method, TA001, 10**7, target=14_200)
    assert result.stopped == "target" and result.history[-1].tolist() == [result.evaluations, result.value]


@each_rival
def test_a_run_that_is_stopped_at_once_still_has_an_order(method):
    result = run(method, TA001, 10**7, is_stopped=True)
    assert (result.evaluations, result.value) == (1, deplib.total_flow_time(TA001, result.order))


@each_rival
@pytest.mark.parametrize("size", [(2, 3), (6, 5), (7, 4)])
def test_the_optimum_of_a_small_instance_is_found(method, size):
    instance = random_instance(*size)
    assert run(f"{method}:start=random", instance, 50_000).value == optimum(instance)


@each_rival
def test_the_start_is_lr_where_the_method_or_its_name_says_so(method):
    built = deplib.liu_reeves(TA031).tolist()
    assert run(f"{method}:start=lr", TA031, 1).order.tolist() == built
    assert (run(method, TA031, 1).order.tolist() == built) == (method in ("vns4", "aga"))


def test_a_name_has_one_spelling_and_no_setting_of_dep():
    names = [Task("ta001", name, 1, 1).method for name in ("aga:start=lr", "gm-eda:start=lr")]
    assert names == ["aga", "gm-eda:start=lr"]
    with pytest.raises(deplib.InputError, match="a setting of aga .* not 'population'"):
        Task("ta001", "aga:population=10", 1, 1)


def test_a_seed_gives_the_same_run_in_every_release(tmp_path):
    run_experiment(plan("ta031", [1], list(_RIVALS), evaluations=1_000_000), tmp_path / "r.csv", workers=1)
    assert {run.method: run.convergence[-1] for run in read_runs(tmp_path / "r.csv")} == {
        "gm-eda": (753973, 65620),
        "hgm-eda": (962837, 65206),
        "vns4": (854766, 65429),
        "aga": (865656, 65549),
    }
