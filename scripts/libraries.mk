# The libraries that are not linked, but loaded when an input needs them: see src/base/dynamic.h.

HDF5 ?= $(shell $(PKG_CONFIG) --exists hdf5-serial && echo hdf5-serial || echo hdf5)
LOADED := HDF5=$(HDF5) ARCHIVE=libarchive JANSSON=jansson EXPAT=expat ICU=icu-uc
LOADED_PACKAGES := $(foreach pair,$(LOADED),$(lastword $(subst =, ,$(pair))))

# The name that a linker would record for each, such as libexpat.so.1.
$(BUILD)/sonames.c: Makefile
	@mkdir -p $(@D)
	@echo '#include "base/dynamic.h"' >$@
	@for pair in $(LOADED); do \
	  $(CC) -shared -nostdlib $(LDFLAGS) -Wl,--no-as-needed $$($(PKG_CONFIG) --libs $${pair#*=}) -o $@.so && \
	  LC_ALL=C $(READELF) -d $@.so | sed -n 's/.*(NEEDED).*\[\(.*\)\]/"\1";/p' | \
	  sed "s/^/const char $${pair%=*}_SONAME[] = /;q" | grep . >>$@ || exit; done
