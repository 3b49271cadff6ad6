#include "pipeline/request.h"

#include "base/error.h"
#include "base/number.h"
#include "base/options.h"
#include "base/path.h"
#include "format/kind.h"
#include "format/run_folder.h"
#include "pipeline/ownership.h"
#include "pipeline/pool.h"

bool is_reader(const char *tool) {
    return choice_position("tts-count|tts-vocab|tts-import|tts-cat", tool) >= 0;
}

// The first option given that no stage takes but `tools`, which are spelled "a|b", and that the
// stage `tool` does.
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

const char *value_of(const Request *request, const char *given) {
    const Route *route = find_route(&request->routing, NULL, given);
    return route ? route->value : NULL;
}

bool drops_documents(const Request *request) {
    return value_of(request, "--where") || value_of(request, "--min-length") ||
           value_of(request, "--max-length");
}

const char *sweep_folder(const Request *request, size_t position) {
    return pooled("k%s", request->sweep.items[position]);
}

const char *folder_at(const Request *request, const char *top, size_t position) {
    return position < request->sweep.count ? pooled("%s/%s", top, sweep_folder(request, position))
                                           : top;
}

static void read_sweep(Request *request) {
    bool is_asked[MOST_TOPICS + 1] = {0};
    for (char *rest = pooled("%s", request->k), *item; (item = strsep(&rest, ","));) {
        uint64_t K;
        item += strspn(item, " ");
        if (!parse_count(item, strlen(item), &K) || K < 1 || K > MOST_TOPICS)
            fail_usage("a list for -k wants whole numbers from 1 to %d, not '%s'", MOST_TOPICS,
                       item);
        if (is_asked[K])
            fail_usage("-k has %s twice", item);
        is_asked[K] = true;
    }
    for (size_t K = 1; K <= MOST_TOPICS; K++)
        if (is_asked[K])
            text_list_add(&request->sweep, pooled("%zu", K));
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

// A folder that holds a run and nothing else stands for its counts, and the metadata that a fit
// kept goes along with them.
static void adopt_runs(Request *request) {
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        if (has_our_script(path) && holds_only_run_files(path))
            request->inputs.items[i] = pooled("%s/" RUN_COUNTS, path);
    }
    const char *counts = request->inputs.items[0];
    if (request->inputs.count > 1 || strcmp(base_name(counts), RUN_COUNTS) != 0)
        return;
    for (size_t i = 0; i < request->routing.passed.count; i += 2)
        if (choice_position("--meta|--labels", request->routing.passed.items[i]) >= 0)
            return;
    const char *prefix = pooled("%.*s", (int)(base_name(counts) - counts), counts);
    if (maker_of(pooled("%s.", prefix), run_file_named(RUN_METADATA)) == FILE_BY_FIT) {
        text_list_add(&request->routing.passed, "--meta");
        text_list_add(&request->routing.passed, pooled("%s" RUN_METADATA, prefix));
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
    adopt_runs(request);
    route_options(routing);
    if (request->sweep.count)
        check_sweep(request);
    if (!value_of(request, "--where")) // Without it, the filter would drop what has no row.
        withhold(routing, "tts-filter", "--meta");
    if (value_of(request, "--meta-out") && request->inputs.count > 1)
        fail_usage("--meta-out is for one input; the run folder's meta.tsv has that of them all");

    const char *refinement = option_only_for(routing, "tts-refine", "tts-refine");
    if (request->paper && refinement)
        fail_usage("%s is for refinement, which --paper leaves out", refinement);
    if (request->stages && !is_folder(request->stages))
        fail("--stages wants a folder of programs, and %s is none", request->stages);
    if (request->ranks && !request->threads)
        request->threads = 1;
}
