"""Random shortest sorts by transpositions and by insertions, which the paper weighs and does not run.

Each makes the first moves of a sort of ``row``, by place, on ``carried``, and spoils ``row``. A move takes one draw,
which numbers the possible moves in a fixed order, so that a seed gives the same sort on any processor.

The insertion sort calls its increasing subsequence the chain, the items in it links, and the others strays.
"""

from typing import Any

import numpy as np

from ..._core.jit import Array, inlined_kernel, kernel
from ..._core.simd import (
    above,
    aligned_zeros,
    bit_count,
    lane_count,
    lane_numbers,
    load,
    padded,
    splat,
    store,
    where,
)
from ..._core.stream import below
from .rules import moves_to_make


def new_scratch(jobs: int) -> Array:
    """Room for either sort. The last row is for the row that is sorted."""
    return aligned_zeros((10, padded(jobs + 1, 32)), np.int16)


@inlined_kernel
def _draw_move(choices: Array, total: int, stream: Array) -> tuple[int, int]:
    """Item ``i`` has ``choices[i]`` moves. Draw one of them all: its item, and its number among that item's."""
    rest, item = below(stream, total), 0
    while rest >= choices[np.uint64(item)]:
        rest -= choices[np.uint64(item)]
        item += 1
    return item, rest


@inlined_kernel
def _mark_cycle(row: Array, start: int, size: int, partners: Array) -> np.uint16:
    """Note that the ``size`` places that follow ``start`` make a cycle, and return the last of them."""
    place = np.uint16(start)
    for _ in range(size):
        place = np.uint16(row[place])
        partners[place] = size - 1
    return place


@kernel
def sort_by_transpositions(
    row: Array,
    carried: Array,
    scale: float,
    rounds_up: bool,
    text_direction: bool,
    scratch: Array,
    stream: Array,
) -> None:
    """Each move exchanges two places of one cycle, uniformly over all such pairs, and so splits it."""
    partners, length, pairs = scratch[0], 0, 0
    for place in range(len(row)):
        partners[place] = 0
    for start in range(len(row)):
        if (row[start] != start) & (partners[start] == 0):
            size, ahead = 1, np.uint16(row[start])
            while ahead != start:
                size, ahead = size + 1, np.uint16(row[ahead])
            _mark_cycle(row, start, size, partners)
            length, pairs = length + size - 1, pairs + size * (size - 1)

    for _ in range(moves_to_make(scale, length, rounds_up, text_direction)):
        one, skipped = _draw_move(partners, pairs, stream)
        cut_off, left = skipped + 1, partners[one] - skipped
        other = _mark_cycle(row, one, cut_off, partners)
        row[one], row[other] = row[other], row[one]
        carried[one], carried[other] = carried[other], carried[one]
        _mark_cycle(row, one, left, partners)
        pairs -= 2 * cut_off * left


@inlined_kernel
def _deal(showing: Array, item: int) -> int:
    """``showing`` has a bit for each pile's top. Lay ``item`` on the least top above it, and return that pile."""
    pile, borrow = 0, np.uint64(0)
    for word in range(len(showing)):
        bits, own = showing[word], np.uint64(word == item >> 6) << np.uint64(item & 63)
        pile += bit_count(bits & (own - np.uint64(word <= item >> 6)))
        showing[word] = bits & (bits - own - borrow) | own  # Subtracting clears the next set bit.
        borrow = np.uint64(bits < own + borrow)
    return pile


@inlined_kernel
def _draw_chain(row: Array, scratch: Array, stream: Array) -> int:
    """Put the places of a random longest increasing subsequence in ``scratch[0]``, and return its length.

    Patience sorting: pile ``k`` holds the items at which the longest one has ``k + 1`` items, and falls as it grows.
    """
    tops, under, before, piles = scratch[0], scratch[2], scratch[3], 0
    showing = scratch[1].view(np.uint64)[: (len(row) + 63) >> 6]
    for at in range(0, len(row), lane_count(tops)):
        store(tops, at, splat(tops, -1))
        store(scratch[1], at, splat(tops, 0))
    for place in range(len(row)):
        pile = _deal(showing, row[place])
        under[place], before[place] = tops[np.uint64(pile)], tops[np.uint64(max(pile - 1, 0))]
        tops[np.uint64(pile)], piles = place, max(piles, pile + 1)

    # From the last pile back, take any item that is earlier and smaller than the one taken before.
    latest, bound = np.int64(tops[piles - 1]), len(row)
    for pile in range(piles - 1, -1, -1):
        count, earlier = 1, under[latest]
        while earlier >= 0 and row[earlier] < bound:
            count, earlier = count + 1, under[earlier]
        if count > 1:
            for _ in range(count - 1 - below(stream, count)):
                latest = under[latest]
        tops[pile], bound, latest = latest, row[latest], before[latest]
    return piles


@inlined_kernel
def _list_strays(row: Array, links: int, scratch: Array) -> None:
    """For each item outside the chain, by rising value: its place, and those of the links that it belongs between."""
    chain, place_of, places, lows, highs = scratch[0], scratch[1], scratch[4], scratch[5], scratch[6]
    for place in range(len(row)):
        place_of[np.uint16(row[place])] = place
    chain[links], passed, low = len(row), 0, -1
    for item in range(len(row)):
        place, high, stray = place_of[item], chain[np.uint64(passed)], np.uint64(item - passed)
        places[stray], lows[stray], highs[stray] = place, low, high  # A link's entry is written over.
        low, passed = (high if place == high else low), passed + (place == high)


@inlined_kernel
def _shifted(places: Any, source: Any, target: Any) -> Any:
    """Where the items in these places stand, once another has moved from ``source`` to ``target``."""
    closed_up = places + above(places, source)
    return closed_up - above(closed_up, target - splat(target, 1))


@inlined_kernel
def _follow_move(scratch: Array, jobs: int, strays: int, moved: int, source: int, target: int) -> None:
    """Bring all places up to date. The moved stray is now a link, and is left with no room to move in."""
    lows, highs, now = scratch[5], scratch[6], scratch[8]
    mover, left, landed = splat(now, moved), splat(now, source), splat(now, target)
    for at in range(0, strays, lane_count(now)):
        low, high = _shifted(load(lows, at), left, landed), _shifted(load(highs, at), left, landed)
        stray = lane_numbers(now) + splat(now, at)
        store(lows, at, where(mover > stray, low, max(low, landed)))
        store(highs, at, where(stray > mover, high, min(high, landed)))
    for at in range(0, jobs, lane_count(now)):
        place = load(now, at)
        store(now, at, where((place > left) | (left > place), _shifted(place, left, landed), landed))


@kernel
def sort_by_insertions(
    row: Array,
    carried: Array,
    scale: float,
    rounds_up: bool,
    text_direction: bool,
    scratch: Array,
    stream: Array,
) -> None:
    """Each move takes a stray to a place where it joins the chain, uniformly over all such strays and places."""
    links = _draw_chain(row, scratch, stream)
    strays, places, lows, highs, room = len(row) - links, scratch[4], scratch[5], scratch[6], scratch[7]
    _list_strays(row, links, scratch)
    # By the place that it began in: where an item now stands, and what it carries.
    now, items = scratch[8], scratch[1]
    for place in range(len(row)):
        now[place], items[place] = place, carried[place]
    for _ in range(moves_to_make(scale, strays, rounds_up, text_direction)):
        total = 0
        for stray in range(strays):
            room[stray] = highs[stray] - lows[stray]
            total += room[stray]
        moved, offset = _draw_move(room, total, stream)
        source = np.int64(now[places[moved]])
        _follow_move(scratch, len(row), strays, moved, source, lows[moved] + offset + (source > lows[moved]))
    for place in range(len(row)):
        carried[np.uint16(now[place])] = items[place]
