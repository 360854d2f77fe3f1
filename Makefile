PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal --quiet

.PHONY: setup demo ui test test-slow lint wheel lowest bench sweep identify docs clean

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev,dask,ui]"
	sh tools/system-libraries.sh $(BIN)/python
	touch $@

demo: $(READY)
	$(BIN)/gearforge build profiles/bevel-study.toml -f stl -f step

ui: $(READY)
	$(BIN)/gearforge ui

test: $(READY)
	$(PYTEST) -m "not slow"

test-slow: $(READY)
	$(PYTEST) -m slow

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

wheel: $(READY)
	sh tools/try-wheel.sh $(BIN)/python

lowest:
	sh tools/try-lowest.sh $(PYTHON)

# The peer gets an environment of its own, since its CAD kernel clashes with CadQuery's.
.venv-peer/.ready:
	$(PYTHON) -m venv .venv-peer
	.venv-peer/bin/python -m pip install --quiet py-gearworks==0.0.24
	touch $@

bench: $(READY) .venv-peer/.ready
	$(BIN)/python -m compileall -q gearforge
	$(BIN)/python -m benchmarks.speed .venv-peer/bin/python
	$(BIN)/python -m benchmarks.family
	$(BIN)/python -m benchmarks.search
	$(BIN)/python -m benchmarks.page

sweep: $(READY)
	$(BIN)/python -m benchmarks.sweep

identify: $(READY)
	$(BIN)/python -m benchmarks.identify

docs: $(READY)
	$(BIN)/python -m pip install --quiet --editable ".[docs]"
	$(BIN)/python -m tools.simulated_logs
	$(BIN)/python -m tools.pictures
	$(BIN)/python -m tools.reference
	$(BIN)/python -m tools.materials
	$(BIN)/python -m tools.running_tests

clean:
	rm -rf $(VENV) .venv-peer dist
