# Every target sets up what it needs in .venv, without root. Flags go in ARGS: make run ARGS="--port 9000".

VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
DENO := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno
RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python; do \
	$$name $(RECENT) 2>/dev/null && echo $$name && break; done)

# The benchmarks' peers need Python 3.12 and are no dependency of Wearcast, so they have an environment of their own.
PEERS := .venv-peers
# pyenv hides a version that is not selected.
PEERS_PYTHON ?= PYENV_VERSION=3.12 python3.12
PEERS_PACKAGES := relife==3.0.0 repyability==0.15 surpyval==0.30 pandas psutil

.PHONY: run test drills check fuzz openapi bench

run: $(VENV)/installed
	@exec $(BIN)/wearcast serve $(ARGS)

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n 2 -rfEs -m "not slow" $(ARGS)

drills: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n 2 -rfEs -m slow $(ARGS)

check: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile
	$(DENO) lint
	$(DENO) fmt --check

fuzz: $(VENV)/installed-dev
	$(BIN)/python -m tests.contract.fuzz $(ARGS)

openapi: $(VENV)/installed
	$(BIN)/wearcast openapi > $(VENV)/openapi.yaml
	mv $(VENV)/openapi.yaml openapi.yaml

bench: $(PEERS)/installed
	$(PEERS)/bin/python -m benchmarks $(ARGS)

$(PEERS)/installed: pyproject.toml constraints.txt Makefile | $(BIN)/pip
	@test -x $(PEERS)/bin/python || $(PEERS_PYTHON) -m venv --without-pip $(PEERS) \
		|| { echo "The peers need Python 3.12: make bench PEERS_PYTHON=/path/to/python3.12" >&2; exit 1; }
	$(PIP) --python $(PEERS)/bin/python install --quiet -c constraints.txt -e . $(PEERS_PACKAGES)
	@touch $@

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP) install --quiet -c constraints.txt -e .
	@touch $@

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP) install --quiet -c constraints.txt -e '.[dev]'
	@touch $@ $(VENV)/installed

# Debian and Ubuntu leave ensurepip out of Python, and adding it takes root. Any pip or uv can stand in for it.
$(BIN)/pip:
	@$(or $(PYTHON),false) $(RECENT) || { echo "Wearcast needs Python 3.11 or later: make PYTHON=/path/to/python" >&2; exit 1; }
	test -x $(BIN)/python || $(PYTHON) -m venv --without-pip $(VENV)
	@$(BIN)/python -m ensurepip --default-pip >/dev/null 2>&1 \
		|| $(PYTHON) -m pip --python $(BIN)/python install --quiet pip \
		|| uv pip install --quiet --python $(BIN)/python pip \
		|| { echo "This Python has no pip. Install python3-venv, pip or uv, and try again." >&2; exit 1; }
