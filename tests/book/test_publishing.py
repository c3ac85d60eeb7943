"""The ways from reading to running: the zip of notebooks, each page's notebook, and the repository's buttons."""

import ast
import importlib.metadata
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import bundle
import cores
import nbformat
import pytest
from helpers import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

# The environment of someone who has no clone.
ELSEWHERE = {
    name: value for name, value in os.environ.items() if not name.startswith(("PYTHONPATH", "BOOK_"))
}
CACHES = shutil.ignore_patterns("__pycache__")


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return zipfile.ZipFile(bundle.write(ROOT, tmp_path_factory.mktemp("site")))


@pytest.fixture
def folder(archive, tmp_path):
    archive.extractall(tmp_path / "with a space")
    return tmp_path / "with a space" / bundle.NAME


def run(*arguments, cwd, **variables):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=ELSEWHERE | variables, capture_output=True, text=True)


def code_in(folder):
    for notebook in folder.glob("chapters/*.ipynb"):
        cells = json.loads(notebook.read_bytes())["cells"]
        yield from ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    yield from (file.read_text(encoding="utf-8") for file in folder.glob("chapters/support/**/*.py"))


def test_the_front_page_runs_on_nothing_but_the_zip(folder):
    (wheel,) = folder.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(packages := folder / "packages")
    sources = {
        file.relative_to(ROOT) for file in ROOT.glob("deplib/**/*.*") if "__pycache__" not in file.parts
    }
    assert {file.relative_to(packages) for file in packages.glob("deplib/**/*.*")} == sources

    done = run("-m", "pytest", "--nbval-lax", "chapters/index.ipynb", cwd=folder, PYTHONPATH=str(packages))
    assert done.returncode == 0, done.stdout
    assert list(packages.glob("deplib/**/*.nbc")) or "NUMBA_CACHE_DIR" in ELSEWHERE, "another deplib ran"


def test_the_zip_has_every_notebook_and_every_file_that_they_name(folder):
    assert len(list(folder.glob("chapters/*.ipynb"))) == len(list(ROOT.glob("chapters/*.ipynb")))
    paths = {path for code in code_in(folder) for path in re.findall(r'"(\.\./[\w./]+)"', code)}
    assert paths and [path for path in paths if not (folder / "chapters" / path).exists()] == []
    data = [file.relative_to(ROOT) for file in ROOT.glob("data/**/*.*") if file.suffix != ".lock"]
    assert [file for file in data if not (folder / file).exists()] == []


def test_a_downloaded_notebook_shows_no_markup_and_no_solution(folder):
    for path in folder.glob("chapters/*.ipynb"):
        copy, original = (nbformat.read(file, 4) for file in (path, ROOT / "chapters" / path.name))
        nbformat.validate(copy)
        prose = "\n".join(cell.source for cell in copy.cells if cell.cell_type == "markdown")
        assert re.findall(r"\{[a-z:]+\}`|:::|```\{|\$\$ \(|<data", prose) == [], path.name
        options = [(cell.source, cell.metadata.get("mystnb", {})) for cell in original.cells]
        assert all(given["figure"]["caption"] in prose for _, given in options if "figure" in given)

        solutions = [
            source for source, given in options if given.get("code_prompt_show") == "Show a solution"
        ]
        sources = [cell.source for cell in copy.cells]
        assert sources.count("# Your answer") == len(solutions)
        moved = copy.cells[sources.index("## Solutions") + 1 :] if solutions else []
        assert [cell.source.partition("\n")[2] for cell in moved] == solutions
        assert all(cell.metadata.jupyter == {"source_hidden": True, "outputs_hidden": True} for cell in moved)


def test_a_downloaded_notebook_numbers_its_equations(folder):
    cells = nbformat.read(folder / "chapters/02_classical_de.ipynb", 4).cells
    prose = "\n".join(cell.source for cell in cells)
    assert "x_{r_2}).\n\\tag{1}\n$$" in prose and "why not use (1) as it stands" in prose


def installed_with(distribution, extras, found):
    for need in map(Requirement, distribution.requires or []):
        wanted = not need.marker or any(need.marker.evaluate({"extra": extra}) for extra in ["", *extras])
        if wanted and (key := (canonicalize_name(need.name), *need.extras)) not in found:
            found.add(key)
            is_itself = need.name == distribution.name
            other = distribution if is_itself else importlib.metadata.distribution(need.name)
            installed_with(other, need.extras, found)
    return {name for name, *_ in found}


def test_the_wheel_brings_all_that_the_notebooks_import(folder):
    (wheel,) = importlib.metadata.distributions(path=list(map(str, folder.glob("*.whl"))))
    installed = installed_with(wheel, ["notebooks"], set())
    imported = set()
    for node in (node for code in code_in(folder) for node in ast.walk(ast.parse(code))):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.partition(".")[0])
    owners = importlib.metadata.packages_distributions()
    others = imported - sys.stdlib_module_names - {"deplib", "support"}
    assert "pandas" in others and {canonicalize_name(owners[name][0]) for name in others} <= installed


def test_a_start_without_the_rest_of_the_zip_says_so(folder, tmp_path):
    done = run(shutil.copy(folder / "start.py", tmp_path), cwd=tmp_path)
    assert done.returncode == 1 and "Unpack the whole zip" in done.stderr


def test_a_start_that_cannot_install_says_so_and_is_not_taken_for_done(folder, tmp_path):
    done = run(folder / "start.py", cwd=tmp_path, PIP_NO_INDEX="1", PIP_FIND_LINKS=str(tmp_path))
    assert done.returncode == 1 and "Could not install the packages" in done.stderr
    assert "deplib-" in done.stdout and "3.13 start.py" in done.stderr and not (folder / ".venv").exists()


@pytest.fixture
def small_book(tmp_path):
    """The project, with nothing of the book but the first cell of its front page."""
    shutil.copytree(ROOT / "deplib", tmp_path / "deplib", ignore=CACHES)
    for part in "_site", "_static":
        shutil.copytree(ROOT / "chapters" / part, tmp_path / "chapters" / part, ignore=CACHES)
    (tmp_path / "chapters/reference").mkdir()
    for name in "_config.yml", "pyproject.toml", "README.md", "LICENSE", "chapters/reference/references.bib":
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "data/runs").mkdir(parents=True)
    for name in (
        "data/table1.csv",
        "data/records.csv",
        "data/runs/program.csv",
    ):  # For the first instance alone.
        lines = (ROOT / name).read_text(encoding="utf-8").splitlines(keepends=True)
        (tmp_path / name).write_text(
            lines[0] + next(line for line in lines if "ta001" in line), encoding="utf-8"
        )
    notebook = json.loads((ROOT / "chapters/index.ipynb").read_bytes())
    (tmp_path / "chapters/index.ipynb").write_text(json.dumps(notebook | {"cells": notebook["cells"][:1]}))
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: chapters/index.ipynb\n")
    return tmp_path


def build(project, *flags, **variables):
    jupyter_book = "from jupyter_book.cli.main import main; main()"
    return run("-c", jupyter_book, "build", ".", *flags, cwd=project, **variables)


@pytest.mark.parametrize(("platform", "processes"), [("linux", 2), ("darwin", 0)])
def test_the_build_forks_only_where_that_is_safe(monkeypatch, platform, processes):
    app = SimpleNamespace(extensions={}, parallel=0)
    monkeypatch.setenv("BOOK_CORES", "2")
    monkeypatch.setattr(sys, "platform", platform)
    cores.spread_over_cores(app, None, [])
    assert app.parallel == processes


@pytest.mark.skipif(sys.platform != "linux", reason="Sphinx forks to use several cores")
def test_a_build_on_two_cores_shares_the_chapters_out_and_still_fails_with_one_of_them(small_book):
    # Sphinx reads fewer than six pages in one process.
    pages = [f"chapters/page_{number}.rst" for number in range(4)]
    for page in pages:
        (small_book / page).write_text("A page\n======\n")
    notebooks = ["chapters/a_first.ipynb", "chapters/z_last.ipynb"]
    code = "import os; open(f'{os.getppid()}.builder', 'w').close(); raise ValueError('broken on purpose')"
    for name in notebooks:
        cells = [nbformat.v4.new_markdown_cell("# A chapter"), nbformat.v4.new_code_cell(code)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), small_book / name)
    with (small_book / "_toc.yml").open("a") as contents:
        contents.write("chapters:\n" + "".join(f"- file: {name}\n" for name in pages + notebooks))

    done = build(small_book, "--warningiserror", "--keep-going", BOOK_CORES="2")
    assert len(list(small_book.glob("chapters/*.builder"))) == 2
    assert done.returncode != 0 and "CellExecutionError" in done.stderr


@pytest.mark.parametrize("is_published", [False, True])
def test_the_buttons_and_the_notebook_lead_to_the_workflows_repository_or_are_absent(
    small_book, is_published
):
    known = {
        "BOOK_REPOSITORY": "https://github.com/owner/name",
        "BOOK_BRANCH": "trunk",
        "BOOK_COMMIT": "c0ffee",
    }
    done = build(small_book, **(known if is_published else {}))
    assert done.returncode == 0, done.stderr
    page = (small_book / "_build/html/chapters/index.html").read_text(encoding="utf-8")
    links = set(re.findall(r'<a href="(https://(?:github.com|mybinder.org)[^"]*)"', page))
    expected = {
        "https://github.com/owner/name",
        "https://mybinder.org/v2/gh/owner/name/trunk?urlpath=lab/tree/chapters/index.ipynb",
    }
    assert links == (expected if is_published else set())

    offered = small_book / "_build/html/_sources/chapters/index.ipynb"
    assert ('href="../_sources/chapters/index.ipynb"' in page) == offered.exists() == is_published
    if is_published:
        first, *others = json.loads(offered.read_bytes())["cells"]
        assert first["source"][-1].endswith("('https://github.com/owner/name', 'c0ffee')")
        assert others == json.loads((ROOT / "chapters/index.ipynb").read_bytes())["cells"][:1]
