import itertools

import numpy as np
import pytest
from helpers import DATA
from matplotlib.figure import Figure
from matplotlib.text import Text

import deplib
from deplib import plots

WORKSHOP_ORDER = [7, 2, 9, 4, 3, 5, 11, 0, 6, 10, 1, 8]  # It has narrow bars "3" and "10" side by side.


def test_a_job_keeps_its_number_and_colour_in_every_order():
    shop = deplib.Instance([[3], [4], [5]], job_names=["Gate", "Rail", "Bench"])

    def drawn(order):
        ax = plots.gantt(shop, order, Figure(layout="constrained").subplots())
        marks = [text.get_text() for text in ax.texts]
        key = [text.get_text() for text in ax.figure.legends[0].get_texts()]
        return marks, key, dict(zip(marks, ax.collections[0].get_facecolors().tolist()))

    marks, key, colours = drawn([2, 0, 1])
    assert (marks, key) == (["3", "1", "2"], ["3. Bench", "1. Gate", "2. Rail"])
    assert colours == drawn([0, 1, 2])[2] and colours["1"] != colours["2"]


def random_shop(jobs, machines, **names):
    return deplib.Instance(np.random.default_rng(1).integers(1, 30, (jobs, machines)) ** 2, **names)


@pytest.mark.parametrize(
    ("shop", "size"),
    [
        (lambda: deplib.read(DATA / "workshop.csv"), (7, 3.9)),
        (lambda: random_shop(12, 2, machine_names=["A machine with a long name"] * 2), (6, 2)),
        (lambda: random_shop(12, 2, job_names=["WWW"] * 12), (7, 2)),
        (lambda: random_shop(3, 40), (7, 3)),
        (lambda: random_shop(90, 2), (7, 3)),
    ],
    ids=["workshop", "narrowed by the layout", "wide letters", "many machines", "many jobs"],
)
def test_labels_never_run_together(shop, size, monkeypatch):
    instance, figure, boxes, draw = shop(), Figure(size, layout="constrained"), {}, Text.draw

    def draw_and_measure(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            # Side by side, numbers need more than a space between them.
            gap = 0 if text.get_rotation() else renderer.points_to_pixels(3.5)
            boxes[text] = text.get_window_extent(renderer).padded(gap / 2, 0)

    order = WORKSHOP_ORDER if instance.jobs == 12 else range(instance.jobs)
    plots.gantt(instance, order, figure.subplots())
    monkeypatch.setattr(Text, "draw", draw_and_measure)
    figure.draw_without_rendering()
    assert len(boxes) > 12
    assert not [(a, b) for a, b in itertools.combinations(boxes, 2) if boxes[a].fully_overlaps(boxes[b])]
