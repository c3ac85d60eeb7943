"""A downloaded notebook fetches the rest of the book, here from a repository on disk."""

import os
import shutil
import subprocess
import sys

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
        "pyproject.toml": f"[project]\ndependencies = []\noptional-dependencies.analysis = [{needs!r}]",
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
    def run_first_cell_twice_and_then_a_chapter(revision, **variables):
        path = tmp_path / "alone.ipynb"
        lone_notebook.write(ROOT / "chapters/index.ipynb", path, str(repository), revision)
        first = nbformat.read(path, as_version=4).cells[0].source
        command = [sys.executable, "-c", "\n".join([first, first, CHAPTER])]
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


@pytest.mark.parametrize(("variables", "cause"), [({}, "Could not fetch"), ({"PATH": ""}, "Install git")])
def test_a_failed_fetch_is_named_and_leaves_nothing(run, downloads, variables, cause):
    assert f"RuntimeError: {cause}" in run("main", **variables).stderr
    assert list(downloads.iterdir()) == []
