"""``deplib table`` and ``deplib verify``, and the DataFrames behind them."""

import numpy as np
import pandas as pd
import pytest
from helpers import DATA, error_of, json_of
from support.evidence import package_data, results, tallies

from deplib import analysis, experiments
from deplib._cli import check, main
from deplib._core.taillard import PACKAGE_DATA

BOOK = results.replication()


@pytest.fixture
def mine(tmp_path):
    tasks = experiments.plan(["ta001", "ta031", "ta081"], [1, 2], ["dep", "vns4"], evaluations=3000)
    experiments.run_experiment(tasks, tmp_path / "mine.csv")
    return tmp_path / "mine.csv"


def test_the_package_holds_todays_results():
    for name, content in package_data.contents().items():
        assert (PACKAGE_DATA / name).read_text(encoding="utf-8") == content, "run make refresh"


def test_the_table_is_the_books():
    gaps = experiments.table()
    assert np.allclose(gaps["our dep"], BOOK.ours) and gaps["paper DEP"].equals(BOOK.DEP)
    assert gaps.Best.equals(BOOK.best) and list(experiments.table(runs=True)["our dep"]) == list(BOOK.runs)
    ours = experiments.standings(gaps).loc["our dep"]
    assert tuple(ours[["wins", "ties", "losses"]]) == tallies.against_table1(BOOK)[:3]


def test_a_sizes_figures_cover_the_same_instances():
    rows = BOOK[(BOOK["size"] == "50x10") & BOOK.DEP.notna()]
    row = experiments.table(by="size").loc["50x10"]
    assert row.instances == len(rows) < 10
    assert list(row[["paper AGA", "paper DEP", "our dep"]]) == pytest.approx(
        list(rows[["AGA", "DEP", "ours"]].mean())
    )


def test_a_file_adds_its_methods_and_names_their_budget(mine):
    gaps = experiments.table(mine)
    values = [
        run.total_flow_time
        for run in experiments.read_runs(mine)
        if (run.instance, run.method) == ("ta031", "vns4")
    ]
    assert list(gaps.index) == ["ta001", "ta031", "ta081"]
    assert gaps["vns4 at 3,000 evaluations"]["ta031"] == pytest.approx(
        analysis.arpd(values, BOOK.best["ta031"])
    )
    assert (
        gaps["dep at 3,000 evaluations"]["ta031"]
        > gaps["our dep"]["ta031"]
        == pytest.approx(BOOK.ours["ta031"])
    )


def test_runs_with_other_limits_stand_apart(tmp_path):
    early = experiments.Task("ta031", "dep", 1, BOOK.full_budget["ta031"], 66_000)
    experiments.run_experiment(
        [early, *experiments.plan(["ta001", "ta031"], [1], share=0.001)], tmp_path / "r.csv"
    )
    assert list(experiments.table(tmp_path / "r.csv"))[-2:] == [
        "dep at 0.1% of the budget",
        "dep, stopped at a target",
    ]


def test_standings_cope_with_empty_cells():
    gaps = pd.DataFrame({"a": [1, 2, np.nan, 1], "b": [2, 2.001, 1, 0], "c": [3, 3, 3, np.nan], "d": np.nan})
    found = experiments.standings(gaps, "a")
    assert found.loc["b", ["wins", "ties", "losses", "ranked", "rank"]].tolist() == [1, 1, 1, 2, 1.75]
    assert found.finner["c"] == analysis.post_hoc([1.25, 1.75, 3], 2, 0)[2] and np.isnan(found["rank"]["d"])
    assert found.friedman["a"] == analysis.friedman([[1, 2, 3], [2, 2, 3]]).p_value
    assert experiments.standings(gaps, "d").finner.isna().all()
    assert experiments.standings(gaps[2:], "a")["rank"].isna().all()


@pytest.mark.parametrize("by", ["size", "instance"])
def test_the_printed_table_says_what_its_gaps_are_to(capsys, mine, by):
    assert main(["table", str(mine), "--by", by, "--against", "our dep"]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Mean gap to Table 1's Best") and "vns4 at 3,000 evaluations" in printed
    assert f"{BOOK['GM-EDA']['ta081']:.2f}" in printed and "nan" not in printed.lower()


def test_a_stored_run_is_made_again(capsys, monkeypatch):
    assert main(["verify", "ta2", "--seed", "3"]) == 0 and "agrees" in capsys.readouterr().out
    stored = check.stored_runs()
    for field in "total_flow_time", "restarts", "sequence":
        altered = [run._replace(**{field: getattr(run, field) + 1}) for run in stored]
        monkeypatch.setattr(check, "stored_runs", altered.copy)
        assert main(["verify", "ta2", "--seed", "3"]) == 1 and "DIFFERS" in capsys.readouterr().out


def test_every_wrong_value_in_a_file_is_listed(capsys, mine):
    assert main(["verify", str(mine)]) == main(["verify", str(DATA / "records.csv")]) == 0
    rows = pd.read_csv(mine)
    rows.loc[0, "total_flow_time"] -= 1
    rows.loc[5, "sequence"] += " 1"
    rows.to_csv(mine, index=False)
    assert main(["verify", str(mine)]) == 1
    printed = capsys.readouterr().out
    assert (
        "line 2: total_flow_time" in printed
        and "line 7: not a permutation" in printed
        and "10 of 12" in printed
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["verify", "ta038", "--seed", "21"], "seeds 1 to 20"),
        (["verify", "ta038", "--method", "dep:bias=0.5"], "only of dep"),
        (["verify", "missing.csv"], "cannot read"),
        (["verify", DATA / "workshop.csv"], "not a run file"),
        (["verify", DATA / "records.csv", "--seed", "1"], "do not apply to a file"),
        (["table", DATA / "workshop.csv"], "not a run file"),
        (["table", "--against", "DEP"], "'paper DEP'"),
        (["solve", "ta001", "--method", "ig"], "'dep-printed'"),
        (["solve", "ta001", "--method", "hgm-eda", "--seconds", "1"], "needs a number of evaluations"),
    ],
)
def test_a_bad_request_is_named(capsys, arguments, cause):
    assert cause in error_of(capsys, *arguments)


@pytest.mark.parametrize(
    "method", ["dep-printed", "dep:bias=0", "random-keys", "aga", "vns4", "gm-eda", "hgm-eda"]
)
def test_solve_makes_an_experiments_run(capsys, tmp_path, method):
    experiments.run_experiment(experiments.plan("ta011", [3], method, evaluations=20_000), tmp_path / "r.csv")
    (run,) = experiments.read_runs(tmp_path / "r.csv")
    found = json_of(capsys, "solve", "ta011", "--method", method, "--seed", 3, "--evaluations", 20_000)
    assert (found["method"], tuple(found["sequence"]), found["evaluations"]) == (method, run.sequence, 20_000)
