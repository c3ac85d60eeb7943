"""The cache of compiled code, on a package of two tiny kernels and the real ``jit.py`` and ``cache.py``."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import COMMAND, ROOT

SOURCES = {
    "callee/step.py": "from .._core.jit import kernel\n@kernel\ndef step(x):\n    return x + 1\n",
    "caller/twice.py": "from .._core.jit import kernel\nfrom ..callee.step import step\n"
    "@kernel\ndef twice(x):\n    return 2 * step(x)\n",
}
CALL = "from tiny.caller.twice import twice; print(twice(1), len(twice.stats.cache_hits))"
# Each process waits, with its code compiled, until the other is about to put a file in the cache too.
RACE = """
import os, pathlib, time
from tiny.callee.step import step

def replace_together(*paths, replace=os.replace):
    pathlib.Path(f"ready-{VALUE}").touch()
    while len(list(pathlib.Path().glob("ready-*"))) < 2:
        time.sleep(0.02)
    replace(*paths)

os.replace = replace_together
try:
    step(VALUE)
finally:
    pathlib.Path(f"ready-{VALUE}").touch()
"""
DAMAGE = [
    lambda content: b"",
    lambda content: content[: len(content) // 2],
    lambda content: content[:400] + bytes(len(content[400:-400])) + content[400:][-400:],
]


@pytest.fixture
def python(tmp_path, monkeypatch):
    for name, text in SOURCES.items():
        (tmp_path / "tiny" / name).parent.mkdir(parents=True)
        (tmp_path / "tiny" / name).write_text(text)
    for name in "_core/jit.py", "_plumbing/cache.py", "_plumbing/clock.py":
        (tmp_path / "tiny" / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / "deplib" / name, tmp_path / "tiny" / name)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)

    def run(script):
        done = subprocess.run([sys.executable, "-Bc", script], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    return run


def test_an_edited_callee_in_another_folder_recompiles_its_caller(python, tmp_path):
    assert [python(CALL).stdout for _ in range(2)] == ["4 0\n", "4 1\n"]
    (tmp_path / "tiny/callee/step.py").write_text(SOURCES["callee/step.py"].replace("+ 1", "+ 2"))
    assert python(CALL).stdout == "6 0\n"


def test_two_first_compilations_at_once_are_both_kept(python):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(python, [f"VALUE = {value}{RACE}" for value in (1, 0.5)]))
    script = "from tiny.callee.step import step; print(step(1), step(0.5), len(step.stats.cache_hits))"
    assert python(script).stdout == "2 1.5 2\n"


def test_damaged_code_is_compiled_again_and_saved(python, tmp_path):
    python(CALL)
    for damaged in DAMAGE:
        for path in tmp_path.glob("tiny/*/__pycache__/*"):
            path.write_bytes(damaged(path.read_bytes()))
        assert python(CALL).stdout == "4 0\n"
    assert python(CALL).stdout == "4 1\n"


@pytest.mark.skipif(os.name == "nt", reason="Windows has other locks")
def test_the_cache_needs_no_flock(python, tmp_path):
    no_flock = "import errno, fcntl, time\ndef no(*_): raise OSError(errno.ENOSYS, 'no')\nfcntl.flock = no\n"
    runs = [python(f"{no_flock}time.sleep = None\n{CALL}") for _ in range(2)]
    assert [(done.stdout, done.stderr) for done in runs] == [("4 0\n", ""), ("4 1\n", "")]


@pytest.mark.parametrize("refused", ["tempfile.TemporaryFile", "os.replace"], ids=["read-only", "full"])
def test_without_a_writable_cache_it_compiles_in_memory_and_says_so_once(python, refused):
    done = python(f"import os, tempfile\ndef no(*_, **__): raise OSError(13, 'no')\n{refused} = no\n{CALL}")
    assert done.stdout == "4 0\n" and done.stderr.count("\n") == done.stderr.count("NUMBA_CACHE_DIR") == 1


def test_without_the_compiler_evaluating_works_and_searching_says_why_not():
    evaluated, solved = (
        subprocess.run(
            [*COMMAND, *command.split()],
            env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
            capture_output=True,
            text=True,
        )
        for command in ("evaluate ta001", "solve ta001 --method dep --set start=random")
    )
    assert "18286" in evaluated.stdout
    assert solved.returncode == 2 and solved.stderr.count("\n") == 1 and "NUMBA_DISABLE_JIT" in solved.stderr
