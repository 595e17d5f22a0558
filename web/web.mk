# Builds, serves, lints and tests the page. The Makefile calls it from the checkout's root.
BUILD ?= build
.PHONY: lint test

lint:
	@sh web/setup lint
	@cd web && node_modules/.bin/eslint --max-warnings 0 .
	@cd web && node_modules/.bin/tsc
	@shellcheck web/setup

test:
	@sh web/setup test
	@node --test --test-concurrency=1 --test-reporter=spec web/test/*$(ONLY)*.test.js
