"""What ``solve`` and ``evaluate`` print and write."""

import argparse
import json
import sys
import textwrap
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from .._core.instance import Instance
from .._io.reading.table import headline
from .._io.schedule_file import idle_ticks, waiting_ticks, write_schedule
from .._io.units import as_text
from .._plumbing.checks import Order
from .sequences import printed

_MOST_DELAYS_SHOWN = 50


def announce(instance: Instance, arguments: argparse.Namespace) -> None:
    """Say what was read before the search starts, while a mistake is still cheap."""
    stream = sys.stderr if arguments.json else sys.stdout
    print(instance.account or headline(instance), file=stream)


def report(
    instance: Instance, order: Order, arguments: argparse.Namespace, search: dict[str, Any], how: str
) -> None:
    """Print the result, and only then write files, so that a failed write loses nothing."""
    flow, as_filed = instance._flow_ticks(order), instance._flow_ticks(range(instance.jobs))
    makespan = int(instance._completion_ticks(order)[-1, -1])
    names = [instance.job_names[job] for job in order]
    waiting, idle = waiting_ticks(instance, order), idle_ticks(instance, order)
    facts = {
        "instance": instance.name,
        "jobs": instance.jobs,
        "machines": instance.machines,
        "machine_names": instance.machine_names,
        "total_flow_time": instance._in_units(flow),
        "mean_flow_time": float(instance._exactly(flow) / instance.jobs),
        "makespan": instance._in_units(makespan),
        "file_order_flow_time": instance._in_units(as_filed),
        "saving_percent": 100 * (as_filed - flow) / (as_filed or 1),
        "best_known": instance.best_known,
        "gap_percent": instance.best_known and 100 * (flow - instance.best_known) / instance.best_known,
        "sequence": (order + 1).tolist(),
        "names": names,
        "waiting_times": list(map(instance._in_units, waiting)),
        "idle_times": list(map(instance._in_units, idle)),
        "stated_unit": instance._unit,
        "account": instance.account,
        **search,
    }

    def text(ticks: int) -> str:
        return as_text(instance, instance._exactly(ticks))

    def delays(labels: Sequence[str], ticks: list[int]) -> str:
        if len(ticks) > _MOST_DELAYS_SHOWN:
            return f"{text(min(ticks))} to {text(max(ticks))}; --json or an xlsx --output lists each"
        items = [f"{label}: {text(each)}" for label, each in zip(labels, ticks)]
        return _wrapped([f'"{item}"' if "," in item else item for item in items])

    if arguments.json:
        print(json.dumps(facts))
    else:
        mean, unit = instance._exactly(flow) / instance.jobs, instance._clock or instance._unit
        digits = instance._places if instance._clock else max(2, instance._places)
        lines = {
            "method": how,
            "total flow time": f"{text(flow)} ({unit})" if unit else text(flow),
            "best known": instance.best_known,
            "gap": instance.best_known and f"{facts['gap_percent']:+.2f}% to the best known value",
            "mean flow time": as_text(instance, mean.quantize(Decimal(1).scaleb(-digits))),
            "makespan": text(makespan),
            "saving": f"{text(as_filed - flow)} ({facts['saving_percent']:.1f}%) on the file's order, {text(as_filed)}",
            "sequence": _wrapped(printed(instance.job_names, order)),
            "jobs wait": delays(names, waiting),
            "machines idle": delays(instance.machine_names, idle),
        }
        print(*(f"{label:<17}{value}" for label, value in lines.items() if value), sep="\n")
    _write_files(instance, order, arguments, f"{instance.name}: total flow time {text(flow)}")


def _write_files(instance: Instance, order: Order, arguments: argparse.Namespace, title: str) -> None:
    """Write every file that can be written, and then raise one error for those that cannot."""
    failures = []
    for path, write in ((arguments.output, write_schedule), (arguments.gantt, partial(_draw, title))):
        try:
            if path:
                write(instance, order, path)
        except OSError as error:
            failures.append(f"{path}: {error.strerror or error}")
    if failures:
        raise OSError(f"could not write {'; '.join(failures)}")


def _draw(title: str, instance: Instance, order: Order, path: Path) -> None:
    from ..plots import _save_gantt

    if not _save_gantt(instance, order, title, path):
        print("deplib: the chart's font lacks some letters; an .svg file shows them all", file=sys.stderr)


def _wrapped(items: list[str]) -> str:
    """Items in lines that break only between them."""
    joined = ", ".join(item.replace(" ", "\0") for item in items)
    lines = textwrap.wrap(joined, 80, break_long_words=False, break_on_hyphens=False)
    return ("\n" + " " * 17).join(lines).replace("\0", " ")
