.PHONY: all run debug grade clean
MAKEFLAGS += --no-print-directory

all:
	@sh tools/setup build
	@$(MAKE) -f config/build.mk image parts
	@PYTHONPATH=tools python3 -S -m host.editors || true

run debug:
	@sh tools/turnstile $@

grade:
	@sh tools/turnstile grade || [ $$? = 1 ]

clean:
	rm -rf build
