"""A downloaded notebook fetches the rest of the book, here from a repository on disk."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile

import lone_notebook
import nbformat
import pytest
from helpers import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="there is no git on the path")

# All the ways in which a chapter reaches beyond itself.
CHAPTER = """
import pathlib, subprocess, sys
import deplib, support.evidence
child = subprocess.check_output([sys.executable, "-c", "import deplib; print(deplib.NAME)"], text=True)
print(deplib.NAME, child.strip(), support.evidence.NAME, pathlib.Path("../data/name.csv").read_text())
"""


def commit(repository, name, needs="pytest"):
    files = {
        "deplib/__init__.py": f"NAME = {name!r}",
        "chapters/support/evidence.py": f"NAME = {name!r}",
        "chapters/support/teaching/__init__.py": "",
        "data/name.csv": name,
        "pyproject.toml": f"[project]\ndependencies = [{needs!r}]",
    }
    for path, text in files.items():
        (repository / path).parent.mkdir(parents=True, exist_ok=True)
        (repository / path).write_text(text)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for command in "init", "add .", "commit -m test":
        subprocess.run([*git, *command.split()], check=True, capture_output=True)
    return subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()


@pytest.fixture
def repository(tmp_path):
    return tmp_path / "the reader's repository"


@pytest.fixture
def downloads(tmp_path):
    (tmp_path / "down loads").mkdir()
    return tmp_path / "down loads"


@pytest.fixture
def run(tmp_path, repository, downloads):
    def run_first_cell_twice_and_then_a_chapter(revision, python=sys.executable, before="", **variables):
        path = tmp_path / "alone.ipynb"
        lone_notebook.write(ROOT / "chapters/index.ipynb", path, str(repository), revision)
        first = nbformat.read(path, as_version=4).cells[0].source
        command = [python, "-c", "\n".join([before, first, first, CHAPTER])]
        offline = os.environ | {"PIP_NO_INDEX": "1"} | variables
        return subprocess.run(command, cwd=downloads, env=offline, capture_output=True, text=True)

    return run_first_cell_twice_and_then_a_chapter


def test_it_runs_on_its_own_commit_and_fetches_only_once(run, repository):
    revision = commit(repository, "then")
    commit(repository, "now")
    first = run(revision)
    repository.rename(repository.with_name("gone"))
    for done in first, run(revision):
        assert done.stdout.count("Ready") == 1 and done.stdout.endswith("then then then then\n"), done.stderr


def test_a_package_that_cannot_be_installed_is_named(run, repository):
    done = run(commit(repository, "now", needs="pytest>9999"))
    assert "Could not install the packages" in done.stderr and "pytest>9999" in done.stderr


def wheel(folder, version):
    info = f"dough-{version}.dist-info"
    files = {
        "dough.py": "",
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: dough\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": "dough.py,,\n",
    }
    with zipfile.ZipFile(folder / f"dough-{version}-py3-none-any.whl", "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def test_it_needs_no_pip_and_is_not_ready_after_upgrading_what_is_loaded(run, repository, tmp_path):
    venv.create(tmp_path / "bare")
    bare = {
        "python": tmp_path / "bare" / ("Scripts" if os.name == "nt" else "bin") / "python",
        "PIP_FIND_LINKS": tmp_path.as_uri(),
        "UV_FIND_LINKS": tmp_path.as_uri(),
        "UV_OFFLINE": "1",
    }
    wheel(tmp_path, 1)
    assert "Ready" in run(commit(repository, "then", needs="dough"), **bare).stdout

    wheel(tmp_path, 2)
    revision = commit(repository, "now", needs="dough>=2")
    upgrading, restarted = (run(revision, before="import dough", **bare) for _ in range(2))
    assert "Ready" not in upgrading.stdout and "Restart the kernel" in upgrading.stderr
    assert "Ready" in restarted.stdout


@pytest.mark.parametrize(("variables", "cause"), [({}, "Could not fetch"), ({"PATH": ""}, "Install git")])
def test_a_failed_fetch_is_named_and_leaves_nothing(run, downloads, variables, cause):
    assert f"RuntimeError: {cause}" in run("main", **variables).stderr
    assert list(downloads.iterdir()) == []
