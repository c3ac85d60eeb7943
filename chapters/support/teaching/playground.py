"""Live figures of a mutation and of a run. Each holds its data and a picture, which the site's scripts replace."""

import base64
import io
import itertools
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import deplib
from deplib import operators
from deplib import permutations as group

from .drawing import JOB_COLOURS, draw_order, order_of, spell
from .example import BAKERY
from .replay import Draws

# The keywords of deplib.dep that switch each part off.
SWITCHES: dict[str, dict[str, Any]] = {
    "LR start": {"start": "random"},
    "mutation": {"mutation": False},
    "jDE": {"scale": 0.5},
    "crossover": {"crossover": False},
    "bias": {"bias": 0},
    "local search": {"local_search": False},
    "restart": {"restart": False},
}
_SEEDS = range(1, 21)
_SCRIPTS = ("stream", "operators", "run", "drawing", "order_row", "mutation_view", "run_panels", "run_view")

# Only Sphinx's pages say where their root is. JupyterLab does not serve these files, and keeps the picture.
_LOADER = """<script>
document.addEventListener("DOMContentLoaded", () => {
  const root = document.documentElement.dataset.content_root, folder = root + "_static/playground/";
  if (root === undefined || document.getElementById("playground-style")) return;
  const add = (tag, attributes) => document.head.append(Object.assign(document.createElement(tag), attributes));
  add("link", {id: "playground-style", rel: "stylesheet", href: folder + "playground.css"});
  for (const name of SCRIPTS) add("script", {src: `${folder}${name}.js`, async: false});
});
</script>""".replace("SCRIPTS", json.dumps(_SCRIPTS))


@dataclass(frozen=True, repr=False)
class _Box:
    kind: str
    setup: dict[str, Any]
    picture: str
    caption: str

    def __repr__(self) -> str:
        return self.caption

    def _repr_html_(self) -> str:
        setup, caption = escape(json.dumps(self.setup, separators=(",", ":"))), escape(self.caption)
        return f"""<div class="playground mathjax_ignore" data-{self.kind}="{setup}">
<img src="{self.picture}" alt="{caption}" style="max-width: 100%">
<p>{caption} This is a still picture. The controls need the book's web page, with scripts on.</p>
</div>{_LOADER}"""


def mutation_box(base: str, plus: str, minus: str, scale: float, seed: int, details: bool = False) -> _Box:
    """One mutation of three orders of the bakery, each given as a word such as "BADCE".

    The `details` are the tickets, the choice of the sort and of its direction, and the mutant's schedule.
    """
    parents = {"base": order_of(base), "plus": order_of(plus), "minus": order_of(minus)}
    mutant = operators.differential_mutation(*parents.values(), scale, seed)
    swaps = group.rand_bs(group.difference(parents["minus"], parents["plus"]), seed).tolist()
    kept = group.kendall_distance(mutant, parents["base"])
    every_order = itertools.permutations(range(BAKERY.jobs))
    latest_end = max(int(deplib.completion_times(BAKERY, order).max()) for order in every_order)
    setup = {
        "shop": _shop(BAKERY, JOB_COLOURS[: BAKERY.jobs], BAKERY.machine_names, latest_end),
        "parents": parents,
        "scale": scale,
        "state": str(Draws(seed).state),
        "details": details,
    }
    caption = (
        f"{len(swaps)} swaps of neighbours turn {minus} into {plus}. With F = {scale}, the base {base} copies "
        f"{kept} of them, and becomes the mutant {spell(mutant)}."
    )
    return _Box("mutation", setup, _as_address(_draw_walks(parents, swaps, kept)), caption)


def run_box(instance: deplib.Instance, evaluations: int, seed: int, off: Sequence[str] = ()) -> _Box:
    """A run on one of Taillard's instances of 20 jobs, without the parts in `off`, which are keys of SWITCHES."""
    if instance.jobs != 20 or instance.best_known is None:
        raise ValueError("the playground takes one of Taillard's instances of 20 jobs, ta001 to ta030")
    if unknown := [part for part in off if part not in SWITCHES]:
        raise ValueError(f"off is a list of parts from {list(SWITCHES)}, and {unknown[0]!r} is not one")
    shots: list[deplib.Snapshot] = []
    changes = {keyword: value for part in off for keyword, value in SWITCHES[part].items()}
    result = deplib.dep(instance, evaluations, seed=seed, observe=shots.append, observe_every=1000, **changes)

    lr = deplib.liu_reeves(instance)
    shades = plt.get_cmap("viridis")(np.linspace(0.1, 1, instance.jobs))
    colours = [to_hex(shades[place]) for place in group.inverse(lr)]
    machines = [str(number) for number in range(1, instance.machines + 1)]
    setup = {
        "shop": _shop(instance, colours, machines, int(1.1 * deplib.completion_times(instance, lr).max())),
        "lr": lr.tolist(),
        "budget": evaluations,
        "bestKnown": instance.best_known,
        "settings": asdict(deplib.Settings()) | {"start": "lr"},
        "switches": SWITCHES,
        "off": list(off),
        "states": {number: str(Draws(number).state) for number in sorted({*_SEEDS, seed})},
        "seed": seed,
    }
    name = ", ".join([instance.name, f"seed {seed}", *(f"no {part}" for part in off)])
    caption = (
        f"DEP on {name}. The diversity leaps at each restart. The run ends at a total flow time of "
        f"{result.value:,}, and the best known value is {instance.best_known:,}."
    )
    return _Box("run", setup, _as_address(_draw_run(instance, result, shots)), caption)


def _shop(
    instance: deplib.Instance, colours: Sequence[str], machines: Sequence[str], horizon: int
) -> dict[str, Any]:
    return {"times": instance.times.tolist(), "colours": colours, "machines": machines, "horizon": horizon}


def _draw_walks(parents: dict[str, tuple[int, ...]], swaps: list[int], kept: int) -> Figure:
    figure, axes = plt.subplots(1, 2, figsize=(6, 0.9 + 0.55 * len(swaps)), sharey=True)
    for ax, first, last, made in zip(axes, ("minus", "base"), ("plus", "mutant"), (swaps, swaps[:kept])):
        order = list(parents[first])
        draw_order(ax, order)
        for level, place in enumerate(made, start=1):
            order[place], order[place + 1] = order[place + 1], order[place]
            for ends in ((place, place + 1), (place + 1, place)):
                ax.plot(ends, (0.98 - 1.4 * level, 0.42 - 1.4 * level), color="0.3")
            draw_order(ax, order, -1.4 * level)
        ax.text(2, 0.6, first, ha="center", va="bottom", weight="bold")
        ax.text(2, -1.4 * len(made) - 0.6, last, ha="center", va="top", weight="bold")
    return figure


def _draw_run(instance: deplib.Instance, result: deplib.Result, shots: list[deplib.Snapshot]) -> Figure:
    figure, (top, bottom) = plt.subplots(2, figsize=(6, 4), sharex=True)
    top.plot([shot.evaluations / 1000 for shot in shots], [diversity(shot.population) for shot in shots])
    top.set(ylabel="diversity (swaps)")
    spent, best = np.vstack([result.history, [result.evaluations, result.value]]).T
    bottom.step(spent / 1000, 100 * (best / instance.best_known - 1), where="post")
    bottom.set(xlabel="evaluations (thousands)", ylabel="gap of the best (%)")
    return figure


def diversity(population: np.ndarray) -> float:
    """The mean Kendall distance. If c of N members have one job before another, c (N - c) pairs disagree."""
    places, size = population.argsort(axis=1), len(population)
    ahead = (places[:, :, None] < places[:, None, :]).sum(axis=0)
    return (ahead * (size - ahead)).sum() / (size * (size - 1))


def _as_address(figure: Figure) -> str:
    file = io.BytesIO()
    figure.savefig(file, format="webp", facecolor="white", pil_kwargs={"lossless": True})
    plt.close(figure)
    return f"data:image/webp;base64,{base64.b64encode(file.getvalue()).decode()}"
