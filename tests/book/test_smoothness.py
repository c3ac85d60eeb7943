"""The rule that judges the paper's choice of generators, on made-up runs."""

import numpy as np
import pandas as pd
import pytest
from support.evidence import smoothness
from support.evidence.smoothness import CONTRADICTED, METHODS, PLAN, SUPPORTED, UNDECIDED


def made_up(transpositions, insertions, seed=1):
    """Every planned run, with each set's gap this far above that of adjacent swaps."""
    runs = pd.DataFrame(sorted(PLAN), columns=["instance", "method", "seed"])
    shifts = dict(zip(METHODS.values(), (0, transpositions, insertions)))
    gaps = runs.method.map(shifts) + np.random.default_rng(seed).normal(0.5, 0.1, len(runs))
    jobs = np.where(runs.instance < "ta061", 50, 100)
    return runs.assign(gap=gaps, jobs=jobs, budget=10**8, evaluations=10**8, full_budget=10**8)


@pytest.mark.parametrize(
    ("transpositions", "insertions", "expected", "words"),
    [
        (1, 1, SUPPORTED, "transpositions and insertions do worse"),
        (1, -1, CONTRADICTED, "insertions do better than adjacent swaps, and transpositions do worse"),
        (-1, 0, CONTRADICTED, "transpositions do better"),
        (1, 0, UNDECIDED, "insertions show no significant difference"),
    ],
)
def test_the_verdict_follows_the_runs(transpositions, insertions, expected, words):
    runs = made_up(transpositions, insertions)
    assert smoothness.verdict(runs) == expected and words in smoothness.answer(runs)
    text = smoothness.headline(runs)
    assert f"is {expected}." in text and words in text
    assert text.endswith("6 instances, with 5 seeds on those of 50 jobs and 1 seed on those of 100 jobs.")


@pytest.mark.parametrize("judge", [smoothness.verdict, smoothness.answer])
def test_nothing_is_judged_while_a_run_is_missing(judge):
    with pytest.raises(
        ValueError, match=r"all 54 runs; missing: \[\('ta031', 'dep:generators=insertions:rounding=up', 1\)\]"
    ):
        judge(made_up(1, -1).iloc[1:])


@pytest.mark.parametrize("change", [{"full_budget": 10**9}, {"evaluations": 10**6}, {"instance": "ta042"}])
def test_only_whole_runs_on_the_planned_instances_count(change):
    assert len(smoothness.full_runs(made_up(1, 1))) == 54
    assert smoothness.full_runs(made_up(1, 1).assign(**change)).empty


def test_equal_generators_seldom_get_a_verdict():
    verdicts = [smoothness.verdict(made_up(0, 0, seed)) for seed in range(100)]
    assert verdicts.count(UNDECIDED) >= 90


def test_the_scores_give_wins_ties_losses_and_the_confidence_interval():
    runs = made_up(0, 0)
    shifts = dict(zip(smoothness.SEEDS, [-0.2, 0.001, 0, 0.1, 0.3, 0.4]))
    runs["gap"] = 0.5 + runs.instance.map(shifts) * (runs.method == METHODS["insertions"])
    assert smoothness.scores(runs).loc["insertions"].tolist() == [1, 2, 3, "+0.10 (-0.13 to +0.33)"]
