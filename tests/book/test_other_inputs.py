"""A reader can change a chapter's example, seed or instance, and run it to the end."""

import random
import re

import jupytext
import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import ROOT
from matplotlib.figure import Figure
from support.teaching import drawing, example, frames, playground

import deplib

TEACHING = [
    *sorted(ROOT.glob("chapters/0*.md")),
    *sorted(ROOT.glob("chapters/1[0-4]*.md")),
    *sorted(ROOT.glob("chapters/19*.md")),
    *sorted(ROOT.glob("chapters/2[0-2]*.md")),
    ROOT / "chapters/appendix_generators.md",
    ROOT / "chapters/appendix_rivals.md",
]
# These need no schedule, so their orders may have any length.
ALGEBRA = "03_group", "04_cayley_graphs", "06_randbs"


class Reader:
    """Changes each order, seed, instance and table of times in a cell, and each time in another way."""

    def __init__(self, seed, extra_job="", instances=range(1, 36)):
        self.random, self.extra_job, self.instances = random.Random(seed), extra_job, instances

    def order(self, found):
        word = found[1]
        if "".join(sorted(word)) not in ("ABCD", "ABCDE"):
            return found[0]
        word += self.extra_job * (len(word) == 5)
        return f'"{"".join(self.random.sample(word, len(word)))}"'

    def times(self, found):
        return f"    {[self.random.randint(1, 9) for _ in found[0].split(',')]}"

    def changed(self, code):
        for pattern, change in [
            (r'"([A-E]{4,5})"', self.order),
            (r"(?:(?<=seed=)|(?<=seed\()|(?<=_rng\())\d+", lambda _: str(self.random.randrange(5, 1000))),
            (r"(?<=SEEDS = )\(.*\)", lambda _: str(self.random.sample(range(1000), 3))),
            (r'"ta\d{3}"', lambda _: f'"ta{self.random.choice(self.instances):03}"'),
            (r"(?m)^    \[[\d, ]+\]", self.times),
            # Short budgets keep the test quick, and end many a run before its first collapse.
            (r"\b\d+00_000\b|\b\d+_\d00_000\b", lambda _: "9_000"),
            (r"share=0.01\b", lambda _: "share=0.0001"),
            (r"seconds=3\b", lambda _: "seconds=0.2"),
        ]:
            code = re.sub(pattern, change, code)
        return code


@pytest.fixture
def run(monkeypatch):
    """Runs a chapter's cells as a notebook would. Figures are made, but not turned into pixels."""
    monkeypatch.chdir(ROOT / "chapters")
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)

    def run(path, change=str):
        names = {"__name__": "__main__"}
        with plt.rc_context():
            for number, cell in enumerate(jupytext.read(path).cells):
                if cell.cell_type == "code":
                    exec(compile(change(cell.source), f"{path.name}, cell {number}", "exec"), names)

    return run


@pytest.mark.parametrize("path", TEACHING, ids=lambda path: path.stem)
def test_a_chapter_runs_with_other_inputs(run, monkeypatch, path):
    times = np.random.default_rng(1).integers(1, 10, (5, 3))
    bakery = deplib.Instance(times, job_names=example.BAKERY.job_names)
    for module in example, drawing, playground:
        monkeypatch.setattr(module, "BAKERY", bakery)
    # The playground takes only instances of 20 jobs, and says so.
    reader = Reader(1, instances=range(1, 31)) if "playground" in path.stem else Reader(1)
    assert reader.changed(path.read_text(encoding="utf-8")) != path.read_text(encoding="utf-8")
    run(path, reader.changed)


@pytest.mark.parametrize("name", ALGEBRA)
def test_the_algebra_runs_with_six_jobs(run, name):
    run(ROOT / f"chapters/{name}.md", Reader(2, extra_job="F").changed)


@pytest.mark.parametrize("name", ALGEBRA)
def test_the_algebra_runs_with_equal_orders(run, name):
    run(ROOT / f"chapters/{name}.md", lambda code: re.sub(r'"[A-E]{5}"', '"CADEB"', code))


def test_the_flow_shop_runs_with_another_job_and_another_machine(run):
    def enlarged(code):
        return re.sub(r"\],  # ", ", 3],  # ", code).replace(
            "E, eclairs\n", "E, eclairs\n    [4, 4, 2, 1],\n"
        )

    run(ROOT / "chapters/01_flow_shop.md", enlarged)


def test_the_axes_of_the_valleys_slider_stand_still(run, monkeypatch):
    limits = []
    monkeypatch.setattr(
        frames, "_image", lambda figure, *_: limits.append([ax.axis() for ax in figure.axes]) or ""
    )
    run(ROOT / "chapters/02_classical_de.md")
    assert len(limits) > 2 and limits == [limits[0]] * len(limits)
