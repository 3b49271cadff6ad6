#include "analyse/rename/rename_table.h"

#include "base/error.h"
#include "estimate/consensus/naming.h"
#include "format/run_folder.h"
#include "format/topic_columns.h"
#include "format/topics.h"
#include "format/weights.h"
#include "table/table_writer.h"

// No tool writes more, so a topic that is not merged keeps all of its digits.
enum { DIGITS = 12 };

static void take_matching_names(Topics *topics, const char *source, const char *match) {
    Topics named = topics_read_as_many(match, topics->names.count, source), scaled = *topics;
    scaled.probabilities = matrix_copy(&topics->probabilities);
    topics_rescale(&scaled, source, true);
    Renaming renaming = renaming_by_likeness(&scaled, &named);
    rename_topics(topics, &renaming);
    names_free(&renaming.names);
    matrix_free(&scaled.probabilities);
    topics_free(&named);
}

static void rename_in_topics(TableReader *table, const Invocation *call, const NewNames *wanted,
                             const char *match, Output *output) {
    const char *source = lines_name(table->lines);
    Topics topics = topics_read_unscaled(table);
    if (match)
        take_matching_names(&topics, source, match);
    Renaming renaming = read_renaming(wanted, &topics.names);
    if (merges_topics(&renaming) && !topics.shares)
        warning("%s does not give its topics' shares, so those that merge count equally", source);
    if (wanted->table || wanted->pairs.count)
        summarise_renaming(&renaming, &topics.names);
    rename_topics(&topics, &renaming);
    stream_header_add(&topics.history, "command", call->command);
    topics_write(&topics, DIGITS, output);
    names_free(&renaming.names);
    topics_free(&topics);
}

static void rename_in_weights(TableReader *table, const Invocation *call, const NewNames *wanted,
                              const char *match, Output *output) {
    Names followed = match ? topic_names_read(match) : (Names){0};
    weights_follow(table, &followed);
    const Names *topics = match ? &followed : &table->topics;
    Renaming renaming = read_renaming(wanted, topics);
    summarise_renaming(&renaming, topics);
    StreamHeader history = {0};
    stream_header_inherit(&history, &table->comments);
    stream_header_add(&history, "command", call->command);
    begin_table_of_topics(output, KIND_WEIGHTS, &history, &renaming.names);
    for (double before[MOST_TOPICS], after[MOST_TOPICS]; weights_next_unscaled(table, before);) {
        add_by_place(&renaming, before, after);
        table_put_name(output, table_name(table, 0).text);
        table_put_reals(output, after, renaming.names.count, DIGITS);
        table_end_row(output);
    }
    stream_header_free(&history);
    names_free(&renaming.names);
    names_free(&followed);
}

void rename_table(const Invocation *call, const NewNames *wanted, const char *match) {
    Output *output = output_open(call->output, OUTPUT_TABLE, call->plain);
    TableReader *table =
        table_open_any(open_file_or_in_run(call->inputs.items[0], RUN_TOPICS), KIND_TOPICS);
    if (!table->topics.count)
        fail("%s is neither a run folder, nor topics or weights below their header",
             lines_name(table->lines));
    (table->kind == KIND_TOPICS ? rename_in_topics : rename_in_weights)(table, call, wanted, match,
                                                                        output);
    table_close(table);
    output_close(output);
}
