"""What each release offers is still offered. A release made its own pinned files: never make them again."""

import dataclasses
import functools
import json
import shutil
from pathlib import Path

import pytest
import surface
from helpers import rows_of

from deplib.experiments import Task, read_runs, run_experiment

HERE = Path(__file__).parent
RELEASES = {commit: json.loads((HERE / f"{commit}.json").read_text()) for commit in ("78e7500", "6a06cf2")}
RUN_FILE = HERE / "format_1.csv"

each_release = pytest.mark.parametrize("pinned", RELEASES.values(), ids=RELEASES)
outcome = functools.cache(surface.outcome)  # Most runs are pinned by several releases.


def each(part):
    return pytest.mark.parametrize(
        ("name", "then"),
        [
            pytest.param(name, then, id=f"{commit}-{name}")
            for commit, pinned in RELEASES.items()
            for name, then in pinned.get(part, {}).items()
        ],
    )


def positional(arguments):
    return [argument for argument in arguments if argument[1] == "POSITIONAL_OR_KEYWORD"]


@each("names")
def test_a_name_keeps_its_arguments_and_attributes(name, then):
    now = surface.names()[name]
    assert set(then["attributes"]) <= set(now["attributes"])
    assert all(argument in now["arguments"] for argument in then["arguments"])
    assert positional(now["arguments"])[: len(positional(then["arguments"]))] == positional(then["arguments"])
    added = [argument for argument in now["arguments"] if argument not in then["arguments"]]
    assert all(default is not None for _, _, default in added)


@each_release
def test_the_flags_remain(pinned):
    flags = surface.flags()
    for flag, then in pinned["flags"].items():
        assert flags[flag] | {"choices": then["choices"]} == then, flag
        assert set(then["choices"]) <= set(flags[flag]["choices"]), flag
    assert not any(now["required"] for flag, now in flags.items() if flag not in pinned["flags"])


@each_release
def test_the_json_keys_keep_their_values(pinned):
    now = surface.json_outputs()
    for command, then in pinned["json"].items():
        assert {key: now[command][key] for key in then} == then


@each("runs")
def test_a_seed_gives_the_same_run(name, then):
    assert outcome(name) == then


@each("rivals")
def test_a_seed_gives_the_same_run_of_a_rival(name, then):
    assert surface.rival_outcomes(name) == then


@each_release
def test_a_seed_gives_the_same_operators(pinned):
    now = surface.operator_results()
    assert {name: now[name] for name in pinned["operators"]} == pinned["operators"]


def test_a_run_file_of_format_1_opens_whole_and_replays(tmp_path):
    stored = read_runs(RUN_FILE)
    assert [str(run.total_flow_time) for run in stored] == [
        row["total_flow_time"] for row in rows_of(RUN_FILE)
    ]
    tasks = [Task(run.instance, run.method, run.seed, run.budget, run.target) for run in stored]
    assert run_experiment(tasks, shutil.copy(RUN_FILE, tmp_path)) == 0
    run_experiment(tasks, tmp_path / "again.csv", workers=1)
    for then, now in zip(stored, read_runs(tmp_path / "again.csv"), strict=True):
        # A later release may list more parameters.
        assert set(then.parameters.split()) <= set(now.parameters.split())
        assert (
            dataclasses.replace(now, seconds=then.seconds, version=then.version, parameters=then.parameters)
            == then
        )
