PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
FUZZ_OPTIONS ?= --time 30s
PYTEST_OPTIONS ?= -n auto
# pip compiles nothing of an editable install, and Python may be told to keep no bytecode.
COMPILE := $(BIN)/python -m compileall -q interp stf harness

.PHONY: help install fuzz lint test test-all benchmark playground-copy clean

help:
	@echo "make fuzz       install, then fuzz the Tofino model for 30 seconds"
	@echo "make test       lint, type-check and run the tests"
	@echo "make test-all   the same, with whole suites and long campaigns"
	@echo "make benchmark  measure speed beside p4c and bmv2"

install: $(VENV)/.installed

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	@echo "Installing p4conform into $(VENV)"
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@$(COMPILE)
	@touch $@

$(VENV)/.developing: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@$(COMPILE)
	@touch $@ $(VENV)/.installed

fuzz: $(VENV)/.installed
	@$(BIN)/p4conform fuzz $(FUZZ_OPTIONS)

lint: $(VENV)/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test: lint
	$(BIN)/pytest $(PYTEST_OPTIONS) -m 'not slow'

test-all: lint
	$(BIN)/pytest $(PYTEST_OPTIONS)

benchmark: $(VENV)/.developing
	$(BIN)/python ci/benchmark.py $(BENCHMARK_OPTIONS)

# What the playground loads, for a site that works offline. The versions are those of site.py.
playground-copy: $(VENV)/.developing
	npm install --silent --no-save --prefix build pyodide@314.0.8 ace-builds@1.45.2
	$(BIN)/python -m pip download --quiet --disable-pip-version-check --no-deps --only-binary :all: \
		--platform pyemscripten_2026_0_wasm32 --dest build/node_modules/pyodide z3-solver==5.3.3.0

clean:
	rm -rf .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache dist
