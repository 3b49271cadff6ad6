#include "pipeline/plan/request.h"

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "format/kind.h"
#include "pipeline/plan/words.h"

bool is_reader(const char *tool) {
    return choice_position("tts-count|tts-vocab|tts-import|tts-cat", tool) >= 0;
}

// The first option given that goes to `tool`, and to no stage outside `tools`; or NULL. `tools` is
// spelled "a|b".
static const char *option_only_for(const Routing *routing, const char *tool, const char *tools) {
    for (size_t i = 0; i < routing->count; i++) {
        bool is_own = strcmp(routing->routes[i].tool, tool) == 0;
        for (size_t j = 0; j < routing->count; j++)
            is_own &= strcmp(routing->routes[j].given, routing->routes[i].given) != 0 ||
                      choice_position(tools, routing->routes[j].tool) >= 0;
        if (is_own)
            return routing->routes[i].given;
    }
    return NULL;
}

const char *vocabulary_limit(const Request *request) {
    return option_only_for(&request->routing, "tts-vocab", "tts-vocab|tts-filter");
}

bool wants_filter(const Request *request) {
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (strcmp(route->tool, "tts-filter") == 0 && !route->is_withheld &&
            choice_position("--meta|--allow-empty", route->given) < 0)
            return true;
    }
    return false;
}

const char *option_value(const Request *request, const char *given) {
    const Route *route = find_route(&request->routing, NULL, given);
    return route ? route->value : NULL;
}

bool drops_documents(const Request *request) {
    return option_value(request, "--where") || option_value(request, "--min-length") ||
           option_value(request, "--max-length");
}

const char *sweep_folder(const Request *request, size_t position) {
    return lasting_text("k%s", request->sweep.items[position]);
}

const char *fit_folder(const Request *request, const char *top, size_t position) {
    return position < request->sweep.count ? path_in(top, sweep_folder(request, position)) : top;
}

static void read_sweep(Request *request) {
    bool is_listed[MOST_TOPICS + 1] = {0};
    for (char *rest = lasting_text("%s", request->k), *item; (item = strsep(&rest, ","));) {
        uint64_t K;
        item += strspn(item, " ");
        if (!parse_count(item, strlen(item), &K) || K < 1 || K > MOST_TOPICS)
            fail_usage("a list for -k wants whole numbers from 1 to %d, not '%s'", MOST_TOPICS,
                       item);
        if (is_listed[K])
            fail_usage("-k has %s twice", item);
        is_listed[K] = true;
    }
    for (size_t K = 1; K <= MOST_TOPICS; K++)
        if (is_listed[K])
            text_list_add(&request->sweep, lasting_text("%zu", K));
}

static void check_sweep(const Request *request) {
    if (!request->folder)
        fail_usage("several K need a run folder for -o");
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if ((route->is_output && !is_reader(route->tool)) ||
            strcmp(route->given, "--vertices") == 0)
            fail_usage("%s is for one fit, and -k names several", route->given);
    }
}

void request_check(Request *request) {
    Routing *routing = &request->routing;
    if (!request->k)
        fail_usage("-k is needed: the number of topics, or auto");
    if (!request->folder || !*request->folder)
        fail_usage("-o is needed: the run folder, or - for the topics alone");
    if (strcmp(request->folder, "-") == 0)
        request->folder = NULL;
    if (strchr(request->k, ','))
        read_sweep(request);
    else
        stage_takes(routing, "tts-spectral", "-k", request->k);
    if (request->memory)
        stage_takes(routing, "tts-spectral", "--memory", request->memory);

    route_options(routing);
    if (request->sweep.count)
        check_sweep(request);
    // Given --meta alone, the filter would drop the documents that have no row in it.
    if (!option_value(request, "--where"))
        withhold(routing, "tts-filter", "--meta");
    if (option_value(request, "--meta-out") && request->inputs.count > 1)
        fail_usage("--meta-out is for one input; the run folder's meta.tsv has that of them all");

    const char *refinement = option_only_for(routing, "tts-refine", "tts-refine");
    if (request->paper && refinement)
        fail_usage("%s is for refinement, which --paper leaves out", refinement);
    if (request->stages && !is_folder(request->stages))
        fail("--stages wants a folder of programs, and %s is none", request->stages);
    if (request->ranks && !request->threads)
        request->threads = 1;
}

void request_free(Request *request) {
    free(request->sweep.items);
    routing_free(&request->routing);
}
