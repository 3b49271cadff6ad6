#include "analyse/markers/typical_documents.h"

#include <math.h>

#include "base/error.h"
#include "base/path.h"
#include "format/counts.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "format/weights.h"
#include "model/stream_header.h"
#include "numeric/matrix.h"
#include "table/table_writer.h"

// The best of thousands of documents is lucky by some three standard errors.
static const double WILSON_Z = 3;

// A large corpus keeps only some texts, and a document that can be shown is worth a little more.
static const double WITHOUT_TEXT_FACTOR = 0.9;

// Texts that share this much of their tokens are copies. Deep samples of one community share as
// much by nature, so past TEXT_DEPTH tokens for each distinct word, only an exact copy is one.
static const double NEAR_COPY = 0.8;
enum { TEXT_DEPTH = 3 };

enum { DIGITS = 4, WORDS = 10 };

TypicalSearch typical_new(size_t K, size_t most) {
    return (TypicalSearch){K, most, .lists = allocate(K, sizeof(TypicalList))};
}

static void typical_document_free(TypicalDocument *document) {
    buffer_free(&document->name);
    buffer_free(&document->text);
    free(document->words);
    free(document->counts);
}

void typical_free(TypicalSearch *typical) {
    for (size_t k = 0; k < typical->K; k++) {
        for (size_t i = 0; i < typical->lists[k].count; i++)
            typical_document_free(&typical->lists[k].documents[i]);
        free(typical->lists[k].documents);
    }
    free(typical->lists);
    free(typical->by_word);
}

static double wilson_lower_end(double proportion, double draws) {
    double t = WILSON_Z * WILSON_Z / draws;
    return (proportion + t / 2 - sqrt(t * (proportion * fmax(1 - proportion, 0) + t / 4))) /
           (1 + t);
}

// The new document's counts lie in `by_word`.
static bool is_copy(const TypicalSearch *typical, const TypicalDocument *kept,
                    const TypicalDocument *added) {
    if (added->text.size && added->text.size == kept->text.size &&
        memcmp(added->text.bytes, kept->text.bytes, added->text.size) == 0)
        return true;
    double least = added->tokens < TEXT_DEPTH * added->size ? NEAR_COPY : 1;
    if (!added->size || (double)smaller(added->tokens, kept->tokens) <
                            least * (double)larger(added->tokens, kept->tokens))
        return false;
    uint64_t shared = 0;
    for (size_t i = 0; i < kept->size; i++)
        shared += smaller(kept->counts[i], typical->by_word[kept->words[i]]);
    return (double)shared >= least * (double)(added->tokens + kept->tokens - shared);
}

static TypicalDocument copy_of(TypicalSearch *typical, const char *name, const Document *document) {
    TypicalDocument copy = {.size = document ? document->size : 0};
    buffer_add_text(&copy.name, name);
    buffer_add_text(&copy.text, document && document->excerpt ? document->excerpt : "");
    copy.words = allocate(copy.size, sizeof *copy.words);
    copy.counts = allocate(copy.size, sizeof *copy.counts);
    for (size_t i = 0; document && i < copy.size; i++) {
        RESERVE_ZEROED(typical->by_word, typical->word_capacity, (size_t)document->words[i] + 1);
        copy.words[i] = document->words[i];
        copy.tokens += copy.counts[i] = document->counts[i];
    }
    return copy;
}

// Takes the document over. It is dropped if a copy ranks above it, and otherwise its copies are.
static void insert_ranked(TypicalSearch *typical, TypicalList *list, TypicalDocument added) {
    size_t place = 0;
    bool is_beaten = false;
    for (size_t i = 0; i < added.size; i++)
        typical->by_word[added.words[i]] = added.counts[i];
    for (; place < list->count && list->documents[place].score >= added.score && !is_beaten;
         place++)
        is_beaten = is_copy(typical, &list->documents[place], &added);
    size_t count = place;
    for (size_t i = place; i < list->count && !is_beaten; i++)
        if (count + 1 == typical->most || is_copy(typical, &list->documents[i], &added))
            typical_document_free(&list->documents[i]);
        else
            list->documents[count++] = list->documents[i];
    for (size_t i = 0; i < added.size; i++)
        typical->by_word[added.words[i]] = 0;
    if (is_beaten) {
        typical_document_free(&added);
        return;
    }
    RESERVE(list->documents, list->capacity, count + 1);
    memmove(list->documents + place + 1, list->documents + place, (count - place) * sizeof added);
    list->documents[place] = added;
    list->count = count + 1;
}

void typical_consider(TypicalSearch *typical, const char *name, const double *weights,
                      const Document *document) {
    bool has_text = document && document->excerpt && *document->excerpt;
    double factor = has_text ? 1 : WITHOUT_TEXT_FACTOR;
    typical->has_texts |= has_text;
    for (size_t k = 0; k < typical->K && (!document || document->size); k++) {
        TypicalList *list = &typical->lists[k];
        double cutoff = list->count == typical->most ? list->documents[list->count - 1].score : 0,
               score = weights[k];
        if (!(score * (double)typical->K >= 1 && score * factor > cutoff))
            continue;
        if (document)
            score =
                wilson_lower_end(score, sqrt((double)document->length * (double)document->size));
        if (!(score * factor > cutoff))
            continue;
        TypicalDocument added = copy_of(typical, name, document);
        added.score = score * factor;
        added.weight = weights[k];
        insert_ranked(typical, list, added);
    }
}

size_t words_explained_by_topic(const TypicalDocument *document, const Names *words,
                                const Topics *topics, size_t k, uint32_t *best, size_t most) {
    double *explained = allocate(document->size, sizeof *explained);
    for (size_t i = 0; i < document->size; i++) {
        uint32_t known = names_find_from(&topics->words, words, document->words[i]);
        const double *row = known == NO_NAME ? NULL : matrix_row(&topics->probabilities, known);
        if (row && row[k] > 0)
            explained[i] = (double)document->counts[i] * row[k] /
                           vector_sum(row, topics->probabilities.columns);
    }
    uint32_t *order = order_by_falling(explained, document->size);
    most = smaller(most, document->size);
    for (size_t i = 0; i < most; i++)
        best[i] = document->words[order[i]];
    free(order);
    free(explained);
    return most;
}

static char *run_folder_of(const char *run) {
    const char *name = base_name(run);
    if (is_folder(run))
        return copy_text(run);
    if (strcmp(name, RUN_TOPICS) != 0 && strcmp(name, RUN_WEIGHTS) != 0)
        fail_usage("--documents wants a run folder, as tts-fit writes one");
    char *folder = copy_text(name == run ? "./" : run);
    folder[name == run ? 1 : larger((size_t)(name - run) - 1, 1)] = '\0';
    return folder;
}

static CountsReader *search_counts(TypicalSearch *typical, WeightFeed *feed, const char *path) {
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
    weight_feed_check_matches(feed, path, feed->matched);
    if (!typical->has_texts && !command_of(&reader->history, "tts-count"))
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
    uint32_t best[WORDS];
    Buffer text = {0};
    for (size_t i = 0, count = words_explained_by_topic(document, words, topics, k, best, WORDS);
         i < count; i++)
        buffer_format(&text, "%c%s", i ? ' ' : '[', names_text(words, best[i]));
    buffer_add_byte(&text, ']');
    table_put_visible(output, buffer_text(&text));
    buffer_free(&text);
}

// `words` is NULL where there are no counts.
static void put_rows(Output *output, const TypicalSearch *typical, const Names *names,
                     const Names *words, const char *folder) {
    Topics topics = {0};
    table_put_header(output, "topic\tdoc\tweight\ttext", "", 0);
    for (size_t k = 0; k < typical->K; k++)
        for (size_t i = 0; i < typical->lists[k].count; i++) {
            TypicalDocument *document = &typical->lists[k].documents[i];
            table_put_name(output, names_text(names, k));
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
    char *folder = run_folder_of(run), *weights = file_or_in_run(folder, RUN_WEIGHTS),
         *path = counts ? file_or_in_run(counts, RUN_COUNTS) : file_in(folder, RUN_COUNTS);
    Names topics = topic_names_of_run(folder);
    WeightFeed feed = weight_feed_open(weights, &topics, false);
    names_free(&topics);
    TypicalSearch typical = typical_new(feed.K, most);
    CountsReader *reader = path ? search_counts(&typical, &feed, path) : NULL;
    if (!reader)
        warning("%s has no " RUN_COUNTS ", so there are no texts, and the weights alone decide; "
                "--counts names another file",
                folder);

    // The rest of the weights is read even if it is not needed, so that damage there is noticed.
    for (const char *name; (name = weight_feed_next(&feed));)
        if (!reader)
            typical_consider(&typical, name, feed.row, NULL);
    put_rows(output, &typical, &feed.topics, reader ? &reader->words : NULL, folder);
    if (reader)
        counts_close(reader);
    typical_free(&typical);
    weight_feed_close(&feed);
    free(folder);
    free(weights);
    free(path);
}
