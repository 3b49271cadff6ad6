// A plan, and its form as the script pipeline.sh. A plan is a list of steps, and a step is a
// pipeline of stages that ends in one file. Its strings are borrowed.
#ifndef TTS_PIPELINE_PLAN_STEPS_H
#define TTS_PIPELINE_PLAN_STEPS_H

#include <stdbool.h>

#include "base/buffer.h"

// A file that a stage writes besides its main output, and the option that names it.
typedef struct {
    const char *option, *file;
    bool is_optional; // it is written last, and the fit is worth keeping without it
} SideFile;

typedef struct {
    const char *tool;
    TextList arguments;
    TextList settings; // arguments that do not change the result, and so are not printed
    SideFile *sides;
    size_t side_count;
    bool on_ranks; // the launcher starts the tool's MPI build
} Stage;

typedef enum {
    AFTER_PREVIOUS, // starts when all earlier steps have ended
    WITH_PREVIOUS,  // starts together with the step before it
    SIDE_BY_SIDE,   // neighbouring steps of this kind are alike, and may run at once
    AMONG_RANKS     // neighbouring steps of this kind are shared out among the ranks
} Timing;

typedef struct {
    Stage *stages;
    size_t count;
    const char *input;      // a file of an earlier step, for standard input; or NULL
    const char *output;     // the file that it makes, or NULL
    const char *needs;      // an optional step's file, without which this step is skipped; or NULL
    const char *folder;     // within the work folder, for one K of a sweep; or NULL
    const char *on_failure; // what to tell the user after the stages' own errors; or NULL
    bool is_sweep_only;     // a single fit has no such step
    Timing timing;
    bool reads_user_files; // runs in the user's folder, where the others run in the work folder
    bool is_redirected;    // the last stage has no -o, and writes to standard output
    bool is_optional;      // the fit is worth keeping even if this step fails
    bool is_silent;        // its messages are shown only if it fails
} Step;

typedef struct {
    Step *steps;
    size_t count;
    TextList launcher; // the words that start a program on every rank
} Plan;

// Both append, and return a pointer that is valid until the next of its kind is added.
Step *plan_add_step(Plan *plan, const char *output);
Stage *step_add_stage(Step *step, const char *tool);

void stage_add_side(Stage *stage, SideFile side);

// Appends a step that puts files end to end.
void plan_add_join(Plan *plan, const TextList *parts, const char *output);

void plan_free(Plan *plan);

static inline Step *last_step(const Plan *plan) {
    return &plan->steps[plan->count - 1];
}

static inline Stage *last_stage(const Step *step) {
    return &step->stages[step->count - 1];
}

// The tool, or on ranks its MPI build.
const char *stage_program(const Stage *stage);

// The words that run the stage as `program`, with its settings, but not its outputs. The caller
// frees the list's array.
TextList stage_words(const Plan *plan, const Stage *stage, const char *program);

// The path from the work folder to a file that the step makes.
const char *step_path(const Step *step, const char *file);

// The first lines of pipeline.sh. They are also the mark by which a run folder is known.
#define SCRIPT_HEAD                                                                                \
    "#!/usr/bin/env bash\n# Run from where tts-fit was, this writes the same results there.\n"     \
    "set -eo pipefail\n"

// The lines of pipeline.sh that come before the steps. `stages` is the folder of --stages, or NULL.
// The caller frees the result.
Buffer script_start(const char *stages);

// Appends the step's line, with its newline.
void script_add_step(Buffer *script, const Plan *plan, const Step *step);

// Appends the lines that make one folder of a sweep, as a fit of that K alone would have them.
void script_add_one_fit(Buffer *script, const Plan *plan, const char *folder);

#endif
