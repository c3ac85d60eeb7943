PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin
READY := .venv/ready
NOTEBOOKS ?= chapters/*.ipynb

.PHONY: book test lab refresh clean

book: $(READY)
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going
	test -s _build/html/chapters/index.html

# The book is built before pytest runs, because the browser test reads it.
test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check deplib tests chapters/support chapters/_site
	$(BIN)/mypy
	$(MAKE) book
	$(BIN)/pytest
	$(BIN)/pytest --nbval $(NOTEBOOKS)

# JupyterLab shows the sliders of a notebook only if it is trusted.
lab: $(READY)
	$(BIN)/jupyter trust $(NOTEBOOKS) >/dev/null
	$(BIN)/jupyter lab chapters/index.ipynb

refresh: $(READY)
	$(BIN)/jupytext --quiet --sync $(NOTEBOOKS)
	$(BIN)/jupyter nbconvert --to notebook --execute --inplace --ExecutePreprocessor.record_timing=False $(NOTEBOOKS)
	PYTHONPATH=chapters $(BIN)/python -m support.wording.findings

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@
