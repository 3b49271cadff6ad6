#include "evaluate/counts_summary.h"

#include "stream/table_writer.h"

void counts_summary_add(CountsSummary *summary, const Documents *block, size_t word_count) {
    tallies_add(&summary->tallies, block, word_count);
    for (size_t i = 0; i < block->count; i++) {
        uint64_t length = block->lengths[i];
        if (!length)
            continue;
        summary->shortest = summary->n++ ? smaller(summary->shortest, length) : length;
        summary->longest = larger(summary->longest, length);
        summary->length += length;
    }
}

static void put_count(Output *output, const char *name, uint64_t count) {
    table_put_name(output, name);
    table_put_count(output, count);
    table_end_row(output);
}

void counts_summary_write(const CountsSummary *summary, const CountsReader *reader,
                          Output *output) {
    const Tallies *tallies = &summary->tallies;
    uint64_t occurring = 0;
    for (size_t j = 0; j < tallies->capacity; j++)
        occurring += tallies->words[j].count > 0;
    table_put_header(output, "measure\tvalue", "", 0);
    put_count(output, "documents", tallies->documents);
    put_count(output, "words", reader->words.count);
    put_count(output, "tokens", tallies->tokens);
    put_count(output, "cells", tallies->cells);
    put_count(output, "empty", tallies->empty_documents);
    put_count(output, "shortest", summary->shortest);
    put_count(output, "longest", summary->longest);
    put_count(output, "n", summary->n);
    put_count(output, "p", larger(occurring, (uint64_t)reader->thresholding.p));
    table_put_name(output, "N");
    table_put_real(output, (double)summary->length / (double)larger(summary->n, 1), 9);
    table_end_row(output);
    for (size_t i = 0; i < reader->history.count; i++) {
        table_put_name(output, reader->history.entries[i].key);
        table_put_visible(output, reader->history.entries[i].value);
        table_end_row(output);
    }
}
