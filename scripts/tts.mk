# Each stage of tts as a rule. Set the variables, then include this file; see tts(7).
# A changed parameter reruns only what lies downstream of it, and `make -j` counts the shards and
# fits each K side by side. Needs GNU make 4.2.

TTS_INPUT ?= $(error set TTS_INPUT to the input files)
TTS_K ?= 8
TTS_DIR ?= tts-out

# The options that improve on the stages' defaults are those of tts-fit. It is looked for on the
# PATH, and then where an installation or a build has it beside this file.
tts_home := $(dir $(lastword $(MAKEFILE_LIST)))..
tts_recipe := $(shell PATH='$(subst ','\'',$(PATH):$(tts_home)/bin:$(tts_home)/build/bin)'; \
	tts-fit --recipe | awk '{ for (i = 2; i <= NF; i++) print $$1 ":" $$i }')
tts_best = $(patsubst $1:%,%,$(filter $1:%,$(or $(tts_recipe),$(error tts-fit is not on the PATH))))

# TTS_READER is tts-count for text and tts-import for count matrices.
TTS_READER ?= tts-count
TTS_READ_FLAGS ?=
# With any, tts-filter follows the reading. Files that they name are prerequisites.
TTS_FILTER_FLAGS ?=
TTS_THRESHOLD_FLAGS ?= $(call tts_best,threshold)
TTS_GRAM_FLAGS ?= $(call tts_best,gram)
TTS_SPECTRAL_FLAGS ?= $(call tts_best,spectral)
TTS_VERTEX_FLAGS ?= $(call tts_best,vertex)
TTS_RECOVER_FLAGS ?= $(call tts_best,recover)
TTS_REFINE_FLAGS ?= $(call tts_best,refine)
TTS_INFER_FLAGS ?= $(call tts_best,infer)
TTS_TOP_FLAGS ?= $(call tts_best,top)
TTS_MARKERS_FLAGS ?=
TTS_REPORT_FLAGS ?=
# Given to every tool, and changing it reruns nothing: -q, or --threads 1 under make -j.
TTS_FLAGS ?=

tts_runs := $(TTS_K:%=$(TTS_DIR)/k%)
tts_each = $(addsuffix /$1,$(tts_runs))

.PHONY: tts tts-reports tts-markers tts-clean tts-force
tts: $(call tts_each,top.tsv) $(call tts_each,weights.tsv.gz) $(if $(word 2,$(TTS_K)),$(TTS_DIR)/alignment.tsv)
tts-reports: $(call tts_each,report.html)
tts-markers: $(call tts_each,markers.tsv)
tts-clean:
	rm -rf $(tts_runs) $(addprefix $(TTS_DIR)/,shards flags counts.gz kept.gz scree.tsv alignment.tsv)

# A stage depends on a file that holds the variable's value, and is rewritten when that changes.
tts_flags = $(addprefix $(TTS_DIR)/flags/,$1)
define tts_track
ifneq ($$(strip $$(file <$(call tts_flags,$1))),$$(strip = $$($1)))
$(call tts_flags,$1): tts-force
endif
$(call tts_flags,$1):
	@mkdir -p $$(@D)
	@printf '= %s\n' '$$(subst ','\'',$$($1))' >$$@
endef
$(foreach name,INPUT K READER READ_FLAGS FILTER_FLAGS THRESHOLD_FLAGS GRAM_FLAGS SPECTRAL_FLAGS VERTEX_FLAGS \
	RECOVER_FLAGS REFINE_FLAGS INFER_FLAGS TOP_FLAGS MARKERS_FLAGS REPORT_FLAGS,$(eval $(call tts_track,TTS_$(name))))

tts_shard = $(TTS_DIR)/shards/$(subst /,+,$1).counts.gz
tts_shard_flags = $(if $(word 2,$(TTS_INPUT)),$(if $(filter %tts-count,$(TTS_READER)),--allow-empty))
define tts_read
$(call tts_shard,$1): $1 $(wildcard $1/*) $(call tts_flags,TTS_READER TTS_READ_FLAGS)
	@mkdir -p $$(@D)
	$$(TTS_READER) $$(TTS_READ_FLAGS) $$(tts_shard_flags) $$(TTS_FLAGS) $$< -o $$@
endef
$(foreach input,$(sort $(TTS_INPUT)),$(eval $(call tts_read,$(input))))
tts_shards := $(foreach input,$(TTS_INPUT),$(call tts_shard,$(input)))

$(TTS_DIR)/counts.gz: $(tts_shards) $(call tts_flags,TTS_INPUT TTS_FILTER_FLAGS) $(filter $(wildcard $(TTS_FILTER_FLAGS)),$(TTS_FILTER_FLAGS))
	$(if $(strip $(TTS_FILTER_FLAGS)),tts-filter $(TTS_FILTER_FLAGS),tts-cat) $(TTS_FLAGS) $(tts_shards) -o $@

$(TTS_DIR)/kept.gz: $(TTS_DIR)/counts.gz $(call tts_flags,TTS_THRESHOLD_FLAGS)
	tts-threshold $(TTS_THRESHOLD_FLAGS) $(TTS_FLAGS) $< -o $@

$(TTS_DIR)/scree.tsv: $(TTS_DIR)/kept.gz $(call tts_flags,TTS_GRAM_FLAGS)
	tts-scree $(TTS_GRAM_FLAGS) $(TTS_FLAGS) $< -o $@

$(call tts_each,points.tsv.gz): $(TTS_DIR)/k%/points.tsv.gz: $(TTS_DIR)/kept.gz $(call tts_flags,TTS_GRAM_FLAGS TTS_SPECTRAL_FLAGS)
	@mkdir -p $(@D)
	tts-spectral -k $* $(TTS_GRAM_FLAGS) $(TTS_SPECTRAL_FLAGS) $(TTS_FLAGS) $< -o $@

$(call tts_each,cloud.tsv.gz): %/cloud.tsv.gz: %/points.tsv.gz $(call tts_flags,TTS_VERTEX_FLAGS)
	tts-vertex $(TTS_VERTEX_FLAGS) $(TTS_FLAGS) $< -o $@

$(call tts_each,recovered.tsv.gz): %/recovered.tsv.gz: %/cloud.tsv.gz $(call tts_flags,TTS_RECOVER_FLAGS)
	tts-recover $(TTS_RECOVER_FLAGS) $(TTS_FLAGS) $< -o $@

$(call tts_each,topics.tsv.gz): %/topics.tsv.gz: %/recovered.tsv.gz $(TTS_DIR)/counts.gz $(call tts_flags,TTS_REFINE_FLAGS)
	tts-refine --counts $(TTS_DIR)/counts.gz $(TTS_REFINE_FLAGS) $(TTS_FLAGS) $< -o $@

$(call tts_each,weights.tsv.gz): %/weights.tsv.gz: %/topics.tsv.gz $(call tts_flags,TTS_INFER_FLAGS)
	tts-infer --topics $< $(TTS_INFER_FLAGS) $(TTS_FLAGS) $(TTS_DIR)/counts.gz -o $@

$(call tts_each,top.tsv): %/top.tsv: %/topics.tsv.gz $(call tts_flags,TTS_TOP_FLAGS)
	tts-top $(TTS_TOP_FLAGS) $(TTS_FLAGS) $< -o $@

$(call tts_each,markers.tsv): %/markers.tsv: %/weights.tsv.gz $(call tts_flags,TTS_MARKERS_FLAGS)
	tts-markers --counts $(TTS_DIR)/counts.gz $(TTS_MARKERS_FLAGS) $(TTS_FLAGS) $* -o $@

$(TTS_DIR)/alignment.tsv: $(call tts_each,weights.tsv.gz) $(call tts_flags,TTS_K)
	tts-align $(TTS_FLAGS) $(tts_runs) -o $@

# Each report is of its own K, and shows the flow through the others.
$(call tts_each,report.html): %/report.html: $(call tts_each,weights.tsv.gz) $(TTS_DIR)/scree.tsv $(call tts_flags,TTS_K TTS_REPORT_FLAGS)
	tts-report --counts $(TTS_DIR)/counts.gz --scree $(TTS_DIR)/scree.tsv $(TTS_REPORT_FLAGS) $(TTS_FLAGS) $* $(filter-out $*,$(tts_runs)) -o $@
