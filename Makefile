PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: run test check bench

# The sample has a data folder of its own, so that it never mixes with a library's records.
run: .venv/.has-run
	$(BIN)/fichario serve examples/sample.mrk --home .cache/sample --port $(PORT)

test: .venv/.has-dev
	scripts/with-opensearch $(BIN)/pytest $(ARGS)

check: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.has-bench
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Fichário needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.has-run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.has-dev .venv/.has-bench: .venv/.has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
