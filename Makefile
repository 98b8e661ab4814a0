PREFIX ?= /usr/local
CARGO ?= cargo
# Cargo's profile: release, or dev to share one build with `make test`.
PROFILE ?= release
BUILT ?= $(or $(CARGO_TARGET_DIR),target)/$(PROFILE:dev=debug)
OUT ?= build-out

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST := softgl-$(VERSION)-$(shell uname -m)-linux
ROOT = $(DESTDIR)$(PREFIX)

.PHONY: all demo test lint header conformance bench install uninstall dist clean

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
	ruff check benches conformance
	ruff format --check benches conformance
	mypy --strict benches
	mypy --strict conformance
	shellcheck .ci/run conformance/*.sh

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
	$(call template,softgl.pc,lib/pkgconfig)
	$(call template,osmesa.pc,lib/softgl/pkgconfig)
	$(call template,softglConfig.cmake,lib/cmake/softgl)
	$(call template,softglGolden.cmake,lib/cmake/softgl)
	$(call template,softglConfigVersion.cmake,lib/cmake/softgl)

uninstall:
	rm -f "$(ROOT)/bin/softgl-run" "$(ROOT)/include/softgl.h" "$(ROOT)/lib/pkgconfig/softgl.pc"
	rm -f "$(ROOT)/lib/libsoftgl.so" "$(ROOT)/lib/libsoftgl.so.0" "$(ROOT)/lib/libsoftgl.a"
	rm -rf "$(ROOT)/lib/softgl" "$(ROOT)/lib/cmake/softgl" "$(ROOT)/include/softgl"

dist:
	rm -rf $(OUT)/$(DIST)
	$(MAKE) install DESTDIR= PREFIX=$(OUT)/$(DIST)
	cp -R README.md docs examples $(OUT)/$(DIST)
	tar -C $(OUT) --owner=0 --group=0 -czf $(OUT)/$(DIST).tar.gz $(DIST)
	rm -rf $(OUT)/$(DIST)
	@echo "wrote $(OUT)/$(DIST).tar.gz"

clean:
	$(CARGO) clean
	rm -rf $(OUT)
