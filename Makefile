# Each target builds the environment that it needs in .venv, from the versions in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable
DENO := $(CURDIR)/$(BIN)/deno
export DENO_NO_UPDATE_CHECK := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: serve test test-web test-site messages docs bench screenshots stills

serve: .venv/serve.stamp
	$(BIN)/elastica-lab $(ARGS)

test: .venv/test.stamp test-web
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m tests.browser.chromium
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

test-web: .venv/test.stamp
	cd dashboard/web && $(DENO) fmt --check --quiet && $(DENO) lint --quiet && $(DENO) check --quiet .
	$(BIN)/python -m tests.web.shared > tests/web/shared.json
	cd tests/web && $(DENO) fmt --check --quiet && $(DENO) lint --quiet && $(DENO) test --no-check --quiet

messages: .venv/serve.stamp
	$(BIN)/python -m tests.web.declarations

# The browser tests of the engine on a whole site, with every task of every lesson. It takes minutes.
test-site: .venv/test.stamp
	$(BIN)/python -m tests.browser.chromium
	$(BIN)/elastica-lab --site .venv/site --public-url https://lab.invalid/
	WHOLE_SITE=.venv/site $(BIN)/pytest tests/browser/test_site_engine.py $(ARGS)

docs: .venv/docs.stamp
	$(BIN)/python -m docs.build

bench: .venv/bench.stamp
	$(BIN)/python -m tests.browser.chromium
	$(BIN)/python -m benchmarks $(ARGS)

screenshots: .venv/bench.stamp
	$(BIN)/python -m tests.browser.chromium
	$(BIN)/python -m docs.screenshots $(ARGS)

stills: .venv/serve.stamp
	$(BIN)/python -m dashboard.shell.plates

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/serve.stamp: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/%.stamp: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	touch $@
