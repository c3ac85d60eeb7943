"""Run files: CSV, a row a run, safe against crashes and against a second writer."""

import csv
import dataclasses
import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from .._core.taillard import NAME_PATTERN, catalogue, checked_result, full_name
from .._plumbing.checks import InputError
from .._plumbing.files import locked
from .._plumbing.table import Table, whole
from ._methods import FAMILIES, name_of

FORMAT = 1
Key = tuple[str, str, int, int]
PathLike = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Run:
    """One row of a run file.

    Attributes
    ----------
    instance, method, seed, budget
        What was run. Together they identify the run. One of our methods is named from its ``parameters``, whatever
        the file calls it.
    evaluations, total_flow_time, restarts, stopped
        As in :class:`deplib.Result`.
    seconds : float
        Processor time.
    target : int or None
        The value at which the run was allowed to stop.
    parameters, version : str
        Every parameter of the method, with a checksum for a function of yours, and the version of ``deplib``.
    convergence : tuple
        Pairs of (evaluations, best value): the last improvement before each power of two.
    sequence : tuple
        The best order, with jobs counted from 1.
    """

    instance: str
    method: str
    seed: int
    budget: int
    evaluations: int
    total_flow_time: int
    restarts: int
    seconds: float
    stopped: str
    target: int | None
    parameters: str
    version: str
    convergence: tuple[tuple[int, int], ...]
    sequence: tuple[int, ...]  # Last, so that a torn row is never a valid one.

    @property
    def _key(self) -> Key:
        return self.instance, self.method, self.seed, self.budget


COLUMNS = ("format", *(field.name for field in dataclasses.fields(Run)))
_BLANKS = ("", "na", "nan", "<na>", "none", "null")


def _as_cells(run: Run) -> dict[str, object]:
    return vars(run) | {
        "format": FORMAT,
        "convergence": " ".join(f"{spent}:{best}" for spent, best in run.convergence),
        "sequence": " ".join(map(str, run.sequence)),
    }


@lru_cache(maxsize=100_000)  # A writer reads its whole file again if someone has edited it.
def _as_run(*row: str) -> Run:
    cells = dict(zip(COLUMNS, row))
    if (written_as := whole(cells, "format")) != FORMAT:
        raise InputError(f"format {written_as} needs a newer deplib")
    value, sequence = checked_result(cells)
    pairs = (pair.partition(":") for pair in cells["convergence"].split())
    fields: dict[str, Any] = {name: cells[name] for name in ("stopped", "parameters", "version")}
    fields |= {name: whole(cells, name) for name in ("seed", "budget", "evaluations", "restarts")}
    return Run(
        instance=full_name(cells["instance"]),
        method=name_of(cells["method"], cells["parameters"]),
        total_flow_time=value,
        seconds=float(cells["seconds"].replace(",", ".")),
        target=None if cells["target"].lower() in _BLANKS else whole(cells, "target"),
        convergence=tuple((int(spent), int(best)) for spent, _, best in pairs),
        sequence=sequence,
        **fields,
    )


def _is_note(row: list[str]) -> bool:
    """Whether it names no instance, and leaves most columns empty."""
    return not NAME_PATTERN.fullmatch(row[1]) and sum(map(bool, row)) < len(row) / 2


def _is_torn(line: str, cells: dict[str, str]) -> bool:
    """Whether the file ends in this row, before its sequence does."""
    jobs = catalogue().get(cells["instance"], {}).get("jobs", 1)
    return line[-1] not in "\r\n" and len(set(cells["sequence"].split())) < int(jobs)


def _table(path: Path, columns: tuple[str, ...] = COLUMNS) -> Table:
    try:
        return Table(path, columns)
    except InputError as error:
        raise InputError(f"{path} is not a run file: {error}") from None


def _runs_in(table: Table) -> Iterator[Run]:
    """Notes are passed over, and a last line that was cut short becomes one. Any other damage is an error."""
    for line, cells in table.rows.items():
        try:
            if not _is_note(row := [cells[column] for column in COLUMNS]):
                yield _as_run(*row)
        except ValueError as error:
            if not _is_torn(table.lines[line], cells):
                raise InputError(f"{table.path}, line {line + 1}: not a valid run: {error}") from None
            table.lines[line] = '"# cut short: {}"'.format(table.lines[line].replace('"', '""'))


def _can_be_one_run(one: Run, other: Run) -> bool:
    """Whether they are the same, or the shorter is the longer one stopped at a target."""
    short, long = sorted((one, other), key=lambda run: run.evaluations)
    if short.total_flow_time == long.total_flow_time:
        return (short.sequence, short.convergence) == (long.sequence, long.convergence)
    so_far = [point for point in long.convergence if point[0] <= short.evaluations]
    return (
        short.target != long.target
        and short.evaluations < long.evaluations
        and short.total_flow_time > long.total_flow_time
        # A later improvement may have taken the place of the shorter run's last one.
        and so_far in (list(short.convergence), list(short.convergence[:-1]))
        and all(value < short.total_flow_time for _, value in long.convergence[len(so_far) :])
    )


def _take_in(runs: Iterable[Run], known: dict[Key, Run]) -> list[Run]:
    """Add to ``known`` the runs that it lacks, and return those."""
    new, runs = {}, list(runs)
    check_names(((run.method, run.parameters) for run in runs), known)
    for run in runs:
        first = known.get(run._key)
        if first and not _can_be_one_run(first, run):
            raise InputError(f"two runs of {run.method} on {run.instance} with seed {run.seed} disagree")
        if not first or run.evaluations > first.evaluations:  # Then the first was stopped at a target.
            known[run._key] = new[run._key] = run
    return list(new.values())


def check_names(methods: Iterable[tuple[str, str]], known: dict[Key, Run]) -> None:
    """Check pairs of a name and its parameters. A user's edited method must not get the runs of the old one."""
    own = {(name, parameters) for name, parameters in methods if name.partition(":")[0] not in FAMILIES}
    names = {name for name, _ in own}
    own |= {(run.method, run.parameters) for run in known.values() if run.method in names} if own else set()
    if repeated := Counter(name for name, _ in own) - Counter(names):
        raise InputError(
            f"some runs of {min(repeated)} were made with other code or settings: "
            "give the method a new name, or keep its runs in another file"
        )


def read_runs(*paths: PathLike) -> list[Run]:
    """The runs in these files, and in the CSV files of these folders. A run that stands twice is given once."""
    runs: list[Run] = []
    for path in map(Path, paths):
        for file in sorted(path.glob("*.csv")) if path.is_dir() else [path]:
            try:
                file.stat()  # To a writer, a missing file is an empty one.
                runs += _runs_in(_table(file))
            except OSError as error:
                raise InputError(f"cannot read {file}: {error.strerror}") from None
    return _take_in(runs, {})


def as_text(runs: Iterable[Run]) -> str:
    """A run file's content."""
    writer = csv.DictWriter(text := io.StringIO(), COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(_as_cells, runs))
    return text.getvalue()


def wrong_values(path: Path) -> tuple[int, list[str]]:
    """How many results a run file or a table of records has, and what is amiss with each that its sequence belies."""
    path.stat()  # To a writer, a missing file is an empty one.
    table = _table(path, ("instance", "total_flow_time", "sequence"))
    count, faults = 0, []
    for line, cells in table.rows.items():
        is_comment = table.lines[line].lstrip('" ').startswith("#")
        if not is_comment and (NAME_PATTERN.fullmatch(cells["instance"]) or cells["sequence"]):
            count += 1
            try:
                checked_result(cells)
            except ValueError as error:
                faults.append(f"line {line + 1}: {error}")
    return count, faults


def merge_runs(sources: Iterable[PathLike], output: PathLike) -> int:
    """Add to ``output`` the runs of ``sources`` that it lacks, and return how many those were."""
    return RunFile(output).add(read_runs(*sources))


class RunFile:
    """A file that runs are added to."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path).resolve()
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.runs: dict[Key, Run] = {}
        self._ours: list[Run] = []  # Offered again to a file that was edited, or could not be written.
        self._unstored: set[Run] = set()
        self._table: Table | None = None
        self.add([])

    def add(self, runs: list[Run]) -> int:
        """Store those that the file lacks, say how many they were, and bring ``runs`` up to date."""
        self._ours += runs
        self._unstored.update(runs)
        table, self._table = self._table, None  # After an error, it may hold rows that the file lacks.
        with locked(self.path):
            if table and table.read_on():
                offered, top = runs, len(table.lines)
            else:
                offered, top, table, self.runs = self._ours, 0, _table(self.path), {}
            _take_in(_runs_in(table), self.runs)
            for run in (lacking := _take_in(offered, self.runs)):
                table.put(_as_cells(run))
            if lacking or not self.path.exists():
                table.save(top)
        self._table = table
        added, self._unstored = len(set(lacking) & self._unstored), set()
        return added
