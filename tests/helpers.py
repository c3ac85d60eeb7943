"""Plain reference code and paths that several test files share."""

import csv
import itertools
import json
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import deplib
from deplib._cli import main

ROOT = Path(__file__).parent.parent
DATA = ROOT / "data"
SITE = ROOT / "_build/html"
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "deplib"]
AWKWARD = "Job,=Cut,$Weld$\n=1+1,2.5,1\n$5 part$,1,0.1\n_<b>&,3,0.2\n"
BROWSER = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
needs_reference_files = pytest.mark.skipif(
    not SHARED.is_dir(), reason="other people's files are not beside the checkout"
)


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def plain_flow_time(times, order):
    free, total = [0] * len(times[0]), 0
    for job in order:
        finish = 0
        for machine, time in enumerate(times[job]):
            finish = free[machine] = max(finish, free[machine]) + time
        total += finish
    return total


def optimum(instance):
    times = instance.times.tolist()
    return min(plain_flow_time(times, order) for order in itertools.permutations(range(instance.jobs)))


def from_sequence(text):
    return [int(job) - 1 for job in text.split()]


def random_instance(jobs, machines, high=99, seed=0):
    return deplib.Instance(np.random.default_rng(seed).integers(0, high + 1, (jobs, machines)))


def json_of(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def error_of(capsys, *arguments):
    assert main(list(map(str, arguments))) != 0
    message = capsys.readouterr().err
    assert message.count("\n") == 1
    return message


def hold_open(monkeypatch, *paths):
    """Refuse to replace these files, as Windows does while Excel has them. Clear the returned set to close them."""
    held, replace = {Path(path).resolve() for path in paths}, os.replace

    def refusing(source, target):
        if Path(target) in held:
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    return held


EDGE_CASES = {
    "one job": deplib.Instance([[3, 4]]),
    "two jobs": deplib.Instance([[9, 4], [1, 2]]),
    "three jobs": random_instance(3, 4),
    "four jobs": random_instance(4, 3),
    "one machine": random_instance(7, 1),
    "all zero": deplib.Instance(np.zeros((5, 3))),
    "many zeros": random_instance(7, 3, high=1),
    "all equal": deplib.Instance(np.full((6, 4), 7)),
    "times above a byte": random_instance(7, 9, high=600),
    "32-bit times": random_instance(7, 5, high=10**5),
    "times up to 10^9": random_instance(7, 5, high=10**9),
    "halves": deplib.Instance(random_instance(7, 3).times / 2),
}
