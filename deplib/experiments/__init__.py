"""Experiments on Taillard's instances: plan runs, make them, store them, and set them beside Table 1."""

from ._plan import Task, plan
from ._runfile import Run, merge_runs, read_runs
from ._runner import run_experiment
from ._table import standings, table

__all__ = ["Run", "Task", "merge_runs", "plan", "read_runs", "run_experiment", "standings", "table"]
