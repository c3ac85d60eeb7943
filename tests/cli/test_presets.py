"""What each preset of ``deplib experiment`` plans."""

from collections import Counter
from pathlib import Path

import pytest
from helpers import DATA

import deplib
from deplib import experiments
from deplib._cli import main


@pytest.fixture
def planned(monkeypatch):
    def plan(flags):
        calls = []
        monkeypatch.setattr(experiments, "run_experiment", lambda *given, **_: calls.append(given) or 0)
        main(["experiment", *flags.split()])
        return calls[0]

    return plan


def test_program_plans_the_books_runs_seed_by_seed(planned):
    tasks, output = planned("--preset program")
    shops = {name: deplib.taillard(name) for name in {task.instance for task in tasks}}
    assert output == Path("data/runs/program.csv") and len(set(tasks)) == len(tasks) == 1910
    assert Counter((shops[task.instance].jobs, task.seed) for task in tasks) == {
        (jobs, seed): instances
        for jobs, instances, seeds in [(20, 30, 20), (50, 30, 20), (100, 30, 20), (200, 20, 5), (500, 10, 1)]
        for seed in range(1, seeds + 1)
    }
    assert [task.seed for task in tasks] == sorted(task.seed for task in tasks)
    for task in tasks:
        shop = shops[task.instance]
        assert (task.method, task.budget) == ("dep", shop.budget)
        assert task.target == (shop.best_known if shop.jobs == 20 else None)


def test_the_stored_runs_are_the_presets(planned):
    stored = experiments.read_runs(DATA / "runs/program.csv")
    tasks = {experiments.Task(run.instance, run.method, run.seed, run.budget, run.target) for run in stored}
    assert tasks and tasks <= set(planned("--preset program --seeds 1-20")[0])


def test_flags_override_program(planned):
    assert len(planned("--preset program --instances 200x10")[0]) == 50
    tasks, _ = planned("--preset program --instances ta111 --seeds 6-7 --methods aga --evaluations 9")
    assert tasks == [experiments.Task("ta111", "aga", seed, 9) for seed in (6, 7)]
    tasks, output = planned("--preset program --stop-at-best-known --output mine.csv")
    assert output == Path("mine.csv") and all(task.target for task in tasks)


def test_quick_runs_each_size_to_the_end(planned):
    tasks, _ = planned("--preset quick")
    assert len(tasks) == 96 and {(task.method, task.target) for task in tasks} == {("dep", None)}
