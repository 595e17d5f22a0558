# Compiles one variant of the kernel into three objects, which `turnstile` links with a program.
# Every path is relative, so the checkout may be in a folder of any name.
# macOS has make 3.81, so nothing here may need a later one.
include config/toolchain.mk

VARIANT ?= release
BUILD ?= build
ifneq ($(words $(BUILD)),1)
$(error BUILD cannot contain a space; give a path relative to the checkout)
endif
OUT := $(BUILD)/$(VARIANT)
VERSION := $(shell cat VERSION)

accepts = $(shell $(TARGET_CC) -Werror $(1) -fsyntax-only -x c /dev/null 2>/dev/null && echo $(1))

# For the kernel and programs alike. The kernel reads its own DWARF, so the version is pinned.
TARGET_FLAGS := -m32 -march=i686 -ffreestanding -fno-pic -fno-pie -fno-stack-protector \
	-fcf-protection=none -fstack-clash-protection -fno-asynchronous-unwind-tables \
	-fno-strict-aliasing -mpreferred-stack-boundary=2 -freg-struct-return \
	-fno-omit-frame-pointer -gdwarf-4 -gz=none -nostdinc -std=gnu11
HEADER_FOLDERS := include include/libc include/locks include/tools include/extras config
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Wno-main $(WERROR)

# The two passes that are turned off make code smaller at the price of extra jumps.
release_FLAGS := $(OPTIMIZE) -fno-code-hoisting -fno-cse-follow-jumps
debug_FLAGS := -O0
# The checker knows kernel calls by their frames and their names.
check_FLAGS := -O2 -fno-shrink-wrap -fno-optimize-sibling-calls \
	-fno-partial-inlining -fno-ipa-sra -fno-ipa-cp -fno-ipa-icf -fno-inline-functions \
	-fno-inline-small-functions -fno-reorder-blocks-and-partition
smp_FLAGS := $(release_FLAGS)
smp-debug_FLAGS := $(debug_FLAGS)
smp_SWITCHES := -DMULTIPROCESSOR=1
smp-debug_SWITCHES := $(smp_SWITCHES)
check_SWITCHES := -DCHECKING=1
FLAGS := $(TARGET_FLAGS) $($(VARIANT)_FLAGS) $($(VARIANT)_SWITCHES) $(CONFIG) -DVERSION='"$(VERSION)"' \
	$(addprefix -I,$(HEADER_FOLDERS) . $(OUT)) $(WARNINGS)
COMPILE = $(TARGET_CC) $(FLAGS) -isystem "$(COMPILER_HEADERS)" "-ffile-prefix-map=$(CURDIR)=." -MMD -MP
COMPILER_HEADERS := $(shell $(TARGET_CC) -print-file-name=include)

sources = $(sort $(foreach folder,$(1),$(wildcard $(addprefix $(folder)/,*.[cS] */*.[cS] */*/*.[cS]))))
objects = $(patsubst %,$(OUT)/%.o,$(filter-out %/offsets.c,$(call sources,$(1))))
KERNEL := $(call objects,boot system device config debug)
LIBRARY := $(call objects,lib)
SHELL_AND_DEMOS := $(filter-out $(call objects,shell/checked),$(call objects,shell demo))
ifeq ($(VARIANT),check)
# It needs no shell. What a program can reach announces its accesses, as the program does.
SHELL_AND_DEMOS := $(OUT)/shell/table.c.o $(OUT)/shell/parse.c.o $(call objects,shell/checked)
ANNOUNCING := $(filter-out %/start.c %/format.c %/decimal.c, \
	$(wildcard system/*.c system/watch/listeners.c system/sync/*.c lib/*.c lib/xinu/*.c) device/pipe.c)
$(ANNOUNCING:%=$(OUT)/%.o): FILE_FLAGS := -fsanitize=thread --param=tsan-distinguish-volatile=1 \
	--param=tsan-instrument-func-entry-exit=0
PART_FLAGS := -T config/aligned.ld
KERNEL := $(filter-out %/watch/wrappers.S.o,$(KERNEL)) $(call objects,check)
else
# system/watch/wrappers.S sees these calls, whoever makes them.
WRAPS := --wrap=ctxsw --wrap=yield
endif
ifeq ($(filter smp%,$(VARIANT)),)
KERNEL := $(foreach object,$(KERNEL),$(if $(findstring /smp/,$(object:$(OUT)%=%)),,$(object)))
endif
PARTS := $(OUT)/kernel.o $(OUT)/library.o $(OUT)/shell.o
LINK_FLAGS := -m elf_i386 -z max-page-size=4096 -z noexecstack --build-id=none $(WRAPS)

.PHONY: parts image iso FORCE
.DELETE_ON_ERROR:
parts: $(PARTS) $(OUT)/toolchain
image: $(BUILD)/xinu.elf
iso: $(BUILD)/xinu.iso

# Rewrites a file only if its lines differ, so that a new flag or a deleted source rebuilds.
record = mkdir -p $(@D); printf '%s\n' $(1) > $@.$$$$; \
	if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

# On a terminal, one line counts the files that have never been compiled. Later output covers it.
OBJECTS := $(KERNEL) $(LIBRARY) $(SHELL_AND_DEMOS)
UNBUILT := $(filter-out $(wildcard $(OBJECTS)),$(OBJECTS))
status_line = [ ! -t 2 ] || printf '%-24s\r' '$(1)' >&2
progress = $(if $(filter $(abspath $@),$(abspath $(UNBUILT))),$(eval BEGUN += $@) \
	$(call status_line,compiling $(words $(BEGUN)) of $(words $(UNBUILT))))

$(OUT)/flags: FORCE
	@$(call record,$(TARGET_CC) "$(COMPILER_HEADERS)" $(FLAGS))
$(OUT)/objects: FORCE
	@$(call record,$(OBJECTS))

# What `turnstile` needs in order to compile and link a program as the kernel was.
$(OUT)/toolchain: $(OUT)/flags
	@printf '%s\n' 'cross=$(CROSS)' 'link=$(LINK_FLAGS)' \
		'compile=$(TARGET_FLAGS) $($(VARIANT)_SWITCHES) $(CONFIG) $(call accepts,-fpermissive)' > $@

$(OUT)/offsets.h: system/x86/offsets.c $(OUT)/flags
	@$(COMPILE) -MT $@ -S $< -o $(OUT)/offsets.s
	@grep '^#define' $(OUT)/offsets.s > $@

$(OUT)/%.c.o: %.c $(OUT)/flags
	@mkdir -p $(@D)
	@$(progress)
	@$(COMPILE) $(FILE_FLAGS) $(if $(filter lib/%,$<),,-mgeneral-regs-only) -c $< -o $@

# Without --divide, i686-elf's assembler takes / for the start of a comment.
$(OUT)/%.S.o: %.S $(OUT)/offsets.h
	@mkdir -p $(@D)
	@$(progress)
	@$(COMPILE) -Wa,--noexecstack,--divide -c $< -o $@

# The lists that include/core/changes.h declares.
DIFFERENCES := $(shell sh config/manifest.sh compare)
file_list = 'const char *const $(1)_files[] = {' \
	$(patsubst $(1):%,'"%"$(comma)',$(filter $(1):%,$(DIFFERENCES))) '0 };'
comma := ,
$(OUT)/file_lists.c: FORCE
	@$(call record,$(call file_list,added) $(call file_list,changed))
$(OUT)/file_lists.o: $(OUT)/file_lists.c $(OUT)/flags
	@$(COMPILE) -g0 -c $< -o $@

$(OUT)/kernel.o: $(KERNEL) $(OUT)/file_lists.o
$(OUT)/kernel.o: PART_FLAGS += $(WRAPS)
$(OUT)/library.o: $(LIBRARY)
$(OUT)/shell.o: $(SHELL_AND_DEMOS)
$(PARTS): $(OUT)/objects
	@$(if $(UNBUILT),$(call status_line,))
	@$(TARGET_LD) -m elf_i386 -r -z noexecstack $(PART_FLAGS) $(filter %.o,$^) -o $@.$$$$ && mv $@.$$$$ $@

$(BUILD)/xinu.elf: $(PARTS) boot/kernel.ld
	@$(TARGET_LD) $(LINK_FLAGS) -T boot/kernel.ld $(PARTS) -o $@
	@echo "built $@" >&2

$(BUILD)/xinu.iso: $(BUILD)/xinu.elf boot/grub.cfg
	@mkdir -p $(BUILD)/disc/boot/grub
	@cp $< $(BUILD)/disc/boot/
	@cp boot/grub.cfg $(BUILD)/disc/boot/grub/
	@$$(sh tools/setup grub) -o $@ $(BUILD)/disc 2> $(BUILD)/disc.log || { cat $(BUILD)/disc.log >&2; exit 1; }
	@echo "built $@" >&2
	@echo "The disc is for BIOS only. It does not boot under UEFI." >&2

-include $(OBJECTS:.o=.d) $(OUT)/offsets.d
