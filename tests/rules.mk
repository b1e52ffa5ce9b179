# Every tests/ROOM/**/test_*.c is a cmocka program; the other C files there are their support.

TEST_SOURCES := $(call sources,$(wildcard tests/core tests/api tests/gpu tests/server))
UNIT_SOURCES := $(foreach file,$(TEST_SOURCES),$(if $(filter test_%,$(notdir $(file))),$(file)))
UNITS := $(patsubst %.c,$(BUILD)/%,$(UNIT_SOURCES))

.PHONY: test test-units test-http

$(BUILD)/tests/support.a: $(call objects,$(filter-out $(UNIT_SOURCES),$(TEST_SOURCES)))
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNITS): %: %.o $(BUILD)/tests/support.a $(ARCHIVES)
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka $(LIBRARIES) -o $@

# `make build/tests/core/test_layout.run` runs one program.
%.run: %
	@$< >$@.log 2>&1; status=$$?; \
	if [ $$status = 0 ]; then echo "$<"; grep PASSED $@.log; else cat $@.log; fi; exit $$status

test-units: $(addsuffix .run,$(UNITS))

test-http: all
	VOROTREE=$(abspath $(BUILD)/vorotree) $(PYTHON) -B -m pytest -q -p no:cacheprovider \
		-n $(JOBS) --dist loadfile tests/http

test:
	@deploy/packages.sh build run test
	@$(SUBMAKE) all test-units
	@$(SUBMAKE) test-http
	@$(SUBMAKE) test-browser
