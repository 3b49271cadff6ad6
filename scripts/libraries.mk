# The libraries that are not linked, but loaded when an input needs them: see src/base/dynamic.h.
# Where the headers of one are missing, the files that use it are left out, and its stand-in takes
# their place, which refuses such an input and names the package to install.

HDF5 ?= $(shell $(PKG_CONFIG) --exists hdf5-serial && echo hdf5-serial || echo hdf5)
HDF5_PACKAGE := $(HDF5)
HDF5_USERS := $(addprefix src/import/,hdf5/%.c \
	$(addsuffix .c,biom2 data_frame h5ad hdf5_formats layers loom stored_matrix tenxh5))
HDF5_STAND_IN := src/import/hdf5_formats_absent.c

ARCHIVE_PACKAGE := libarchive
ARCHIVE_USERS := src/stream/unpacker.c
ARCHIVE_STAND_IN := src/stream/unpacker_absent.c

JANSSON_PACKAGE := jansson
JANSSON_USERS := $(patsubst %,src/%.c,stream/json_api stream/json_records text/json_keys \
	text/json_documents import/biom_metadata)
JANSSON_STAND_IN := src/text/json_documents_absent.c src/import/biom_metadata_absent.c

EXPAT_PACKAGE := expat
EXPAT_USERS := src/stream/xml.c
EXPAT_STAND_IN := src/stream/xml_absent.c

ICU_PACKAGE := icu-uc
ICU_USERS := src/text/segmenter_icu.c
ICU_STAND_IN := src/text/segmenter_absent.c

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

USERS := $(filter $(foreach name,$(LOADED),$($(name)_USERS)),$(wildcard src/*/*.c src/*/*/*.c))
$(USERS:%.c=$(BUILD)/obj/%.o): $(BUILD)/libraries

# The name that a linker would record for each, such as libexpat.so.1.
$(BUILD)/sonames.c: Makefile $(BUILD)/libraries
	@echo '#include "base/dynamic.h"' >$@
	@for pair in $(foreach name,$(LOADED),$(name)=$($(name)_PACKAGE)); do \
	  $(CC) -shared -nostdlib $(LDFLAGS) -Wl,--no-as-needed $$($(PKG_CONFIG) --libs $${pair#*=}) -o $@.so && \
	  LC_ALL=C $(READELF) -d $@.so | sed -n 's/.*(NEEDED).*\[\(.*\)\]/"\1";/p' | \
	  sed "s/^/const char $${pair%=*}_SONAME[] = /;q" | grep . >>$@ || exit; done
