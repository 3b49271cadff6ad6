// A plan is a list of steps. A step is a pipeline of stages that ends in one file.
#ifndef TTS_PIPELINE_PLAN_H
#define TTS_PIPELINE_PLAN_H

#include "base/buffer.h"
#include "base/options.h"

// The first lines of pipeline.sh. They are also the mark by which a run folder is known.
#define SCRIPT_HEAD                                                                                \
    "#!/usr/bin/env bash\n# Run from where tts-fit was, this writes the same results there.\n"     \
    "set -eo pipefail\n"

// A further file that a stage makes.
typedef struct {
    const char *option, *file;
    bool is_extra; // it is written last, and the fit is worth keeping without it
} SideFile;

// The strings of a plan are borrowed.
typedef struct {
    const char *tool;
    TextList arguments;
    TextList settings; // arguments that do not change the result, and so are not printed
    SideFile sides[2]; // {0} where there is none
    bool on_ranks;     // the launcher starts the tool's MPI build
} Stage;

typedef enum {
    IN_TURN,         // starts when all earlier steps have ended
    BESIDE_PREVIOUS, // starts together with the step before it
    DEALT            // neighbouring steps of this kind are shared out among the ranks
} Timing;

typedef struct {
    Stage *stages;
    size_t count;
    const char *input;  // a file of an earlier step, for standard input; or NULL
    const char *output; // the file that it makes, or NULL
    const char *needs;  // the file of an extra step, without which this one is left out; or NULL
    const char *folder; // within the work folder, for one K of a sweep; or NULL
    bool is_of_sweep;   // a single fit has no such step
    Timing timing;
    bool reads_user_files; // runs in the user's folder, where the others run in the work folder
    bool redirected;       // the last stage has no -o, and writes to standard output
    bool is_extra;         // the fit is worth keeping even if this step fails
    bool hushed;           // what it says is shown only if it fails
} Step;

typedef struct {
    Step *steps;
    size_t count;
    TextList launcher; // the words that start a program on every rank
} Plan;

// Both append, and return a pointer that is valid until the next of its kind is added.
Step *plan_add_step(Plan *plan, const char *output);
Stage *step_add_stage(Step *step, const char *tool);

// Appends a step that puts files end to end.
void plan_add_join(Plan *plan, const TextList *parts, const char *output);

// A file that the step makes, as it is named from the work folder.
const char *step_path(const Step *step, const char *file);

void plan_free(Plan *plan);

// ADD_WORDS(&list, "-k", k) appends each of its arguments.
#define ADD_WORDS(list, ...)                                                                       \
    add_words(list, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))
void add_words(TextList *list, const char *const *words, size_t count);

// Appends the words of `text`, which are parted by blanks.
void add_split(TextList *list, const char *text);

// Both append shell code that stays on one line, whatever the files are called.
void spell_words(const TextList *words, Buffer *line);
void spell_step(const Plan *plan, const Step *step, Buffer *line);

// Appends the lines that make one folder of a sweep, as a fit of that K alone would have them.
void spell_own_steps(const Plan *plan, const char *folder, Buffer *script);

#endif
