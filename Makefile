PYTHON ?= $(shell command -v python3.11 || echo python3)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile
READY := .venv/installed
# With glibc, take memory in large pages and keep it: faulting it in anew is a tenth of a run's time.
MALLOC := glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.top_pad=268435456
PYTEST := OMP_NUM_THREADS=1 GLIBC_TUNABLES=$(MALLOC) $(BIN)/pytest -n 2
# Packages are installed uncompiled, and Python then compiles only the few modules in use.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book pdf data test test-e2e lint lab benchmark pins editions references

book: $(READY)
	GLIBC_TUNABLES=$(MALLOC) $(BIN)/pricecourse build $(BOOK_OPTIONS)

pdf: $(READY)
	$(BIN)/pricecourse build --pdf $(BOOK_OPTIONS)

data: $(READY)
	$(BIN)/pricecourse data download

# With worksteal, neighbouring tests go to one worker, and so share their fixtures.
test: lint
	$(PYTEST) --dist worksteal -m 'not e2e' $(TEST_OPTIONS)

test-e2e: $(READY)
	$(PYTEST) --dist loadgroup -m e2e $(TEST_OPTIONS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --exclude '*.md' --exclude '*.ipynb' .
	$(BIN)/mypy

lab: $(READY)
	$(BIN)/pricecourse exercises
	$(BIN)/jupytext-config set-default-viewer markdown myst
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter lab

benchmark: $(READY)
	missed=0; for name in baselines own_model solver thresholds calvo_plus scale loaders lectures laboratories \
		grading editing; do \
		$(BIN)/python benchmarks/$$name.py || missed=1; done; exit $$missed

editions: $(READY)
	$(BIN)/python tests/record_editions.py .
	$(BIN)/python tests/public_interface.py

references: $(READY)
	$(BIN)/python tests/link_references.py .

# Needs uv. Binder's pins are the subset that running notebooks needs, at the same versions.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
pins:
	$(COMPILE) pyproject.toml --all-extras -o requirements.txt
	$(COMPILE) pyproject.toml --extra notebooks -c requirements.txt -o .binder/requirements.txt

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) -r requirements.txt
	$(INSTALL) --no-deps --editable .
	touch $@
