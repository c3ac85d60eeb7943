"""What a program can rely on, as data. Run with a release installed, this prints the file that pins it.

The seeded runs follow the steps in CHANGELOG.md that give the results of the pinned release.
"""

import argparse
import contextlib
import functools
import importlib
import inspect
import io
import json
import tempfile
import zlib
from pathlib import Path

import numpy as np

import deplib
from deplib import experiments, operators, permutations
from deplib._cli import main, parser

MODULES = ("", ".analysis", ".experiments", ".operators", ".permutations", ".plots", ".toolkit")
STEP = {"cuts": "interior", "rounding": "up"}
STEP_FLAGS = ["--set", "cuts=interior", "--set", "rounding=up"]


def _arguments(function):
    return [
        [name, given.kind.name, None if given.default is given.empty else repr(given.default)]
        for name, given in inspect.signature(function).parameters.items()
    ]


def names():
    """Each public name, with its arguments and, for a class, its attributes."""
    found = {}
    for module in (importlib.import_module(f"deplib{suffix}") for suffix in MODULES):
        for name in module.__all__:
            thing = getattr(module, name)
            is_class = inspect.isclass(thing) and not issubclass(thing, Exception)
            members = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())} if is_class else ()
            members = dir(deplib.taillard("ta001")) if thing is deplib.Instance else members
            found[f"{module.__name__}.{name}"] = {
                "arguments": _arguments(thing) if is_class or inspect.isfunction(thing) else [],
                "attributes": sorted(member for member in members if not member.startswith("_")),
            }
    return found


def flags():
    (commands,) = (action for action in parser()._actions if isinstance(action, argparse._SubParsersAction))
    return {
        f"{command} {flag}": {
            "count": action.nargs,
            "default": repr(action.default),
            "required": action.required,
            "choices": list(action.choices or []),
        }
        for command, options in commands.choices.items()
        for action in options._actions
        for flag in action.option_strings or [action.dest]
    }


def json_outputs():
    outputs = {}
    for command in (
        "evaluate ta001",
        "solve ta001 --method dep --evaluations 5000 --seed 1",
        "solve ta031 --method beam --width 50",
        "solve ta031 --method lr",
    ):
        with contextlib.redirect_stdout(io.StringIO()) as text:
            main([*command.split(), *(STEP_FLAGS if "dep" in command else []), "--json"])
        outputs[command] = json.loads(text.getvalue())
        if "seconds" in outputs[command]:
            outputs[command]["seconds"] = type(outputs[command]["seconds"]).__name__
    return outputs


def _made_up(jobs, machines, high):
    """Times from a formula, since NumPy's generators may change."""
    cells = np.arange(jobs * machines, dtype=np.int64).reshape(jobs, machines)
    return deplib.Instance((cells * cells * 7919 + cells * 104729) % 1_000_003 * high // 1_000_002)


def _dep(instance, evaluations, **options):
    def run():
        shop = deplib.taillard(instance) if isinstance(instance, str) else _made_up(*instance)
        return deplib.dep(shop, evaluations, seed=7, **(STEP | options))

    return run


def _displacement(order):
    return float(np.abs(order * 3 % len(order) - np.arange(len(order))).sum())


PROGRAM = {"cuts": "any", "rounding": "nearest"}
RUNS = {
    "20x5": _dep("ta001", 400_000),
    "20x10, to a target": _dep("ta011", 2_000_000, target=20_920, **PROGRAM),
    "20x20, the text's direction": _dep("ta021", 300_000, direction="text"),
    "50x5, with restarts": _dep("ta031", 600_000, population=20, **PROGRAM),
    "50x10, fixed F, no bias": _dep("ta041", 200_001, scale=0.3, bias=0),
    "50x20, no crossover": _dep("ta051", 100_000, crossover=False, start="random"),
    "100x5, no mutation": _dep("ta061", 200_000, mutation=False, population=33),
    "100x10, forced restarts": _dep("ta071", 300_000, patience=20_000),
    "100x20": _dep("ta081", 200_000, start="random", **PROGRAM),
    "200x10, no restart": _dep("ta091", 200_000, population=4, restart=False),
    "200x20": _dep("ta101", 60_000, start="random", population=130, **PROGRAM),
    "500x20": _dep("ta111", 20_000, start="random", **PROGRAM),
    "500x20, the text's direction": _dep("ta112", 4_000, start="random", direction="text"),
    "no local search": _dep("ta002", 100_000, population=10, local_search=False),
    "3 jobs": _dep((3, 2, 9), 2_000),
    "64 jobs": _dep((64, 3, 99), 60_000, start="random", population=65),
    "129 jobs": _dep((129, 33, 99), 30_000, start="random"),
    "256 jobs": _dep((256, 4, 99), 20_000, start="random", cuts="any"),
    "257 jobs": _dep((257, 4, 99), 20_000, start="random"),
    "700 jobs": _dep((700, 2, 20), 2_000, start="random", population=40),
    "times above a byte": _dep((30, 9, 600), 150_000, population=12),
    "32-bit clocks": _dep((40, 7, 10**5), 150_000, population=12),
    "64-bit clocks": _dep((21, 7, 10**9), 100_000, population=12),
    "minimize": lambda: deplib.minimize(
        _displacement, 14, 8_000, seed=7, population=8, patience=None, bias=0.01, **STEP
    ),
    "beam": lambda: deplib.beam(deplib.taillard("ta051"), width=200),
}
for _moves in ("transpositions", "insertions"):
    RUNS |= {
        f"{_moves}, with restarts": _dep("ta001", 150_000, generators=_moves, population=12, **PROGRAM),
        f"{_moves}, the text's direction": _dep("ta041", 30_000, generators=_moves, direction="text"),
        f"{_moves}, 257 jobs": _dep((257, 4, 99), 4_000, generators=_moves, start="random"),
        f"{_moves}, minimize": functools.partial(
            deplib.minimize,
            _displacement,
            14,
            4_000,
            seed=7,
            population=8,
            patience=None,
            bias=0.01,
            generators=_moves,
            **STEP,
        ),
    }

# The rivals can be reached only through an experiment.
RIVALS = ("aga", "vns4", "gm-eda", "hgm-eda", "gm-eda:start=lr", "aga:start=random", "random-keys")


def outcome(name):
    result = RUNS[name]()
    return {
        **{field: getattr(result, field) for field in ("value", "evaluations", "restarts", "stopped")},
        "order": zlib.crc32(str(result.order.tolist()).encode()),
        "history": zlib.crc32(str(result.history.tolist()).encode()),
    }


def rival_outcomes(method):
    tasks = [experiments.Task(name, method, 7, 300_000) for name in ("ta011", "ta041")]
    with tempfile.TemporaryDirectory() as folder:
        experiments.run_experiment(tasks, Path(folder, "runs.csv"), workers=1)
        runs = experiments.read_runs(Path(folder, "runs.csv"))
    return {
        run.instance: {
            **{field: getattr(run, field) for field in ("total_flow_time", "evaluations", "restarts")},
            "sequence": zlib.crc32(str(np.asarray(run.sequence).tolist()).encode()),
            "convergence": zlib.crc32(str(np.asarray(run.convergence).tolist()).encode()),
        }
        for run in runs
    }


def operator_results():
    a, b, c = ([step * place % 13 for place in range(13)] for step in (5, 7, 12))
    return {
        "rand_bs": permutations.rand_bs(a, 7).tolist(),
        "scale": permutations.scale(a, 0.4, 7, rounding="up").tolist(),
        "mutation": operators.differential_mutation(a, b, c, 0.4, 7, rounding="up").tolist(),
        "mutation, text": operators.differential_mutation(
            a, b, c, 0.4, 7, direction="text", rounding="up"
        ).tolist(),
        "jde": [operators.jde_scale(0.5, seed) for seed in range(20)],
        "local_search": operators.local_search(deplib.taillard("ta031"), range(50), 7).tolist(),
        "tpii": [child.tolist() for child in operators.tpii(a, b, 3, 8)],
        "survival_chance": [operators.survival_chance(trial, 1000) for trial in (999, 1000, 1005, 1020)],
        **{
            f"mutation, {direction}, {moves}": operators.differential_mutation(
                a, b, c, 0.6, 7, direction=direction, rounding="up", generators=moves
            ).tolist()
            for direction in ("authors", "text")
            for moves in ("transpositions", "insertions")
        },
    }


if __name__ == "__main__":
    parts = {
        "names": names(),
        "flags": flags(),
        "json": json_outputs(),
        "runs": {name: outcome(name) for name in RUNS},
        "rivals": {method: rival_outcomes(method) for method in RIVALS},
        "operators": operator_results(),
    }
    blocks = (
        f'"{part}": {{\n' + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items()) + "\n}"
        for part, rows in parts.items()
    )
    print("{" + ",\n".join(blocks) + "}")
