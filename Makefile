PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test pins

run: .venv/.installed
	$(BIN)/perchlab $(ARGS)

test: .venv/.installed-for-tests
	$(BIN)/python -m tests.get_programs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/hadolint Dockerfile
	$(BIN)/pytest -n 2 --dist worksteal

# Move every pin to the newest version that pyproject.toml allows.
pins: $(BIN)/uv
	$(BIN)/uv pip compile -q pyproject.toml --all-extras --universal --python-version 3.11 --upgrade \
		--no-annotate --custom-compile-command "make pins" -o requirements.txt

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("perchlab needs Python 3.11 or later; try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q uv

.venv/.installed: pyproject.toml requirements.txt | $(BIN)/uv
	$(BIN)/uv pip install -q --python .venv -c requirements.txt -e .
	touch $@

.venv/.installed-for-tests: pyproject.toml requirements.txt | $(BIN)/uv
	$(BIN)/uv pip install -q --python .venv -c requirements.txt -e '.[test]'
	touch $@
