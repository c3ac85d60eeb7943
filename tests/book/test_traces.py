import itertools

import numpy as np
import pandas as pd
import pytest
from support.evidence.results import REPLICA
from support.evidence.studies import plans, traces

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
    seen, settings = [], {"seed": 1, "cuts": "any", "rounding": "nearest"}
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


def test_only_what_a_file_lacks_is_measured(tmp_path):
    tasks, measured = [("ta001", "dep", seed, 0.1) for seed in range(3)], []
    for some in tasks[:2], tasks:
        traces.complete(tmp_path / "t.csv", lambda *task: measured.append(task) or {"value": task[2]}, some)
    assert sorted(measured) == tasks and pd.read_csv(tmp_path / "t.csv").value.tolist() == [0, 1, 2]
