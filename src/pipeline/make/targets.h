// A plan as targets for make: one for each stage, with a file in the place of each pipe. What a
// target depends on is read off its arguments, so a new stage or option needs nothing here.
#ifndef TTS_PIPELINE_MAKE_TARGETS_H
#define TTS_PIPELINE_MAKE_TARGETS_H

#include "pipeline/plan/steps.h"

// Within the top folder, this holds what went down pipes, and the record of how files were made.
#define STAGES_FOLDER ".tts-make"

// Paths are from the top folder, but for those of the user's files.
typedef struct {
    TextList outputs;       // the first one stands for them all
    TextList prerequisites; // the first outputs of other targets
    TextList user_files;    // arguments that may be files of the user's
    const char *folder;     // of the fit that it belongs to, or NULL
    const char *command;    // for sh, from where make runs
    const char *identity;   // the part of the command that decides what the outputs hold
    const char *origin;     // for a link to a file that all the fits share, that file
    bool is_tool;           // the command ends in one of ours, which takes -q and --threads
    bool is_shared;         // it is the same at every K
    bool is_silent, is_sweep_only;
} MakeTarget;

typedef struct {
    const char *top; // the folder that make fills
    size_t ranks;
    MakeTarget *items;
    size_t count;
} MakeTargets;

// Appends a target. The result is valid until the next is added.
MakeTarget *add_target(MakeTargets *targets, const char *folder, const char *output);

// Appends the targets for a step of a sweep's plan. A stage that is given its own folder waits for
// that folder's pipeline.sh, whose target must be there already.
void add_step_targets(MakeTargets *targets, const Plan *plan, const Step *step);

// The latest target that has this output, or NULL.
const MakeTarget *target_making(const MakeTargets *targets, const char *path);

void make_targets_free(MakeTargets *targets);

#endif
