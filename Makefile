# make                build everything in build/bin
# make check          run the tests
# make check-kernels  run the unit tests with each width of vector instructions
# make install        honours PREFIX and DESTDIR, as does make uninstall
# make dist           pack the source into build/tts-VERSION.tar.gz
#
# These need more packages, which `scripts/bootstrap packages TARGET` installs:
# make deb            build the Debian packages tts and tts-mpi in build; make lint-deb checks them
# make lint           check the layout of, and look for faults in, all code and the manual
# make browser-test   open a report in Chromium
# make fuzz           run each fuzzer for FUZZ_SECONDS
# make check-aarch64  run the unit tests for ARM, under QEMU
# make experiments    rerun the paper's experiments, and draw them in build/experiments
#
# SANITIZE=1 builds with ASan and UBSan, and WERROR=1 makes warnings errors. ISAL=0 and MPI=0 do
# without those libraries even where they are found. Give each set of flags its own BUILD folder.

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
PKG_CONFIG ?= pkg-config
READELF ?= readelf
VERSION := $(shell sed -n 's/^.define TTS_VERSION "\(.*\)"/\1/p' src/base/version.h)

ISAL ?= $(shell $(PKG_CONFIG) --exists libisal && echo 1)
MPICC ?= mpicc
# The wrappers of Open MPI and of MPICH both print their command for -show. The first word is a compiler.
MPI_COMMAND := $(shell $(MPICC) -show 2>/dev/null)
MPI_FLAGS := $(filter -% /%,$(wordlist 2,$(words $(MPI_COMMAND)),$(MPI_COMMAND)))
MPI_CFLAGS := $(patsubst -I%,-isystem%,$(filter -I% -D% -pthread,$(MPI_FLAGS)))
MPI_LDLIBS := $(filter-out -I% -D%,$(MPI_FLAGS))
MPI_KIND := $(if $(MPI_COMMAND),$(shell $(MPICC) --showme:version >/dev/null 2>&1 || echo -DHAVE_MPICH))
MPI ?= $(if $(MPI_COMMAND),$(shell $(CC) $(MPI_CFLAGS) -include mpi.h -E - </dev/null >/dev/null 2>&1 && echo 1))
PACKAGES := zlib gsl arpack libutf8proc $(if $(filter 1,$(ISAL)),libisal)
SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
include scripts/libraries.mk
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
	-Wvla -Wpedantic $(if $(WERROR),-Werror)
SANITIZERS := -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

ALL_CPPFLAGS := -Isrc -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(if $(filter 1,$(ISAL)),-DHAVE_ISAL) $(MPI_KIND) \
	$(patsubst -I%,-isystem%,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) $(LOADED_PACKAGES))) $(CPPFLAGS)
ALL_CFLAGS := -std=c11 -fopenmp -fno-math-errno -fno-trapping-math $(WARNINGS) $(CFLAGS) $(if $(SANITIZE),$(SANITIZERS))
# See src/base/threads.c for why GCC's OpenMP is linked statically where it can be.
STATIC_OPENMP := $(if $(findstring clang,$(shell $(CC) --version)),,$(wildcard $(shell $(CC) -print-file-name=libgomp.a)))
# GNU libiconv's header renames iconv's functions, which the C library then does not have.
ICONV_LDLIBS := $(shell $(CC) $(ALL_CPPFLAGS) -include iconv.h -E - </dev/null 2>/dev/null | grep -q libiconv_open && echo -liconv)
ALL_LDLIBS := -Wl,--as-needed $(STATIC_OPENMP) $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lcsv -lstemmer $(ICONV_LDLIBS) -ldl -lm $(LDLIBS)

LIBRARY_SOURCES := $(filter-out src/cmd/tts-% %_mpi.c $(LEFT_OUT),$(SOURCES))
LIBRARY := $(BUILD)/libtts.a
PROGRAMS := $(patsubst src/cmd/%.c,$(BUILD)/bin/%,$(wildcard src/cmd/tts-*.c))
MPI_PROGRAMS := $(if $(filter 1,$(MPI)),$(patsubst %,$(BUILD)/bin/tts-%-mpi,threshold spectral scree refine))
SCRIPTS := $(patsubst scripts/%,$(BUILD)/bin/%,$(wildcard scripts/tts-*))
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out tests/unit/test_%,$(wildcard tests/unit/*.c)))

.DEFAULT_GOAL := all
.PHONY: all check experiments clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS) $(MPI_PROGRAMS) $(SCRIPTS)

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

# The report's page, style and scripts, as arrays of bytes.
PAGE := src/report/page
embed = echo 'const unsigned char $1[] = {'; cat $2 | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'; echo '0};'
$(BUILD)/assets.c: $(wildcard $(PAGE)/*) Makefile
	@mkdir -p $(@D)
	@{ echo '#include "report/assets.h"'; $(call embed,REPORT_PAGE,$(PAGE)/page.html); \
	  $(call embed,REPORT_STYLE,$(PAGE)/style.css); $(call embed,REPORT_SCRIPT,$(sort $(wildcard $(PAGE)/*.js))); } >$@

$(BUILD)/assets.o $(BUILD)/sonames.o $(BUILD)/stage_options.o: %.o: %.c
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c $< -o $@

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o) $(BUILD)/assets.o $(BUILD)/sonames.o
	@rm -f $@
	$(AR) rcs $@ $^

$(PROGRAMS): $(BUILD)/bin/%: $(BUILD)/obj/src/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

# tts-fit passes options on to its stages, so it is built with the list of each one's options.
# That runs the stages: in a cross build, set EMULATOR to a command such as qemu-aarch64.
STAGES := $(patsubst %,$(BUILD)/bin/tts-%,count vocab import filter threshold spectral scree vertex recover refine infer top report)
$(BUILD)/stage_options.c: $(STAGES)
	@for stage in $^; do $(EMULATOR) $$stage --list-options || exit; done >$@.list
	@{ echo '#include "pipeline/plan/request.h"'; echo 'const char *const STAGE_OPTIONS[] = {'; \
	  sed 's/[\\"?]/\\&/g; s/.*/"&",/' $@.list; echo '0};'; } >$@

$(BUILD)/bin/tts-fit: $(BUILD)/stage_options.o

$(BUILD)/obj/%_mpi.o: ALL_CPPFLAGS += $(MPI_CFLAGS)

# The same main and library; the object that comes first takes the place of ranks_alone.o.
$(MPI_PROGRAMS): $(BUILD)/bin/%-mpi: $(BUILD)/obj/src/cmd/%.o $(BUILD)/obj/src/base/ranks_mpi.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) $(MPI_LDLIBS) -o $@

$(SCRIPTS): $(BUILD)/bin/%: scripts/% src/base/version.h
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< >$@
	chmod +x $@

$(UNIT_TESTS): $(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(UNIT_SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

check: all $(UNIT_TESTS)
	tests/run $(BUILD)

experiments: all
	PATH="$(abspath $(BUILD))/bin:$$PATH" scripts/experiments $(BUILD)/experiments

include scripts/package.mk
include tests/checks.mk

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
