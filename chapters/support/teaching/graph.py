"""The Cayley graphs of four items, laid out so that no edge passes behind a label."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes

from .drawing import spell

Permutation = tuple[int, ...]
Positions = dict[Permutation, tuple[float, float]]

_ORDERS = list(itertools.permutations(range(4)))
_ADJACENT_SWAPS = {(1, 0, 2, 3), (0, 2, 1, 3), (0, 1, 3, 2)}
# Row k holds the orders with k inversions, arranged so that few edges cross.
_ROWS = (
    "0123",
    "1023 0213 0132",
    "1203 2013 1032 0231 0312",
    "2103 1230 1302 2031 3012 0321",
    "2130 1320 2301 3102 3021",
    "2310 3120 3201",
    "3210",
)


def draw_cayley_graph(
    ax: Axes,
    generators: Iterable[Sequence[int]],
    label: Callable[[Permutation], str] = spell,
    *,
    ring: bool = False,
    marked: dict[Permutation, str] | None = None,
) -> Positions:
    """Draw the 24 orders, joined by the generators in grey, and return where each order is.

    Adjacent swaps are drawn in rows, at a height y that is the number of inversions, unless ``ring`` is
    set. Other generators have too many edges for rows, and always get a ring. ``marked`` gives some labels
    a background colour. The labels need axes of about 4.5 inches each way.
    """
    moves = {tuple(move) for move in generators}
    ring = ring or moves != _ADJACENT_SWAPS
    positions = _on_a_ring() if ring else _in_rows()
    edges = {tuple(sorted([pi, tuple(pi[place] for place in move)])) for pi in _ORDERS for move in moves}
    draw_edges(ax, positions, sorted(edges), color="0.72", linewidth=0.9, zorder=1)
    for pi, (x, y) in positions.items():
        colour = (marked or {}).get(pi, "white")
        box = {"boxstyle": "round,pad=0.18", "facecolor": colour, "edgecolor": "none" if ring else "0.55"}
        if ring:  # Every edge is a chord, so a label outside the ring is clear of them all.
            ax.plot(x, y, "o", color="0.3", markersize=4, zorder=4)
            angle = math.degrees(math.atan(y / x))
            x, y = 1.24 * x, 1.24 * y
        else:
            angle = 0
        ax.text(x, y, label(pi), ha="center", va="center", size=11, rotation=angle, bbox=box, zorder=5)
    if ring:
        ax.set(xlim=(-1.45, 1.45), ylim=(-1.45, 1.45), aspect="equal")
    else:
        ax.set(xlim=(-3, 3), ylim=(-0.35, 6.35))
    ax.set_axis_off()
    return positions


def draw_edges(ax: Axes, positions: Positions, edges: Iterable[Sequence[Permutation]], **style: Any) -> None:
    """Draw edges over the grey ones and under the labels. For a path, pass ``itertools.pairwise(path)``."""
    for one, other in edges:
        ax.plot(*zip(positions[one], positions[other]), **{"color": "C0", "linewidth": 2.5} | style)


def _in_rows() -> Positions:
    return {
        tuple(map(int, word)): (column - (len(row.split()) - 1) / 2, inversions)
        for inversions, row in enumerate(_ROWS)
        for column, word in enumerate(row.split())
    }


def _on_a_ring() -> Positions:
    """Neighbours on the ring differ by an adjacent swap: each new item sweeps to and fro through the rest."""
    tour: list[Permutation] = [()]
    for item in range(4):
        sweeps = itertools.cycle([range(item, -1, -1), range(item + 1)])
        tour = [(*pi[:place], item, *pi[place:]) for pi, sweep in zip(tour, sweeps) for place in sweep]
    angles = [2 * math.pi * (k + 0.5) / len(tour) for k in range(len(tour))]
    return {pi: (-math.sin(angle), -math.cos(angle)) for pi, angle in zip(tour, angles)}
