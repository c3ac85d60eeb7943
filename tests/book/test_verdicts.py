"""The rules of the verdicts, on made-up experiments in which the truth is known."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.evidence import (
    agreement,
    authors_runs,
    own_figures,
    rehearsal,
    repeats,
    results,
    tallies,
)
from support.evidence.claims import ARPDS, CLAIMS, BestOf20, Lowest, Ranks, Restarts
from support.evidence.effects import FAILS, HOLDS
from support.evidence.verdicts import NEAR, NOT_JUDGED, OPEN, judge

from deplib import analysis

TABLE = results.table1()
SMALL = (TABLE.jobs == 20) * 20
STAGES = {
    "20 jobs only": SMALL,
    "a ragged start": SMALL + TABLE.index.isin(["ta031", "ta032", "ta041", "ta061", "ta111"]),
    "one seed": SMALL.clip(lower=1),
    "three seeds": SMALL.clip(lower=TABLE.required.clip(upper=3)),
    "required": TABLE.required,
    "twenty seeds": 20,
}


@cache
def rehearsed(stage, shift=0.0, times=10):
    """A row of verdicts for each made-up experiment."""
    experiments = (rehearsal.rehearse(TABLE, STAGES[stage], seed, shift) for seed in range(times))
    return pd.DataFrame([judge(*experiment).verdict for experiment in experiments])


def copy_of_the_paper(runs=20):
    """Runs without variation that give the published ARPDs, and first place where those are unknown."""
    return TABLE.assign(runs=runs, ours=TABLE.DEP.fillna(0), variance=0.0, reached=0, improved=0, restarts=0)


def verdict_on(claim, table):
    return judge(table, [claim]).verdict.iloc[0]


def test_a_faithful_copy_is_seldom_refuted_and_few_claims_stay_open():
    found = rehearsed("required", times=30)
    assert (found == FAILS).to_numpy().mean() < 0.025
    assert (found[ARPDS.text] == FAILS).mean() <= 0.1 and (found[ARPDS.text] == HOLDS).mean() >= 0.4
    # The claim about ARPDs can stay open too, since LR alone often passes the margin of one run on 500 jobs.
    assert (found.drop(columns=ARPDS.text) == OPEN).sum(axis=1).max() <= 3


@pytest.mark.parametrize("stage", [stage for stage in STAGES if stage != "required"])
def test_a_faithful_copy_is_seldom_refuted_at_any_stage(stage):
    found = rehearsed(stage)
    assert (found == FAILS).to_numpy().mean() < 0.025
    assert (found[ARPDS.text] == HOLDS).any() == (stage == "twenty seeds")
    assert (found == OPEN).any(axis=None) != (stage == "twenty seeds")


def test_a_slightly_worse_copy_is_refuted():
    found = rehearsed("required", 0.05)
    for text in (
        ARPDS.text,
        "It is best, or tied for best, on 96 instances",
        "On 50 jobs it has the lowest mean rank",
    ):
        assert (found[text] == FAILS).all()
    assert (found == OPEN).sum(axis=1).max() <= 3


@pytest.mark.parametrize("stage", ["one seed", "three seeds"])
def test_early_runs_confirm_nothing_that_a_worse_copy_fails_in_the_end(stage):
    fails = (rehearsed("required", 0.2) == FAILS).all()
    assert fails.sum() >= 8 and not (rehearsed(stage, 0.2).loc[:, fails] == HOLDS).any(axis=None)


def test_five_runs_judge_no_claim_about_the_best_of_20():
    found = judge(copy_of_the_paper(runs=5).assign(required=5)).verdict
    assert list(found == NOT_JUDGED) == [isinstance(claim, BestOf20) for claim in CLAIMS]


def test_a_tie_is_no_outright_win():
    ties = copy_of_the_paper().assign(ours=TABLE[results.RIVALS].min(axis=1))
    assert [verdict_on(Lowest("", (50,), 30, outright), ties) for outright in (False, True)] == [HOLDS, FAILS]


def test_pooling_finds_a_shortfall_that_no_size_shows():
    table = copy_of_the_paper().assign(variance=0.01)
    table["ours"] += 0.025 * (table.jobs == 50)
    outcomes = agreement.compare(table).outcome
    assert list(outcomes.index[outcomes == agreement.DIFFERS]) == ["50 jobs"]
    assert verdict_on(ARPDS, table) == FAILS


def test_the_margin_is_the_error_of_two_means_and_the_rounding():
    margins = agreement.compare(copy_of_the_paper(runs=5).assign(variance=0.01)).margin
    error = 0.1 * ((1 / 5 + 1 / 20) / 10) ** 0.5
    assert margins["50x5"] == pytest.approx(stats.t.isf(0.05 / 32, 40) * error + 0.005)


def test_a_blunt_test_is_not_called_agreement():
    table = copy_of_the_paper(TABLE.required)
    assert agreement.compare(table.assign(variance=0.01)).outcome["200x20"] == agreement.AGREES
    assert agreement.compare(table.assign(variance=1.0)).outcome["200x20"] == agreement.OPEN


@pytest.mark.parametrize(
    ("variance", "shift", "outcome", "verdict"),
    [
        (0.01, 0, agreement.AGREES, HOLDS),
        (0.2, 0, agreement.TOO_FEW, OPEN),
        (0.2, -0.5, agreement.DIFFERS, FAILS),
    ],
)
def test_a_margin_that_lr_alone_would_pass_is_not_called_agreement(variance, shift, outcome, verdict):
    table, largest = copy_of_the_paper(runs=5 + 15 * (TABLE.jobs < 500)), TABLE.jobs == 500
    table = table.assign(variance=variance * largest, ours=table.ours + shift * largest)
    row = agreement.compare(table).loc["500x20"]
    assert row.margin < TABLE.VNS4[largest].rsub(TABLE.DEP).mean()  # It still rejects the nearest rival.
    assert (row.outcome, verdict_on(ARPDS, table)) == (outcome, verdict)


@pytest.mark.parametrize("rival", results.RIVALS)
def test_a_rival_in_the_place_of_our_runs_is_refuted(rival):
    table = rehearsal.rehearse(TABLE, TABLE.required, 1)[0].assign(DEP=TABLE.DEP)
    assert verdict_on(ARPDS, table.assign(ours=TABLE[rival])) == FAILS
    control = agreement.control(table).query("rival == @rival")
    assert (
        control.rejected[control.distinct].mean() > 0.8
        and not control.rejected[control.difference == 0].any()
    )


@pytest.mark.parametrize(
    ("found", "hits", "unfinished", "verdict"),
    [
        (23, 1, 7, HOLDS),
        (22, 9, 0, NEAR),
        (22, 9, 1, OPEN),
        (15, 9, 0, FAILS),
        (15, 1, 0, NEAR),
        (15, 9, 8, OPEN),
        (5, 9, 3, FAILS),
    ],
)
def test_a_count_of_best_runs(found, hits, unfinished, verdict):
    table = copy_of_the_paper()
    names = table.index[table.jobs == 100]
    table.loc[names[:found], "improved"] = hits
    table.loc[names[30 - unfinished :], "runs"] = 19
    assert verdict_on(BestOf20("", (100,), 23, "improved"), table) == verdict


def test_a_tie_with_the_earlier_best_reaches_it_and_is_not_new():
    values = TABLE.earlier_best["ta061"] + np.array([-1, 0, 1])
    runs = pd.DataFrame({"instance": "ta061", "total_flow_time": values, "gap": 0.0, "restarts": 0})
    row = results.with_runs(TABLE, runs).loc["ta061"]
    assert (row.runs, row.reached, row.improved) == (3, 2, 1) and row.best < row.earlier_best


def test_only_full_runs_of_the_replica_count(monkeypatch):
    runs = pd.DataFrame(
        [(results.REPLICA, 9, 1), (results.REPLICA, 8, 1), (results.REPLICA, 9, 21)]
        + [(results.PRINTED, 9, 1), (f"{results.REPLICA}:scale=0.2", 9, 1)],
        columns=["method", "budget", "seed"],
    )
    monkeypatch.setattr(results, "stored_runs", lambda: runs.assign(full_budget=9))
    assert list(results.full_runs(results.REPLICA).index) == [0]


@pytest.mark.parametrize("claim", [c for c in CLAIMS if isinstance(c, Lowest | Ranks)], ids=lambda c: c.text)
def test_each_claim_about_arpds_can_fail_and_waits_for_its_runs(claim):
    table = copy_of_the_paper()
    wrong = table.assign(ours=-1.0 if claim.jobs == (500,) else 10.0)
    assert verdict_on(claim, wrong) == FAILS
    assert verdict_on(claim, table.assign(runs=0, ours=np.nan)) == OPEN


@pytest.mark.parametrize(("restarts", "runs", "verdict"), [(0, 1, HOLDS), (3, 1, FAILS), (0, 0, OPEN)])
def test_the_claim_about_restarts(restarts, runs, verdict):
    table = copy_of_the_paper().assign(restarts=restarts)
    table.loc["ta120", "runs"] = runs
    assert verdict_on(Restarts("", (500,), 2), table) == verdict


def test_mean_ranks_are_friedmans():
    for _, rows in TABLE.dropna(subset="DEP").groupby("size"):
        ours = repeats.mean_ranks(rows.DEP.to_numpy()[None] + 0.004, rows[results.RIVALS].to_numpy())[0]
        assert ours == pytest.approx(analysis.friedman(rows[[*results.RIVALS, "DEP"]]).mean_ranks)


def test_the_papers_own_figures_can_contradict_it():
    ranks = results.table1_ranks()
    assert own_figures.CONTRADICTED not in set(own_figures.check(TABLE, ranks).outcome)
    wrong = own_figures.check(TABLE.assign(DEP=9.0, new_best=0), ranks.assign(DEP=6.0))
    assert (wrong.outcome == own_figures.CONTRADICTED).sum() == 13


def test_the_two_published_tables_agree():
    earlier = pd.read_csv(results.DATA / "ceberio_table1.csv", index_col="instance").rename(
        columns=results.PUBLISHED
    )
    for rival in results.RIVALS:
        assert (analysis.rebase(earlier[rival], earlier.best, TABLE.best) - TABLE[rival]).abs().max() < 0.015
    assert ((TABLE.best < earlier.best) == (TABLE.new_best == 1)).all()


def test_ties_are_counted_apart_from_wins_and_at_two_decimals():
    rows = TABLE.loc["ta061":"ta065"]
    rows = rows.assign(ours=rows[results.RIVALS].min(axis=1) + [-0.01, -0.004, 0.004, 0.01, np.nan])
    assert str(tallies.ours(rows)) == "1 / 2 / 1 (1 unknown)"
    hits = rows.assign(runs=[2, 2, 2, 2, 0], reached=[2, 1, 1, 0, 0], improved=[1, 0, 0, 0, 0])
    assert tallies.best_runs(hits) == (1, 2, 1, 1)


def test_an_unreadable_arpd_is_a_win_only_where_the_mean_rank_is_1():
    lost = TABLE[TABLE.DEP.isna()]
    assert tallies.published(lost[lost["size"] == "100x20"]) == (7, 0, 0, 0)
    assert tallies.published(lost[lost["size"] == "50x10"]) == (0, 0, 0, 5)


def test_the_authors_runs_are_judged_with_the_luck_of_the_papers_runs():
    effect = authors_runs.above_table1(pd.Series([0.1, 0.2, 0.3]), 0.05)
    reach = stats.t.ppf(0.975, 2) * 0.1 * (1 / 3 + 1 / 20) ** 0.5
    assert effect[:3] == pytest.approx((0.15, 0.15 - reach, 0.15 + reach))
