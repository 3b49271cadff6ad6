#include "evaluate/typical_table.h"

#include "base/error.h"
#include "base/path.h"
#include "evaluate/typical.h"
#include "evaluate/weight_feed.h"
#include "stream/counts_reader.h"
#include "stream/history.h"
#include "stream/run_file.h"
#include "stream/table_writer.h"

enum { DIGITS = 4, WORDS = 10 };

static char *folder_of(const char *run) {
    const char *name = base_name(run);
    if (is_folder(run))
        return copy_text(run);
    if (strcmp(name, "topics.tsv.gz") != 0 && strcmp(name, "weights.tsv.gz") != 0)
        fail_usage("--documents wants a run folder, as tts-fit writes one");
    char *folder = copy_text(name == run ? "./" : run);
    folder[name == run ? 1 : larger((size_t)(name - run) - 1, 1)] = '\0';
    return folder;
}

static CountsReader *search_counts(Typical *typical, WeightFeed *feed, const char *path) {
    CountsReader *reader = counts_open(&path, 1);
    Documents block = {0};
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block))
        for (Document document = {0}; documents_next(&block, &document);) {
            const double *weights = weights_for(feed, &document);
            if (weights)
                typical_consider(typical, document_name(&document, spare), weights, &document);
        }
    documents_free(&block);
    if (!feed->matched)
        fail("no document of %s has weights in %s; documents are matched by name", path,
             feed->path);
    if (feed->unmatched)
        warning("%zu documents of %s are not in %s, and are left out", feed->unmatched, path,
                feed->path);
    if (!typical->has_texts && !*command_of(&reader->history, "tts-count"))
        note("%s is from no texts, so each document's most telling words stand in brackets", path);
    else if (!typical->has_texts)
        warning("%s keeps no texts, so each document's most telling words stand in brackets; "
                "tts-count --excerpts keeps them",
                path);
    return reader;
}

// The topics are read only if some document has no text, since only its words need them.
static void put_words(Output *output, const TypicalDocument *document, const Names *words,
                      const char *folder, Topics *topics, size_t k) {
    if (!topics->words.count)
        *topics = topics_read(folder);
    if (k >= topics->probabilities.columns)
        fail("the weights of %s have more topics than its topics.tsv.gz", folder);
    uint32_t best[WORDS];
    Buffer text = {0};
    for (size_t i = 0, count = telling_words(document, words, topics, k, best, WORDS); i < count;
         i++)
        buffer_format(&text, "%c%s", i ? ' ' : '[', names_text(words, best[i]));
    buffer_add_byte(&text, ']');
    table_put_visible(output, buffer_text(&text));
    buffer_free(&text);
}

// `words` is NULL where there are no counts.
static void put_rows(Output *output, const Typical *typical, const Names *words,
                     const char *folder) {
    Topics topics = {0};
    table_put_header(output, "topic\tdoc\tweight\ttext", "", 0);
    for (size_t k = 0; k < typical->K; k++)
        for (size_t i = 0; i < typical->lists[k].count; i++) {
            TypicalDocument *document = &typical->lists[k].documents[i];
            buffer_format(output_buffer(output), "topic%zu\t", k + 1);
            table_put_visible(output, buffer_text(&document->name));
            table_put_real(output, document->weight, DIGITS);
            if (document->text.size || !words)
                table_put_visible(output, words ? buffer_text(&document->text) : "NA");
            else
                put_words(output, document, words, folder, &topics, k);
            table_end_row(output);
        }
    topics_free(&topics);
}

void write_typical_documents(const char *run, const char *counts, size_t most, Output *output) {
    char *folder = folder_of(run), *weights = file_or_in_run(folder, "weights.tsv.gz"),
         *path = counts ? file_or_in_run(counts, "counts.gz") : file_in(folder, "counts.gz");
    WeightFeed feed = weight_feed_open(weights, false);
    Typical typical = typical_new(feed.K, most);
    CountsReader *reader = path ? search_counts(&typical, &feed, path) : NULL;
    if (!reader)
        warning("%s has no counts.gz, so there are no texts, and the weights alone decide; "
                "--counts names another file",
                folder);
    for (const char *name; (name = weight_feed_next(&feed));)
        if (!reader)
            typical_consider(&typical, name, feed.row, NULL);
    put_rows(output, &typical, reader ? &reader->words : NULL, folder);
    if (reader)
        counts_close(reader);
    typical_free(&typical);
    weight_feed_close(&feed);
    free(folder);
    free(weights);
    free(path);
}
