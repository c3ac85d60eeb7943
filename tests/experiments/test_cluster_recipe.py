"""The manual's commands for a cluster, as pasted, with the loopback address as the scheduler's."""

import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

from deplib.experiments import read_runs

pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(
    os.name != "posix" or not (shutil.which("bash") and shutil.which("openssl")),
    reason="it needs Bash and OpenSSL",
)
SECTION = (ROOT / "chapters/reference/runs.md").read_text(encoding="utf-8").split("## On a cluster")[1]
MAKE_KEY, EXPORTS, COMMANDS = re.findall(r"```bash\n(.*?)```", SECTION, re.S)[:3]


def test_it_makes_a_run_and_turns_away_a_client_with_another_key(tmp_path):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{free.getsockname()[1]}"
    scheduler, worker, experiment = (
        line.split("#")[0] for line in COMMANDS.replace("SCHEDULER:8786", address).splitlines()
    )
    experiment += " --instances ta001 --seeds 1 --evaluations 500 --output runs.csv"
    variables = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def shell(command, folder=tmp_path):
        options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
        return subprocess.Popen(["bash", "-c", EXPORTS + command], cwd=folder, env=variables, **options)

    (stranger := tmp_path / "stranger").mkdir()
    for folder in tmp_path, stranger:
        subprocess.run(["bash", "-c", MAKE_KEY], cwd=folder, check=True, capture_output=True)
    with contextlib.ExitStack() as stack:
        for command, when_ready in (scheduler, "Scheduler at"), (worker, "Registered to"):
            process = stack.enter_context(shell(command))
            stack.callback(os.killpg, process.pid, signal.SIGKILL)
            assert any(when_ready in line for line in process.stderr)
        assert shell(experiment).communicate()[1] == "" and len(read_runs(tmp_path / "runs.csv")) == 1
        # The stranger trusts the scheduler, so it is the scheduler that has to refuse.
        trusting = f"DASK_DISTRIBUTED__COMM__TLS__CA_FILE={tmp_path}/dask.crt {experiment}"
        assert "cannot reach a Dask scheduler" in shell(trusting, stranger).communicate()[1]
