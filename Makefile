# `make demo` and `make test` need only Python 3.11 or newer: they set up .venv themselves.
# Without Chromium or PostgreSQL, `make test` says which tests it skipped. .ci/run brings both, and skips none.
PYTHON ?= python3
BIN := .venv/bin
ifeq ($(OS),Windows_NT)
PYTHON := python
BIN := .venv/Scripts
endif

# The tests start many interpreters side by side, on small matrices.
export OPENBLAS_NUM_THREADS := 1
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint

demo: .venv/.run
	$(BIN)/grader demo

test: .venv/.test
	$(BIN)/python -m pytest -n auto $(PYTEST_OPTIONS)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.run: .venv/pyvenv.cfg pyproject.toml constraints.txt
	$(BIN)/python -m pip install --quiet -c constraints.txt -e .
	@echo installed > $@

.venv/.test .venv/.lint: .venv/.%: .venv/pyvenv.cfg pyproject.toml constraints.txt
	$(BIN)/python -m pip install --quiet $(PIP_OPTIONS) -c constraints.txt -e ".[$*]"
	@echo installed > $@
