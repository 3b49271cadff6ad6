// What the user asked tts-fit for.
#ifndef TTS_PIPELINE_REQUEST_H
#define TTS_PIPELINE_REQUEST_H

#include "pipeline/routing.h"

#define USUAL_LAUNCHER "mpirun --oversubscribe --bind-to none"

typedef struct {
    const char *k;
    const char *folder; // NULL where only the topics are wanted, on standard output
    TextList inputs;
    Routing routing;
    bool paper, no_report, plain, dry_run;
    const char *memory, *stages, *launcher;
    size_t threads, ranks; // 0 where not given
} Request;

// Routes the stages' options, and stops at any mistake that shows without reading the input.
void request_check(Request *request);

static inline bool wants_report(const Request *request) {
    return request->folder && !request->no_report;
}

// Whether a stage reads the user's input, and so runs in the user's folder.
bool is_reader(const char *tool);

// The first option given that limits the vocabulary, which takes a pass of tts-vocab; or NULL.
const char *vocabulary_limit(const Request *request);

#endif
