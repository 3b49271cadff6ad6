# Each stage of tts as a rule. Set the variables, then include this file; see tts(7).
# The rules come from tts-fit's own plan, so each folder gets the bytes that tts-fit would write. A
# changed file or parameter reruns only what lies downstream of it, and `make -j` fits each K side
# by side. Needs GNU make 4.2.

TTS_INPUT ?= $(error set TTS_INPUT to the input files)
TTS_K ?= 8
TTS_DIR ?= tts-out
# Given to every tool, and changing it reruns nothing: -q, or --threads 1 under make -j.
TTS_FLAGS ?=

tts_comma := ,
tts_commas = $(subst $() ,$(tts_comma),$(strip $1))
tts_runs := $(addprefix $(TTS_DIR)/k,$(subst $(tts_comma), ,$(TTS_K)))
tts_rules := $(TTS_DIR)/.tts-make/rules.mk
tts_quoted = '$(subst ','\'',$1)'

# The plan chooses between tts-count and tts-import. Any other TTS_READER turns each input into counts.
tts_reader := $(if $(filter-out tts-count tts-import,$(TTS_READER)),$(TTS_READER))
tts_shard = $(TTS_DIR)/shards/$(subst /,+,$1).counts.gz
tts_inputs := $(if $(tts_reader),$(foreach input,$(TTS_INPUT),$(call tts_shard,$(input))),$(TTS_INPUT))

# The tools are looked for on the PATH, and then where an installation or a build has them beside
# this file. Before make 4.4, $(shell) does not see what is exported.
tts_home := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)
ifeq ($(shell command -v tts-fit),)
override PATH := $(PATH):$(tts_home)/bin:$(tts_home)/build/bin
export PATH
endif
tts_fit := PATH=$(call tts_quoted,$(PATH)) tts-fit

# TTS_FIT_FLAGS takes any option of tts-fit, and TTS_NAME_FLAGS those for the stage tts-name. Four
# names stand for several stages. A variable that is set to nothing asks for the stage's own defaults.
tts_stages_READ := all
tts_stages_FILTER := all
tts_stages_GRAM := spectral,scree
tts_stages_REPORT := report,filter
tts_lower = $(shell echo $1 | tr A-Z a-z)
tts_known := $(if $(tts_reader),,READ) GRAM $(shell $(tts_fit) --help | sed -n 's/^  \([a-z][a-z]*\)  *-.*/\1/p' | tr a-z A-Z)
tts_given := $(patsubst TTS_%_FLAGS,%,$(sort $(filter TTS_%_FLAGS,$(.VARIABLES))))
$(foreach name,$(filter-out FIT READ MARKERS $(tts_known),$(tts_given)),\
	$(warning tts.mk ignores TTS_$(name)_FLAGS, which names no stage of a fit))
tts_names := $(filter $(tts_known),$(tts_given))
tts_empty := $(call tts_lower,$(foreach name,$(tts_names),$(if $(strip $(TTS_$(name)_FLAGS)),,$(name))))
tts_options := $(TTS_FIT_FLAGS) $(if $(tts_empty),--without-recipe $(call tts_commas,$(tts_empty))) \
	$(foreach name,$(tts_names),--for $(or $(tts_stages_$(name)),$(call tts_lower,$(name))) $(TTS_$(name)_FLAGS))
tts_plan := $(tts_fit) --makefile -k $(call tts_commas,$(TTS_K)) -o $(TTS_DIR) $(tts_options) -- $(tts_inputs)

.PHONY: tts tts-reports tts-markers tts-sweep tts-clean tts-force
tts:

# The plan depends on what the inputs hold. If other rules have yet to make some, make runs those,
# then plans, and starts again. Otherwise it writes nothing, so that `make -n` leaves no trace.
tts_missing := $(foreach input,$(tts_inputs) $(TTS_NEEDS),$(if $(wildcard $(input)),,$(input)))
ifeq ($(MAKECMDGOALS),tts-clean)
else ifneq ($(strip $(tts_missing)),)
$(shell rm -f $(tts_rules))
$(tts_rules): $(tts_missing)
	@mkdir -p $(@D) && $(tts_plan) >$@.new && mv $@.new $@
include $(tts_rules)
else
tts_scratch := $(shell mktemp)
ifeq ($(shell $(tts_plan) >$(call tts_quoted,$(tts_scratch)) && echo planned),planned)
$(eval $(file <$(tts_scratch)))
else
# The other targets of the user's Makefile still work.
tts tts-reports tts-markers tts-sweep: tts-unplanned
tts-unplanned:
	$(error tts-fit could not plan the fit)
endif
$(shell rm -f $(call tts_quoted,$(tts_scratch)))
endif

tts: $(tts_run_files) $(filter %/alignment.tsv,$(tts_sweep_files))
tts-sweep: tts $(tts_sweep_files)
tts-markers: $(addsuffix /markers.tsv,$(tts_runs))
tts-reports: $(if $(word 2,$(tts_runs)),$(TTS_DIR)/.tts-make/flows,$(tts_runs)/report.html)

# TTS_DIR may hold the user's files too, so a name such as meta.tsv goes only if a rule has made it.
tts_made = $(patsubst $(TTS_DIR)/.tts-make/%.made,%,$(wildcard $(TTS_DIR)/.tts-make/*.made))
tts-clean:
	rm -rf $(tts_runs) $(addprefix $(TTS_DIR)/,$(tts_made) .tts-make shards flags counts.gz kept.gz scree.tsv alignment.tsv)

# With several K, each report is made again, to show the flow through the others.
define tts_report_with_flow
$(tts_report_$1) $(TTS_FLAGS) $(addprefix ../,$(filter-out $1,$(notdir $(tts_runs))))

endef
$(TTS_DIR)/.tts-make/flows: $(addsuffix /report.html,$(tts_runs))
	$(foreach run,$(notdir $(tts_runs)),$(call tts_report_with_flow,$(run)))
	@touch $@

# A rule that is not the plan's depends on a file that holds its command, and is rewritten when that changes.
tts_command_markers = tts-markers $(TTS_MARKERS_FLAGS)
tts_command_reader = $(tts_reader) $(TTS_READ_FLAGS)
define tts_track
ifneq ($$(strip $$(file <$(TTS_DIR)/.tts-make/$1.flags)),$$(strip = $$(tts_command_$1)))
$(TTS_DIR)/.tts-make/$1.flags: tts-force
endif
$(TTS_DIR)/.tts-make/$1.flags:
	@mkdir -p $$(@D) && printf '= %s\n' $$(call tts_quoted,$$(tts_command_$1)) >$$@
endef
$(foreach name,markers reader,$(eval $(call tts_track,$(name))))

$(addsuffix /markers.tsv,$(tts_runs)): %/markers.tsv: %/topics.tsv.gz %/weights.tsv.gz $(TTS_DIR)/.tts-make/markers.flags
	$(tts_command_markers) $(TTS_FLAGS) $* -o $@

define tts_read
$(call tts_shard,$1): $1 $(wildcard $1/*) $(TTS_DIR)/.tts-make/reader.flags
	@mkdir -p $$(@D)
	$$(tts_command_reader) $$(TTS_FLAGS) $$< -o $$@
endef
$(foreach input,$(if $(tts_reader),$(sort $(TTS_INPUT))),$(eval $(call tts_read,$(input))))

# Users' rules may ask for these files by the names that the first release gave them.
tts_copy = cp $< $@
$(TTS_DIR)/scree.tsv: $(firstword $(tts_runs))/scree.tsv ; $(tts_copy)
$(TTS_DIR)/kept.gz: $(TTS_DIR)/.tts-make/tts-threshold.gz ; $(tts_copy)
$(TTS_DIR)/%/points.tsv.gz: $(TTS_DIR)/.tts-make/%/tts-spectral.gz ; $(tts_copy)
$(TTS_DIR)/%/recovered.tsv.gz: $(TTS_DIR)/.tts-make/%/tts-recover.gz ; $(tts_copy)
