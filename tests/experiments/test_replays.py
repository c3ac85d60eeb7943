"""The start of one stored run of each stored configuration is made again."""

from collections import Counter
from dataclasses import replace

import pytest
from support.evidence import load, plans

from deplib._plumbing.supervisor import new_flag
from deplib.experiments import read_runs
from deplib.experiments._runner import perform

RUNS = read_runs(*(path for path in sorted(load.RUNS.glob("*.csv")) if path.stem in plans.RUNS))
TASKS = {task.method: task for tasks in plans.RUNS.values() for task in tasks}
IMPROVEMENTS = {(run.method, run.instance, run.seed, point) for run in RUNS for point in run.convergence}
METHODS_SHARING = Counter(improvement[1:] for improvement in IMPROVEMENTS)
ENOUGH_EVALUATIONS = 10**6  # For a first restart on 50 jobs.
MOST_WORK = 4 * 10**10  # Evaluations times the square of the jobs: a few seconds.


def telling_start(method):
    """A run, and how many of its improvements to replay.

    Some switches act only at a restart. So, where that is cheap, the start goes on to an improvement that no other
    configuration has stored for the same seed.
    """

    def drawback(start):
        run, count = start
        spent, _ = point = run.convergence[count - 1]
        work = 2 ** spent.bit_length() * len(run.sequence) ** 2
        is_shared = METHODS_SHARING[run.instance, run.seed, point] > 1
        return work > MOST_WORK, is_shared, -min(spent, ENOUGH_EVALUATIONS), work

    runs = [run for run in RUNS if run.method == method]
    return min(((run, count + 1) for run in runs for count in range(len(run.convergence))), key=drawback)


@pytest.mark.parametrize("method", sorted({run.method for run in RUNS}))
def test_a_stored_run_begins_as_it_did(method):
    stored, count = telling_start(method)
    spent, value = stored.convergence[count - 1]
    # A run file keeps the last improvement before each power of two.
    budget, target = min(2 ** spent.bit_length() - 1, stored.evaluations), None
    if method.startswith("hgm-eda"):  # It changes course at half of its budget, which therefore has to stay.
        budget, target = stored.budget, value
    task = replace(TASKS[method], instance=stored.instance, seed=stored.seed, budget=budget, target=target)
    again = perform(task, new_flag())
    assert again.convergence[:count] == stored.convergence[:count]
