#include "pipeline/pool.h"
#include "pipeline/recipe.h"

static const char *const READERS[] = {
    [INPUT_TEXT] = "tts-count", [INPUT_MATRIX] = "tts-import", [INPUT_COUNTS] = "tts-cat"};

const char *shard_name(size_t input) {
    return pooled("shard%zu.gz", input);
}

static Step *add_reading_step(Plan *plan, const char *output) {
    Step *step = plan_add_step(plan, output);
    step->reads_user_files = true;
    return step;
}

static void add_vocabulary_stage(Step *step, const Request *request, const Inputs *inputs) {
    Stage *stage = add_recipe_stage(step, request, "tts-vocab");
    add_words(&stage->arguments, inputs->paths.items, inputs->paths.count);
}

// Each input is read by itself, and the results are then joined.
static void plan_shards(Plan *plan, const Request *request, const Inputs *inputs) {
    const char *vocabulary = vocabulary_limit(request) ? "vocabulary.tsv.gz" : NULL;
    if (vocabulary)
        add_vocabulary_stage(add_reading_step(plan, vocabulary), request, inputs);
    TextList shards = {0};
    for (size_t i = 0; i < inputs->paths.count; i++) {
        ADD_WORDS(&shards, shard_name(i));
        Step *step = add_reading_step(plan, shards.items[i]);
        step->timing = request->ranks ? DEALT : IN_TURN;
        step->input = vocabulary;
        Stage *stage = add_recipe_stage(step, request, READERS[inputs->kinds[i]]);
        if (inputs->kinds[i] == INPUT_TEXT)
            ADD_WORDS(&stage->arguments, "--allow-empty");
        if (vocabulary)
            ADD_WORDS(&stage->arguments, "--vocab", "-");
        ADD_WORDS(&stage->arguments, inputs->paths.items[i]);
    }
    if (request->ranks) // streams of counts can simply be put end to end, which is quickest
        plan_add_join(plan, &shards, "counts.gz");
    else { // tts-cat makes the documents' names distinct, so that no later stage has to warn of it
        Stage *join = add_recipe_stage(plan_add_step(plan, "counts.gz"), request, "tts-cat");
        add_words(&join->arguments, shards.items, shards.count);
    }
    free(shards.items);
}

// tts-import reads one matrix, where the other readers take any number of their own kind.
static bool one_reader_serves(const Inputs *inputs) {
    for (size_t i = 1; i < inputs->paths.count; i++)
        if (inputs->kinds[i] != inputs->kinds[0] || inputs->kinds[i] == INPUT_MATRIX)
            return false;
    return true;
}

void plan_reading(Plan *plan, const Request *request, const Inputs *inputs) {
    if (request->ranks || !one_reader_serves(inputs)) {
        plan_shards(plan, request, inputs);
        return;
    }
    Step *step = add_reading_step(plan, "counts.gz");
    bool papers_vocabulary = request->paper && inputs->kinds[0] == INPUT_TEXT && !inputs->feed &&
                             !find_route(&request->routing, NULL, "--vocab");
    bool lists_words = vocabulary_limit(request) || papers_vocabulary;
    if (lists_words)
        add_vocabulary_stage(step, request, inputs);
    Stage *stage = add_recipe_stage(step, request, READERS[inputs->kinds[0]]);
    if (lists_words)
        ADD_WORDS(&stage->arguments, "--vocab", "-");
    add_words(&stage->arguments, inputs->paths.items, inputs->paths.count);
}
