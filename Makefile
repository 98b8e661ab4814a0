PREFIX ?= /usr/local
CARGO ?= cargo
# Cargo's profile: release, or dev to share one build with `make test`.
PROFILE ?= release
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
BUILT ?= $(TARGET_DIR)/$(PROFILE:dev=debug)
OUT ?= build-out
PYTHON ?= python3
# The machine that a package is for: x86_64 or aarch64.
ARCH ?= $(shell uname -m)
# Whether a package is linked against an old glibc: yes, no, or auto for yes wherever the tools can be had.
PORTABLE ?= auto

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST := softgl-$(VERSION)-$(ARCH)-linux
TRIPLE := $(ARCH)-unknown-linux-gnu
TOOLS = $(abspath $(OUT))/tools
ROOT = $(DESTDIR)$(PREFIX)

.PHONY: all demo test lint header conformance bench install uninstall runtime tools portable dist wheel clean

all:
	$(CARGO) build --locked --profile $(PROFILE)

demo: all
	mkdir -p $(OUT)
	$(CC) -O2 -Wall -Wextra -Iinclude examples/demo.c $(BUILT)/libsoftgl.a -lpthread -ldl -lm -o $(OUT)/demo
	$(OUT)/demo $(OUT)/demo.png

test:
	$(CARGO) test --locked

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	ruff check benches conformance python
	ruff format --check benches conformance python
	mypy --strict benches
	mypy --strict conformance
	mypy --strict python/softgl python/backend python/tests
	shellcheck .ci/run conformance/*.sh packaging/*.sh

header:
	SOFTGL_BLESS=1 $(CARGO) test --test header current

conformance: all
	python3 conformance/run.py $(BUILT) $(ARGS)

bench: all
	python3 benches/run.py $(BUILT)/libsoftgl.so $(ARGS)

# Installs packaging/$1 in the folder $2.
template = sed 's/@VERSION@/$(VERSION)/' packaging/$1 >"$(ROOT)/$2/$1" && chmod 644 "$(ROOT)/$2/$1"

# Prints the OSMesa part of softgl.h, without the comments that C89 lacks.
osmesa_declarations = sed -n '/^\#ifndef OSMESA_H/,/^\#endif/p' include/softgl.h | sed -e '1d' -e '$$d' -e '/^\/\//d'

# Installs our libEGL, libGL and so on under the prefix $1.
own_libraries = for folder in standalone supplement; do install -d "$1/lib/softgl/$$folder" && \
	install -m 755 $(BUILT)/softgl/$$folder/lib* "$1/lib/softgl/$$folder" || exit; done

# Writes the licence notices under the prefix $1.
notices = install -d "$1/share/doc/softgl" && \
	packaging/notices.sh $(TRIPLE) $(LINKED_BY) >"$1/share/doc/softgl/THIRD-PARTY-NOTICES.txt"

# Whatever could change another program's OpenGL stays in lib/softgl and include/softgl, where nothing looks unasked.
install: all
	umask 022 && for folder in bin include/softgl/GL lib/pkgconfig lib/cmake/softgl lib/softgl/pkgconfig; do \
		mkdir -p "$(ROOT)/$$folder" || exit; done
	install -m 755 $(BUILT)/softgl-run "$(ROOT)/bin"
	install -m 755 $(BUILT)/libsoftgl.so "$(ROOT)/lib/libsoftgl.so.0"
	ln -sf libsoftgl.so.0 "$(ROOT)/lib/libsoftgl.so"
	install -m 644 $(BUILT)/libsoftgl.a "$(ROOT)/lib"
	install -m 644 include/softgl.h "$(ROOT)/include"
	$(osmesa_declarations) | sed -e '/^@OSMESA@$$/{r /dev/stdin' -e 'd;}' packaging/osmesa.h >"$(ROOT)/include/softgl/GL/osmesa.h"
	chmod 644 "$(ROOT)/include/softgl/GL/osmesa.h"
	install -m 644 $(BUILT)/softgl/*.json "$(ROOT)/lib/softgl"
	cp -Pf $(BUILT)/softgl/lib* "$(ROOT)/lib/softgl"
	$(call own_libraries,$(ROOT))
	$(call template,softgl.pc,lib/pkgconfig)
	$(call template,osmesa.pc,lib/softgl/pkgconfig)
	$(call template,softglConfig.cmake,lib/cmake/softgl)
	$(call template,softglGolden.cmake,lib/cmake/softgl)
	$(call template,softglConfigVersion.cmake,lib/cmake/softgl)

uninstall:
	rm -f "$(ROOT)/bin/softgl-run" "$(ROOT)/include/softgl.h" "$(ROOT)/lib/pkgconfig/softgl.pc"
	rm -f "$(ROOT)/lib/libsoftgl.so" "$(ROOT)/lib/libsoftgl.so.0" "$(ROOT)/lib/libsoftgl.a"
	rm -rf "$(ROOT)/lib/softgl" "$(ROOT)/lib/cmake/softgl" "$(ROOT)/include/softgl"

# Fills DEST with what a wheel holds: all that programs need to run, without links.
runtime: all
	install -d "$(or $(DEST),$(error runtime needs DEST))/bin" "$(DEST)/lib/softgl"
	install -m 755 $(BUILT)/softgl-run "$(DEST)/bin"
	install -m 755 $(BUILT)/libsoftgl.so "$(DEST)/lib/libsoftgl.so.0"
	install -m 644 $(BUILT)/softgl/*.json "$(DEST)/lib/softgl"
	install -m 755 $(BUILT)/softgl/forwarders/lib* "$(DEST)/lib/softgl"
	$(call own_libraries,$(DEST))
	$(call notices,$(DEST))

with_tools = PATH="$(TOOLS)/bin:$$PATH"

# Installs cargo-zigbuild and Zig in a folder of the build's, unless they are there or on the path.
tools:
	@$(with_tools) command -v cargo-zigbuild >/dev/null || { echo "installing cargo-zigbuild in $(TOOLS)" && \
		$(PYTHON) -m venv "$(TOOLS)" && "$(TOOLS)/bin/pip" install --quiet -r packaging/requirements.txt; }

portable: tools
	$(with_tools) $(CARGO) zigbuild --locked --profile $(PROFILE) --target $(TRIPLE).2.17

ifeq ($(origin BUILT),file)
# These choose a build and make it. Then they start again with BUILT, and pack it.
dist wheel:
	@if [ $(PORTABLE) != no ] && $(MAKE) --no-print-directory tools; then \
		$(MAKE) --no-print-directory portable && $(with_tools) $(MAKE) --no-print-directory $@ CARGO=true \
			BUILT=$(TARGET_DIR)/$(TRIPLE)/$(PROFILE:dev=debug) LINKED_BY=zig; \
	elif [ $(ARCH) = "$$(uname -m)" ] && [ $(PORTABLE) != yes ]; then \
		$(MAKE) --no-print-directory $@ BUILT=$(BUILT) && \
		echo "note: it was built without cargo-zigbuild, and may need a glibc as new as this machine's"; \
	else \
		echo "this package needs cargo-zigbuild; see docs/installing.md" >&2; exit 1; \
	fi
else
dist:
	rm -rf $(OUT)/$(DIST)
	$(MAKE) install DESTDIR= PREFIX=$(OUT)/$(DIST)
	cp -R $(wildcard *.md) docs examples $(OUT)/$(DIST)
	$(call notices,$(OUT)/$(DIST))
	tar -C $(OUT) --owner=0 --group=0 -czf $(OUT)/$(DIST).tar.gz $(DIST)
	rm -rf $(OUT)/$(DIST)
	@echo "wrote $(OUT)/$(DIST).tar.gz"

wheel:
	rm -rf $(OUT)/runtime-$(ARCH)
	$(MAKE) runtime DEST=$(OUT)/runtime-$(ARCH)
	$(PYTHON) python/backend/softgl_build.py --runtime $(OUT)/runtime-$(ARCH) --out $(OUT) \
		--platform $(if $(LINKED_BY),manylinux2014_$(ARCH).manylinux_2_17_$(ARCH),linux_$(ARCH))
	rm -rf $(OUT)/runtime-$(ARCH)
endif

clean:
	$(CARGO) clean
	rm -rf $(OUT)
