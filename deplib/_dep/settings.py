"""DEP's parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._plumbing.checks import InputError, one_of, real_number, whole_number
from .plain import BIAS

PRINTED: dict[str, Any] = {"direction": "text", "rounding": "up", "cuts": "interior"}
MAX_POPULATION = 10_000
WORDS = {"on": True, "off": False, "none": None, "true": True, "false": False}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The parameters that :func:`dep` and :func:`minimize` take as keywords.

    The defaults are those of the authors' program. :func:`dep_printed` changes ``direction``, ``rounding`` and
    ``cuts`` to those of the paper's text.

    Attributes
    ----------
    population : int
        NP, from 4 to 10,000.
    scale : float or None
        A fixed F from 0 to 1, or None for jDE's self-adaptation.
    bias : float
        The constant of equation 6. With 0, only a better trial survives.
    generators : {"adjacent", "transpositions", "insertions"}
        The moves that a mutation is made of: the paper's swaps of neighbours, swaps of any two items, or moves of
        one item to another place. ``direction`` and ``rounding`` apply to all three.
    direction : {"authors", "text"}
        Which end of the sort a mutation keeps: as the authors' C++ does, or as the text reads.
    rounding : {"nearest", "up"}
        How F times the length of a difference becomes a number of moves. The text rounds up.
    cuts : {"any", "interior"}
        TPII's cut points: any ``j <= k``, or ``1 < j < k < n`` as in the text.
    mutation : bool or function
        If False, the mutant is the base individual, unchanged, and ``generators`` has no effect. Your own
        ``mutation(base, plus, minus, scale, stream)`` is given three other members and the trial's F, and returns
        the mutant.
    crossover : bool or function
        If False, the trial is the mutant, and costs one evaluation instead of two. Your own
        ``crossover(member, mutant, stream)`` returns one child, or a tuple of two. Each costs an evaluation.
        :mod:`deplib.toolkit` says how to write these functions.
    restart : bool
        If False, a collapsed population gets one local search and carries on as it is.
    local_search : bool
        If False, a restart does no local search.
    patience : int or None
        Also restart after this many evaluations with neither a new best nor a restart, and let that
        restart's local optimum join the population. The authors' C++ does, at a quarter of the budget.
    """

    population: int = 100
    scale: float | None = None
    bias: float = BIAS
    generators: str = "adjacent"
    direction: str = "authors"
    rounding: str = "nearest"
    cuts: str = "any"
    mutation: bool | Callable[..., Any] = True
    crossover: bool | Callable[..., Any] = True
    restart: bool = True
    local_search: bool = True
    patience: int | None = None

    def __post_init__(self) -> None:
        checked = {
            "population": whole_number("population", self.population, 4, MAX_POPULATION),
            "scale": None if self.scale is None else real_number("scale", self.scale, 0, 1),
            "bias": real_number("bias", self.bias, 0, 1),
            "patience": None if self.patience is None else whole_number("patience", self.patience, 1),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        one_of("generators", self.generators, ("adjacent", "transpositions", "insertions"))
        one_of("direction", self.direction, ("authors", "text"))
        one_of("rounding", self.rounding, ("up", "nearest"))
        one_of("cuts", self.cuts, ("interior", "any"))
        for name in ("mutation", "crossover"):
            if not isinstance(operator := getattr(self, name), bool) and not callable(operator):
                raise InputError(f"{name} must be True, False or a function, not {operator!r}")
        for name in ("restart", "local_search"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}")


def as_settings(keywords: dict[str, object]) -> Settings:
    for name in keywords:
        one_of("a setting", name, Settings.__dataclass_fields__)
    return Settings(**keywords)  # type: ignore[arg-type]


def parse_options(pairs: list[str]) -> dict[str, Any]:
    """``{"bias": 0, "restart": False}`` for ``["bias=0", "restart=off"]``."""
    options: dict[str, Any] = {}
    for pair in pairs:
        name, equals, text = (part.strip() for part in pair.partition("="))
        if not equals:
            raise InputError(f"a setting is written as name=value, not {pair!r}")
        try:
            options[name] = int(text) if text.isdecimal() else float(text)
        except ValueError:
            options[name] = WORDS.get(text.lower(), text)
    return options
