PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed .venv/quarto-tried

.PHONY: site test preview lab lint setup clean

site: $(READY)
	$(BIN)/stereorot build

test: $(READY)
	$(BIN)/pytest

preview: $(READY)
	$(BIN)/stereorot preview

lab: $(READY)
	$(BIN)/jupyter lab posts

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(READY)

clean:
	rm -rf _site .stereorot .quarto

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info < (3, 11) and sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	@touch $@

# The package downloads Quarto as it installs, which fails where only a package index is in reach.
.venv/quarto-tried: | .venv/installed
	@command -v quarto >/dev/null \
		|| $(BIN)/python -m pip install --no-deps --constraint constraints.txt quarto-cli >.venv/quarto.log 2>&1 \
		|| echo "quarto-cli could not be installed (see .venv/quarto.log); going on with Pandoc."
	@touch $@
