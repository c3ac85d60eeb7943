"""What the last release offers is still offered, and the run files of every release open.

A release made its own pinned files: never make them again. Each exception here has its step in CHANGELOG.md.
"""

import dataclasses
import json
import shutil
from pathlib import Path

import pytest
import surface
from helpers import rows_of

from deplib.experiments import Task, merge_runs, plan, read_runs, run_experiment

HERE = Path(__file__).parent
PINNED = json.loads((HERE / "0affe5e.json").read_text())
RUN_FILES = sorted(HERE.glob("*.csv"))
WITHDRAWN_FLAGS = {"benchmark --against"}
WITHDRAWN_CHOICES = {"paper"}
WITHDRAWN_KEYS = {"unit", "notes"}


def each(part):
    return pytest.mark.parametrize(("name", "then"), PINNED[part].items(), ids=PINNED[part])


def positional(arguments):
    return [argument for argument in arguments if argument[1] == "POSITIONAL_OR_KEYWORD"]


@each("names")
def test_a_name_keeps_its_arguments_and_attributes(name, then):
    now = surface.names()[name]
    assert set(then["attributes"]) - {"notes"} <= set(now["attributes"])
    changed = {argument[0] for argument in then["arguments"] if argument not in now["arguments"]}
    assert changed == ({"rounding", "cuts"} if name == "deplib.Settings" else set())
    assert positional(now["arguments"])[: len(positional(then["arguments"]))] == positional(then["arguments"])
    added = [argument for argument in now["arguments"] if argument not in then["arguments"]]
    assert all(default is not None for _, _, default in added)


def test_the_flags_remain():
    flags = surface.flags()
    for flag in PINNED["flags"].keys() - WITHDRAWN_FLAGS:
        then, now = PINNED["flags"][flag], flags[flag]
        assert now | {"choices": then["choices"]} == then, flag
        assert not now["choices"] or set(then["choices"]) - WITHDRAWN_CHOICES <= set(now["choices"]), flag
    commands = {flag.split()[0] for flag in PINNED["flags"]}
    added = [flag for flag in flags.keys() - PINNED["flags"].keys() if flag.split()[0] in commands]
    assert not any(flags[flag]["required"] for flag in added)


def test_the_json_keys_keep_their_values():
    now = surface.json_outputs()
    for command, then in PINNED["json"].items():
        kept = then.keys() - WITHDRAWN_KEYS
        # A method is now given by its full name.
        now[command]["method"] = now[command].get("method", "").partition(":")[0]
        assert {key: now[command][key] for key in kept} == {key: then[key] for key in kept}


@each("runs")
def test_a_seed_gives_the_same_run(name, then):
    assert surface.outcome(name) == then


@each("rivals")
def test_a_seed_gives_the_same_run_of_a_rival(name, then):
    assert surface.rival_outcomes(name) == then


def test_a_seed_gives_the_same_operators():
    assert surface.operator_results() == PINNED["operators"]


@pytest.mark.parametrize("path", RUN_FILES, ids=lambda path: path.stem)
def test_a_run_file_opens_whole_and_replays(tmp_path, path):
    stored = read_runs(path)
    assert [(str(run.total_flow_time), run.parameters) for run in stored] == [
        (row["total_flow_time"], row["parameters"]) for row in rows_of(path)
    ]
    tasks = [Task(run.instance, run.method, run.seed, run.budget, run.target) for run in stored]
    assert run_experiment(tasks, shutil.copy(path, tmp_path)) == 0
    run_experiment(tasks, tmp_path / "again.csv", workers=1)
    for then, now in zip(stored, read_runs(tmp_path / "again.csv"), strict=True):
        # A later release may list more parameters.
        assert set(then.parameters.split()) <= set(now.parameters.split())
        unchecked = {name: getattr(then, name) for name in ("seconds", "version", "parameters")}
        assert dataclasses.replace(now, **unchecked) == then


@pytest.mark.parametrize("path", RUN_FILES, ids=lambda path: path.stem)
def test_a_row_is_what_its_parameters_say(path):
    names = {row["method"]: run.method for row, run in zip(rows_of(path), read_runs(path), strict=True)}
    assert names["dep"] == "dep:cuts=interior:rounding=up" and names["dep:cuts=any:rounding=nearest"] == "dep"
    assert names.get("dep:direction=text", "dep-printed") == "dep-printed"


def test_an_old_run_called_dep_never_stands_in_for_a_new_one(tmp_path):
    lines = (HERE / "0affe5e.csv").read_text().splitlines(keepends=True)
    old = "".join([lines[0], *(line for line in lines if ",dep,1,50000," in line)])
    resumed, merged, new = (tmp_path / f"{name}.csv" for name in ("resumed", "merged", "new"))
    resumed.write_text(old), merged.write_text(old)
    tasks = plan(["ta001", "ta031"], [1], evaluations=50_000)
    assert run_experiment(tasks, resumed) == run_experiment(tasks, new) == merge_runs([new], merged) == 2
    for path in resumed, merged:
        assert path.read_text().startswith(old) and len(read_runs(path)) == 4
