"""Which runs an experiment is made of."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._core.taillard import catalogue, full_name
from .._plumbing.checks import InputError, real_number, whole_number
from ._methods import Method, named
from ._own import own_method

MAX_RUNS = 1_000_000


@dataclass(frozen=True)
class Task:
    """One run to make: an instance's name, a method, a seed, a budget of evaluations and perhaps a target."""

    instance: str
    method: str
    seed: int
    budget: int
    target: int | None = None
    _own: Method | None = field(default=None, repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        checked = {
            "instance": full_name(self.instance),
            "method": self._method.name,
            "seed": whole_number("seed", self.seed, 0),
            "budget": whole_number("budget", self.budget, 1),
            "target": None if self.target is None else whole_number("target", self.target, 0),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def _method(self) -> Method:
        if not isinstance(self.method, str):
            raise InputError(f"a Task takes the name of a method, not {self.method!r}: give your own to plan")
        return self._own or named(self.method)


def plan(
    instances: Iterable[str],
    seeds: Iterable[int],
    methods: Iterable[Any] = ("dep",),
    *,
    evaluations: int | None = None,
    share: float = 1.0,
    stop_at_best_known: bool = False,
) -> list[Task]:
    """Instances x seeds x methods, ordered so that every size is covered before any is filled in.

    Parameters
    ----------
    instances
        Names such as "ta051", ranges such as "ta001-ta030", sizes such as "50x20", or "all".
    seeds
        Each instance is run once with each.
    methods
        Our methods by name, such as "dep", "dep-printed", "dep:bias=0:restart=off" or "aga", and your own as
        dictionaries, such as ``["dep", {"mine": function}]``. Yours is either a function of a
        :class:`deplib.toolkit.Search`, or a :class:`deplib.Settings` for a variant of DEP. Runs of numba functions
        use a core each, while those in plain Python share one.
    evaluations, share
        The budget of a run: this many evaluations, or else this share of the paper's.
    stop_at_best_known
        End a run when it reaches the best known value.
    """
    share = real_number("share", share, 1e-8, 1e3)
    names = [name for text in _listed(instances) for name in instance_names(text)]
    seeds, methods = list(itertools.islice(seeds, MAX_RUNS + 1)), list(_methods(methods))
    if len(names) * len(seeds) * len(methods) > MAX_RUNS:
        raise InputError(f"an experiment can have at most {MAX_RUNS:,} runs")
    tasks: dict[Task, None] = {}
    for name, seed, method in itertools.product(names, seeds, methods):
        row = catalogue()[name]
        budget = round(share * int(row["evaluations"])) if evaluations is None else evaluations
        target = int(row["best_known"]) if stop_at_best_known else None
        tasks[
            Task(name, method.name, seed, budget, target, _own=method if method.family == "own" else None)
        ] = None
    return sorted(tasks, key=lambda task: (task.seed, (int(task.instance[2:]) - 1) % 10, task.instance))


def _methods(given: Any) -> Iterator[Method]:
    parameters: dict[str, str] = {}
    for item in given if isinstance(given, Iterable) and not isinstance(given, str | Mapping) else [given]:
        if not isinstance(item, str | Mapping):
            raise InputError(f'a method needs a name: write {{"my-method": ...}} in the place of {item!r}')
        for method in [named(item)] if isinstance(item, str) else itertools.starmap(own_method, item.items()):
            if parameters.setdefault(method.name, method.parameters) != method.parameters:
                raise InputError(f"two different methods are called {method.name}")
            yield method


def _listed(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def instance_names(text: str) -> list[str]:
    rows = catalogue()
    if of_size := [name for name, row in rows.items() if text in ("all", f"{row['jobs']}x{row['machines']}")]:
        return of_size
    first, _, last = text.partition("-")
    if in_range := [name for name in rows if full_name(first) <= name <= full_name(last or first)]:
        return in_range
    raise InputError(f"the range {text!r} runs backwards")
