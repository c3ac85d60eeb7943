"""The rule that judges the paper's choice of generators, on made-up runs."""

import numpy as np
import pandas as pd
import pytest
from support.evidence import smoothness
from support.evidence.smoothness import CONTRADICTED, METHODS, PLAN, SUPPORTED, UNSETTLED
from support.wording import findings


def made_up(transpositions, insertions, seed=1):
    """Every planned run, with each set's gap this far above that of adjacent swaps."""
    runs = pd.DataFrame(sorted(PLAN), columns=["instance", "method", "seed"])
    shifts = dict(zip(METHODS.values(), (0, transpositions, insertions)))
    gaps = runs.method.map(shifts) + np.random.default_rng(seed).normal(0.5, 0.1, len(runs))
    return runs.assign(gap=gaps, budget=10**8, evaluations=10**8, full_budget=10**8)


@pytest.mark.parametrize(
    ("transpositions", "insertions", "expected", "words"),
    [
        (1, 1, SUPPORTED, "transpositions and insertions do worse"),
        (1, -1, CONTRADICTED, "insertions do better than adjacent swaps, and transpositions do worse"),
        (-1, 0, CONTRADICTED, "transpositions do better"),
        (1, 0, UNSETTLED, "insertions cannot be told"),
    ],
)
def test_the_verdict_follows_the_runs(transpositions, insertions, expected, words):
    runs = made_up(transpositions, insertions)
    assert smoothness.verdict(runs) == expected and words in smoothness.answer(runs)
    assert f"is {expected}." in findings.on_generators(runs) and words in findings.on_generators(runs)


@pytest.mark.parametrize("judge", [smoothness.verdict, smoothness.answer])
def test_nothing_is_judged_while_a_run_is_missing(judge):
    with pytest.raises(ValueError, match=r"all 54 runs; missing: \[\('ta031', 'dep:cuts=any', 1\)\]"):
        judge(made_up(1, -1).iloc[1:])


@pytest.mark.parametrize("change", [{"full_budget": 10**9}, {"evaluations": 10**6}, {"instance": "ta042"}])
def test_only_whole_runs_on_the_planned_instances_count(change):
    assert len(smoothness.full_runs(made_up(1, 1))) == 54
    assert smoothness.full_runs(made_up(1, 1).assign(**change)).empty


def test_equal_generators_seldom_get_a_verdict():
    verdicts = [smoothness.verdict(made_up(0, 0, seed)) for seed in range(100)]
    assert verdicts.count(UNSETTLED) >= 90


def test_a_comparison_gives_its_counts_and_its_interval():
    text = smoothness.comparison("insertions", pd.Series([-0.2, 0.1]))
    assert "on 1 and worse on 1." in text and "-0.05 (-1.96 to +1.86)" in text
