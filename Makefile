# Each target first installs what it needs, into .venv and node_modules where it can.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

.PHONY: run test bench check test-tools

run: .venv/.run
	.venv/bin/etcs-curves $(ARGS)

test: test-tools
	.venv/bin/python -m pytest --numprocesses auto --dist worksteal $(ARGS)

bench: test-tools
	.venv/bin/python -m tests.benchmarks $(ARGS)

check: .venv/.dev node_modules/.package-lock.json
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports
	env npm run check

test-tools: .venv/.dev node_modules/.package-lock.json
	@sh tools/provide browser
	@sh tools/provide redis

.venv/bin/pip:
	@sh tools/provide venv "$(PYTHON)"

.venv/.run: pyproject.toml | .venv/bin/pip
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.dev: pyproject.toml | .venv/bin/pip
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch .venv/.run $@

# `env` looks for npm on the PATH set above, which older makes do not do themselves.
node_modules/.package-lock.json: package-lock.json | .venv/.dev
	@sh tools/provide npm
	env npm ci --no-audit --no-fund
