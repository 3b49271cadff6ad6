// Decides which stages get each of the user's options, going by the stages' own tables of options.
#ifndef TTS_PIPELINE_PLAN_ROUTING_H
#define TTS_PIPELINE_PLAN_ROUTING_H

#include "base/options.h"

// What each stage prints for --list-options, a line an item, and then NULL. The build makes it.
extern const char *const STAGE_OPTIONS[];

// One option that the user gave, and one stage that is to get it.
typedef struct {
    const char *tool;
    const char *given, *stage_name; // as the user spelled it, and as the stage does
    const char *value;              // NULL for a flag
    bool names_file, is_output;     // whether the value is a path, and one that the stage writes to
    bool is_withheld;               // the stage is not to get it after all
    const char *substitute;         // a file of the work folder that stands for the value, or NULL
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
void routing_free(Routing *routing);

// The lines of tts-fit's help that name each stage's options.
const char *routing_help(const Routing *routing);

// Fills `routes` once the command line is parsed, and stops with a usage error at a bad value.
// An option goes to every stage that has one of its name, unless its value is among the choices
// of some of them: then it goes to those alone.
void route_options(Routing *routing);

// Whether a stage has an option. If so, and `value` is not NULL, a value that the stage would
// refuse is a usage error.
bool stage_takes(const Routing *routing, const char *tool, const char *stage_name,
                 const char *value);

// The last route of an option to `tool`, or to any stage if that is NULL; or NULL if it has none.
Route *find_route(const Routing *routing, const char *tool, const char *given);

// Keeps an option from a stage.
void withhold(Routing *routing, const char *tool, const char *given);

#endif
