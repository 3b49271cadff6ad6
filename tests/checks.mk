# The checks beyond `make check`: linters, the browser test, other processors and the fuzzers.

.PHONY: lint lint-includes lint-layout lint-shell lint-manual lint-python lint-page format browser-test fuzz fuzzers
.PHONY: unit-tests check-kernels check-aarch64

C_FILES := $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch])
SHELL_FILES := .ci/run corpora-samples/make-samples tests/run scripts/debian/pack $(wildcard tests/*.bats tests/*.bash) \
	$(filter-out %.mk %.py %/bench %/debian %/__pycache__,$(wildcard scripts/* scripts/bench/*))
PYTHON_FILES := $(wildcard scripts/bench/*.py tests/fixtures/*/*.py)
TIDIED := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter-out $(if $(filter 1,$(MPI)),,%_mpi.c),$(filter %.c,$(C_FILES))))
NODE_TOOLS := tests/browser/node_modules/.bin

lint: lint-includes lint-layout lint-shell lint-manual lint-python lint-page $(TIDIED)

lint-includes:
	scripts/check-includes

lint-layout:
	clang-format --dry-run --Werror $(C_FILES)

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(ALL_CPPFLAGS) $(MPI_CFLAGS) -std=c11 -fopenmp >$@.log 2>&1 || { cat $@.log; false; }
	@touch $@

lint-shell:
	shellcheck -x $(SHELL_FILES)

lint-manual:
	mandoc -T lint -W warning man/*.[157]

lint-python:
	flake8 --max-line-length 100 $(PYTHON_FILES)
	mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy $(PYTHON_FILES)

lint-page: $(NODE_TOOLS)
	$(NODE_TOOLS)/eslint --max-warnings 0 -c tests/browser/eslint.config.mjs $(PAGE)/*.js tests/browser/*.mjs
	$(NODE_TOOLS)/stylelint -c tests/browser/stylelint.json $(PAGE)/*.css
	$(NODE_TOOLS)/html-validate $(PAGE)/*.html

$(NODE_TOOLS): tests/browser/package-lock.json
	cd tests/browser && npm ci --no-audit --no-fund --ignore-scripts
	@touch $@

format:
	clang-format -i $(C_FILES)

browser-test: all $(NODE_TOOLS)
	PATH="$(abspath $(BUILD))/bin:$$PATH" node --test tests/browser/report.test.mjs

check: $(if $(filter 1,$(MPI)),$(BUILD)/tests/wayward_mpi)

$(BUILD)/tests/wayward_mpi: $(BUILD)/obj/tests/ranks/wayward_mpi.o $(BUILD)/obj/src/base/ranks_mpi.o $(UNIT_SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) $(MPI_LDLIBS) -o $@

unit-tests: $(UNIT_TESTS) $(BUILD)/bin/tts-count
	tests/run $(BUILD) tests/unit.bats

# The loader picks the widest build of a VECTORISED function, so the narrower ones need builds apart.
check-kernels: unit-tests
	$(MAKE) BUILD=$(BUILD)/avx2 CPPFLAGS=-DWITHOUT_AVX512 MPI=0 unit-tests
	$(MAKE) BUILD=$(BUILD)/portable CPPFLAGS=-DWITHOUT_AVX2 MPI=0 unit-tests

# The unit tests for ARM, under qemu-user. `scripts/bootstrap packages check-aarch64` installs the tools.
ARM_ROOT := $(abspath $(BUILD))/arm64/root
ARM_LIBRARIES := $(subst $() ,:,$(addprefix $(ARM_ROOT)/usr/lib/aarch64-linux-gnu,/ /blas /lapack))

$(ARM_ROOT).ok: scripts/sysroot
	scripts/sysroot arm64 $(@D)
	@touch $@

check-aarch64: $(ARM_ROOT).ok
	PKG_CONFIG_LIBDIR=$(ARM_ROOT)/usr/lib/aarch64-linux-gnu/pkgconfig:$(ARM_LIBRARIES) PKG_CONFIG_SYSROOT_DIR=$(ARM_ROOT) \
	TTS_EMULATOR='qemu-aarch64 -L $(ARM_ROOT) -E LD_LIBRARY_PATH=$(ARM_LIBRARIES)' \
	$(MAKE) BUILD=$(BUILD)/aarch64 CC='aarch64-linux-gnu-gcc --sysroot=$(ARM_ROOT)' AR=aarch64-linux-gnu-ar \
	  LDFLAGS=-Wl,-rpath-link=$(ARM_LIBRARIES) ISAL=0 MPI=0 unit-tests

# A fuzzer starts from its own folder in tests/fuzz/seeds, if it has one.
# A find is left in build/fuzz. Leaks are not looked for: a refusal ends a tool, and frees nothing.
FUZZ_SECONDS ?= 120
FUZZ_NAMES ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

fuzz:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang SANITIZE=1 ISAL=0 MPI=0 CFLAGS='-g -Wno-pass-failed -fsanitize=fuzzer-no-link' fuzzers

fuzzers: $(FUZZ_NAMES:%=fuzz-%)

fuzz-%: $(BUILD)/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	ASAN_OPTIONS=detect_leaks=0 $< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -close_fd_mask=3 -rss_limit_mb=6000 -malloc_limit_mb=1000 \
	  -dict=tests/fuzz/words.dict -artifact_prefix=$(BUILD)/$*- $(BUILD)/corpus/$* $(or $(wildcard tests/fuzz/seeds/$*),tests/fixtures)

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/obj/tests/fuzz/harness.o $(LIBRARY)
	$(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(patsubst %,-Xlinker --wrap=%,calloc realloc posix_memalign free run_in_order) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@
