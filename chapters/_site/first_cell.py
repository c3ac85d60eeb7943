# Run this cell first. It fetches the book's code and data with git, and installs the packages that are missing.
import importlib.metadata
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# The versions that this kernel has loaded. They outlive the cell, so that running it again cannot hide an upgrade.
first_seen: dict[str, str] = globals().get("first_seen", {})


def loaded_packages() -> dict[str, str]:
    owners = importlib.metadata.packages_distributions()
    names = {name for module in owners.keys() & sys.modules.keys() for name in owners[module] if name}
    return {name: importlib.metadata.version(name) for name in names}


def fetch_the_book(repository: str, revision: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        raise RuntimeError(f"Python 3.11 or later is needed, and this is {sys.version.split()[0]}.")
    import tomllib

    def run(purpose: str, *command: object) -> None:
        words = [str(word) for word in command]
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
        if done.returncode:
            raise RuntimeError(f"Could not {purpose}.\n{done.stderr}")

    book = Path(f"dep-book-{revision[:12].replace('/', '-')}").resolve()
    if not book.exists():
        if not shutil.which("git"):
            raise RuntimeError("Install git, or download the zip of all the notebooks from the book's site.")
        with tempfile.TemporaryDirectory(dir=book.parent) as scratch:  # A failed fetch leaves nothing behind.
            git = "git", "-C", Path(scratch, "book")
            run("start git", "git", "init", git[-1])
            run(f"fetch {repository}", *git, "fetch", "--depth", 1, repository, revision)
            run("unpack the book", *git, "checkout", "FETCH_HEAD")
            git[-1].rename(book)

    project = tomllib.loads((book / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    installer = [sys.executable, "-m", "pip", "install"]
    if not importlib.util.find_spec("pip"):  # As in an environment that uv made.
        if shutil.which("uv"):
            installer = ["uv", "pip", "install", "--python", sys.executable]
        else:
            run("add pip to this Python, so install pip or uv", sys.executable, "-m", "ensurepip")
    for name, version in loaded_packages().items():
        first_seen.setdefault(name, version)
    run("install the packages", *installer, "--only-binary", ":all:", *project["dependencies"])
    importlib.invalidate_caches()
    if stale := [
        name for name, version in loaded_packages().items() if version != first_seen.get(name, version)
    ]:
        raise RuntimeError(
            f"Restart the kernel and run this cell again: it upgraded {', '.join(stale)} while in use."
        )

    # deplib runs from the fetched folder, so it matches this notebook and replaces no installed copy.
    sys.path[:0] = [str(book), str(book / "chapters")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(book), os.environ.get("PYTHONPATH")]))
    os.chdir(book / "chapters")
    print(f"Ready. The working folder is now {Path.cwd()}")


if not Path("support/teaching").is_dir():
    fetch_the_book("BOOK_REPOSITORY", "BOOK_REVISION")
