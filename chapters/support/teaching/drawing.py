"""Orders as words, as rows of tiles and as schedules. A job has the same letter and colour in every picture."""

from collections.abc import Iterable, Sequence
from string import ascii_uppercase

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

import deplib

from .example import BAKERY

# Those of deplib's Gantt charts: Okabe and Ito's colours, less the ones too dark to write on.
JOB_COLOURS = ("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#CC79A7", "#999999", "#D55E00")
_LATEST_END = 36  # No order of the bakery ends later, so all its schedules can share one scale.


def spell(order: Iterable[int]) -> str:
    """(3, 2, 1, 0, 4) as "DCBAE"."""
    return "".join(ascii_uppercase[job] for job in order)


def order_of(word: str) -> tuple[int, ...]:
    """The word "DCBAE" as (3, 2, 1, 0, 4)."""
    if sorted(word) != list(letters := ascii_uppercase[: len(word)]):
        raise ValueError(f"{word!r} is not an order: it must have each of the letters {letters} once")
    return tuple(ascii_uppercase.index(letter) for letter in word)


def draw_order(ax: Axes, order: Sequence[int], y: float = 0) -> list[Rectangle]:
    """Draw a row of square tiles, that of place k centred on (k, y), and hide the axes. Return the tiles."""
    tiles = [_draw_job(ax, job, place - 0.42, y, 0.84, 0.84, size=14) for place, job in enumerate(order)]
    _show_only_tiles(ax)
    return tiles


def draw_schedule(ax: Axes, order: Sequence[int], instance: deplib.Instance | None = None) -> None:
    """Draw the Gantt chart of an order of the bakery's jobs, or of those of another small instance."""
    instance = BAKERY if instance is None else instance
    table = deplib.completion_times(instance, order)
    for job, ends in zip(order, table):
        for machine, (end, time) in enumerate(zip(ends, instance.times[job])):
            _draw_job(ax, job, end - time, machine, time, 0.8, size=11)
    ax.set(xlim=(0, max(_LATEST_END, table.max())), ylim=(instance.machines - 0.5, -0.5), xlabel="time")
    is_bakery = instance.machines == BAKERY.machines
    ax.set_yticks(range(instance.machines), BAKERY.machine_names if is_bakery else instance.machine_names)


def _show_only_tiles(ax: Axes) -> None:
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()


def _draw_job(ax: Axes, job: int, left: float, y: float, width: float, height: float, size: int) -> Rectangle:
    colour = JOB_COLOURS[job % len(JOB_COLOURS)]
    box = Rectangle((left, y - height / 2), width, height, facecolor=colour, edgecolor="white")
    ax.add_patch(box)
    ax.text(left + width / 2, y, spell([job]), ha="center", va="center_baseline", size=size, color="black")
    return box
