# Tests, lint and the benchmark. `make test` needs only Check; docs/development.md describes the rest.

.PHONY: test test-unit test-kernels test-cli have-check

UNIT_TESTS := $(BUILD)/test-unit
KERNEL_TESTS := $(BUILD)/test-kernels

have-check:
	$(if $(CHECK_LIBS),,$(error $(CC) cannot find check, the unit test library; run 'make deps'))

$(call objects,tests/unit): OWN_CPPFLAGS += $(CHECK_CFLAGS)
$(call objects,tests/unit): | have-check

$(UNIT_TESTS): $(call objects,tests/unit) $(OUTPUT_OBJECTS) $(LIBRARY_OBJECTS)
	$(LINK) $^ $(CHECK_LIBS) $(OWN_LIBS) -o $@

$(KERNEL_TESTS): $(call objects,tests/kernels src/simd)
	$(LINK) $^ -o $@

test: test-kernels test-unit test-cli

test-kernels: $(KERNEL_TESTS)
	$(KERNEL_TESTS) $(REQUIRED_KERNELS)

test-unit: $(UNIT_TESTS)
	$(UNIT_TESTS)

test-cli: $(PROGRAM)
	sh tests/cli/run.sh $(PROGRAM) tests/cli/*.cases
