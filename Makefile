# The front door. `make help` lists the targets; config/build.mk compiles the kernel.
.DEFAULT_GOAL := all
.PHONY: all run debug iso test stress picture view-picture bench toolchain lint format clean help
.PHONY: test-slow install uninstall dist deb manifest compile_commands.json
.PHONY: web serve test-web bench-web
MAKEFLAGS += --no-print-directory

PYTHON ?= python3
PREFIX ?= /usr/local

all: ## build the Multiboot image, build/xinu.elf
	@sh tools/setup build
	@$(MAKE) -f config/build.mk image parts
	@! command -v $(PYTHON) >/dev/null || $(MAKE) compile_commands.json || true

# For clangd and VS Code. The kernel builds without it, and without Python.
compile_commands.json:
	@PYTHONPATH=tools $(PYTHON) -S -m host.editors

run: ## boot to the shell in QEMU; CPUS=4 gives it several processors
	@sh tools/setup run
	@sh tools/turnstile run $(if $(CPUS),--cpus $(CPUS))

debug: ## boot under GDB
	@sh tools/setup debug
	@sh tools/turnstile debug $(if $(CPUS),--cpus $(CPUS))

iso: all ## build the GRUB disc, build/xinu.iso
	@sh tools/setup iso
	@$(MAKE) -f config/build.mk iso

test: ## run the tests; ONLY=word runs those with that word in their names
	@sh tools/setup test
	@$(PYTHON) test/run.py $(ONLY)

stress: ## make ten million random kernel calls, auditing as it goes
	@sh tools/turnstile run test/stress/stress.c $(if $(CPUS),--cpus $(CPUS),--seed 1) \
		--cmd 'stress 10000000'

bench: ## measure the kernel and the tools
	@sh tools/setup run
	@$(PYTHON) test/bench/run.py

picture: ## redraw the manual's picture of the convoy from a real run
	@sh tools/turnstile run --seed 0 --cmd 'demo convoy semaphore --think 400 --hold 30 --letters 24' \
		--trace docs/convoy.svg

view-picture: all ## redraw the README's picture of the view from a real run; it needs Chromium
	@sh web/setup test
	@sh tools/turnstile run --seed 0 --cmd 'demo prodcons semaphores' --trace build/view.html
	@node web/view/record_picture.js build/view.html 'consumer0 blocks on full' > build/view.svg
	@mv build/view.svg docs/view.svg

web: ## build the page, a static site, in build/web
	@$(MAKE) -f web/web.mk site

serve: web ## serve the page to this computer only; PORT= changes the port
	@$(MAKE) -f web/web.mk serve

test-web: web ## test the page and the view in Chromium; ONLY=word picks files by name
	@$(MAKE) -f web/web.mk test

bench-web: web ## measure the page in Chromium
	@$(MAKE) -f web/web.mk bench

lint: ## run the linters and the type checkers
	@sh tools/setup lint
	@sh config/manifest.sh print | cmp -s - config/manifest || \
		{ echo "config/manifest is out of date; run make manifest" >&2; exit 1; }
	@$(MAKE) -f web/web.mk lint
	@sh tools/lint

format: ## lay out the C sources as lint wants them
	@sh tools/lint --format

manifest: ## record the sources as the shipped ones (for Turnstile's maintainers)
	@sh config/manifest.sh print > config/manifest

test-slow: ## test installing, other compilers and other configurations
	@$(PYTHON) test/run.py --slow

install: ## install under PREFIX (/usr/local), inside DESTDIR if that is set
	@sh tools/setup build
	@sh tools/package install "$(DESTDIR)" "$(PREFIX)"

uninstall: ## remove what install put there
	@sh tools/package uninstall "$(DESTDIR)" "$(PREFIX)"

dist: ## pack the sources as build/turnstile-VERSION.tar.gz
	@sh tools/package dist

deb: ## build a Debian package in build/
	@sh tools/setup build
	@sh tools/package deb

toolchain: ## build an i686-elf compiler into your cache; BINUTILS= and GCC= name tarballs
	@sh tools/toolchain

clean: ## remove build/
	rm -rf build

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1	/p' Makefile | expand -t 12
