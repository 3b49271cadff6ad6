# Installing, the tarball of the source, and the Debian packages.

.PHONY: install uninstall dist deb lint-deb

ROOT = $(DESTDIR)$(PREFIX)
TOOLS := $(notdir $(PROGRAMS) $(SCRIPTS))
SAMPLES := $(filter-out %/make-samples,$(wildcard corpora-samples/*))
COMPLETIONS = $(ROOT)/share/bash-completion/completions
PACKAGE_FOLDER ?= $(BUILD)

install: all
	install -d "$(ROOT)/bin" "$(ROOT)/include" "$(ROOT)/share/tts/samples" "$(COMPLETIONS)"
	install -m 755 $(PROGRAMS) $(MPI_PROGRAMS) $(SCRIPTS) "$(ROOT)/bin"
	install -m 644 scripts/tts.mk "$(ROOT)/include"
	install -m 644 $(SAMPLES) "$(ROOT)/share/tts/samples"
	for section in 1 5 7; do install -d "$(ROOT)/share/man/man$$section" && \
	  install -m 644 man/*.$$section "$(ROOT)/share/man/man$$section" || exit; done
	for tool in $(notdir $(MPI_PROGRAMS)); do ln -sf "$${tool%-mpi}.1" "$(ROOT)/share/man/man1/$$tool.1" || exit; done
	install -m 644 scripts/completion.bash "$(COMPLETIONS)/tts"
	for tool in $(TOOLS); do ln -sf tts "$(COMPLETIONS)/$$tool" || exit; done

uninstall:
	for tool in $(TOOLS); do rm -f "$(ROOT)/bin/$$tool" "$(ROOT)/bin/$$tool-mpi" \
	  "$(ROOT)/share/man/man1/$$tool-mpi.1" "$(COMPLETIONS)/$$tool"; done
	for page in $(notdir $(wildcard man/*.[157])); do rm -f "$(ROOT)/share/man/man$${page##*.}/$$page"; done
	for sample in $(notdir $(SAMPLES)); do rm -f "$(ROOT)/share/tts/samples/$$sample"; done
	rm -f "$(ROOT)/include/tts.mk" "$(COMPLETIONS)/tts"
	rmdir "$(ROOT)/share/tts/samples" "$(ROOT)/share/tts" 2>/dev/null || true

dist:
	@mkdir -p "$(PACKAGE_FOLDER)"
	tar -czf "$(PACKAGE_FOLDER)/tts-$(VERSION).tar.gz" --sort=name --owner=0 --group=0 --numeric-owner \
	  --mode=u+w,go=rX --exclude=node_modules --exclude=__pycache__ --transform='s,^,tts-$(VERSION)/,S' \
	  Makefile README.md COPYING .ci .clang-format .clang-tidy .gitignore corpora-samples man scripts src tests

# dpkg-shlibdeps cannot see what dlopen loads, so it is also shown loaded.so, which links all that.
DEB_STAGE = $(PACKAGE_FOLDER)/deb
deb: all
	$(if $(MISSING),$(error the package must read every format: run scripts/bootstrap packages deb))
	rm -rf "$(DEB_STAGE)"
	$(MAKE) -o all DESTDIR="$(DEB_STAGE)/debian/tts" PREFIX=/usr install
	$(CC) -shared $(LDFLAGS) -Wl,--no-as-needed $$($(PKG_CONFIG) --libs $(LOADED_PACKAGES)) -o "$(DEB_STAGE)/loaded.so"
	scripts/debian/pack $(VERSION) "$(DEB_STAGE)"
	rm -rf "$(DEB_STAGE)"

lint-deb: deb
	lintian --fail-on error "$(PACKAGE_FOLDER)"/tts*_$(VERSION)_*.deb
