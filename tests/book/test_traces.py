import itertools

import numpy as np
import pandas as pd
import pytest
from support.evidence import lineages, load, neighbours, plans, traces, walks
from support.evidence.results import REPLICA

import deplib
from deplib import operators
from deplib._core.stream import new_stream
from deplib.experiments import Task, plan
from deplib.permutations import kendall_distance


def on_ta001(method, share):
    return plan("ta001", [1], [method], share=share)[0]


def test_the_mean_distances_are_those_of_every_pair():
    order, *population = (np.random.default_rng(seed).permutation(9) for seed in range(7))
    between = [kendall_distance(*pair) for pair in itertools.combinations(population, 2)]
    to_order = [kendall_distance(member, order) for member in population]
    assert traces.distances(np.array(population), order) == pytest.approx(
        (np.mean(between), np.mean(to_order))
    )


def test_a_descent_ends_at_the_collapse_of_the_ordinary_run():
    collapse = traces.descent(on_ta001(REPLICA, 1))["collapse"]
    seen, settings = [], {"seed": 1}
    deplib.dep(deplib.taillard("ta001"), collapse, observe=seen.append, observe_every=1, **settings)
    assert [len(set(now.fitness)) == 1 for now in seen[-2:]] == [False, True] and seen[-1].restarts == 0
    assert seen[-1].evaluations - seen[-2].evaluations == 200, "the run went on into the local search"
    assert traces.descent(on_ta001(REPLICA, 1e-5))["collapse"] is None


def test_a_stored_descent_replays():
    task = plans.DESCENTS[0]
    assert traces.descent(task) == load.traces("descents", [task]).drop(columns=load.KEY).iloc[0].to_dict()


def test_a_plateau_trace_tells_a_fresh_population_from_a_converged_one():
    fresh, converged = (traces.plateau(on_ta001("random-keys:population=6", share)) for share in (1e-7, 1e-3))
    assert (fresh["orders"], fresh["unmoved"], fresh["at_edge"]) == (6, 0, 0)
    assert converged["orders"] == 1 and converged["at_edge"] > 0
    assert converged["unmoved"] > 0.9 * converged["evaluations"]


def test_a_newcomer_joins_the_line_of_the_nearest_member_before_it():
    before = np.array([[0, 1, 2, 3], [3, 2, 1, 0], [1, 0, 3, 2], [2, 3, 0, 1]], np.uint8)
    # The first is next to the second, the second is a copy of the first, and the third is as near the first as itself.
    after = np.array([[3, 2, 0, 1], [0, 1, 2, 3], [1, 0, 2, 3], [2, 3, 0, 1]], np.uint8)
    assert lineages.inherited(np.array([5, 6, 7, 8]), before, after).tolist() == [6, 5, 7, 8]
    assert lineages.inherited(np.arange(4), before, before).tolist() == [0, 1, 2, 3]


def test_a_takeover_ends_with_a_majority_or_with_the_budget():
    # With neither mutation nor crossover, better members are only copied, so the best founder's line lives.
    copying = "dep:mutation=off:crossover=off:bias=0"
    found = traces.takeover(on_ta001(copying, 0.001))
    assert found["best_founders_line"] > 1 and found["largest_line"] > 50 and found["evaluations"] < 5000
    cut_short = traces.takeover(Task("ta001", copying, 1, 300))
    assert cut_short["evaluations"] == 300 and cut_short["largest_line"] <= 50


def test_a_level_follows_the_ordinary_run_until_the_bias_comes_on():
    def ordinary(bias):
        seen = []
        deplib.dep(
            deplib.taillard("ta081"), 96_000, seed=1, bias=bias, observe=seen.append, observe_every=2000
        )
        return np.array([np.median(now.fitness) for now in seen[1:]]).round()

    def traced(bias):
        return np.array(traces.level(Task("ta081", f"dep:bias={bias}", 1, 96_000))["median"].split(), float)

    assert (traced(0.01) == ordinary(0.01)).all()
    same = traced(0) == ordinary(0)
    assert len(same) == 48 and same[:32].all() and not same[40:].any()


@pytest.mark.parametrize("mutation", [walks.short_first, walks.even, walks.long_first])
def test_a_mutation_by_walks_goes_from_the_base_to_the_whole_difference(mutation):
    base, plus, minus = (np.random.default_rng(seed).permutation(30) for seed in range(3))
    stream = np.zeros(1, np.uint64)
    assert list(mutation(base, plus, minus, 0.0, stream)) == list(base)
    assert list(mutation(base, plus, plus, 0.5, stream)) == list(base)
    assert list(mutation(base, plus, minus, 1.0, stream)) == list(base[np.argsort(minus)[plus]])
    between = mutation(minus, plus, minus, 0.4, stream)
    steps = kendall_distance(minus, between), kendall_distance(between, plus)
    assert min(steps) > 0 and sum(steps) == kendall_distance(minus, plus)


def test_short_walks_are_finished_first_or_not_begun():
    base, plus, stream = np.arange(8), np.array([1, 0, 7, 6, 5, 4, 3, 2]), np.zeros(1, np.uint64)
    short, long = (
        mutation(base, plus, base, 0.5, stream) for mutation in (walks.short_first, walks.long_first)
    )
    assert (list(short[:2]), list(long[:2])) == ([1, 0], [0, 1])
    distances = np.array([1.0, -1, 5, 3, 1, -1, -3, -5])
    assert list(walks._capped(distances, 0.5)) == [1, -1, 1.5, 1.5, 1, -1, -1.5, -1.5]


def test_the_extra_swaps_part_neighbours_or_go_on_along_the_chain():
    base, plus = np.arange(60), np.random.default_rng(1).permutation(60)
    printed = operators.differential_mutation(base, plus, base, 0.2, 1, direction="text", rounding="up")
    broken, control = (
        mutation(base, plus, base, 0.2, new_stream(1))
        for mutation in (neighbours.pairs_broken, neighbours.walked_on)
    )
    assert kendall_distance(broken, printed) == kendall_distance(control, printed) > 5
    assert kendall_distance(base, control) + kendall_distance(control, plus) == kendall_distance(base, plus)
    kept = [np.sum(np.diff(mutant) == 1) for mutant in (broken, control)]
    assert kept[0] < kept[1] / 2
    assert (broken[printed == base] == base[printed == base]).all()


def test_a_descent_on_the_first_machines_is_the_ordinary_run_on_those():
    found = traces.by_machines(Task("ta021", "dep:population=8:start=random", 1, 50_000))
    for machines in traces.MACHINES:
        shop, spent = deplib.Instance(deplib.taillard("ta021").times[:, :machines]), found[f"on_{machines}"]
        settings = {"seed": 1, "population": 8, "start": "random", "local_search": False}
        assert [deplib.dep(shop, budget, **settings).restarts for budget in (spent, spent + 1)] == [0, 1]


def test_only_what_a_file_lacks_is_measured(tmp_path):
    tasks, measured = plan("ta001", range(3)), []

    def measure(task):
        measured.append(task.seed)
        return {"value": task.seed}

    assert [traces.complete(tmp_path / "t.csv", measure, some, 2) for some in (tasks[:2], tasks)] == [2, 1]
    assert sorted(measured) == pd.read_csv(tmp_path / "t.csv").value.tolist() == [0, 1, 2]
