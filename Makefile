PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SOURCES := pyproject.toml CMakeLists.txt $(shell find hybridmt plugins -name '*.[ch]pp')

.PHONY: demo test lint clean

demo: $(VENV)/.base
	$(BIN)/hybridmt build -c cs-sk
	$(BIN)/python examples/compare_engines.py cs-sk examples/demo.cs.txt
	@echo "Next: . $(BIN)/activate && echo 'Soubor nelze otevřít.' | hybridmt translate -c cs-sk"

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n 2 --dist loadscope

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf $(VENV) build

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[all,dev]'
	touch $@ $(VENV)/.base
