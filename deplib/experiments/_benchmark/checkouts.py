"""One run of DEP by several copies of the package, side by side, each in a process of its own."""

import contextlib
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from ..._plumbing.checks import InputError

HERE = Path(__file__).parents[3]

# It uses released names only, so that any release can run it. The first run compiles what a restart needs too.
_SCRIPT = """
import json, os, sys, time
sys.path.insert(0, sys.argv[1])
import deplib
instance = deplib.taillard(sys.argv[2])
deplib.dep(instance, 400, seed=1, population=4, patience=8)
print(flush=True)
if hasattr(os, "sched_setaffinity"):  # Cores of a shared machine differ in pace, so all take turns on one.
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
if sys.stdin.readline():
    began = time.process_time()
    result = deplib.dep(instance, int(sys.argv[3]), seed=1)
    seconds = max(1e-6, time.process_time() - began)  # A coarse clock may not have ticked.
    outcome = [result.order.tolist(), result.history.tolist(), result.restarts]
    print(json.dumps({"seconds": seconds, "restarts": result.restarts, "outcome": outcome}))
"""


def checked_checkout(folder: Path) -> Path:
    if not (folder / "deplib" / "__init__.py").is_file():
        raise InputError(f"--against {folder} is not a checkout: it has no package deplib")
    return folder


def side_by_side(checkouts: list[Path], instance: str, evaluations: int) -> list[dict[str, Any]]:
    """Each one's processor seconds, restarts and outcome. They start together, once all have compiled."""
    with contextlib.ExitStack() as stack:
        processes: list[Any] = []
        for folder in checkouts:
            command = [sys.executable, "-c", _SCRIPT, str(folder), instance, str(evaluations)]
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
            processes.append(stack.enter_context(process))
            stack.callback(process.kill)

        def answers() -> list[str]:
            lines = [process.stdout.readline() for process in processes]
            if "" in lines:
                raise InputError(f"the deplib in {checkouts[lines.index('')]} failed, as shown above")
            return lines

        answers()
        for process in processes:
            print(file=process.stdin, flush=True)
        return [json.loads(line) for line in answers()]
