"""The claims of the paper's abstract and Section 4, in our words, each with the reading that makes it testable."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .repeats import significant

ALL = (20, 50, 100, 200, 500)
AGA, VNS4, GM_EDA, HGM_EDA, DEP = range(5)


@dataclass(frozen=True)
class Arpds:
    """DEP's column of Table 1 is what the algorithm gives."""

    text: str
    jobs: tuple[int, ...] = ALL


@dataclass(frozen=True)
class BestOf20:
    """On `count` instances, one of 20 runs has `reached` the earlier best value, or has `improved` on it."""

    text: str
    jobs: tuple[int, ...]
    count: int
    event: str


@dataclass(frozen=True)
class Lowest:
    """On `count` instances, no rival has a lower ARPD. To win `outright`, none may have an equal one either."""

    text: str
    jobs: tuple[int, ...]
    count: int
    outright: bool = False


@dataclass(frozen=True)
class Ranks:
    """In every size with these jobs, the mean ranks pass a test, which answers for many rows of them at once."""

    text: str
    jobs: tuple[int, ...]
    holds: Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Restarts:
    """The median number of restarts is at most `count`."""

    text: str
    jobs: tuple[int, ...]
    count: int


Claim = Arpds | BestOf20 | Lowest | Ranks | Restarts


def _first(ranks: np.ndarray) -> np.ndarray:
    return ranks[:, DEP] <= ranks.min(axis=1)


def _beaten(ranks: np.ndarray) -> np.ndarray:
    return significant(ranks) & (ranks[:, :DEP] > ranks[:, [DEP]])


ARPDS = Arpds("DEP's average results are those of Table 1")

CLAIMS: list[Claim] = [
    ARPDS,
    Lowest("It outperforms its rivals on most instances (at least 61 of 120)", ALL, 61, outright=True),
    Lowest("It is best, or tied for best, on most instances (at least 61)", ALL, 61),
    Lowest("It is best, or tied for best, on 96 instances", ALL, 96),
    Ranks("Below 500 jobs it always has the lowest mean rank", (20, 50, 100, 200), _first),
    Ranks(
        "On 20 jobs only GM-EDA differs from it significantly, and is worse",
        (20,),
        lambda ranks: _beaten(ranks)[:, GM_EDA] & (significant(ranks).sum(axis=1) == 1),
    ),
    Ranks("On 50 jobs it has the lowest mean rank", (50,), _first),
    Ranks(
        "On 50 jobs it is significantly better than VNS4, GM-EDA and HGM-EDA",
        (50,),
        lambda ranks: _beaten(ranks)[:, [VNS4, GM_EDA, HGM_EDA]].all(axis=1),
    ),
    Lowest("On 100 and 200 jobs it is best on almost all instances (at least 45 of 50)", (100, 200), 45),
    Ranks(
        "On 100 jobs its mean rank is very close to 1 (1.5 or less)",
        (100,),
        lambda ranks: ranks[:, DEP] <= 1.5,
    ),
    Ranks(
        "On 200 jobs it ranks first, but not significantly ahead of HGM-EDA",
        (200,),
        lambda ranks: _first(ranks) & ~significant(ranks)[:, HGM_EDA],
    ),
    Ranks(
        "On 500 jobs AGA and VNS4 rank ahead of it",
        (500,),
        lambda ranks: (ranks[:, [AGA, VNS4]] < ranks[:, [DEP]]).all(axis=1),
    ),
    Restarts("On 500 jobs it restarts rarely or never (a median of 2 or fewer)", (500,), 2),
    BestOf20("Its best run reaches the best value on 79 instances", ALL, 79, "reached"),
    BestOf20("It finds 45 new best values", ALL, 45, "improved"),
    BestOf20("It finds 23 new best values on 100 jobs", (100,), 23, "improved"),
    BestOf20("It finds 18 new best values on 200 jobs", (200,), 18, "improved"),
]
