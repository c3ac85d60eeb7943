"""The stored runs are the planned ones, and one command makes them."""

import re

import pandas as pd
import pytest
from helpers import ROOT
from support.evidence import load, make, plans, results, table_search
from support.evidence.effects import PUBLISHED
from support.evidence.results import REPLICA

from deplib.experiments import plan, read_runs

TABLE = results.table1()
# A reader's own files may lie beside these.
FILES = sorted(path for path in load.RUNS.glob("*.csv") if path.stem in plans.RUNS)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_file_holds_only_runs_that_were_planned_for_it(path):
    tasks = {load.key(task): task for task in plans.RUNS[path.stem]}
    for run in read_runs(path):
        assert run.target == tasks[load.key(run)].target
        # Of a method that is no part of deplib, this compares the code's checksum.
        assert set(run.parameters.split()) <= set(tasks[load.key(run)]._method.parameters.split())


@pytest.mark.parametrize("path", sorted(load.TRACES.glob("*.csv")), ids=lambda path: path.name)
def test_a_file_holds_each_planned_trace_at_most_once(path):
    keys = list(pd.read_csv(path)[load.KEY].itertuples(index=False, name=None))
    assert len(keys) == len(set(keys) & set(map(load.key, plans.TRACES[path.stem])))


def test_the_manual_lists_every_file():
    page = (ROOT / "chapters/reference/runs.md").read_text(encoding="utf-8")
    rows = [
        line for line in page.split("## The stored runs")[1].split("\n## ")[0].splitlines() if "|" in line
    ]
    assert sorted(re.findall(r"`(\w+)\.csv`", " ".join(rows))) == sorted([*plans.RUNS, *plans.TRACES])


@pytest.mark.parametrize(
    "name, guesses, finalists",
    [
        ("table", plans.GUESSES, plans.FINALISTS),
        ("printed_table", plans.PRINTED_GUESSES, plans.PRINTED_FINALISTS),
    ],
)
def test_the_finalists_are_those_that_the_rule_picks(name, guesses, finalists):
    assert table_search.finalists(table_search.screened(load.runs(name), TABLE, guesses)) == finalists


def test_studies_come_with_one_baseline_on_their_own_instances():
    counts = load.with_replica("parts", "selection").method.value_counts()
    methods = [*plans.PARTS.values(), *plans.SELECTIONS.values()]
    assert counts.to_dict() == {REPLICA: 120} | dict.fromkeys(methods, 30)


def test_on_500_jobs_the_versions_are_compared_on_the_same_five_seeds():
    runs = load.versions()
    counts = runs[runs.seed != PUBLISHED].groupby(["jobs", "method", "instance"]).size()
    assert set(counts[500]) == {5} and set(counts[200, REPLICA]) == {20}


def test_a_plan_is_loaded_whole_and_without_other_runs():
    rows = pd.DataFrame(map(load.key, plan(plans.SIX, plans.SEEDS, ["aga", "dep"])), columns=load.KEY)
    wanted = plan(plans.SIX, plans.SEEDS, ["aga"])
    assert list(load.planned(rows, wanted).method) == ["aga"] * 30
    with pytest.raises(ValueError, match="1 of the 30.*ta031"):
        load.planned(rows[1:], wanted)


def test_the_command_makes_what_is_missing(tmp_path, monkeypatch, capsys):
    tasks = plan("ta001", [1, 2], evaluations=1000)
    for kind, name in ("RUNS", "parts"), ("TRACES", "descents"):
        monkeypatch.setattr(load, kind, tmp_path)
        monkeypatch.setattr(plans, kind, {name: tasks})
    make.main(["parts"])
    make.main([])
    assert capsys.readouterr().out == "parts: 2 added\ndescents: 2 added\nparts: 0 added\n"
    assert len(load.runs("parts")) == len(load.traces("descents")) == 2
    with pytest.raises(SystemExit):
        make.main(["prats"])
    assert "no plan for 'prats'" in capsys.readouterr().err
