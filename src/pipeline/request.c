#include "pipeline/request.h"

#include "base/error.h"
#include "base/option_value.h"
#include "base/path.h"

bool is_reader(const char *tool) {
    return choice_position("tts-count|tts-vocab|tts-import|tts-cat", tool) >= 0;
}

// The first option given that `tool` takes and that no other stage does.
static const char *option_only_for(const Routing *routing, const char *tool) {
    for (size_t i = 0; i < routing->count; i++) {
        bool is_own = true;
        for (size_t j = 0; j < routing->count; j++)
            is_own &= strcmp(routing->routes[j].given, routing->routes[i].given) != 0 ||
                      strcmp(routing->routes[j].tool, tool) == 0;
        if (is_own)
            return routing->routes[i].given;
    }
    return NULL;
}

const char *vocabulary_limit(const Request *request) {
    return option_only_for(&request->routing, "tts-vocab");
}

void request_check(Request *request) {
    Routing *routing = &request->routing;
    if (!request->k)
        fail_usage("-k is needed: the number of topics, or auto");
    if (!request->folder || !*request->folder)
        fail_usage("-o is needed: the run folder, or - for the topics alone");
    if (strcmp(request->folder, "-") == 0)
        request->folder = NULL;
    stage_takes(routing, "tts-spectral", "-k", request->k);
    if (request->memory)
        stage_takes(routing, "tts-spectral", "--memory", request->memory);
    route_options(routing);

    const char *refinement = option_only_for(routing, "tts-refine");
    if (request->paper && refinement)
        fail_usage("%s is for refinement, which --paper leaves out", refinement);
    if (vocabulary_limit(request) && find_route(routing, NULL, "--vocab"))
        fail_usage("--vocab and %s exclude each other", vocabulary_limit(request));
    if (request->stages && !is_folder(request->stages))
        fail("--stages wants a folder of programs, and %s is none", request->stages);
    if (request->ranks && !request->threads)
        request->threads = 1;
}
