"""The listing that a reader takes away from "DEP on one page"."""

import ast
import random
import statistics
import subprocess
import sys

import jupytext
import pytest
from helpers import ROOT
from support.teaching.lockstep import first_difference
from support.teaching.replay import replaced

import deplib

TA001 = deplib.taillard("ta001")
(LISTING,) = (
    cell.source
    for cell in jupytext.read(ROOT / "chapters/12_assembled.md").cells
    if "listing" in cell.metadata.get("tags", [])
)


def gap(order):
    return 100 * (deplib.total_flow_time(TA001, order) / TA001.best_known - 1)


def definitions(source):
    """The listing's globals, without the run at its end."""
    names = {}
    exec(source[: source.index("random.seed(")], names)
    return names


def test_its_times_are_those_of_ta001():
    assert definitions(LISTING)["TIMES"] == TA001.times.T.tolist()


def test_it_runs_alone_and_prints_a_good_order(tmp_path):
    (tmp_path / "dep.py").write_text(LISTING)
    # -I and -S leave nothing to import but the standard library.
    command = [sys.executable, "-I", "-S", "dep.py"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    printed_order, printed_value = run.stdout.rsplit(maxsplit=1)
    order = ast.literal_eval(printed_order)
    assert deplib.total_flow_time(TA001, order) == int(printed_value)
    assert gap(order) < 0.5


def test_it_searches_well_without_its_local_search():
    """With the local search, even a broken mutation or crossover ends near the optimum."""
    listing, gaps = definitions(LISTING), []
    for seed in (1, 2, 3):
        with replaced(listing, random=random.Random(seed), local_search=lambda f, order, fitness: order):
            gaps.append(gap(listing["dep"](listing["total_flow_time"], 20, 8000, 20).order))
    assert statistics.mean(gaps) < 0.8


def test_it_answers_with_the_best_order_that_it_evaluated():
    listing, values = definitions(LISTING), []

    def recorded(order):
        values.append(listing["total_flow_time"](order))
        return values[-1]

    with replaced(listing, random=random.Random(1)):
        best = listing["dep"](recorded, 20, 1000, 4)
    assert best.fitness == deplib.total_flow_time(TA001, best.order) == min(values)


def test_it_makes_the_same_run_as_deplib():
    assert first_difference(definitions(LISTING), TA001, seed=1) is None


BREAKS = {
    "no mutation": ("return mutant", "return base"),
    "swaps anywhere": ("if tickets[i] > tickets[i + 1]]", "]"),
    "tickets inverted": ("plus.index(job) for job in minus", "minus.index(job) for job in plus"),
    "rounding down": (" + 0.5)", ")"),
    "the paper's cuts": ("random.randrange(len(mutant))", "1 + random.randrange(len(mutant) - 2)"),
    "no crossover": ("return rest[:first] + segment + rest[first:]", "return donor"),
    "the worse child": ("one.fitness <= other.fitness", "one.fitness > other.fitness"),
    "F is not inherited": ("Member(child, f(child), scale)", "Member(child, f(child))"),
    "no bias": ("max(0, 0.01 - loss)", "0"),
    "no insertions": ("in permutations(places, 2)", "in []"),
    "Lamarckian": ("[Member(order, fitness), *fresh]", "[Member(local_optimum, fitness), *fresh]"),
    "no restart": ("== 1:", "== 0:"),
}


@pytest.mark.parametrize("name", BREAKS)
def test_a_broken_operator_parts_from_deplib(name):
    right, wrong = BREAKS[name]
    assert LISTING.count(right) == 1
    assert first_difference(definitions(LISTING.replace(right, wrong)), TA001, seed=1) is not None
