# Builds, serves, lints and tests the page. The Makefile calls it from the checkout's root.
BUILD ?= build
PYTHON ?= python3
PORT ?= 8000
export BUILD PYTHON
.PHONY: site tools kernel serve lint test bench
.DELETE_ON_ERROR:

site: kernel $(BUILD)/tcc/tcc.wasm $(BUILD)/recordings.done
	@sh tools/package dist 2>/dev/null
	@node web/build/site.js $(BUILD)

tools:
	@sh web/setup site

kernel: tools
	@$(MAKE) -s -j2 -f config/build.mk image parts

$(BUILD)/tcc/tcc.wasm: $(wildcard web/tcc/*.*) | tools
	@sh web/tcc/make.sh $(@D)

RECORDED := $(shell find boot check config debug device examples include lib system tools/host \
	web/view web/walk -type f ! -name '*.pyc' ! -name '*.js' ! -name '*.css' 2>/dev/null)
$(BUILD)/recordings.done: $(RECORDED) | kernel
	@rm -rf $(BUILD)/recordings
	@$(PYTHON) web/view/record_examples.py $(BUILD)/recordings/counterexamples
	@$(PYTHON) web/walk/record.py $(BUILD)/recordings/ctxsw.json
	@touch $@

serve:
	@node web/build/serve.js $(BUILD)/web '$(PORT)'

lint:
	@sh web/setup lint
	@cd web && node_modules/.bin/eslint --max-warnings 0 .
	@cd web && node_modules/.bin/tsc
	@shellcheck web/setup web/tcc/make.sh
	@clang-format --dry-run --Werror web/build/*.c web/tcc/*.[ch] web/tcc/include/*.h
	@flake8 web/*/*.py
	@MYPYPATH=tools:tools/debugger mypy --cache-dir $(BUILD)/lint/mypy web/*/*.py

test:
	@sh web/setup test
	@node --test --test-concurrency=1 --test-reporter=spec web/test/*$(ONLY)*.test.js

bench:
	@sh web/setup test
	@node web/test/bench.js
