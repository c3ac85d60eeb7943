"""Make an experiment's runs, on local cores or on a Dask cluster."""

import asyncio
import contextlib
import logging
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, ThreadPoolExecutor, wait

from .._core.jit import Array
from .._core.ledger import thinned
from .._core.result import Result
from .._core.taillard import catalogue, taillard
from .._plumbing.checks import InputError, worker_count
from .._plumbing.clock import processor_time
from .._plumbing.files import check_writable
from .._plumbing.supervisor import new_flag, progress_bar
from .._version import __version__
from ._plan import Task
from ._runfile import Key, PathLike, Run, RunFile, as_text, check_names

_CONNECT_SECONDS = 10
_Workforce = Iterator[tuple[Executor, Callable[[], bool]]]  # An executor, and whether it is still there.


def run_experiment(
    tasks: Iterable[Task],
    output: PathLike,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> int:
    """Make the runs that the file ``output`` lacks, append each as it ends, and return how many were added.

    A finished run that cannot be stored is printed to standard error, as a run file that can be merged.

    Parameters
    ----------
    tasks
        The runs, as from :func:`plan`.
    output
        A run file. It is created if need be.
    workers
        How many runs to make at once on this machine. The default is one for each core.
    scheduler
        The address of a Dask scheduler whose workers have ``deplib`` installed, to use instead.
    progress
        Show a progress bar with the time left.
    """
    workers, file, stop = worker_count(workers), RunFile(output), new_flag()
    tasks = list(tasks)
    check_names(((task.method, task._method.parameters) for task in tasks), file.runs)
    if waiting := deque(task for task in tasks if not _is_done(task, file.runs)):
        check_writable(file.path)
    total, added, is_behind = len(waiting), 0, False
    running: dict[Future[Run], Task] = {}
    with (
        _threads(workers, stop) if scheduler is None else _cluster(scheduler) as (executor, is_there),
        progress_bar(progress, sum(map(_cost, waiting))) as bar,
    ):
        while waiting or running:
            while waiting and (scheduler or len(running) < workers):
                task = waiting.popleft()
                if _is_done(task, file.runs):  # Another command on the same file got there first.
                    bar.total -= _cost(task)
                else:
                    running[executor.submit(perform, task, stop)] = task
            finished = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
            if made := [each.result() for each in finished if not each.cancelled() and not each.exception()]:
                try:
                    added, is_behind = added + _store(made, file), False
                except PermissionError:  # Excel may have let go of the file when the next run ends.
                    is_behind = True
            for future in finished:
                future.result()  # Raises for a run that failed, now that the others are stored.
                bar.update(_cost(running.pop(future)))
            if not finished and not is_there():  # Dask waits for ever for a result that it was fetching.
                raise CancelledError
            bar.set_description_str(f"{total - len(waiting) - len(running)} of {total} runs")
    return added + (file.add([]) if is_behind else 0)


def _store(runs: list[Run], file: RunFile) -> int:
    """Runs that the file does not take are printed, so that they are never lost."""
    try:
        return file.add(runs)
    except (OSError, InputError) as error:
        print(f"# Not stored: {error}. Save these lines as a file, and merge it.", file=sys.stderr)
        print(as_text(runs), end="", file=sys.stderr, flush=True)
        raise


def perform(task: Task, stop: Array) -> Run:
    """Run on this thread. The seconds are processor time, which other load hardly moves."""
    method, instance, began = task._method, taillard(task.instance), processor_time()
    run = method.prepare(instance, task.seed, task.budget, task.target, stop)
    method.search(run, method.starts(instance, stop))
    return as_run(task, run.result(processor_time() - began, "interrupt" if stop[0] else None))


def as_run(task: Task, result: Result) -> Run:
    return Run(
        **{name: value for name, value in vars(task).items() if name != "_own"},
        evaluations=result.evaluations,
        total_flow_time=int(result.value),
        restarts=result.restarts,
        seconds=round(result.seconds, 3),
        stopped=result.stopped,
        parameters=task._method.parameters,
        version=__version__,
        convergence=tuple(thinned(result.history.tolist(), per_doubling=1)),
        sequence=tuple((result.order + 1).tolist()),
    )


def _is_done(task: Task, stored: dict[Key, Run]) -> bool:
    run = stored.get((task.instance, task.method, task.seed, task.budget))
    return run is not None and (
        run.evaluations == run.budget or run.stopped == "done" or run.total_flow_time <= (task.target or -1)
    )


def _cost(task: Task) -> float:
    """Roughly proportional to a run's time, so that the estimate of the time left holds across sizes."""
    jobs = int(catalogue()[task.instance]["jobs"])
    ends_early = task.target is not None and jobs == 20
    return task.budget * (jobs + jobs**2 / 200) * (0.01 if ends_early else 1)


@contextlib.contextmanager
def _threads(workers: int, stop: Array) -> _Workforce:
    """Threads, because the kernels release the GIL, and a killed command then leaves nothing running."""
    with ThreadPoolExecutor(workers) as pool:
        try:
            yield pool, lambda: True
        finally:
            stop[0] = 1


@contextlib.contextmanager
def _cluster(scheduler: str) -> _Workforce:
    try:
        from distributed import Client, KilledWorker, Security
        from distributed.comm import connect
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install distributed") from None

    async def greet() -> None:  # A Client would wait for ever on a port that is open and silent.
        async with asyncio.timeout(_CONNECT_SECONDS):
            await (await connect(scheduler, **Security().get_connection_args("client"))).close()

    try:
        with ThreadPoolExecutor(1) as pool:  # In a notebook, this thread's event loop is taken.
            pool.submit(asyncio.run, greet()).result()
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {scheduler}: {str(error) or 'no answer'}"
        ) from None
    with _unlogged("distributed.client", "distributed.batched", "tornado.application"), client:
        try:
            yield client.get_executor(pure=False), lambda: client.status == "running"
        except (InputError, OSError):
            raise
        except Exception as error:
            cause = f"Dask could not make a run ({error!r})"
            if isinstance(error, CancelledError) or client.status != "running":
                cause = f"lost the Dask scheduler at {scheduler}"
            elif isinstance(error, KilledWorker):
                cause = "every Dask worker that tried one of the runs died, perhaps for lack of memory"
            raise ConnectionError(f"{cause}: finished runs are stored") from error


@contextlib.contextmanager
def _unlogged(*names: str) -> Iterator[None]:
    """Dask logs tracebacks for the failures that we report in a line."""
    with contextlib.ExitStack() as undo:
        for logger in map(logging.getLogger, names):
            undo.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        yield
