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
tts_rules := $(TTS_DIR)/stages/rules.mk

# TTS_FIT_FLAGS takes any option of tts-fit, and TTS_NAME_FLAGS those for the stage tts-name. Four
# names stand for several stages. A variable that is set to nothing asks for the stage's own defaults.
tts_names := $(filter-out FIT MARKERS,$(patsubst TTS_%_FLAGS,%,$(sort $(filter TTS_%_FLAGS,$(.VARIABLES)))))
tts_stages_READ := all
tts_stages_FILTER := all
tts_stages_GRAM := spectral,scree
tts_stages_REPORT := report,filter
tts_lower = $(shell echo $1 | tr A-Z a-z)
tts_empty := $(call tts_lower,$(foreach name,$(tts_names),$(if $(strip $(TTS_$(name)_FLAGS)),,$(name))))
tts_options := $(TTS_FIT_FLAGS) $(if $(tts_empty),--without-recipe $(call tts_commas,$(tts_empty))) \
	$(foreach name,$(tts_names),--for $(or $(tts_stages_$(name)),$(call tts_lower,$(name))) $(TTS_$(name)_FLAGS))

# tts-fit is looked for on the PATH, and then where an installation or a build has it beside this file.
tts_home := $(dir $(lastword $(MAKEFILE_LIST)))..
tts_plan := mkdir -p $(TTS_DIR)/stages && PATH='$(subst ','\'',$(PATH):$(tts_home)/bin:$(tts_home)/build/bin)' \
	tts-fit --makefile -k $(call tts_commas,$(TTS_K)) -o $(TTS_DIR) $(tts_options) -- $(TTS_INPUT)

.PHONY: tts tts-reports tts-markers tts-sweep tts-clean
tts:

# The plan depends on what the inputs hold. If rules of the user's have yet to make some, make runs
# those, then plans, and starts again.
tts_missing := $(foreach input,$(TTS_INPUT) $(TTS_NEEDS),$(if $(wildcard $(input)),,$(input)))
ifeq ($(MAKECMDGOALS),tts-clean)
else ifneq ($(strip $(tts_missing)),)
$(shell rm -f $(tts_rules))
$(tts_rules): $(tts_missing)
	@$(tts_plan) >$@.new && mv $@.new $@
include $(tts_rules)
else ifeq ($(shell $(tts_plan) >$(tts_rules) && echo planned),planned)
include $(tts_rules)
else
# The other targets of the user's Makefile still work.
tts tts-reports tts-markers tts-sweep: tts-unplanned
tts-unplanned:
	$(error tts-fit could not plan the fit)
endif

tts: $(tts_run_files) $(filter %/alignment.tsv,$(tts_sweep_files))
tts-sweep: tts $(tts_sweep_files)
tts-markers: $(addsuffix /markers.tsv,$(tts_runs))
tts-reports: $(if $(word 2,$(tts_runs)),$(TTS_DIR)/stages/flows,$(tts_runs)/report.html)
tts-clean:
	rm -rf $(tts_runs) $(addprefix $(TTS_DIR)/,stages counts.gz meta.tsv sweep.tsv sweep.svg alignment.tsv alignment.svg)

# With several K, each report is made again, to show the flow through the others.
define tts_report_with_flow
$(tts_report_$1) $(TTS_FLAGS) $(addprefix ../,$(filter-out $1,$(notdir $(tts_runs))))

endef
$(TTS_DIR)/stages/flows: $(addsuffix /report.html,$(tts_runs))
	$(foreach run,$(notdir $(tts_runs)),$(call tts_report_with_flow,$(run)))
	@touch $@

ifneq ($(strip $(file <$(TTS_DIR)/stages/markers.flags)),$(strip = $(TTS_MARKERS_FLAGS)))
$(TTS_DIR)/stages/markers.flags: tts-force
endif
$(TTS_DIR)/stages/markers.flags:
	@printf '= %s\n' '$(subst ','\'',$(TTS_MARKERS_FLAGS))' >$@

$(addsuffix /markers.tsv,$(tts_runs)): %/markers.tsv: %/topics.tsv.gz %/weights.tsv.gz $(TTS_DIR)/stages/markers.flags
	tts-markers $(TTS_MARKERS_FLAGS) $(TTS_FLAGS) $* -o $@
