#include "pipeline/readers.h"

#include "format/run_folder.h"
#include "pipeline/pool.h"

static const char *const READERS[] = {
    [INPUT_TEXT] = "tts-count", [INPUT_MATRIX] = "tts-import", [INPUT_COUNTS] = "tts-cat"};

static Step *add_reading_step(Plan *plan, const char *output) {
    Step *step = plan_add_step(plan, output);
    step->reads_user_files = true;
    return step;
}

static void add_vocabulary_stage(Step *step, const Reading *reading) {
    Stage *stage = add_recipe_stage(step, reading->request, "tts-vocab");
    for (size_t i = 0; i < reading->inputs->paths.count; i++)
        if (reading->inputs->kinds[i] == INPUT_TEXT)
            ADD_WORDS(&stage->arguments, reading->inputs->paths.items[i]);
}

// A matrix leaves what it says of its documents in `table`, unless the user has named a file.
static Stage *add_reader(Step *step, Reading *reading, InputKind kind, const char *table) {
    const Request *request = reading->request;
    Stage *stage = add_recipe_stage(step, request, READERS[kind]);
    if (kind == INPUT_TEXT && request->folder && !find_route(&request->routing, NULL, "--excerpts"))
        ADD_WORDS(&stage->arguments, "--excerpts");
    if (kind == INPUT_TEXT && reading->lists_words)
        ADD_WORDS(&stage->arguments, "--vocab", "-");
    const char *named = value_of(request, "--meta-out");
    if (kind != INPUT_MATRIX || !reading->keeps_metadata ||
        (named && (strcmp(named, "-") == 0 || strstr(named, "/dev/") == named)))
        table = "none";
    else if (named)
        table = whole_path(named);
    else
        stage->sides[0] = (SideFile){"--meta-out", table, false};
    ADD_WORDS(&reading->tables, table);
    return stage;
}

// Each input is read by itself, and the results are then joined.
void plan_shards(Reading *reading, const char *output) {
    Plan *plan = reading->plan;
    const Inputs *inputs = reading->inputs;
    const char *vocabulary = reading->lists_words ? RUN_VOCABULARY : NULL;
    if (vocabulary)
        add_vocabulary_stage(add_reading_step(plan, vocabulary), reading);
    for (size_t i = 0; i < inputs->paths.count; i++) {
        ADD_WORDS(&reading->shards, pooled("shard%zu.gz", i));
        Step *step = add_reading_step(plan, reading->shards.items[i]);
        step->timing = reading->request->ranks ? DEALT : IN_TURN;
        step->input = inputs->kinds[i] == INPUT_TEXT ? vocabulary : NULL;
        Stage *stage = add_reader(step, reading, inputs->kinds[i], pooled("shard%zu.meta.tsv", i));
        if (inputs->kinds[i] == INPUT_TEXT)
            ADD_WORDS(&stage->arguments, "--allow-empty");
        ADD_WORDS(&stage->arguments, inputs->paths.items[i]);
    }
    if (reading->request
            ->ranks) // streams of counts can simply be put end to end, which is quickest
        plan_add_join(plan, &reading->shards, output);
    else { // tts-cat makes the documents' names distinct, so that no later stage has to warn of it
        Stage *join = add_recipe_stage(plan_add_step(plan, output), reading->request, "tts-cat");
        add_words(&join->arguments, reading->shards.items, reading->shards.count);
    }
}

void plan_one_reader(Reading *reading, const char *output, const char *table) {
    const Inputs *inputs = reading->inputs;
    Step *step = add_reading_step(reading->plan, output);
    if (reading->lists_words)
        add_vocabulary_stage(step, reading);
    Stage *stage = add_reader(step, reading, inputs->kinds[0], table);
    add_words(&stage->arguments, inputs->paths.items, inputs->paths.count);
    ADD_WORDS(&reading->shards, output);
}

// tts-import reads one matrix, where the other readers take any number of their own kind.
bool one_reader_serves(const Reading *reading) {
    size_t count = reading->inputs->paths.count;
    return !reading->request->ranks && (count == 1 || reading->kinds[INPUT_TEXT] == count ||
                                        reading->kinds[INPUT_COUNTS] == count);
}

static bool finds_phrases(const Request *request) {
    return find_route(&request->routing, NULL, "--phrases") ||
           value_of(request, "--phrase-count") || value_of(request, "--phrase-threshold");
}

// Text alone is pruned by tts-vocab as it is read, and any other input by tts-filter afterwards.
static void settle_vocabulary(Reading *reading) {
    Request *request = reading->request;
    bool is_text = reading->kinds[INPUT_TEXT] == reading->inputs->paths.count,
         is_listed = value_of(request, "--vocab");
    for (size_t i = 0; i < request->routing.count; i++) {
        const char *given = request->routing.routes[i].given;
        if (find_route(&request->routing, "tts-vocab", given) &&
            find_route(&request->routing, "tts-filter", given))
            withhold(&request->routing, is_text ? "tts-filter" : "tts-vocab", given);
    }
    reading->lists_words = is_text && vocabulary_limit(request);
    if (one_reader_serves(reading))
        reading->lists_words |= request->paper && is_text && !reading->inputs->feed && !is_listed;
    else // Each shard would find phrases of its own.
        reading->lists_words |= reading->kinds[INPUT_TEXT] && finds_phrases(request) && !is_listed;
}

Reading reading_open(Plan *plan, Request *request, const Inputs *inputs) {
    Reading reading = {plan, request, .inputs = inputs};
    for (size_t i = 0; i < inputs->paths.count; i++)
        reading.kinds[inputs->kinds[i]]++;
    settle_vocabulary(&reading);
    reading.keeps_metadata = (value_of(request, "--meta") || reading.kinds[INPUT_MATRIX]) &&
                             (request->folder || value_of(request, "--where"));
    return reading;
}

void reading_free(Reading *reading) {
    free(reading->shards.items);
    free(reading->tables.items);
}
