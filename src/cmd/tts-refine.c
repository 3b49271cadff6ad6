#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/memory_budget.h"
#include "estimate/consensus/naming.h"
#include "estimate/refine/refine.h"
#include "estimate/tuning.h"
#include "format/corpus_load.h"
#include "format/refine_outputs.h"
#include "format/topics.h"
#include "format/weights.h"

static void summarise(const Refinement *refined, const RefinePlan *plan) {
    const PassReport *last = &refined->last;
    if (refined->hit_cap)
        warning("stopped at the cap of %zu passes before converging; raise --max-passes to go on",
                plan->most_passes);
    Buffer choices = {0};
    if (refined->starts > 1)
        buffer_format(&choices, "; start %zu of %zu was the likeliest", refined->winner + 1,
                      refined->starts);
    if (refined->left_out > 0)
        buffer_format(&choices, "; tokens %sleft out of their own weights",
                      refined->left_out < 1 ? "partly " : "");
    if (last->concentration > 0)
        buffer_format(&choices, "; concentration %.4g", last->concentration);
    note("%zu passes over %zu words (%zu new, %zu not in the counts); log-likelihood %.4f a token; "
         "priors %.3g for documents, %.3g for words%s",
         last->number, refined->topics.words.count, refined->new_words, refined->lost_words,
         last->likelihood, last->pseudo_count, last->shape, buffer_text(&choices));
    buffer_free(&choices);
}

// Any start but the first may have its topics in another order. Frees `named`.
static void keep_names(Refinement *refined, Topics *named) {
    if (named->names.count && refined->winner > 0) {
        name_by_likeness(&refined->topics, named);
    } else if (named->names.count) {
        names_free(&refined->topics.names);
        refined->topics.names = names_copy(&named->names);
    }
    topics_free(named);
}

static Topics *read_starts(const TextList *paths, StreamHeader *history) {
    Topics *tables = allocate(paths->count, sizeof *tables);
    for (size_t i = 0; i < paths->count; i++) {
        tables[i] = topics_read(paths->items[i]);
        if (tables[i].probabilities.columns < tables->probabilities.columns)
            fail("%s has %zu topics and %s has %zu; the first table sets the number, and no other "
                 "may have fewer",
                 paths->items[0], tables->probabilities.columns, paths->items[i],
                 tables[i].probabilities.columns);
        stream_header_inherit(history, &tables[i].history);
    }
    return tables;
}

// The top words and the weights come from the topics as they were rounded for their table, so that
// they are the same as those of tts-top and tts-infer.
static void write_results(Output *const *outputs, Topics *topics, const TextList *counts) {
    topics_write_and_keep(topics, REFINED_DIGITS, outputs[OUT_TOPICS]);
    if (outputs[OUT_TOP])
        write_top_words(outputs[OUT_TOP], topics, BY_PROBABILITY, USUAL_LAMBDA, USUAL_TOP_WORDS,
                        false);
    if (!outputs[OUT_WEIGHTS])
        return;
    CountsReader *reader = counts_open(counts->items, counts->count);
    infer_and_write_weights(outputs[OUT_WEIGHTS], reader, topics,
                            (InferPlan){.method = default_infer_method(topics, false)});
    counts_close(reader);
}

int main(int argc, char **argv) {
    RefinePlan plan = default_refine_plan();
    TextList counts = {0};
    RefineOutputs files = {0};
    uint64_t memory = 0;
    const Option options[] = {
        {"counts", 0, "FILE", "the corpus, before thresholding; repeat it for shards",
         .list = &counts},
        {"starts", 0, "N|auto",
         "try N starts and keep the likeliest; those beyond the tables given come from splitting "
         "and merging topics; auto is 3",
         .count = &plan.starts, .least = 1, .most = MOST_STARTS, .or_auto = true},
        {"leave-out", 0, LEAVE_OUT_CHOICES,
         "leave each token out of its own document's weights; auto does so the more, the shorter "
         "and "
         "the more numerous documents are",
         .choice = &plan.leave_out},
        {"concentration", 0, "A|auto|none",
         "documents repeat their words, the more so the less this is; none is the multinomial",
         .real = &plan.concentration, .least = LEAST_CONCENTRATION, .most = MOST_CONCENTRATION,
         .or_auto = true, .automatic = LEARNT_CONCENTRATION, .fallback = "none"},
        {"max-passes", 0, "N", "the cap on passes over the corpus", .count = &plan.most_passes,
         .least = 1},
        {"tolerance", 0, "T",
         "stop when ten passes add less than this share to what the topics gain over one",
         .real = &plan.tolerance, .most = 1},
        {"doc-prior", 0, "A|auto", "the pseudo-count of each topic in a document",
         .real = &plan.pseudo_count, .least = LEAST_GIVEN_PRIOR, .most = MOST_GIVEN_PRIOR,
         .or_auto = true, .fallback = "auto"},
        {"word-prior", 0, "S|auto", "the pseudo-count of each word in a topic", .real = &plan.shape,
         .least = LEAST_GIVEN_PRIOR, .most = MOST_GIVEN_PRIOR, .or_auto = true, .fallback = "auto"},
        {"trace", 0, "FILE", "write each pass's objective and priors",
         .text = &files.names[OUT_TRACE], .unrecorded = true},
        {"top-out", 0, "FILE", "also write the table of tts-top", .text = &files.names[OUT_TOP],
         .unrecorded = true},
        {"weights-out", 0, "FILE", "also write the documents' weights, as tts-infer finds them",
         .text = &files.names[OUT_WEIGHTS], .unrecorded = true},
        memory_option(&memory),
        {0}};
    const Tool tool = {"tts-refine", "--counts FILE [TOPICS]...",
                       "Improve topics by EM, over the whole vocabulary.",
                       "tts-refine --counts counts.gz topics.tsv.gz | tts-top", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (!counts.count)
        fail_usage("--counts is needed: the corpus that the topics are to fit");
    for (size_t i = 0; i < counts.count; i++)
        require_distinct_input(&call, "--counts", counts.items[i]);
    refine_outputs_open(&files, &call, &counts);
    plan.on_pass = trace_pass;
    plan.context = &files;

    // The counts come first: in a pipeline, they can be read while the topics are being made.
    CountsReader *reader = open_own_shards(&counts);
    Corpus *corpus = corpus_load(reader, memory_budget(memory));
    StreamHeader history = {0};
    Topics *tables = read_starts(&call.inputs, &history);
    stream_header_inherit(&history, &reader->history);
    stream_header_add(&history, "command", call.command);
    Topics named = copy_if_named(tables);
    Refinement refined = refine_topics(corpus, &reader->words, tables, call.inputs.count, &plan);
    keep_names(&refined, &named);
    if (corpus_spooled_bytes(corpus))
        detail("%.1f MB of documents and weights were on the spool",
               (double)corpus_spooled_bytes(corpus) / 1e6);
    corpus_free(corpus);
    counts_close(reader);
    refined.topics.history = history;
    summarise(&refined, &plan);
    write_results(files.outputs, &refined.topics, &counts);
    refine_outputs_close(&files);

    topics_free(&refined.topics);
    free(tables);
    free(counts.items);
    invocation_free(&call);
    return 0;
}
