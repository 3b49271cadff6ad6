// The command line of tts-fit: its checks, which stages get each of its options, and what the other
// modules need to know of it.
#ifndef TTS_PIPELINE_PLAN_REQUEST_H
#define TTS_PIPELINE_PLAN_REQUEST_H

#include "base/options.h"

// What each stage prints for --list-options, a line an item, and then NULL. The build makes it.
extern const char *const STAGE_OPTIONS[];

// This option names the stages that alone get the options after it.
#define SCOPE_OPTION "--for"
#define EVERY_STAGE "all"

// One option that the user gave, and one stage that is to get it.
typedef struct {
    const char *tool;
    const char *given, *stage_name; // as the user spelled it, and as the stage does
    const char *value;              // NULL for a flag
    bool names_file, is_output;     // whether the value is a path, and one that the stage writes to
    bool is_withheld;               // the stage is not to get it after all
    bool is_served;                 // the plan does what it asks, even if no stage gets it
    const char *substitute;         // a file of the work folder that stands for the value, or NULL
    const char *scope;              // the value of the last SCOPE_OPTION before it
} Route;

typedef struct {
    ListedOption *known; // every option of every stage
    size_t known_count;
    Option *table;   // splice this into tts-fit's own; parsing then fills `passed`
    TextList passed; // each option that was given, followed by its value or NULL
    Route *routes;   // in the order given
    size_t count;
} Routing;

void routing_open(Routing *routing, const char *const *listing);

// The lines of tts-fit's help that name each stage's options.
const char *routing_help(const Routing *routing);

// Whether a stage has an option. If so, and `value` is not NULL, a value that the stage would
// refuse is a usage error.
bool stage_takes(const Routing *routing, const char *tool, const char *stage_name,
                 const char *value);

// The last route of an option to `tool`, or to any stage if that is NULL; or NULL if it has none.
Route *find_route(const Routing *routing, const char *tool, const char *given);

// Keeps an option from a stage.
void withhold(Routing *routing, const char *tool, const char *given);

// MPICH's launcher refuses --oversubscribe, and does by default what Open MPI's is told here.
#ifdef HAVE_MPICH
#define DEFAULT_LAUNCHER "mpirun"
#else
#define DEFAULT_LAUNCHER "mpirun --oversubscribe --bind-to none"
#endif

typedef struct {
    const char *k;
    TextList sweep;     // where `k` is a list, its numbers in rising order
    const char *folder; // NULL where only the topics are wanted, on standard output
    TextList inputs;
    Routing routing;
    bool paper, no_report, plain, dry_run;
    bool for_make;                          // the plan is for rules, and is a sweep even of one K
    const char *without_recipe;             // rows of the recipe to leave out, with commas; or NULL
    const char *memory, *stages, *launcher; // the first two are NULL where not given
    size_t threads, ranks, refits;          // 0 where not given
} Request;

// Routes the stages' options, and stops at any mistake that shows without reading the input.
void request_check(Request *request);
void request_free(Request *request);

static inline bool wants_report(const Request *request) {
    return request->folder && !request->no_report;
}

// The name of the folder for one K of a sweep.
const char *sweep_folder(const Request *request, size_t position);

// The folders that a run fills, for a `position` from 0 up to and including `sweep.count`: first
// those of a sweep within `top`, and last `top` itself.
const char *fit_folder(const Request *request, const char *top, size_t position);

// Whether a stage reads the user's input, and so runs in the user's folder.
bool reads_user_input(const char *tool);

// The first option given that limits the vocabulary, or NULL. For text that takes a pass of
// tts-vocab; otherwise it is for tts-filter.
const char *vocabulary_limit(const Request *request);

// Whether an option that is not withheld gives tts-filter something to do.
bool wants_filter(const Request *request);

// Whether the filter may drop documents, and not only words.
bool drops_documents(const Request *request);

// The value of an option, whichever stage it is for, or NULL.
const char *option_value(const Request *request, const char *given);

#endif
