# Compiles one variant of the kernel into three objects, which `turnstile` links with a program.
# The files that a student has added make a fourth; tools/host/edits has the steps for those.
# Every path is relative, so the checkout may be in a folder of any name.
# macOS has make 3.81, so nothing here may need a later one.
include config/toolchain.mk

VARIANT ?= release
BUILD ?= build
PYTHON ?= python3
ifneq ($(words $(BUILD)),1)
$(error BUILD cannot contain a space; give a path relative to the checkout)
endif
OUT := $(BUILD)/$(VARIANT)
VERSION := $(shell cat VERSION)

DIFFERENCES := $(shell sh config/manifest.sh compare)
ifneq ($(filter refused,$(DIFFERENCES)),)
$(error a file must be renamed)
endif
ADDED := $(patsubst added:%,%,$(filter added:%,$(DIFFERENCES)))
CHANGED := $(wildcard $(patsubst changed:%,%,$(filter changed:%,$(DIFFERENCES))))
EDITED_HEADERS := $(filter %.h,$(ADDED) $(CHANGED))
EDITS := PYTHONPATH=tools "$(PYTHON)" -S -m host.edits
ifneq ($(words $(wildcard system/resched.S system/choose.c)),2)
$(error check, --policy and --cpus need system/resched.S and system/choose.c, so put them back. \
	A system/resched.c takes their place without your deleting them)
endif

accepts = $(shell $(TARGET_CC) -Werror $(1) -fsyntax-only -x c /dev/null 2>/dev/null && echo $(1))

# For the kernel and programs alike. The kernel reads its own DWARF, so the version is pinned.
TARGET_FLAGS := -m32 -march=i686 -ffreestanding -fno-pic -fno-pie -fno-stack-protector \
	-fcf-protection=none -fstack-clash-protection -fno-asynchronous-unwind-tables \
	-fno-strict-aliasing -mpreferred-stack-boundary=2 -freg-struct-return \
	-fno-omit-frame-pointer -gdwarf-4 -gz=none -nostdinc -std=gnu11
# The student's code finds the student's include/mutex.h, and our code finds ours. Our code also
# prefers any copies in $(OUT)/headers, in which the student's names do not clash with ours.
SUBFOLDERS := include/libc include/locks include/tools include/extras
STUDENTS_VIEW := $(addprefix -I,include $(SUBFOLDERS) config . $(OUT))
OUR_VIEW := $(foreach folder,$(SUBFOLDERS) include config,-I$(OUT)/headers/$(folder) -I$(folder)) \
	-I. -I$(OUT)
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
	$(WARNINGS)
COMPILE = $(TARGET_CC) $(FLAGS) -isystem "$(COMPILER_HEADERS)" "-ffile-prefix-map=$(CURDIR)=." -MMD -MP
COMPILER_HEADERS := $(shell $(TARGET_CC) -print-file-name=include)

sources = $(sort $(foreach folder,$(1),$(wildcard $(addprefix $(folder)/,*.[cS] */*.[cS] */*/*.[cS]))))
objects = $(patsubst %,$(OUT)/%.o,$(filter-out %/offsets.c $(ADDED),$(call sources,$(1))))
# The checker takes the POSIX layer's threads and locks for the kernel's, and its libc for a library.
THREADS := $(filter-out $(call objects,lib/posix/libc),$(call objects,lib/posix))
KERNEL := $(call objects,boot system device config debug) $(THREADS)
LIBRARY := $(filter-out $(THREADS),$(call objects,lib))
SHELL_AND_DEMOS := $(filter-out $(call objects,shell/checked),$(call objects,shell demo))
ifeq ($(VARIANT),check)
# It needs no shell. What a program can reach announces its accesses, as the program does.
SHELL_AND_DEMOS := $(OUT)/shell/table.c.o $(OUT)/shell/parse.c.o $(call objects,shell/checked)
ANNOUNCING := $(filter-out %/start.c %/format.c %/decimal.c, \
	$(wildcard system/*.c system/watch/listeners.c system/sync/*.c lib/*.c lib/xinu/*.c \
	lib/posix/*.c lib/posix/libc/*.c) device/pipe.c)
ANNOUNCE := -fsanitize=thread --param=tsan-distinguish-volatile=1 \
	--param=tsan-instrument-func-entry-exit=0
$(ANNOUNCING:%=$(OUT)/%.o): FILE_FLAGS := $(ANNOUNCE)
# Under QEMU a call is slow, and the checker's own functions need not keep their names.
$(call objects,check/search check/states check/reductions) $(addprefix $(OUT)/check/stepping/, \
	moves.c.o observe.c.o preempt.c.o step.c.o): FILE_FLAGS := -finline-functions \
	-finline-small-functions -fpartial-inlining -foptimize-sibling-calls -fshrink-wrap
PART_FLAGS := -T config/aligned.ld
KERNEL := $(filter-out %/watch/wrappers.S.o,$(KERNEL)) $(call objects,check)
else
# system/watch/wrappers.S sees these calls, whoever makes them.
WRAPS := --wrap=ctxsw --wrap=yield
endif
ifeq ($(filter smp%,$(VARIANT)),)
KERNEL := $(foreach object,$(KERNEL),$(if $(findstring /smp/,$(object:$(OUT)%=%)),,$(object)))
endif
ifeq ($(filter system/resched.c,$(ADDED))$(filter check smp%,$(VARIANT)),system/resched.c)
WRAPS += --wrap=resched
else
KERNEL := $(filter-out %/own_resched.S.o,$(KERNEL))
endif
PARTS := $(OUT)/kernel.o $(OUT)/library.o $(OUT)/shell.o
ADDITIONS := $(if $(DIFFERENCES),$(OUT)/additions.o)
LINK_FLAGS := -m elf_i386 -z max-page-size=4096 -z noexecstack --build-id=none $(WRAPS)

.PHONY: parts image iso FORCE
.DELETE_ON_ERROR:
parts: $(PARTS) $(ADDITIONS) $(OUT)/toolchain
image: $(BUILD)/xinu.elf
iso: $(BUILD)/xinu.iso

# Rewrites a file only if its lines differ, so that a new flag or a deleted source rebuilds.
record = mkdir -p $(@D); printf '%s\n' $(1) > $@.$$$$; \
	if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

# A changed file is compiled into changed/. The link step makes a copy, which is what is linked.
as_changed = $(foreach object,$(1),$(if $(filter $(CHANGED:%=$(OUT)/%.o),$(object)), \
	$(object:$(OUT)/%.o=$(OUT)/changed/%$(2)),$(object)))
OBJECTS := $(call as_changed,$(KERNEL) $(LIBRARY) $(SHELL_AND_DEMOS),.o) \
	$(patsubst %,$(OUT)/added/%.o,$(filter-out %.h,$(ADDED)))

# On a terminal, one line counts the files that have never been compiled. Later output covers it.
UNBUILT := $(filter-out $(wildcard $(OBJECTS)),$(OBJECTS))
status_line = [ ! -t 2 ] || printf '%-24s\r' '$(1)' >&2
progress = $(if $(filter $(abspath $@),$(abspath $(UNBUILT))),$(eval BEGUN += $@) \
	$(call status_line,compiling $(words $(BEGUN)) of $(words $(UNBUILT))))

$(OUT)/flags: $(OUT)/headers.done FORCE
	@$(call record,$(TARGET_CC) "$(COMPILER_HEADERS)" $(FLAGS) $(filter include/conf.h,$(ADDED)) \
		$(if $(EDITED_HEADERS),$$(cat $(OUT)/headers/checksum 2>/dev/null)))
$(OUT)/objects: FORCE
	@$(call record,$(OBJECTS))
$(OUT)/differences: FORCE
	@$(call record,$(DIFFERENCES))
$(OUT)/headers.done: $(OUT)/differences $(EDITED_HEADERS)
	@$(if $(EDITED_HEADERS),$(EDITS) headers $(OUT) $(DIFFERENCES),rm -rf $(OUT)/headers)
	@touch $@

# What `turnstile` needs in order to compile and link a program as the kernel was.
$(OUT)/toolchain: $(OUT)/flags $(OUT)/differences
	@printf '%s\n' 'cross=$(CROSS)' 'link=$(LINK_FLAGS)' 'edited=$(if $(DIFFERENCES),yes,no)' \
		'compile=$(TARGET_FLAGS) $($(VARIANT)_SWITCHES) $(CONFIG) $(call accepts,-fpermissive)' > $@

$(OUT)/offsets.h: system/x86/offsets.c $(OUT)/flags
	@$(COMPILE) $(OUR_VIEW) -MT $@ -S $< -o $(OUT)/offsets.s
	@grep '^#define' $(OUT)/offsets.s > $@

$(OUT)/%.c.o: %.c $(OUT)/flags
	@mkdir -p $(@D)
	@$(progress)
	@$(COMPILE) $(OUR_VIEW) $(FILE_FLAGS) $(if $(filter lib/%,$<),,-mgeneral-regs-only) -c $< -o $@

# Without --divide, i686-elf's assembler takes / for the start of a comment.
$(OUT)/%.S.o: %.S $(OUT)/offsets.h
	@mkdir -p $(@D)
	@$(progress)
	@$(COMPILE) $(OUR_VIEW) -Wa,--noexecstack,--divide -c $< -o $@

# A changed file has the student's view of the headers, unless it compiles only with ours.
compiles_with = $(COMPILE) $(1) -Werror=implicit-function-declaration -MF /dev/null -fsyntax-only \
	$< 2>/dev/null
CHANGED_VIEW = $(if $(EDITED_HEADERS),$$(! $(call compiles_with,$(STUDENTS_VIEW)) && \
	$(call compiles_with,$(OUR_VIEW)) && echo $(OUR_VIEW))) $(STUDENTS_VIEW)
$(OUT)/changed/%.c.o: %.c $(OUT)/flags
	@mkdir -p $(@D)
	@$(COMPILE) $(CHANGED_VIEW) $(ANNOUNCE) -c $< -o $@
$(OUT)/changed/%.S.o: %.S $(OUT)/offsets.h
	@mkdir -p $(@D)
	@$(COMPILE) $(STUDENTS_VIEW) -Wa,--noexecstack,--divide -c $< -o $@

$(OUT)/added/%.o: % $(OUT)/offsets.h $(EDITED_HEADERS) $(wildcard include/*.h include/*/*.h config/*.h) \
		| $(OUT)/toolchain
	@$(EDITS) compile $(OUT) $<
$(OUT)/additions.o: $(OBJECTS) $(EDITED_HEADERS) $(OUT)/toolchain
	@$(EDITS) link $(OUT) $(DIFFERENCES) -- $(OBJECTS)

# The lists that include/core/changes.h declares.
file_list = 'const char *const $(1)_files[] = {' \
	$(patsubst $(1):%,'"%"$(comma)',$(filter $(1):%,$(DIFFERENCES))) '0 };'
comma := ,
$(OUT)/file_lists.c: FORCE
	@$(call record,$(call file_list,added) $(call file_list,changed))
$(OUT)/file_lists.o: $(OUT)/file_lists.c $(OUT)/flags
	@$(COMPILE) -g0 -c $< -o $@

$(OUT)/kernel.o: MEMBERS := $(KERNEL) $(OUT)/file_lists.o
$(OUT)/library.o: MEMBERS := $(LIBRARY)
$(OUT)/shell.o: MEMBERS := $(SHELL_AND_DEMOS)
$(OUT)/kernel.o: PART_FLAGS += $(WRAPS)
$(OUT)/kernel.o: $(call as_changed,$(KERNEL),.o) $(OUT)/file_lists.o
$(OUT)/library.o: $(call as_changed,$(LIBRARY),.o)
$(OUT)/shell.o: $(call as_changed,$(SHELL_AND_DEMOS),.o)
$(PARTS): $(OUT)/objects $(ADDITIONS)
	@$(if $(UNBUILT),$(call status_line,))
	@$(TARGET_LD) -m elf_i386 -r -z noexecstack $(PART_FLAGS) $(call as_changed,$(MEMBERS),.linked.o) \
		-o $@.$$$$ && mv $@.$$$$ $@

$(BUILD)/xinu.elf: $(ADDITIONS) $(PARTS) boot/kernel.ld
	@$(TARGET_LD) $(LINK_FLAGS) -T boot/kernel.ld $(ADDITIONS) $(PARTS) -o $@
	@echo "built $@" >&2

$(BUILD)/xinu.iso: $(BUILD)/xinu.elf boot/grub.cfg
	@mkdir -p $(BUILD)/disc/boot/grub
	@cp $< $(BUILD)/disc/boot/
	@cp boot/grub.cfg $(BUILD)/disc/boot/grub/
	@$$(sh tools/setup grub) -o $@ $(BUILD)/disc 2> $(BUILD)/disc.log || { cat $(BUILD)/disc.log >&2; exit 1; }
	@echo "built $@" >&2
	@echo "The disc is for BIOS only. It does not boot under UEFI." >&2

-include $(OBJECTS:.o=.d) $(OUT)/offsets.d
