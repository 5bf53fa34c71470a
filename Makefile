# Every target sets up what it needs in .venv. PYTHON picks the interpreter.
PYTHON ?= python3
WORKERS ?= auto
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

SOURCES := pyproject.toml CMakeLists.txt \
  $(shell find cpp/include cpp/src cpp/bindings python -type f ! -name '*.pyc' ! -name '*.so')
CPP_FILES = $(shell find cpp -name '*.cpp' -o -name '*.hpp')
SITE = $(shell $(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("platlib"))')
CONFIGURE = $(BIN)/cmake -S . -G Ninja -DPANELROOTS_TESTS=ON -DCMAKE_PREFIX_PATH="$(SITE)"

.PHONY: docs example test test-oldest cross wheel lint format validate r-package papers size-study benchmark tables embed sanitize

example: .venv/installed
	$(BIN)/panelroots --example

# The C++ tests are built beside the extension, so the core is compiled once.
test: .venv/extra-test
	$(BIN)/ctest --test-dir build/python --output-on-failure -j 3
	$(BIN)/pytest -q --numprocesses $(WORKERS) --maxprocesses 4 --dist worksteal

# The quicker tests again, on the oldest numpy and pandas that we declare and the narrowest kernels.
test-oldest: .venv/extra-test build/oldest
	PYTHONPATH=$(CURDIR)/build/oldest PANELROOTS_ISA=baseline \
	  $(BIN)/pytest -q -m "not outside and not slow" -p no:cacheprovider

build/oldest: | .venv/tools
	$(BIN)/pip install -q --no-deps --target $@ numpy==1.26.0 pandas==2.2.0 scipy==1.11.4 \
	  pyarrow==14.0.2 pytz tzdata

lint: .venv/extra-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@$(BIN)/clang-format --dry-run --Werror $(CPP_FILES)
	$(BIN)/python .ci/layers.py
	PYTHONPATH=python $(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff
	$(BIN)/zizmor --quiet --offline .github

# The site opens from build/docs/html/index.html.
docs: .venv/extra-docs
	$(BIN)/python docs/site/build.py

format: .venv/extra-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	@$(BIN)/clang-format -i $(CPP_FILES)

# Needs R with plm, urca and reticulate; docs/validation.md lists the packages.
validate: .venv/extra-test .venv/extra-r
	$(BIN)/pytest -q validation $(ARGS)

# Needs R with plm, reticulate, generics, zoo, testthat and lintr.
r-package: .venv/extra-test
	r/check

papers: .venv/extra-test
	$(BIN)/python validation/papers.py $(ARGS)

size-study: .venv/extra-test
	$(BIN)/python validation/size_study.py $(ARGS)

benchmark: .venv/extra-r
	$(BIN)/pip install -q tsecon arch statsmodels
	$(BIN)/python benchmarks/run.py $(ARGS)

tables: .venv/extra-test
	$(BIN)/python validation/generate_tables.py $(ARGS)

# Installs the C++ library, then builds and runs the example from outside the tree.
embed: .venv/installed
	set -e; outside=$$(mktemp -d); trap 'rm -rf "$$outside"' EXIT; \
	$(BIN)/cmake --install build/python --component library --prefix "$$outside/prefix" > /dev/null; \
	cp -r cpp/examples "$$outside/source"; \
	$(BIN)/cmake -S "$$outside/source" -B "$$outside/build" -G Ninja -DCMAKE_PREFIX_PATH="$$outside/prefix"; \
	$(BIN)/cmake --build "$$outside/build"; \
	"$$outside/build/embed"

PLATFORMS ?= portable aarch64 windows macos
cross: .venv/installed .venv/platform-tools
	set -e; for platform in $(PLATFORMS); do platforms/cross $$platform; done

wheel: .venv/platform-tools
	platforms/wheel

SANITIZE ?= address,undefined
comma := ,
SANITIZE_DIR = build/$(subst $(comma),-,$(SANITIZE))
sanitize: .venv/tools
	$(CONFIGURE) -B $(SANITIZE_DIR) -DPANELROOTS_SANITIZE=$(SANITIZE) -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-Og
	$(BIN)/cmake --build $(SANITIZE_DIR)
	$(BIN)/ctest --test-dir $(SANITIZE_DIR) --output-on-failure -j 2

.venv/tools:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q 'pip>=23.1' 'scikit-build-core>=0.11' 'pybind11>=2.12' 'cmeel-eigen>=3.4,<4' cmake ninja
	touch $@

.venv/platform-tools: .venv/tools
	$(BIN)/pip install -q 'ziglang~=0.17.1' 'auditwheel>=6' patchelf build 'twine>=6.1'
	touch $@

.venv/installed: .venv/tools $(SOURCES) $(wildcard cpp/tests/*)
	@echo "Building panelroots; the first time takes a few minutes."
	$(BIN)/pip install -q --no-build-isolation -Cbuild-dir=build/python -Ccmake.define.PANELROOTS_TESTS=ON .
	touch $@

# Installs an extra's packages by the name of the installed project, which builds nothing.
.PRECIOUS: .venv/extra-%
.venv/extra-%: .venv/installed
	$(BIN)/pip install -q 'panelroots[$*]' $(LIMITS)
	touch $@

.venv/extra-r: LIMITS = $(shell Rscript -e 'if (getRversion() < "4.5") cat(shQuote("rpy2<3.6"))')
