#include <unistd.h>

#include "format/run_folder.h"
#include "pipeline/pool.h"
#include "pipeline/readers.h"
#include "pipeline/recipe.h"

// Run from the user's folder, pipeline.sh must not write over a meta.tsv that is there.
static const char *metadata_name(void) {
    return access(RUN_METADATA, F_OK) == 0 ? "joined-meta.tsv" : RUN_METADATA;
}

static TextList *add_joining_step(Reading *reading, const char *output, const char *table) {
    Step *step = plan_add_step(reading->plan, output);
    Stage *stage = add_recipe_stage(step, reading->request, "tts-meta");
    const Route *by = find_route(&reading->request->routing, "tts-report", "--by");
    step->hushed = !table; // It could only repeat what the readers have said.
    if (table)
        ADD_WORDS(&stage->arguments, "--meta", whole_path(table));
    if (table && by)
        ADD_WORDS(&stage->arguments, "--expect", by->value);
    return &stage->arguments;
}

// A table may go by the documents' order, which the filter upsets. So it is joined to their names
// first, and the later stages get the result in its place.
static void plan_metadata(Reading *reading, Counted *counted, bool is_imported) {
    Request *request = reading->request;
    const char *meta = value_of(request, "--meta"), *labels = value_of(request, "--labels");
    bool has_own = reading->kinds[INPUT_MATRIX];
    if (counted->meta && !is_imported) {
        TextList *arguments = add_joining_step(reading, counted->meta, meta);
        for (size_t i = 0; has_own && i < reading->tables.count; i++)
            ADD_WORDS(arguments, "--own", reading->tables.items[i]);
        add_words(arguments, has_own ? reading->shards.items : &counted->whole,
                  has_own ? reading->shards.count : 1);
    }
    if (labels && wants_report(request) && drops_documents(request)) {
        counted->labels = "joined-labels.tsv";
        ADD_WORDS(add_joining_step(reading, counted->labels, labels), counted->whole);
    }
    for (Route *route = request->routing.routes;
         route < request->routing.routes + request->routing.count; route++)
        if (strcmp(route->given, "--labels") == 0)
            route->instead = counted->labels;
        else if (strcmp(route->given, "--meta") == 0 &&
                 (has_own || (drops_documents(request) && strcmp(route->tool, "tts-filter") != 0)))
            route->instead = counted->meta;
}

static void plan_filter(Reading *reading, const Counted *counted) {
    const Request *request = reading->request;
    Stage *stage =
        add_recipe_stage(plan_add_step(reading->plan, RUN_COUNTS), request, "tts-filter");
    if (value_of(request, "--where") && !value_of(request, "--meta"))
        ADD_WORDS(&stage->arguments, "--meta", counted->meta);
    ADD_WORDS(&stage->arguments, counted->whole);
}

// The filter has to see the whole corpus, so the ranks get new shards of what it leaves.
static void plan_dealing(Reading *reading, Counted *counted) {
    size_t ranks = reading->request->ranks;
    for (size_t i = 0; i < ranks; i++) {
        ADD_WORDS(&counted->shards, pooled("part%zu.gz", i));
        Step *step = plan_add_step(reading->plan, counted->shards.items[i]);
        step->timing = DEALT;
        ADD_WORDS(&add_recipe_stage(step, reading->request, "tts-cat")->arguments, "--part",
                  pooled("%zu/%zu", i + 1, ranks), RUN_COUNTS);
    }
}

Counted plan_reading(Plan *plan, Request *request, const Inputs *inputs) {
    Reading reading = reading_open(plan, request, inputs);
    bool is_single = one_reader_serves(&reading);
    // The reader's own table is all that there is to keep, and needs no joining.
    bool is_imported =
        is_single && !value_of(request, "--meta") && !value_of(request, "--meta-out");
    // A filter that drops only words can follow the reader down its pipe.
    bool is_piped = wants_filter(request) && is_single && !drops_documents(request),
         is_filtered = wants_filter(request) && !is_piped;
    Counted counted = {is_filtered ? "unfiltered.gz" : RUN_COUNTS,
                       .meta = reading.keeps_metadata ? metadata_name() : NULL};
    if (is_single)
        plan_one_reader(&reading, counted.whole, is_imported ? counted.meta : "own-meta.tsv");
    else
        plan_shards(&reading, counted.whole);
    if (is_piped)
        add_recipe_stage(&plan->steps[plan->count - 1], request, "tts-filter");
    plan_metadata(&reading, &counted, is_imported);
    if (is_filtered)
        plan_filter(&reading, &counted);
    counted.in_order = request->ranks && !is_filtered;
    if (counted.in_order)
        add_words(&counted.shards, reading.shards.items, reading.shards.count);
    else
        plan_dealing(&reading, &counted);
    reading_free(&reading);
    return counted;
}

void counted_free(Counted *counted) {
    free(counted->shards.items);
    free(counted->shard_sizes);
}
