"""Gantt charts and convergence plots. Each draws on ``ax`` if given, and otherwise on a new pyplot figure."""

import io
import math
import warnings
from decimal import Decimal
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator
from numpy.typing import ArrayLike

from ._core.instance import Instance, as_instance, completion_times
from ._core.result import Result
from ._io.text import writable
from ._io.units import as_text
from ._plumbing.checks import Order, as_order
from ._plumbing.files import replace_file

__all__ = ["convergence", "gantt"]

# Okabe and Ito's colours, less those too dark to write on, and then a pale tint of each.
_STRONG = ("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#CC79A7", "#999999", "#D55E00")
_COLOURS = (*_STRONG, "#F5D999", "#BBE1F6", "#99D8C7", "#F8F3AA", "#EBC9DC", "#D6D6D6", "#EEB48C")
_MOST_IN_LEGEND = 40
_LABEL_POINTS = 8
_CLOCK_STEPS = (1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 14400, 28800, 86400)


def gantt(instance: Instance, order: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw a schedule: a row for each machine and a colour for each job.

    A job keeps its colour in every order. Bars carry the job's name if all names are short, and otherwise
    its number in the input, from 1, with a key below. With many jobs, the top edge names as many as fit.
    """
    jobs = as_order(order, as_instance(instance).jobs)
    ax = ax or _new_axes(_size(instance))
    ends = completion_times(instance, jobs).astype(float)
    starts = ends - instance.times[jobs]
    rows = np.broadcast_to(np.arange(instance.machines), ends.shape)
    corners = np.stack([[starts, rows - 0.4], [ends, rows - 0.4], [ends, rows + 0.4], [starts, rows + 0.4]])
    colours = [_colour(job) for job in jobs for _ in range(instance.machines)]
    outlines = list(corners.transpose(2, 3, 0, 1).reshape(-1, 4, 2))
    edge = 0.5 if len(jobs) <= _MOST_IN_LEGEND else 0
    ax.add_collection(PolyCollection(outlines, facecolors=colours, edgecolors="white", linewidths=edge))

    span = ends.max() or 1.0
    ax.set(xlim=(0, span * 1.005), ylim=(instance.machines - 0.5, -0.5), xlabel="time", ylabel="machine")
    ax.grid(False)
    width, height = 72 * np.array(ax.bbox.size) / ax.figure.dpi  # In points.
    line = 1.3 * FontProperties(size=matplotlib.rcParams["ytick.labelsize"]).get_size_in_points()
    labelled = range(0, instance.machines, math.ceil(instance.machines * line / height))
    ax.set_yticks(labelled, [_short(instance.machine_names[row]) for row in labelled], parse_math=False)
    if instance._clock:
        _show_durations(ax, instance, span)
    elif instance._unit:
        ax.set_xlabel(f"time ({instance._unit})")
    if len(jobs) > _MOST_IN_LEGEND:
        _name_along_top(ax, instance, jobs, (starts[:, 0] + ends[:, 0]) / 2, 2 * _LABEL_POINTS * span / width)
    else:
        _name_bars(ax, instance, jobs, starts, ends)
    return ax


def convergence(result: Result, ax: Axes | None = None, *, label: str | None = None) -> Axes:
    """Draw the best value so far against the evaluations spent, on a logarithmic axis."""
    ax = ax or _new_axes((7, 3.2))
    spent, best = result.history.T
    ax.step(np.maximum(1, [*spent, result.evaluations]), [*best, result.value], where="post", label=label)
    ax.set(xscale="log", xlabel="evaluations", ylabel="best value so far")
    return ax


def _new_axes(size: tuple[float, float]) -> Axes:
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def _colour(job: int) -> str:
    return _COLOURS[job % len(_COLOURS)]


def _short(name: str) -> str:
    return writable(name if len(name) <= 28 else f"{name[:16]}…{name[-11:]}")


def _needs_key(instance: Instance) -> bool:
    return max(map(len, instance.job_names)) > 3


def _key_columns(instance: Instance) -> int:
    return max(2, min(5, 90 // (8 + max(len(_short(name)) for name in instance.job_names))))


def _size(instance: Instance) -> tuple[float, float]:
    if instance.jobs > _MOST_IN_LEGEND:
        extra = 0.4 + 0.06 * max(len(_short(name)) for name in instance.job_names)
    else:
        extra = 0.2 * math.ceil(instance.jobs / _key_columns(instance)) if _needs_key(instance) else 0
    return min(20, 7.5 + instance.jobs / 20), min(14, 1.1 + 0.36 * instance.machines) + extra


def _show_durations(ax: Axes, instance: Instance, span: float) -> None:
    steps = [step for step in _CLOCK_STEPS if span / step < 9]
    ax.xaxis.set_major_locator(MultipleLocator(steps[0]) if steps else MaxNLocator(8, steps=[1.8, 3.6, 7.2]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: as_text(instance, Decimal(round(time)))))
    ax.set_xlabel(f"time ({instance._clock})")


def _name_along_top(ax: Axes, instance: Instance, jobs: Order, middles: np.ndarray, spacing: float) -> None:
    named = [0]
    for place, middle in enumerate(middles):
        if middle - middles[named[-1]] > spacing:
            named.append(place)
    top, names = ax.secondary_xaxis("top"), [_short(instance.job_names[job]) for job in jobs[named]]
    top.set_xticks(middles[named], names, rotation=90, size=_LABEL_POINTS, parse_math=False)
    top.set_xlabel(f"job, as it enters the first machine ({len(named)} of {len(jobs)} named)")


class _BarLabel(Text):
    """Shown only if it fits its bar with room to spare. Until it is drawn, the bar's size can still change."""

    def __init__(self, text: str, start: float, end: float, row: int) -> None:
        super().__init__((start + end) / 2, row, text, color="black", parse_math=False, in_layout=False)
        self.set(size=_LABEL_POINTS, ha="center", va="center")
        self._corners = [(start, row - 0.5), (end, row + 0.5)]

    def draw(self, renderer: RendererBase) -> None:
        room = np.ptp(self.get_transform().transform(self._corners), axis=0)
        margin = renderer.points_to_pixels(_LABEL_POINTS / 2)
        if all(self.get_window_extent(renderer).size + (margin, 0) <= room):
            super().draw(renderer)


def _name_bars(ax: Axes, instance: Instance, jobs: Order, starts: np.ndarray, ends: np.ndarray) -> None:
    names = [_short(instance.job_names[job]) for job in jobs]
    marks = [str(job + 1) for job in jobs] if _needs_key(instance) else names
    for (place, machine), start in np.ndenumerate(starts):
        ax.add_artist(_BarLabel(marks[place], start, float(ends[place, machine]), machine))
    if _needs_key(instance):
        patches = [Patch(color=_colour(job), label=f"{job + 1}. {name}") for job, name in zip(jobs, names)]
        key = ax.figure.legend(
            handles=patches, loc="outside lower center", ncols=_key_columns(instance), frameon=False
        )
        for text in key.get_texts():
            text.set(parse_math=False, size=9)


def _save_gantt(instance: Instance, order: Order, title: str, path: Path) -> bool:
    """Write a PNG or SVG file without a screen. Return False if the font lacks letters that a PNG needs."""
    figure = Figure(figsize=_size(instance), layout="constrained")
    content, kind = io.BytesIO(), path.suffix[1:].lower()
    with warnings.catch_warnings(record=True) as caught, matplotlib.rc_context({"svg.fonttype": "none"}):
        warnings.simplefilter("always")
        gantt(instance, order, figure.subplots()).set_title(title, parse_math=False)
        figure.savefig(content, format=kind, dpi=150)
    replace_file(path, content.getvalue())
    return kind == "svg" or not any("Glyph" in str(warning.message) for warning in caught)
