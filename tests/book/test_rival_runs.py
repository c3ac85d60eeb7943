"""What the chapter on the rivals says of runs whose outcome is known."""

import shutil

import pandas as pd
import pytest
from support.evidence import rival_runs, small_studies
from support.evidence.results import REPLICA, table1


def made_up(method, convergence, seconds=10.0, budget=1000, instances=rival_runs.LARGER):
    run = {"method": method, "convergence": convergence, "seconds": seconds, "budget": budget}
    same = {"evaluations": budget, "full_budget": 1000, "best": 100, "jobs": 50}
    return pd.DataFrame(
        run | same | {"instance": name, "seed": seed + 1}
        for name in instances
        for seed in range(rival_runs.SEEDS[name])
    )


DEP = made_up(REPLICA, [(1, 120), (100, 110), (250, 105), (900, 101)])
QUICK = made_up("aga", [(1, 120), (500, 103)], seconds=2.0)


def lead(*runs, equal_time):
    pairs = rival_runs.duels(pd.concat(runs), "aga", equal_time)
    return (pairs.least.mean(), pairs.most.mean()), rival_runs.answer({"AGA-like": pairs})


@pytest.mark.parametrize(("spent", "bounds"), [(1, (9, 9)), (63, (9, 9)), (64, (7, 9)), (100, (7, 7))])
def test_a_value_is_a_range_where_an_improvement_may_be_unrecorded(spent, bounds):
    assert rival_runs.best_after([(1, 9), (100, 7), (300, 5)], spent) == bounds


def test_a_lead_in_evaluations_can_be_lost_by_the_clock():
    bounds, text = lead(DEP, QUICK, equal_time=False)
    assert bounds == (2, 2) and text == "DEP leads AGA-like"
    bounds, text = lead(DEP, QUICK, equal_time=True)  # DEP is read at 200 evaluations.
    assert bounds == (-7, -2) and text == "DEP trails AGA-like"


def test_a_longer_run_counts_only_by_the_clock():
    longer = made_up("aga", [(1, 120), (500, 103), (4000, 102), (7000, 100)], seconds=16.0, budget=8000)
    assert lead(DEP, longer, QUICK, equal_time=False)[0] == (2, 2)
    bounds, text = lead(DEP, longer, QUICK, equal_time=True)
    assert bounds == (-1, 1) and text == "DEP shows no significant difference from AGA-like"


def leads_of(*leads):
    return pd.DataFrame({"instance": rival_runs.LARGER, "least": leads, "most": leads})


def test_a_lead_needs_an_interval_that_leaves_out_zero():
    steady, uneven = leads_of(1, 2, 1, 2, 1, 2), leads_of(3, 0.001, -0.001, -1, 2, 1)
    assert (
        rival_runs.answer({"A": uneven, "B": steady, "C": steady})
        == "DEP leads B and C, and shows no significant difference from A"
    )
    assert rival_runs.scores({"A": uneven}).loc["A"].tolist() == [3, 2, 1, "-0.71 to +2.38"]


def test_a_range_that_includes_zero_is_no_win_and_no_loss():
    pairs = leads_of(-1, -1, -1, 0, 0, 1).assign(most=[-0.5, 0, 1, 0, 1, 2])
    assert rival_runs.scores({"A": pairs}).loc["A", ["wins", "ties", "losses"]].tolist() == [1, 4, 1]


@pytest.mark.parametrize(("seconds", "by_time"), [(10.0, "the answer is the same."), (2.0, "DEP trails AGA")])
def test_the_headline_gives_both_answers_and_the_sample(seconds, by_time):
    rivals = [QUICK.assign(method=name, seconds=seconds) for name in rival_runs.LABELS | rival_runs.FROM_LR]
    text = rival_runs.headline(pd.concat([DEP, *rivals]))
    assert "budget, DEP leads AGA-like" in text
    assert f"processor time, from their usual starts, {by_time}" in text
    assert text.endswith("6 instances, with 1 to 3 seeds on those of 50 jobs.")


def test_runs_in_another_file_stay_out(tmp_path, monkeypatch):
    table = table1()
    before = rival_runs.load(table)
    shutil.copy(small_studies.FOLDER / "rivals.csv", tmp_path)
    # Further seeds of DEP, on the study's instances and at its budget.
    shutil.copy(small_studies.FOLDER / "program.csv", tmp_path / "rivals_more.csv")
    monkeypatch.setattr(small_studies, "FOLDER", tmp_path)
    assert rival_runs.load(table).equals(before)


def test_a_missing_run_is_noticed():
    runs = rival_runs.load(table1())
    assert not rival_runs.missing(runs)
    lost = runs.eval("instance == 'ta081' and method == 'aga' and budget == full_budget")
    assert rival_runs.missing(runs[~lost]) == {("ta081", "aga", 1)}
