import contextlib
import dataclasses
import logging
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import Future
from logging.handlers import BufferingHandler

import pytest
from helpers import COMMAND, error_of, rows_of

import deplib
from deplib.experiments import Task, _runner, plan, read_runs, run_experiment

TASKS = plan(["ta031"], range(1, 13), evaluations=600_000)
ARGUMENTS = [
    "experiment",
    "--instances",
    "ta031",
    "--seeds",
    "1-12",
    "--evaluations",
    "6e5",
    "--workers",
    "1",
]


def sequences(path):
    return sorted(
        (row["seed"], row["restarts"], row["convergence"], row["sequence"]) for row in rows_of(path)
    )


def wait_for_a_run(path, command):
    while not (path.exists() and path.read_text().count("\n") > 1):
        assert command.poll() is None, "no run was stored"
        time.sleep(0.01)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("local") / "runs.csv"
    run_experiment(TASKS, path)
    return sequences(path)


def test_a_plan_covers_every_size_first_at_the_papers_budgets():
    tasks = plan("all", range(1, 21))
    assert len(tasks) == 2400 and [task.instance for task in tasks[:12]] == [
        f"ta{k:03}" for k in range(1, 121, 10)
    ]
    assert tasks[0].budget == 182_224_100
    assert plan("ta001", [1], share=0.01)[0].budget == 1_822_241
    assert len(plan(["50x20", "ta59-ta62"], [1, 1])) == 12


def test_a_method_has_one_name():
    assert Task("ta1", "dep:restart=off:population=100:bias=0.0", 1, 1).method == "dep:bias=0:restart=off"
    assert Task("ta1", "dep:start=lr:cuts=any:rounding=nearest", 1, 1).method == "dep"
    assert Task("ta1", "dep:rounding=up:direction=text:cuts=interior", 1, 1).method == "dep-printed"
    assert Task("ta1", "dep-printed:scale=.5", 1, 1).method == "dep-printed:scale=0.5"
    assert Task("ta1", "dep-printed:cuts=any", 1, 1).method == "dep:direction=text:rounding=up"


def test_a_stored_run_is_the_librarys_own(tmp_path):
    run_experiment(
        plan("ta031", [7], ["dep:direction=text", "dep:start=beam", "random-keys"], evaluations=50_001),
        tmp_path / "r.csv",
    )
    runs, instance = {run.method: run for run in read_runs(tmp_path / "r.csv")}, deplib.taillard("ta031")
    direct = deplib.dep(instance, 50_001, seed=7, direction="text")
    assert runs["dep:direction=text"].sequence == tuple(direct.order + 1)
    assert runs["dep:start=beam"].convergence[0] == (1, deplib.beam(instance, width=1024).value)
    keys = runs["random-keys"]
    assert keys.total_flow_time == deplib.total_flow_time(instance, [job - 1 for job in keys.sequence])
    assert keys.evaluations == 50_001
    assert keys.convergence[0] == (1, deplib.total_flow_time(instance, deplib.liu_reeves(instance)))


# The second run goes on until it is stopped, so that the command cannot finish first.
# Windows cannot send Ctrl-C to one process, so the command presses it for itself. It does so once a file
# appears, since a thread that waited on standard input there would hang the loading of libraries.
WITH_CTRL_C = """
import _thread, dataclasses, os, signal, sys, threading, time
from deplib._cli import main
from deplib.experiments import _runner
perform = _runner.perform
_runner.perform = lambda task, stop: perform(task if task.seed == 1 else dataclasses.replace(task, budget=10**15), stop)
signal.signal(signal.SIGINT, signal.default_int_handler)
def press():
    while not os.path.exists(sys.argv[-1] + ".press"):
        time.sleep(0.01)
    _thread.interrupt_main()
threading.Thread(target=press, daemon=True).start()
sys.exit(main())
"""


@pytest.mark.parametrize("how", ["kill", "Ctrl-C"])
def test_a_stopped_command_carries_on(tmp_path, expected, how):
    path = tmp_path / "runs.csv"
    command = [sys.executable, "-c", WITH_CTRL_C, *ARGUMENTS, "--output", path]
    with subprocess.Popen(command) as process:
        wait_for_a_run(path, process)
        if how == "kill":
            process.kill()
        path.with_suffix(".csv.press").touch()
    assert (process.returncode == 130) == (how == "Ctrl-C")
    assert run_experiment(TASKS, path) == len(TASKS) - 1
    assert sequences(path) == expected


def test_two_commands_share_one_file(tmp_path, expected):
    processes = [
        subprocess.Popen([*COMMAND, *ARGUMENTS, "--output", tmp_path / "runs.csv"]) for _ in range(2)
    ]
    assert [process.wait() for process in processes] == [0, 0]
    assert sequences(tmp_path / "runs.csv") == expected


@pytest.fixture
def cluster(monkeypatch):
    """A scheduler in this process, on the loopback address, with no workers yet."""
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(_runner, "_CONNECT_SECONDS", 600)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, silence_logs=logging.CRITICAL, **loopback) as cluster:
        yield cluster


@contextlib.contextmanager
def worker_of(cluster):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--no-nanny"]
    command += [
        "--nthreads",
        "1",
        "--host",
        "127.0.0.1",
        "--dashboard-address",
        "127.0.0.1:0",
        "--no-dashboard",
    ]
    with subprocess.Popen(command) as worker:
        try:
            yield worker
        finally:
            worker.kill()


def test_dask_survives_the_death_of_a_worker(cluster, tmp_path, expected, monkeypatch):
    path, died = tmp_path / "runs.csv", tmp_path / "died"

    def dying_once(task, stop):
        from deplib.experiments._runner import perform

        if task.seed == 2 and not died.exists():
            died.touch()
            os._exit(1)
        return perform(task, stop)

    monkeypatch.setattr(_runner, "perform", dying_once)
    with worker_of(cluster), worker_of(cluster):
        assert run_experiment(TASKS, path, scheduler=cluster.scheduler_address) == len(TASKS)
    assert died.exists() and sequences(path) == expected


def test_a_run_that_kills_its_workers_is_reported_in_a_line(cluster, capsys, tmp_path, monkeypatch):
    cluster.scheduler.allowed_failures = 0
    monkeypatch.setattr(_runner, "perform", lambda *_: os._exit(1))
    with worker_of(cluster):
        flags = ["--scheduler", cluster.scheduler_address, "--output", tmp_path / "runs.csv"]
        assert "every Dask worker that tried one of the runs died" in error_of(capsys, *ARGUMENTS, *flags)


@pytest.mark.parametrize("fetching", [False, True], ids=["waiting", "fetching"])
def test_a_scheduler_that_dies_is_reported_in_a_line(cluster, capsys, tmp_path, monkeypatch, fetching):
    from distributed.cfexecutor import ClientExecutor

    def crash():
        cluster.scheduler_comm = None  # Or closing the cluster would wait for the scheduler's answer.
        cluster.scheduler.stop()
        for connection in list(cluster.scheduler._comms):
            connection.abort()

    def submit_and_crash(executor, perform, task, stop, submit=ClientExecutor.submit):
        future = Future() if fetching else submit(executor, perform, task, stop)  # A fetch never ends.
        if task == TASKS[-1]:
            cluster.loop.add_callback(crash)
        return future

    monkeypatch.setattr(ClientExecutor, "submit", submit_and_crash)
    monkeypatch.setattr(logging.getLogger("distributed.client"), "handlers", [logged := BufferingHandler(99)])
    flags = ["--scheduler", cluster.scheduler_address, "--output", tmp_path / "runs.csv"]
    assert "lost the Dask scheduler" in error_of(capsys, *ARGUMENTS, *flags) and not logged.buffer


def test_runs_that_ended_beside_a_failed_one_are_stored(cluster, capsys, tmp_path, monkeypatch):
    def at_once(_, perform, task, stop):
        future = Future()
        if task.seed % 2:
            future.set_exception(ModuleNotFoundError("No module named 'numba'"))
        else:
            future.set_result(perform(dataclasses.replace(task, budget=9), stop))
        return future

    monkeypatch.setattr("distributed.cfexecutor.ClientExecutor.submit", at_once)
    flags = ["--scheduler", cluster.scheduler_address, "--output", tmp_path / "runs.csv"]
    assert "No module named 'numba'" in error_of(capsys, *ARGUMENTS, *flags)
    assert sorted(run.seed for run in read_runs(tmp_path / "runs.csv")) == [2, 4, 6, 8, 10, 12]


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_a_scheduler_that_does_not_answer_is_named(capsys, caplog, tmp_path, monkeypatch, listens):
    pytest.importorskip("distributed")
    monkeypatch.setattr(_runner, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        message = error_of(capsys, *ARGUMENTS, "--scheduler", address, "--output", tmp_path / "runs.csv")
    assert f"cannot reach a Dask scheduler at {address}" in message and not caplog.records


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "--preset or --instances"),
        (["--instances", "ta121"], "ta001 to ta120"),
        (["--instances", "ta005-ta001"], "backwards"),
        (["--instances", "ta001", "--seeds", "5-1"], "--seeds"),
        (["--instances", "ta001", "--methods", "dep:bias"], "name=value"),
        (["--instances", "ta001", "--methods", "random-keys:bias=0"], "'bias'"),
    ],
)
def test_a_bad_experiment_is_refused(capsys, tmp_path, arguments, cause):
    assert cause in error_of(capsys, "experiment", *arguments, "--output", tmp_path / "runs.csv")
