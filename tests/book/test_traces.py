import itertools

import numpy as np
import pandas as pd
import pytest
from support.evidence.results import REPLICA
from support.evidence.studies import lineages, plans, traces

import deplib
from deplib.permutations import kendall_distance


def test_the_mean_distances_are_those_of_every_pair():
    order, *population = (np.random.default_rng(seed).permutation(9) for seed in range(7))
    between = [kendall_distance(*pair) for pair in itertools.combinations(population, 2)]
    to_order = [kendall_distance(member, order) for member in population]
    assert traces.distances(np.array(population), order) == pytest.approx(
        (np.mean(between), np.mean(to_order))
    )


def test_a_descent_ends_at_the_collapse_of_the_ordinary_run():
    collapse = traces.descent("ta001", REPLICA, 1, 1.0)["collapse"]
    seen, settings = [], {"seed": 1}
    deplib.dep(deplib.taillard("ta001"), collapse, observe=seen.append, observe_every=1, **settings)
    assert [len(set(now.fitness)) == 1 for now in seen[-2:]] == [False, True] and seen[-1].restarts == 0
    assert seen[-1].evaluations - seen[-2].evaluations == 200, "the run went on into the local search"
    assert traces.descent("ta001", REPLICA, 1, 1e-5)["collapse"] is None


def test_a_stored_descent_replays():
    task = "ta031", REPLICA, 1, 1.0
    stored = pd.read_csv(plans.FOLDER / "descents.csv").set_index(plans.KEY).loc[task]
    assert traces.descent(*task) == stored.to_dict()


def test_a_plateau_trace_tells_a_fresh_population_from_a_converged_one():
    fresh, converged = (
        traces.plateau("ta001", "random-keys:population=6", 1, share) for share in (1e-7, 1e-3)
    )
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
    found = lineages.takeover("ta001", copying, 1, 0.001)
    assert found["best_founders_line"] > 1 and found["largest_line"] > 50 and found["evaluations"] < 5000
    cut_short = lineages.takeover("ta001", copying, 1, 300 / deplib.taillard("ta001").budget)
    assert cut_short["evaluations"] == 300 and cut_short["largest_line"] <= 50


def test_only_what_a_file_lacks_is_measured(tmp_path):
    tasks, measured = [("ta001", "dep", seed, 0.1) for seed in range(3)], []
    for some in tasks[:2], tasks:
        traces.complete(tmp_path / "t.csv", lambda *task: measured.append(task) or {"value": task[2]}, some)
    assert sorted(measured) == tasks and pd.read_csv(tmp_path / "t.csv").value.tolist() == [0, 1, 2]
