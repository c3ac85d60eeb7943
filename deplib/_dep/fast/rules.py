"""The settings of a run, in the form that compiled code reads."""

from typing import NamedTuple

from ..._core.jit import inlined_kernel
from ..._core.ledger import NO_LIMIT
from ..plain import FIRST_SCALE, LEAST_SCALE, kept_moves
from ..settings import Settings


class Rules(NamedTuple):
    adaptive: bool
    first_scale: float
    rounds_up: bool
    text_direction: bool
    mutation: bool
    crossover: bool  # Whether a member has two children, and not one.
    interior_cuts: bool
    bias: float
    # The rest are switches for the book's studies, which no setting reaches.
    ties: float  # The chance that an equally good trial survives.
    random_step: bool = False  # A step has its usual length, but nothing else to do with the difference.
    most_swaps: int = NO_LIMIT  # In a step.
    fixed_swaps: int = 0  # If not 0, the length of every random step.
    round_down: bool = False  # F times the length.
    least_scale: float = LEAST_SCALE  # That jDE draws.
    always_inherit: bool = False  # A member takes its trial's F, even if the trial loses.
    collapse: float = 1.0  # The share of the members that must have the best fitness, for a restart.
    free_search: bool = False  # A whole local search counts as one evaluation.


def new_rules(settings: Settings) -> Rules:
    return Rules(
        adaptive=settings.scale is None,
        first_scale=FIRST_SCALE if settings.scale is None else settings.scale,
        rounds_up=settings.rounding == "up",
        text_direction=settings.direction == "text",
        mutation=bool(settings.mutation),
        crossover=bool(settings.crossover),
        interior_cuts=settings.cuts == "interior",
        bias=settings.bias,
        ties=settings.bias,
    )


@inlined_kernel
def moves_to_make(scale: float, length: int, rounds_up: bool, text_direction: bool) -> int:
    """How far to sort a difference. The text keeps the end of a sort, which is what is left when the rest is made."""
    kept = kept_moves(scale, length, rounds_up)
    return length - kept if text_direction else kept
