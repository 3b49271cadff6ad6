# The libraries that are not linked, but loaded when an input needs them: see src/base/dynamic.h.
# Where the headers of one are missing, the files that use it are left out, and its stand-in takes
# their place, which refuses such an input and names the package to install.

HDF5 ?= $(shell $(PKG_CONFIG) --exists hdf5-serial && echo hdf5-serial || echo hdf5)
HDF5_PACKAGE := $(HDF5)
HDF5_USERS := $(filter-out %_absent.c %/guard.c,$(wildcard src/import/hdf5/*.c)) \
	$(shell grep -l import/hdf5/matrix.h src/import/formats/*.c)
HDF5_STAND_IN := src/import/hdf5/file_absent.c

ARCHIVE_PACKAGE := libarchive
ARCHIVE_USERS := src/io/libarchive.c
ARCHIVE_STAND_IN := src/io/libarchive_absent.c

JANSSON_PACKAGE := jansson
JANSSON_USERS := $(patsubst %,src/%.c,table/json import/formats/biom_metadata)
JANSSON_STAND_IN := src/table/json_absent.c src/import/formats/biom_metadata_absent.c

EXPAT_PACKAGE := expat
EXPAT_USERS := src/table/xml.c
EXPAT_STAND_IN := src/table/xml_absent.c

ICU_PACKAGE := icu-uc
ICU_USERS := src/text/tokens/segmenter_icu.c
ICU_STAND_IN := src/text/tokens/segmenter_absent.c

LOADABLE := HDF5 ARCHIVE JANSSON EXPAT ICU
LOADED := $(foreach name,$(LOADABLE),$(shell $(PKG_CONFIG) --exists $($(name)_PACKAGE) && echo $(name)))
MISSING := $(filter-out $(LOADED),$(LOADABLE))
LOADED_PACKAGES := $(foreach name,$(LOADED),$($(name)_PACKAGE))
LEFT_OUT := $(foreach name,$(MISSING),$($(name)_USERS)) $(foreach name,$(LOADED),$($(name)_STAND_IN))

# This list is rewritten only when a library comes, goes or changes its version.
.PHONY: look-for-libraries
$(BUILD)/libraries: look-for-libraries
	@mkdir -p $(@D)
	@found="$(foreach package,$(LOADED_PACKAGES),$(package)=$$($(PKG_CONFIG) --modversion $(package)))"; \
	  [ -f $@ ] && [ "$$found" = "$$(cat $@)" ] || echo "$$found" >$@

USERS := $(filter $(foreach name,$(LOADED),$($(name)_USERS)),$(SOURCES))
$(USERS:%.c=$(BUILD)/obj/%.o) $(BUILD)/obj/src/import/format_table.o: $(BUILD)/libraries
$(BUILD)/obj/src/import/format_table.o: ALL_CPPFLAGS += $(LOADED:%=-DHAVE_%)

# The name that a linker would record for each, such as libexpat.so.1.
$(BUILD)/sonames.c: Makefile $(BUILD)/libraries
	@echo '#include "base/dynamic.h"' >$@
	@for pair in $(foreach name,$(LOADED),$(name)=$($(name)_PACKAGE)); do \
	  $(CC) -shared -nostdlib $(LDFLAGS) -Wl,--no-as-needed $$($(PKG_CONFIG) --libs $${pair#*=}) -o $@.so && \
	  LC_ALL=C $(READELF) -d $@.so | sed -n 's/.*(NEEDED).*\[\(.*\)\]/"\1";/p' | \
	  sed "s/^/const char $${pair%=*}_SONAME[] = /;q" | grep . >>$@ || exit; done
