# The checks beyond `make check`: linters, the browser test and the fuzzers.

.PHONY: lint lint-layout lint-shell lint-manual lint-python lint-page format browser-test fuzz fuzzers

C_FILES := $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch])
SHELL_FILES := .ci/run corpora-samples/make-samples tests/run $(wildcard tests/*.bats tests/*.bash) \
	$(filter-out %.mk %.py %/bench %/__pycache__,$(wildcard scripts/* scripts/bench/*))
PYTHON_FILES := $(wildcard scripts/bench/*.py)
TIDIED := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter-out $(if $(filter 1,$(MPI)),,%_mpi.c),$(filter %.c,$(C_FILES))))
NODE_TOOLS := tests/browser/node_modules/.bin

lint: lint-layout lint-shell lint-manual lint-python lint-page $(TIDIED)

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

# A find is left in build/fuzz. Leaks are not looked for: a refusal ends a tool, and frees nothing.
FUZZ_SECONDS ?= 120
FUZZ_NAMES ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

fuzz:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang SANITIZE=1 ISAL=0 MPI=0 CFLAGS='-g -Wno-pass-failed -fsanitize=fuzzer-no-link' fuzzers

fuzzers: $(FUZZ_NAMES:%=fuzz-%)

fuzz-%: $(BUILD)/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	ASAN_OPTIONS=detect_leaks=0 $< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -close_fd_mask=3 -rss_limit_mb=6000 -malloc_limit_mb=1000 \
	  -dict=tests/fuzz/words.dict -artifact_prefix=$(BUILD)/$*- $(BUILD)/corpus/$* tests/fixtures

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/obj/tests/fuzz/harness.o $(LIBRARY)
	$(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(patsubst %,-Xlinker --wrap=%,calloc realloc posix_memalign free run_in_order) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@
