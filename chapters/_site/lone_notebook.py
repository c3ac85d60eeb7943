"""A chapter's notebook for a reader who has nothing else: the same cells, after one that fetches the rest."""

from pathlib import Path

import nbformat
import reading_copy

_FIRST_CELL = Path(__file__).with_name("first_cell.py")


def write(chapter: Path, target: Path, repository: str, revision: str) -> None:
    source = _FIRST_CELL.read_text(encoding="utf-8").strip()
    source = source.replace('"BOOK_REPOSITORY", "BOOK_REVISION"', f"{repository!r}, {revision!r}")
    notebook = reading_copy.read(chapter)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(source, id="fetch-the-book"))
    nbformat.write(notebook, target)
