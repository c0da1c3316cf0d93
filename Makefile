PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check
KERNELS := $(shell find pmviz -name '*.pxd')
TOO_OLD := sys.version_info < (3, 11)
NEEDS_NEWER := pmviz needs Python 3.11 or later, and $(PYTHON) is %d.%d. Name a newer one, as in: make demo PYTHON=python3.11

.PHONY: demo test lint reference pictures wheel install

demo: .venv/pmviz.done
	@mkdir -p out
	$(BIN)/pmviz render examples/claims.csv -o out/claims.svg
	$(BIN)/pmviz compare examples/orders.csv --split Channel=Web -o out/orders.json
	$(BIN)/pmviz render out/orders.json --fit slide -o out/orders.svg
	$(BIN)/pmviz report examples/refunds.csv -o out/refunds.html
	@echo "Open out/refunds.html. It has the findings in a table of refunds, each with its picture and its command."

# Hundreds of processes import the same modules, so their byte code is kept.
# A worker often waits for a browser or for Spark, so three keep two cores busy.
test: export PYTHONDONTWRITEBYTECODE =
test: .venv/pmviz.done .venv/test.extra
	$(BIN)/pytest -n 3 --dist loadfile

lint: .venv/pmviz.done .venv/lint.extra
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict pmviz tools
	$(BIN)/lint-imports --no-logo

reference: .venv/pmviz.done
	$(BIN)/python -m tools.reference

pictures: .venv/pmviz.done .venv/test.extra
	$(BIN)/python -m tools.pictures

# The wheel is built from the sdist, so a file that the sdist lacks shows here.
# auditwheel names the oldest Linux that the binaries run on, and refuses a wheel that has none.
# Python's own link command may name folders of this machine, which do not belong in a wheel for others.
wheel: export LDSHARED = $(CC) -shared
wheel: .venv/release.extra
	@echo "Compiling the kernels for the wheel. The log is in build/wheel/log."
	@rm -rf build/wheel && mkdir -p build/wheel dist
	@$(BIN)/python -m build --outdir build/wheel >build/wheel/log 2>&1 || { cat build/wheel/log; exit 1; }
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl
	cp build/wheel/*.tar.gz dist

install: .venv/pmviz.done .venv/test.extra .venv/lint.extra

# An environment that is there is kept, unless its Python is too old. A try that fails leaves none behind.
.venv/python.done:
	@$(BIN)/python -c 'import sys; sys.exit($(TOO_OLD))' 2>/dev/null || { \
		$(PYTHON) -c 'import sys; sys.exit($(TOO_OLD) and "$(NEEDS_NEWER)" % sys.version_info[:2])' && \
		echo "Creating a Python environment in .venv" && \
		{ $(PYTHON) -m venv --clear .venv || { rm -rf .venv; false; }; }; }
	@test -x $(BIN)/pip || $(BIN)/python -m ensurepip --default-pip >/dev/null
	@touch $@

# A changed kernel must be compiled again, or its old binary would hide it.
.venv/pmviz.done: pyproject.toml setup.py $(KERNELS) $(KERNELS:.pxd=.py) | .venv/python.done
	@echo "Installing pmviz and its libraries, and compiling its kernels. This takes a minute or two."
	@$(PIP) --editable .
	@$(BIN)/python -m compileall -q pmviz
	@$(BIN)/pmviz --version
	@touch $@

# Asked for '.[test]', pip would compile the kernels again. So it is given only the extra's list.
.venv/%.extra: pyproject.toml | .venv/python.done
	@echo "Installing the packages of the extra '$*'"
	@$(BIN)/python -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["optional-dependencies"]["$*"], sep="\n")' <pyproject.toml >.venv/$*.txt
	@$(PIP) --requirement .venv/$*.txt
	@touch $@
