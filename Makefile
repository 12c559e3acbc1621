PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
# .github/workflows/pages.yml has the same version.
QUARTO := 1.9.38
GECKODRIVER := 0.37.1
QUICK := not browser and not build

.PHONY: site preview lab test test-rest test-all check lint setup quarto has-quarto pyodide pins clean

site: has-quarto
	$(BIN)/stereorot build

# JupyterLab is installed first, since a new package makes every page run again.
preview: .venv/has-lab has-quarto
	$(BIN)/stereorot preview

lab: .venv/has-lab
	$(BIN)/jupyter lab posts

# The quick tests, the player, and one post from its notebook to a browser.
test: .venv/has-test has-quarto
	$(PYTEST) -m "($(QUICK)) or core"

test-all: test test-rest

# Without geckodriver, the tests in Firefox skip.
test-rest: .venv/has-test has-quarto
	-@command -v geckodriver >/dev/null || test -x $(BIN)/geckodriver \
		|| sh scripts/conda_program.sh .venv/geckodriver geckodriver $(GECKODRIVER) $(BIN)
	$(PYTEST) -m "not (($(QUICK)) or core)"

# The everyday loop.
check: lint .venv/has-test
	$(PYTEST) -m "$(QUICK)"

lint: .venv/has-lint node_modules/.bin/eslint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	node_modules/.bin/eslint .

setup: .venv/has-dev has-quarto

has-quarto: .venv/has-site
	@sh scripts/install_quarto.sh .venv $(QUARTO)

# Tries every source of Quarto again.
quarto:
	@rm -f .venv/no-quarto-cli-*
	@$(MAKE) --no-print-directory has-quarto

# The runtime that the tests of Python in the page need.
pyodide: .venv/has-site
	$(BIN)/python scripts/assemble_pyodide.py

# Keeps the pins that still fit. To renew one, delete its lines first.
pins: .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11.0 --all-extras --no-annotate \
		--custom-compile-command "make pins" --output-file constraints.txt pyproject.toml

clean:
	rm -rf _site _freeze .stereorot .quarto

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info < (3, 11) and sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

# Each target installs only the extra that it uses.
.venv/has-%: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[$*]"
	@touch $@

node_modules/.bin/eslint: package.json
	npm install --no-package-lock --no-audit --no-fund --loglevel=error
	@touch $@
