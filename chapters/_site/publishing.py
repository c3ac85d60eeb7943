"""A Sphinx extension that leads from reading to running: the zip, each page's notebook, and the buttons."""

import os
import re
from pathlib import Path
from typing import Any

import bundle
import lone_notebook
from sphinx.application import Sphinx
from sphinx.config import Config

# Only the workflow that publishes the book knows where its repository is.
REPOSITORY = os.environ.get("BOOK_REPOSITORY", "")
BRANCH = os.environ.get("BOOK_BRANCH") or "main"
# A downloaded notebook fetches the commit that it came from, since the branch moves on.
REVISION = os.environ.get("BOOK_COMMIT") or BRANCH


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_repository_buttons)
    app.connect("html-page-context", offer_downloads, priority=600)  # After the theme has made its buttons.
    app.connect("build-finished", write_downloads)
    return {"parallel_read_safe": True}


def add_repository_buttons(app: Sphinx, config: Config) -> None:
    """There is no Colab button: it would open the repository's notebook, which lacks the first cell."""
    if re.match(r"https://(github|gitlab)\.", REPOSITORY):  # The theme refuses a host that it does not know.
        config.html_theme_options.update(
            repository_url=REPOSITORY,
            repository_branch=BRANCH,
            use_repository_button=True,
            launch_buttons={"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"},
        )


def offer_downloads(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    zip_button = {
        "type": "link",
        "url": context["pathto"](f"{bundle.NAME}.zip", 1),
        "text": ".zip",
        "tooltip": "Download all the notebooks, ready to run",
        "icon": "fas fa-file-zipper",
        "label": "download-zip-button",
    }
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons":
            buttons = group["buttons"]
            for notebook in [button for button in buttons if button["text"] == ".ipynb"]:
                if REPOSITORY:
                    notebook["tooltip"] = "Download this notebook, which fetches what it needs"
                else:
                    buttons.remove(notebook)
            buttons.insert(0, zip_button)


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    project, sources = Path(app.srcdir), Path(app.outdir, "_sources")
    bundle.write(project, Path(app.outdir))
    for copy in list(sources.rglob("*.ipynb")):
        chapter = project / copy.relative_to(sources)
        if REPOSITORY and chapter.exists():  # An earlier build may have left the copy of a renamed chapter.
            lone_notebook.write(chapter, copy, REPOSITORY, REVISION)
        else:
            copy.unlink()
