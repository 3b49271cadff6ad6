// The steps that turn the inputs into counts: reading each input, joining the results, keeping
// their metadata, and filtering.
#include <unistd.h>

#include "format/metadata_stack.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/plan/recipe.h"

typedef struct {
    Plan *plan;
    Request *request;
    const Inputs *inputs;
    size_t kind_counts[INPUT_KINDS]; // how many inputs are of each kind
    bool runs_vocab;                 // tts-vocab goes over the text first
    bool keeps_metadata;
    TextList shards;       // what each input was read into
    const char *own_table; // gets the metadata of all the inputs together
} Reading;

static const char *const READERS[] = {
    [INPUT_TEXT] = "tts-count", [INPUT_MATRIX] = "tts-import", [INPUT_COUNTS] = "tts-cat"};

// tts-import reads one matrix, where the other readers take any number of their own kind.
static bool has_one_reader(const Reading *reading) {
    size_t count = reading->inputs->paths.count;
    return !reading->request->ranks && (count == 1 || reading->kind_counts[INPUT_TEXT] == count ||
                                        reading->kind_counts[INPUT_COUNTS] == count);
}

static bool may_be_table_of_texts(const Request *request) {
    return option_value(request, "--column") || option_value(request, "--like");
}

bool inputs_may_bring_metadata(const Request *request, const Inputs *inputs) {
    return inputs->paths.count > 1 || inputs->kinds[0] == INPUT_MATRIX ||
           (inputs->kinds[0] == INPUT_TEXT && may_be_table_of_texts(request));
}

// Given several texts, tts-count tells each document's source too.
static bool reader_writes_table(const Reading *reading, InputKind kind) {
    bool tells_sources = has_one_reader(reading) && reading->inputs->paths.count > 1;
    return kind == INPUT_MATRIX ||
           (kind == INPUT_TEXT && (may_be_table_of_texts(reading->request) || tells_sources));
}

// Whether one reader writes the metadata of all the inputs.
static bool has_one_table(const Reading *reading) {
    const Inputs *inputs = reading->inputs;
    return inputs->paths.count == 1 || (has_one_reader(reading) && inputs->kinds[0] == INPUT_TEXT);
}

// The table that is to be joined with the documents, or NULL.
static const char *table_to_join(const Reading *reading) {
    return reading->inputs->meta_is_input ? NULL : option_value(reading->request, "--meta");
}

static bool finds_phrases(const Request *request) {
    return find_route(&request->routing, NULL, "--phrases") ||
           option_value(request, "--phrase-count") || option_value(request, "--phrase-threshold");
}

// Text alone is pruned by tts-vocab as it is read, and any other input by tts-filter afterwards.
static void choose_vocabulary_stage(Reading *reading) {
    Request *request = reading->request;
    bool is_text = reading->kind_counts[INPUT_TEXT] == reading->inputs->paths.count,
         is_listed = option_value(request, "--vocab");
    for (size_t i = 0; i < request->routing.count; i++) {
        const char *given = request->routing.routes[i].given;
        if (find_route(&request->routing, "tts-vocab", given) &&
            find_route(&request->routing, "tts-filter", given))
            withhold(&request->routing, is_text ? "tts-filter" : "tts-vocab", given);
    }
    reading->runs_vocab = is_text && vocabulary_limit(request);
    if (has_one_reader(reading))
        reading->runs_vocab |=
            request->paper && is_text && !reading->inputs->stdin_file && !is_listed;
    else // Without tts-vocab, each shard would find phrases of its own.
        reading->runs_vocab |=
            reading->kind_counts[INPUT_TEXT] && finds_phrases(request) && !is_listed;
}

// Decides how the inputs are to be read, and plans nothing yet.
static Reading reading_open(Plan *plan, Request *request, const Inputs *inputs) {
    Reading reading = {plan, request, .inputs = inputs};
    for (size_t i = 0; i < inputs->paths.count; i++)
        reading.kind_counts[inputs->kinds[i]]++;
    choose_vocabulary_stage(&reading);
    reading.keeps_metadata =
        (option_value(request, "--meta") || inputs_may_bring_metadata(request, inputs)) &&
        (request->folder || option_value(request, "--where"));
    return reading;
}

static void reading_free(Reading *reading) {
    free(reading->shards.items);
}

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

// The file that gets the metadata which comes with an input, or NO_TABLE.
static const char *table_of_input(const Reading *reading, size_t input) {
    const char *named = option_value(reading->request, "--meta-out");
    if (!reading->keeps_metadata || !reader_writes_table(reading, reading->inputs->kinds[input]))
        return NO_TABLE;
    if (named)
        return strcmp(named, "-") == 0 || strstr(named, "/dev/") == named ? NO_TABLE
                                                                          : absolute_path(named);
    return has_one_table(reading) ? reading->own_table : lasting_text("shard%zu.meta.tsv", input);
}

static Stage *add_reader(Step *step, const Reading *reading, size_t input) {
    InputKind kind = reading->inputs->kinds[input];
    const Request *request = reading->request;
    Stage *stage = add_recipe_stage(step, request, READERS[kind]);
    if (kind == INPUT_TEXT && request->folder && !find_route(&request->routing, NULL, "--excerpts"))
        ADD_WORDS(&stage->arguments, "--excerpts");
    if (kind == INPUT_TEXT && reading->runs_vocab)
        ADD_WORDS(&stage->arguments, "--vocab", "-");
    // What the user has named as metadata is kept whole, as any other such table would be.
    if (reading->keeps_metadata && reading->inputs->meta_is_input)
        ADD_WORDS(&stage->arguments, "--meta-all");
    const char *table = table_of_input(reading, input);
    if (strcmp(table, NO_TABLE) != 0 && !option_value(request, "--meta-out"))
        stage_add_side(stage, (SideFile){"--meta-out", table, false});
    return stage;
}

static void plan_one_reader(Reading *reading, const char *output) {
    const Inputs *inputs = reading->inputs;
    Step *step = add_reading_step(reading->plan, output);
    if (reading->runs_vocab)
        add_vocabulary_stage(step, reading);
    Stage *stage = add_reader(step, reading, 0);
    add_words(&stage->arguments, inputs->paths.items, inputs->paths.count);
    ADD_WORDS(&reading->shards, output);
}

// Each input is read by itself, and the results are then joined.
static void plan_shards(Reading *reading, const char *output) {
    Plan *plan = reading->plan;
    const Inputs *inputs = reading->inputs;
    const char *vocabulary = reading->runs_vocab ? RUN_VOCABULARY : NULL;
    if (vocabulary)
        add_vocabulary_stage(add_reading_step(plan, vocabulary), reading);
    for (size_t i = 0; i < inputs->paths.count; i++) {
        ADD_WORDS(&reading->shards, lasting_text("shard%zu.gz", i));
        Step *step = add_reading_step(plan, reading->shards.items[i]);
        step->timing = reading->request->ranks ? AMONG_RANKS : AFTER_PREVIOUS;
        step->input = inputs->kinds[i] == INPUT_TEXT ? vocabulary : NULL;
        Stage *stage = add_reader(step, reading, i);
        if (inputs->kinds[i] == INPUT_TEXT)
            ADD_WORDS(&stage->arguments, "--allow-empty");
        ADD_WORDS(&stage->arguments, inputs->paths.items[i]);
    }
    // Streams of counts can be put end to end, which is quickest. But tts-cat also makes the
    // documents' names distinct, so that no later stage has to warn of them.
    if (reading->request->ranks) {
        plan_add_join(plan, &reading->shards, output);
    } else {
        Stage *join = add_recipe_stage(plan_add_step(plan, output), reading->request, "tts-cat");
        add_words(&join->arguments, reading->shards.items, reading->shards.count);
    }
}

// Run from the user's folder, pipeline.sh must not write over a meta.tsv that is there.
static const char *metadata_name(void) {
    return access(RUN_METADATA, F_OK) == 0 ? "joined-meta.tsv" : RUN_METADATA;
}

// The table that --meta-key and its fellows are about, or NULL.
static const char *described_table(const Request *request) {
    const char *meta = option_value(request, "--meta");
    return meta ? meta : option_value(request, "--labels");
}

static void add_metadata_options(const Routing *routing, TextList *arguments) {
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++)
        if (strcmp(route->tool, "tts-report") == 0 &&
            choice_position("--meta-key|--meta-sheet|--meta-type", route->given) >= 0)
            ADD_WORDS(arguments, route->given, route->value);
}

void withhold_metadata_options(Routing *routing, const char *tool, bool reads_none) {
    withhold(routing, tool, "--meta-key");
    withhold(routing, tool, "--meta-sheet");
    if (reads_none)
        withhold(routing, tool, "--meta-type");
}

// With no --by, the report goes by the labels even where there is metadata too.
static void route_metadata_options(Request *request) {
    Routing *routing = &request->routing;
    const Route *meta = find_route(routing, "tts-report", "--meta"),
                *labels = find_route(routing, "tts-report", "--labels"),
                *used = meta ? meta : labels,
                *filtered = find_route(routing, "tts-filter", "--meta");
    bool is_unused = !find_route(routing, "tts-report", "--by") && (!used || (meta && labels));
    if (is_unused || !used || used->substitute)
        withhold_metadata_options(routing, "tts-report", is_unused);
    if (!filtered || filtered->substitute)
        withhold_metadata_options(routing, "tts-filter", false);
}

static TextList *add_metadata_step(Reading *reading, const char *output, const char *table) {
    Step *step = plan_add_step(reading->plan, output);
    Stage *stage = add_recipe_stage(step, reading->request, "tts-meta");
    const Route *by = find_route(&reading->request->routing, "tts-report", "--by");
    step->is_silent = !table; // It could only repeat what the readers have said.
    if (table)
        ADD_WORDS(&stage->arguments, "--meta", absolute_path(table));
    if (table && by)
        ADD_WORDS(&stage->arguments, "--expect", by->value);
    if (table && table == described_table(reading->request))
        add_metadata_options(&reading->request->routing, &stage->arguments);
    return &stage->arguments;
}

// Puts the tables of several inputs end to end, with each document's source.
static void plan_sources(Reading *reading) {
    const TextList *paths = &reading->inputs->paths;
    TextList *arguments = add_metadata_step(reading, reading->own_table, NULL);
    bool has_shards = !has_one_reader(reading);
    for (size_t i = 0; i < paths->count; i++) {
        ADD_WORDS(arguments, "--source", paths->items[i]);
        if (has_shards)
            ADD_WORDS(arguments, "--own", table_of_input(reading, i));
    }
    if (has_shards)
        add_words(arguments, reading->shards.items, reading->shards.count);
    for (size_t i = 0; !has_shards && i < paths->count; i++)
        ADD_WORDS(arguments, absolute_path(paths->items[i]));
}

// Joins a user's table, the inputs' own table or both with the documents. Either may be NULL.
static void plan_join(Reading *reading, const char *output, const char *table, const char *own,
                      const CorpusFiles *corpus) {
    TextList *arguments = add_metadata_step(reading, output, table);
    if (own)
        ADD_WORDS(arguments, "--own", own);
    ADD_WORDS(arguments, corpus->unfiltered);
}

// A table's rows may be matched to the documents by their order, which filtering changes. So it is
// joined to their names first, and the later stages get the result in its place.
static void plan_metadata(Reading *reading, CorpusFiles *corpus) {
    Request *request = reading->request;
    const Inputs *inputs = reading->inputs;
    const char *labels = option_value(request, "--labels");
    bool needs_own = reading->kind_counts[INPUT_MATRIX] || inputs->meta_is_input ||
                     inputs->may_share_ids ||
                     (inputs->meta_lacks_column && inputs_may_bring_metadata(request, inputs));
    const char *own = inputs_may_bring_metadata(request, inputs) ? reading->own_table : NULL;
    if (own && corpus->meta && has_one_table(reading))
        own = table_of_input(reading, 0);
    else if (own && corpus->meta)
        plan_sources(reading);
    if (corpus->meta && reading->own_table != corpus->meta)
        plan_join(reading, corpus->meta, table_to_join(reading), own, corpus);
    if (labels && wants_report(request) && (drops_documents(request) || inputs->labels_are_input)) {
        corpus->labels = "joined-labels.tsv";
        plan_join(reading, corpus->labels, inputs->labels_are_input ? NULL : labels,
                  inputs->labels_are_input || inputs->may_share_ids ? own : NULL, corpus);
    }
    for (Route *route = request->routing.routes;
         route < request->routing.routes + request->routing.count; route++)
        if (strcmp(route->given, "--labels") == 0)
            route->substitute = corpus->labels;
        else if (strcmp(route->given, "--meta") == 0 &&
                 (needs_own ||
                  (drops_documents(request) && strcmp(route->tool, "tts-filter") != 0)))
            route->substitute = corpus->meta;
    for (Route *route = request->routing.routes;
         route < request->routing.routes + request->routing.count; route++)
        route->is_served |= inputs->meta_is_input && corpus->meta &&
                            choice_position("--meta|--meta-key|--meta-sheet", route->given) >= 0;
    route_metadata_options(request);
}

static void plan_filter(Reading *reading, const CorpusFiles *corpus) {
    const Request *request = reading->request;
    Stage *stage =
        add_recipe_stage(plan_add_step(reading->plan, RUN_COUNTS), request, "tts-filter");
    if (option_value(request, "--where") && !option_value(request, "--meta"))
        ADD_WORDS(&stage->arguments, "--meta", corpus->meta);
    ADD_WORDS(&stage->arguments, corpus->unfiltered);
}

// The filter has to see the whole corpus, so the ranks get new shards of what it leaves.
static void plan_rank_shards(Reading *reading, CorpusFiles *corpus) {
    size_t ranks = reading->request->ranks;
    for (size_t i = 0; i < ranks; i++) {
        ADD_WORDS(&corpus->shards, lasting_text("part%zu.gz", i));
        Step *step = plan_add_step(reading->plan, corpus->shards.items[i]);
        step->timing = AMONG_RANKS;
        ADD_WORDS(&add_recipe_stage(step, reading->request, "tts-cat")->arguments, "--part",
                  lasting_text("%zu/%zu", i + 1, ranks), RUN_COUNTS);
    }
}

CorpusFiles plan_reading(Plan *plan, Request *request, const Inputs *inputs) {
    Reading reading = reading_open(plan, request, inputs);
    bool is_single = has_one_reader(&reading);
    // A filter that drops only words can follow the reader down its pipe.
    bool is_piped = wants_filter(request) && is_single && !drops_documents(request),
         filters_apart = wants_filter(request) && !is_piped;
    CorpusFiles corpus = {filters_apart ? "unfiltered.gz" : RUN_COUNTS,
                          .meta = reading.keeps_metadata ? metadata_name() : NULL};
    // If the inputs' own table is all that there is to keep, it needs no joining.
    reading.own_table = table_to_join(&reading) || option_value(request, "--meta-out")
                            ? "own-meta.tsv"
                            : corpus.meta;
    if (is_single)
        plan_one_reader(&reading, corpus.unfiltered);
    else
        plan_shards(&reading, corpus.unfiltered);
    if (is_piped)
        add_recipe_stage(last_step(plan), request, "tts-filter");
    plan_metadata(&reading, &corpus);
    if (filters_apart)
        plan_filter(&reading, &corpus);
    corpus.shards_are_inputs = request->ranks && !filters_apart;
    if (corpus.shards_are_inputs)
        add_words(&corpus.shards, reading.shards.items, reading.shards.count);
    else
        plan_rank_shards(&reading, &corpus);
    reading_free(&reading);
    return corpus;
}

void corpus_files_free(CorpusFiles *corpus) {
    free(corpus->shards.items);
    free(corpus->shard_sizes);
}
