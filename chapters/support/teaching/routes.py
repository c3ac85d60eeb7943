"""Pictures of a difference: the shortest paths between two orders, and where a step takes each job."""

from collections.abc import Collection, Mapping, Sequence

from matplotlib.axes import Axes

from .drawing import spell

Order = tuple[int, ...]


def draw_paths(
    ax: Axes,
    start: Order,
    end: Order,
    taken: Sequence[int] | None = None,
    notes: Mapping[Order, str] | None = None,
    filled: Collection[Order] = (),
    colour: str = "C0",
) -> None:
    """Draw every shortest path of adjacent swaps, from left to right, with each swap's place on its edge.

    The swaps in ``taken`` are drawn thick. The order that they reach is coloured, as are those in ``filled``,
    and ``notes`` are written beside their orders. The layout depends on the difference alone, and is meant
    for two orders that are a few swaps apart.
    """
    columns, edges = [[start]], []
    while columns[-1] != [end]:
        onward = [
            (order, place, _swapped(order, place))
            for order in columns[-1]
            for place in range(len(order) - 1)
            if end.index(order[place]) > end.index(order[place + 1])
        ]
        edges += onward
        columns.append(list(dict.fromkeys(after for _, _, after in onward)))
    spots = {
        order: (x, (len(column) - 1) / 2 - row)
        for x, column in enumerate(columns)
        for row, order in enumerate(column)
    }
    visited = [start]
    for place in taken or ():
        visited.append(_swapped(visited[-1], place))

    centred = {"ha": "center", "va": "center"}
    for before, place, after in edges:
        (x0, y0), (x1, y1) = spots[before], spots[after]
        used = before in visited and after in visited
        ax.plot([x0, x1], [y0, y1], color=colour if used else "0.7", linewidth=4 if used else 1.2)
        disc = {"boxstyle": "circle,pad=0.1", "facecolor": "white", "edgecolor": "none"}
        ax.text((x0 + x1) / 2, (y0 + y1) / 2, str(place), size=11, bbox=disc, **centred)
    for order, (x, y) in spots.items():
        here = order in filled or (taken is not None and order == visited[-1])
        box = {"boxstyle": "round,pad=0.2", "facecolor": colour if here else "white", "edgecolor": "0.5"}
        ax.text(x, y, spell(order), size=11, color="white" if here else "black", bbox=box, **centred)
        if notes and order in notes:
            offset = (0, 18 if y >= 0 else -19)
            ax.annotate(notes[order], (x, y), offset, textcoords="offset points", size=11, **centred)
    reach = max(2, *map(len, columns)) / 2 + 0.05
    ax.set(xlim=(-0.4, len(columns) - 0.6), ylim=(-reach, reach))
    ax.set_axis_off()


def draw_moves(ax: Axes, step: Sequence[int], colour: str = "C0") -> None:
    """Join each job's place before a step to its place after it. Longer moves are drawn heavier."""
    for after, before in enumerate(step):
        weight = min(1, abs(after - before) / 12)
        ax.plot([before, after], [1, 0], color=colour, linewidth=0.6 + 2 * weight, alpha=0.5 + weight / 2)
    ax.set_yticks([0, 1], ["after", "before"])
    ax.set(xlim=(-1, len(step)), ylim=(0, 1))
    ax.spines.left.set_visible(False)


def _swapped(order: Order, place: int) -> Order:
    return (*order[:place], order[place + 1], order[place], *order[place + 2 :])
