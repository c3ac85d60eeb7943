"""A Sphinx extension that executes the chapters on `BOOK_CORES` cores, for which jupyter-book has no flag.

Sphinx does that by forking, which is safe only on Linux once threads have started. Elsewhere it uses one core.
"""

import os
import sys

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError

# These keep nothing from one page to the next while pages are read, but do not tell Sphinx so.
SAFE_EXTENSIONS = ["sphinx-mathjax-offline", "sphinx_jupyterbook_latex", "sphinx_multitoc_numbering"]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("env-before-read-docs", spread_over_cores)
    return {"parallel_read_safe": True}


def spread_over_cores(app: Sphinx, environment: BuildEnvironment, pages: list[str]) -> None:
    cores = os.environ.get("BOOK_CORES") or "1"
    if not cores.isdecimal():
        raise ConfigError(f"BOOK_CORES must be a whole number, not {cores!r}")
    for name in app.extensions.keys() & SAFE_EXTENSIONS:
        app.extensions[name].parallel_read_safe = True
    # Other versions may bring other extensions. Sphinx would warn of those, and a warning fails the build.
    if sys.platform == "linux" and all(extension.parallel_read_safe for extension in app.extensions.values()):
        app.parallel = int(cores)
