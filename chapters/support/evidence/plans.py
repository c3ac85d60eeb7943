"""Every stored run and trace, as a plan. The appendices give the questions, and `make` does the work."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import deplib
from deplib.experiments import Task, plan
from deplib.experiments._methods import named

from . import neighbours, walks
from .iterated_greedy import iterated_greedy
from .results import PAPER_RUNS, PRINTED, REPLICA

SIX = ("ta031", "ta041", "ta051", "ta061", "ta071", "ta081")
EIGHTEEN = [f"ta0{size}{number}" for size in range(3, 9) for number in (1, 2, 3)]
TWENTY_MACHINES = ("ta021", "ta051", "ta081", "ta101")
# Chosen because the replica trails Table 1 there.
TRAILING = ["ta036", "ta038"]
# The pilots that chose F = 0.5 ran on these, so it is judged on the others.
TWELVE = [f"ta{number:03}" for number in (33, 36, 38, 41, 43, 53, 61, 71, 81, 93, 101, 114)]


def seeds(last: int) -> range:
    return range(1, last + 1)


def replica_with(change: str) -> str:
    return named(f"{REPLICA}:{change}").name


def printed_with(change: str) -> str:
    return named(f"{PRINTED}:{change}").name


SEEDS = seeds(5)

# The methods

PARTS = {
    "no mutation": replica_with("mutation=off"),
    "no crossover": replica_with("crossover=off"),
    "no restart": replica_with("restart=off"),
    "no local search": replica_with("local_search=off"),
    "no selection bias": replica_with("bias=0"),
    "no LR": replica_with("start=random"),
    "F = 0.2": replica_with("scale=0.2"),
    "F = 0.8": replica_with("scale=0.8"),
    "25 members": replica_with("population=25"),
    "200 members": replica_with("population=200"),
    "the paper's direction": replica_with("direction=text"),
}
CONTROLS = {
    "random places": replica_with("_random_step=on"),
    "at most 50 swaps": replica_with("_most_swaps=50"),
}
ADAPTING_STEPS = replica_with("_random_step=on:restart=off")
FIXED_STEPS = {swaps: named(f"{ADAPTING_STEPS}:_fixed_swaps={swaps}").name for swaps in (2, 10, 50)}

_OTHER_RULES = {"greedy": "bias=0", "ties only": "bias=0:_ties=0.01", "classical DE's": "bias=0:_ties=1"}
SELECTIONS = {label: replica_with(rule) for label, rule in _OTHER_RULES.items()}
PRINTED_SELECTIONS = {label: printed_with(rule) for label, rule in _OTHER_RULES.items()}
GREEDY = SELECTIONS["greedy"]

PRINTED_HALF, REPLICA_HALF = printed_with("scale=0.5"), replica_with("scale=0.5")
PRINTED_RANDOM_SCALE, PRINTED_WITHOUT_LR = printed_with("_always_inherit=on"), printed_with("start=random")
SHORT_FIRST, EVEN, LONG_FIRST, PAIRS_BROKEN, WALKED_ON = (
    {mutation.__name__.replace("_", "-"): deplib.Settings(mutation=mutation)}
    for mutation in (
        walks.short_first,
        walks.even,
        walks.long_first,
        neighbours.pairs_broken,
        neighbours.walked_on,
    )
)

KEYS, RESTARTED_KEYS, REDRAWN_KEYS = (
    named(f"random-keys{switches}").name for switches in ("", ":_restart=on", ":_restart=on:_draws=10")
)
GENERATORS = {name: replica_with(f"generators={name}") for name in ("transpositions", "insertions")}
OUR_RIVALS = {"AGA-like": "aga", "VNS4-like": "vns4", "GM-EDA": "gm-eda", "HGM-EDA": "hgm-eda"}

# The search for Table 1. A guess is a method, and its share of the paper's budget.

DOUBLED = "two children, one evaluation"
GUESSES = {
    DOUBLED: (REPLICA, 2.0),
    "a local search, one evaluation": (replica_with("_free_search=on"), 1.0),
    "a restart when half agree": (replica_with("_collapse=0.5"), 1.0),
    "F inherited from a losing trial": (replica_with("_always_inherit=on"), 1.0),
    "F drawn from 0 to 1": (replica_with("_least_scale=0"), 1.0),
    "steps rounded down": (replica_with("_round_down=on"), 1.0),
    "an equal trial survives": (replica_with("_ties=1"), 1.0),
    "50 members": (replica_with("population=50"), 1.0),
}
PRINTED_GUESSES = {
    "F = 0.6": (printed_with("scale=0.6"), 1.0),
    "F = 0.7": (printed_with("scale=0.7"), 1.0),
    "F drawn from 0.3 to 1": (printed_with("_least_scale=0.3"), 1.0),
    "F drawn from 0.5 to 1": (printed_with("_least_scale=0.5"), 1.0),
}
# Those that the rule picks from each screen. A test checks that it does.
FINALISTS = ["F inherited from a losing trial"]
PRINTED_FINALISTS = ["F = 0.6", "F drawn from 0.5 to 1"]


class Sample(NamedTuple):
    instances: list[str]
    last_seed: int

    def plan(self, guess: str) -> list[Task]:
        method, share = (GUESSES | PRINTED_GUESSES)[guess]
        return plan(self.instances, seeds(self.last_seed), [method], share=share)


SCREEN = Sample(TRAILING, PAPER_RUNS)
# Each part of the difference from Table 1, with its two-sided tolerance.
TESTS = {
    "50 jobs": (Sample(["ta033", "ta043", "ta053"], PAPER_RUNS), 0.05),
    "200x10": (Sample(["ta093"], 10), 0.03),
    "500 jobs": (Sample(["ta113"], 2), 0.15),
}


def screen(guesses: Iterable[str]) -> list[Task]:
    return [task for guess in guesses for task in SCREEN.plan(guess)]


def _search(guesses: Iterable[str], finalists: list[str]) -> list[Task]:
    tests = [sample.plan(guess) for guess in finalists for sample, _ in TESTS.values()]
    return screen(guesses) + [task for tasks in tests for task in tasks]


def _benchmark(last_seed: int, methods: list[str]) -> list[Task]:
    small = plan("ta001-ta030", seeds(last_seed), methods, stop_at_best_known=True)
    return small + plan("ta031-ta120", seeds(last_seed), methods)


# These round as the authors' later C++ does, which has all three sets.
THREE_SETS = {
    name: named(f"{method}:rounding=up").name
    for name, method in ({"adjacent swaps": REPLICA} | GENERATORS).items()
}
THREE_SETS_IN_FULL = plan(SIX[:3], SEEDS, THREE_SETS.values()) + plan(SIX[3:], [1], THREE_SETS.values())
_DETAILS = [REPLICA, *map(replica_with, ["rounding=up", "cuts=interior", "direction=text"]), PRINTED]
_RACERS = [REPLICA, *OUR_RIVALS.values()]
_FROM_LR = ["gm-eda:start=lr", "hgm-eda:start=lr"]

# A file in `data/runs` for each. The replica's comes last, because its runs on 500 jobs take longest.
RUNS = {
    "parts": plan(SIX, SEEDS, PARTS.values()),
    "contours": plan(SIX, SEEDS, CONTROLS.values()),
    "selection": plan(SIX, SEEDS, [method for method in SELECTIONS.values() if method != GREEDY]),
    "keys": plan(SIX[:3], SEEDS, [KEYS, RESTARTED_KEYS, REDRAWN_KEYS]),
    "table": _search(GUESSES, FINALISTS),
    "rivals": plan(EIGHTEEN, SEEDS, OUR_RIVALS.values()),
    "printed": _benchmark(5, [PRINTED, PRINTED_HALF]),
    "scale": plan(SIX, SEEDS, [REPLICA_HALF]) + plan("ta111-ta112", seeds(3), [REPLICA_HALF]),
    "printed_selection": plan(SIX, SEEDS, PRINTED_SELECTIONS.values()),
    "printed_table": _search(PRINTED_GUESSES, PRINTED_FINALISTS),
    "fixed_steps": plan(SIX, SEEDS, [ADAPTING_STEPS, *FIXED_STEPS.values()]),
    "bias_alone": plan(SIX, SEEDS, [replica_with("bias=0:restart=off")]),
    "iterated_greedy": plan("ta031-ta120", [1], [{"iterated-greedy": iterated_greedy}]),
    "printed_start": plan("ta111-ta115", [1], [PRINTED_WITHOUT_LR]),
    "differences": [
        *plan("ta007", seeds(20), [replica_with("rounding=up")], stop_at_best_known=True),
        *plan("ta103", [8], [replica_with("patience=71932212")]),
        *plan("ta103", [8], share=1.4),
        *plan("500x20", [1], [replica_with("patience=100000")], share=0.05),
    ],
    "engine": [
        *plan("ta042", seeds(60), _DETAILS, evaluations=2_000_000),
        *plan("ta052", seeds(72), evaluations=16_000_000),
    ],
    "generators": [
        *plan("ta042", seeds(120), THREE_SETS.values(), evaluations=1_000_000),
        *THREE_SETS_IN_FULL,
    ],
    "beam_start": plan("ta111-ta112", seeds(3), [REPLICA, replica_with("start=beam")], evaluations=2_000_000),
    "races": [
        *plan(["ta001", "ta011", "ta021"], seeds(3), _RACERS, stop_at_best_known=True),
        *plan(SIX[:3], seeds(3), _RACERS + _FROM_LR),
        *plan(SIX[3:], [1], _RACERS + _FROM_LR),
        *plan(SIX[:3], seeds(3), ["aga", "vns4"], share=4),
        *plan(SIX[3:], [1], ["aga", "vns4"], share=4),
    ],
    "program": _benchmark(PAPER_RUNS, [REPLICA]),
}

DESCENTS = [
    *plan(SIX, SEEDS, [REPLICA, *SELECTIONS.values()]),
    *plan([name for name in TWENTY_MACHINES if name not in SIX], SEEDS),
    *plan("ta111", seeds(3), share=0.1),
    *plan("ta081", SEEDS, GENERATORS.values()),
]
PRINTED_DESCENTS = plan(
    SIX, SEEDS, [PRINTED, *PRINTED_SELECTIONS.values(), PRINTED_HALF, PRINTED_RANDOM_SCALE]
)
WALK_DESCENTS = [
    *plan(SIX, SEEDS, [SHORT_FIRST, EVEN, LONG_FIRST], share=0.1),
    *plan("ta111-ta112", seeds(2), [SHORT_FIRST, LONG_FIRST], share=0.1),
]
NEIGHBOUR_DESCENTS = [
    *plan(SIX, SEEDS, [PAIRS_BROKEN, WALKED_ON], share=0.02),
    *plan("ta111-ta112", seeds(2), [EVEN, PRINTED], share=0.1),
]


def _both_directions(replica_scales: list[float], text_scales: list[float]) -> list[str]:
    in_text = [f"scale={scale}:direction=text" for scale in replica_scales + text_scales]
    return list(map(replica_with, [*(f"scale={scale}" for scale in replica_scales), *in_text]))


_FIVE_LARGE = ["ta111-ta113", "ta115-ta116"]
DAMAGE_ON_THE_SIX = plan(SIX, SEEDS, _both_directions([0.15, 0.2], [0.3, 0.4, 0.5, 0.6]))
DAMAGE_ON_500 = plan(_FIVE_LARGE, [1], _both_directions([0.1, 0.15], [0.2, 0.3, 0.4, 0.5]), share=0.2)
DAMAGE_DESCENTS = DAMAGE_ON_THE_SIX + DAMAGE_ON_500
_STARTS_AND_RULES = [
    f"{version}:bias={bias}:start={start}"
    for version, bias, start in product([REPLICA, PRINTED], [0.01, 0], ["lr", "random"])
]

# A file in `data/traces` for each.
TRACES = {
    "descents": DESCENTS + PRINTED_DESCENTS + WALK_DESCENTS + NEIGHBOUR_DESCENTS + DAMAGE_DESCENTS,
    "plateaus": [
        task for share in (0.01, 0.1, 1) for task in plan(SIX[:3], [1], [KEYS, RESTARTED_KEYS], share=share)
    ],
    "takeovers": plan(SIX, SEEDS, _STARTS_AND_RULES, share=0.1),
    "machines": plan(
        "ta083-ta085", SEEDS, map(replica_with, ["start=random", "start=random:direction=text"]), share=0.1
    ),
    "levels": plan(
        _FIVE_LARGE,
        [1],
        [REPLICA, replica_with("bias=0.003"), GREEDY],
        evaluations=48_000_000,
    ),
}
