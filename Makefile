# make            build the program and the library; installs nothing
# make test       run the tests
# make fuzz       run each parser under libFuzzer (FUZZ=name, FUZZ_SECONDS, FUZZ_FLAGS)
# Variables: BUILD (folder), OPT (optimisation), SANITIZE=1, WERROR=1, V=1 (show commands).

BUILD ?= build$(if $(SANITIZE),/sanitize)
OPT ?= $(if $(SANITIZE),-O1,-O2) -g
PACKAGES := libconfig netcdf jansson muparser
OPENMP := -fopenmp
Q := $(if $(V),,@)

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
            -Wformat=2 $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)
SB_CPPFLAGS = -D_XOPEN_SOURCE=700 -Iinclude -Isrc $(shell pkg-config --cflags $(PACKAGES))
SB_CFLAGS = -std=c11 $(OPENMP) -fPIC -fno-math-errno $(OPT) $(WARNINGS) $(SANITIZERS)
SB_LDLIBS = $(shell pkg-config --libs $(PACKAGES)) -ludunits2 -lm
COMPILE = $(CC) $(SB_CPPFLAGS) $(CPPFLAGS) $(SB_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
LINK = $(CC) $(SB_CFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $^

sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

# The kernel is one source, compiled once for each vector width.
KERNEL_SOURCE := src/element/kernel.c
KERNELS := scalar baseline $(if $(findstring x86_64,$(shell $(CC) -dumpmachine)),avx2 avx512)
KERNEL_FLAGS_scalar := -DSB_LANES=1 -fno-tree-vectorize
KERNEL_FLAGS_baseline := -DSB_LANES=2
KERNEL_FLAGS_avx2 := -DSB_LANES=4 -mavx2 -mfma -ffp-contract=fast
KERNEL_FLAGS_avx512 := -DSB_LANES=8 -mavx512f -mavx512dq -mavx512vl -mfma -ffp-contract=fast
KERNEL_OBJECTS := $(if $(wildcard $(KERNEL_SOURCE)),$(KERNELS:%=$(BUILD)/src/element/kernel-%.o))

LIBRARY_OBJECTS := $(call objects,$(filter-out src/cli/% $(KERNEL_SOURCE),$(call sources,src))) \
                   $(KERNEL_OBJECTS)
PROGRAM_OBJECTS := $(call objects,$(filter src/cli/%,$(call sources,src)))
TEST_OBJECTS := $(call objects,$(filter-out tests/fuzz/%,$(call sources,tests)))

.PHONY: all test fuzz run-fuzzers clean
all: $(BUILD)/shearband $(BUILD)/libshearband.a

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	@echo "CC   $<"
	$(Q)$(COMPILE)

$(KERNEL_OBJECTS): $(BUILD)/src/element/kernel-%.o: $(KERNEL_SOURCE)
	@mkdir -p $(@D)
	@echo "CC   $< ($*)"
	$(Q)$(COMPILE) -DSB_KERNEL_NAME=$* $(KERNEL_FLAGS_$*)

$(BUILD)/libshearband.a: $(LIBRARY_OBJECTS)
	@echo "AR   $@"
	$(Q)$(RM) $@ && $(AR) rcs $@ $^

$(BUILD)/shearband: $(PROGRAM_OBJECTS) $(BUILD)/libshearband.a
	@echo "LINK $@"
	$(Q)$(LINK) $(SB_LDLIBS)

$(BUILD)/tests/%.o: SB_CPPFLAGS += -Itests
$(BUILD)/unit-tests: $(TEST_OBJECTS) $(BUILD)/libshearband.a
	@echo "LINK $@"
	$(Q)$(LINK) $(SB_LDLIBS) -lcriterion

test: $(BUILD)/unit-tests
	$(BUILD)/unit-tests

FUZZ ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 300
PARSER_OBJECTS := $(filter $(foreach layer,base case mesh,$(BUILD)/src/$(layer)/%),$(LIBRARY_OBJECTS))

fuzz:
	$(Q)$(MAKE) --no-print-directory run-fuzzers BUILD=$(BUILD)/fuzz CC=clang SANITIZE=1 \
	    OPENMP=-fopenmp-simd CFLAGS=-fsanitize=fuzzer-no-link

run-fuzzers: $(FUZZ:%=run-fuzzer-%)

# The seeds are only read: new inputs go to the first folder, and failing ones beside it.
run-fuzzer-%: $(BUILD)/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -artifact_prefix=$(BUILD)/$*- $(FUZZ_FLAGS) \
	    $(BUILD)/corpus/$* $(wildcard tests/fuzz/seeds/$*)

$(BUILD)/libparsers.a: $(PARSER_OBJECTS)
	@echo "AR   $@"
	$(Q)$(RM) $@ && $(AR) rcs $@ $^

.PRECIOUS: $(BUILD)/fuzz_% $(BUILD)/%.o
$(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(BUILD)/libparsers.a
	@echo "LINK $@"
	$(Q)$(LINK) -fsanitize=fuzzer $(SB_LDLIBS)

clean:
	$(RM) -r $(BUILD)

-include $(patsubst %.o,%.d,$(LIBRARY_OBJECTS) $(PROGRAM_OBJECTS) $(TEST_OBJECTS)) \
         $(wildcard $(BUILD)/tests/fuzz/*.d)
