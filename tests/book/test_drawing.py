import itertools

import matplotlib.style
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from support.teaching.drawing import draw_order, draw_schedule, order_of, spell
from support.teaching.example import BAKERY
from support.teaching.graph import draw_cayley_graph

import deplib
from deplib import permutations as group


def new_axes(size=(4.5, 4.5)):
    with matplotlib.style.context("deplib.book"):
        return Figure(figsize=size).subplots()


def test_an_order_is_spelt_by_initials():
    assert order_of("DCBAE") == (3, 2, 1, 0, 4)
    assert spell([1, 4, 0]) == "".join(BAKERY.job_names[job][0] for job in [1, 4, 0])


def test_a_job_keeps_its_colour():
    seen = set()
    for draw, word in itertools.product([draw_order, draw_schedule], ["ABCDE", "DCBAE"]):
        draw(ax := new_axes(), order_of(word))
        seen |= {(text.get_text(), to_hex(box.get_facecolor())) for text, box in zip(ax.texts, ax.patches)}
    assert len(seen) == len({colour for _, colour in seen}) == 5


@pytest.mark.parametrize("word", ["CADEE", "CADE", "cadeb"])
def test_a_word_that_is_no_order_is_refused(word):
    with pytest.raises(ValueError, match=f"'{word}' is not an order: .* letters ABCD"):
        order_of(word)


def test_the_longest_schedule_fits():
    longest = max(itertools.permutations(range(5)), key=lambda o: deplib.completion_times(BAKERY, o).max())
    draw_schedule(ax := new_axes(), longest)
    assert max(box.get_x() + box.get_width() for box in ax.patches) == ax.get_xlim()[1]


@pytest.mark.parametrize(
    ("generators", "ring"),
    [
        (group.adjacent_swaps, False),
        (group.adjacent_swaps, True),
        (group.transpositions, True),
        (group.insertions, True),
    ],
)
def test_the_edges_are_the_graphs_and_none_passes_behind_a_label(generators, ring):
    positions = draw_cayley_graph(ax := new_axes(), generators(4), ring=ring)
    ax.figure.draw_without_rendering()
    at = {spot: pi for pi, spot in positions.items()}
    lines = {
        frozenset(at[tuple(end)] for end in line.get_xydata()): ax.transData.transform_path(line.get_path())
        for line in ax.lines
        if len(line.get_xydata()) == 2
    }
    assert len(at) == 24
    assert set(lines) == {
        frozenset([pi, tuple(group.compose(pi, move))]) for pi in positions for move in generators(4)
    }
    for text in ax.texts:
        box = text.get_bbox_patch()
        outline = box.get_transform().transform_path(box.get_path())
        for ends, line in lines.items():
            assert order_of(text.get_text()) in ends or not outline.intersects_path(line, filled=False)


def test_a_row_holds_the_orders_with_as_many_inversions():
    positions = draw_cayley_graph(new_axes(), group.adjacent_swaps(4))
    assert all(y == group.kendall_distance(pi, range(4)) for pi, (_, y) in positions.items())
