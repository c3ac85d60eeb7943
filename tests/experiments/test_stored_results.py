"""Every figure under data/ follows from the sequence beside it."""

import dataclasses
import shlex
from functools import cache

import pytest
from helpers import DATA, from_sequence, json_of, plain_flow_time, rows_of

import deplib
from deplib.experiments import Task, read_runs, run_experiment
from deplib.experiments._benchmark.contest import made_up

TABLES = [DATA / "records.csv", *sorted(DATA.glob("runs/*.csv")), *sorted(DATA.glob("contests/*.csv"))]


@cache
def times_of(name):
    return (made_up(name) or deplib.taillard(name)).times.tolist()


@pytest.mark.parametrize("path", TABLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_each_value_follows_from_its_sequence(path):
    rows = [row for row in rows_of(path) if row["sequence"] or row["total_flow_time"]]
    assert rows
    for row in rows:
        times, order = times_of(row["instance"]), from_sequence(row["sequence"])
        assert sorted(order) == list(range(len(times)))
        assert plain_flow_time(times, order) == int(row["total_flow_time"])


def test_each_run_spent_its_budget_or_reached_its_target():
    for run in read_runs(DATA / "runs"):
        assert run.evaluations == run.budget or run.total_flow_time <= run.target and run.stopped == "target"
        assert run.convergence[-1][1] == run.total_flow_time


def test_a_stored_run_replays_bit_for_bit(tmp_path):
    stored = min(
        (run for run in read_runs(DATA / "runs/program.csv") if run.restarts > 2),
        key=lambda run: run.evaluations,
    )
    run_experiment(
        [Task(stored.instance, stored.method, stored.seed, stored.budget, stored.target)], tmp_path / "r.csv"
    )
    (again,) = read_runs(tmp_path / "r.csv")
    assert set(stored.parameters.split()) <= set(again.parameters.split())  # Later versions list more.
    unchecked = {name: getattr(stored, name) for name in ("seconds", "version", "parameters")}
    assert dataclasses.replace(again, **unchecked) == stored


def test_there_is_one_record_for_each_instance():
    names = sorted(row["instance"] for row in rows_of(DATA / "records.csv"))
    assert names == [f"ta{number:03}" for number in range(1, 121)]


def test_a_records_command_finds_it_again(capsys):
    record = next(row for row in rows_of(DATA / "records.csv") if "--width" in row["command"])
    found = json_of(capsys, *shlex.split(record["command"])[1:])
    assert " ".join(map(str, found["sequence"])) == record["sequence"]
