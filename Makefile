PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin
READY := .venv/ready
NOTEBOOKS ?= chapters/*.ipynb
CORES ?= 2
# A file stays with one worker, since a notebook's cells run in order.
SPREAD := --numprocesses $(CORES) --dist loadscope

QUICK_TESTS := tests/test_layout.py tests/release tests/io tests/core/test_flow_shop.py \
	tests/dep/test_permutations.py tests/book/test_chapters.py
# These run while the book is built. They do not read it, and use few of the kernels that it compiles for the rest.
EARLY_TESTS := tests/io tests/book/test_verdicts.py tests/book/test_environment.py tests/book/test_chapters.py \
	tests/book/test_publishing.py tests/core

.PHONY: book check test lab runs refresh clean ruff mypy early-tests late-tests notebook-tests

book: $(READY)
	BOOK_CORES=$(CORES) $(BIN)/jupyter-book build . --all --warningiserror --keep-going
	test -s _build/html/chapters/index.html

check: ruff mypy
	$(BIN)/pytest --quiet --numprocesses $(CORES) $(QUICK_TESTS) -k "not broken_operator"

# Two chains side by side: the book, the late tests and nbval in one, and mypy and the early tests in the other.
# Where make can, it holds back each command's output until the command ends, so that the two do not mix.
test: ruff
	$(MAKE) --jobs 2 $(if $(filter output-sync,$(.FEATURES)),--output-sync=line) notebook-tests early-tests

ruff: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check deplib tests chapters/support chapters/_site

mypy: $(READY)
	$(BIN)/mypy

early-tests: mypy
	$(BIN)/pytest $(EARLY_TESTS)

late-tests: book
	$(BIN)/pytest $(SPREAD) $(addprefix --ignore=,$(EARLY_TESTS))

notebook-tests: late-tests
	$(BIN)/pytest $(SPREAD) --nbval $(NOTEBOOKS)

# JupyterLab shows the sliders of a notebook only if it is trusted.
lab: $(READY)
	$(BIN)/jupyter trust $(NOTEBOOKS) >/dev/null
	$(BIN)/jupyter lab chapters/index.ipynb

runs: $(READY)
	PYTHONPATH=chapters $(BIN)/python -m support.evidence.make --workers $(CORES) $(FILES)

refresh: $(READY)
	PYTHONPATH=chapters $(BIN)/python -m support.evidence.package_data
	$(BIN)/jupytext --quiet --sync $(NOTEBOOKS)
	printf '%s\n' $(NOTEBOOKS) | xargs -n 1 -P $(CORES) \
		$(BIN)/jupyter nbconvert --to notebook --execute --inplace --ExecutePreprocessor.record_timing=False
	PYTHONPATH=chapters $(BIN)/python -m support.prose $(NOTEBOOKS)
	$(BIN)/jupytext --quiet --sync $(NOTEBOOKS)
	PYTHONPATH=chapters $(BIN)/python -m support.readme

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	$(PYTHON) chapters/_site/environment.py
	touch $@
