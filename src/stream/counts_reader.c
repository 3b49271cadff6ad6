#include "stream/counts_reader.h"

#include "base/error.h"
#include "base/progress.h"
#include "stream/claims.h"
#include "stream/counts_binary.h"
#include "stream/counts_tsv.h"
#include "stream/joined_names.h"
#include "stream/run_file.h"

typedef enum { BETWEEN_STREAMS, IN_BINARY, IN_TSV } Phase;

typedef struct CountsSource {
    const char *const *paths;
    size_t path_count, paths_opened, streams_read;
    Phase phase;
    Input *input; // stays open after a binary stream, in case another follows
    BinaryCounts binary;
    TsvCounts tsv;
    Metadata metadata;     // of the current binary stream
    Names words;           // the same, after the first stream
    uint32_t *new_numbers; // from the current stream's words to the reader's
    size_t mapped, map_capacity;
    JoinedNames names;
} CountsSource;

void thresholding_record(const Thresholding *thresholding, Metadata *metadata) {
    if (thresholding->p == 0)
        return;
    metadata_add_number(metadata, "n", thresholding->n);
    metadata_add_number(metadata, "p", thresholding->p);
    metadata_add_number(metadata, "N", thresholding->N);
    metadata_add_number(metadata, "cutoff", thresholding->cutoff);
}

CountsReader *counts_open(const char *const *paths, size_t count) {
    claim_inputs(paths, count);
    CountsReader *reader = allocate(1, sizeof *reader);
    reader->source = allocate(1, sizeof *reader->source);
    *reader->source = (CountsSource){.paths = paths, .path_count = count};
    return reader;
}

static bool follows_in_same_file(CountsSource *source) {
    size_t size = 0;
    if (source->input)
        input_peek(source->input, 1, &size);
    if (size && !input_starts_with(source->input, COUNTS_MAGIC))
        fail("%s is damaged: stray bytes follow the end of its counts", input_name(source->input));
    if (source->input && !size) {
        input_close(source->input);
        source->input = NULL;
    }
    return size > 0;
}

static bool begin_stream(CountsSource *source) {
    if (!follows_in_same_file(source)) {
        if (source->paths_opened == source->path_count)
            return false;
        source->input = open_file_or_in_run(source->paths[source->paths_opened++], "counts.gz");
    }
    // The magic's first two bytes are enough: a cut or a flip in the rest is then named as such.
    source->phase = input_starts_with(source->input, "\x89T") ? IN_BINARY : IN_TSV;
    if (source->phase == IN_TSV) {
        tsv_counts_read(&source->tsv, source->input);
        source->input = NULL;
    }
    return true;
}

static void map_new_words(CountsReader *reader, const Names *words) {
    CountsSource *source = reader->source;
    RESERVE(source->new_numbers, source->map_capacity, words->count);
    for (; source->mapped < words->count; source->mapped++)
        source->new_numbers[source->mapped] = names_add_from(&reader->words, words, source->mapped);
}

static void end_stream(CountsReader *reader, const Metadata *metadata) {
    CountsSource *source = reader->source;
    Thresholding found = {0};
    if (metadata_numbers(metadata, "cutoff", &found.cutoff, 1) &&
        metadata_numbers(metadata, "p", &found.p, 1)) {
        metadata_numbers(metadata, "n", &found.n, 1);
        metadata_numbers(metadata, "N", &found.N, 1);
    }
    if (source->streams_read++ &&
        (found.p != reader->thresholding.p || found.cutoff != reader->thresholding.cutoff))
        fail("%s was not thresholded together with the counts before it; join counts first, then "
             "threshold them",
             source->paths[source->paths_opened - 1]);
    reader->thresholding = found;
    metadata_inherit(&reader->history, metadata);
    reading_inherit(&reader->history, metadata);
    metadata_free(&source->metadata);
    names_free(&source->words);
    tsv_counts_free(&source->tsv);
    source->binary = (BinaryCounts){0};
    source->mapped = 0;
    source->phase = BETWEEN_STREAMS;
}

static bool read_in_stream(CountsReader *reader, Documents *block) {
    CountsSource *source = reader->source;
    bool is_tsv = source->phase == IN_TSV;
    // The first binary stream numbers the words just as the reader does.
    Names *words = is_tsv                 ? &source->tsv.matrix.words
                   : source->streams_read ? &source->words
                                          : &reader->words;
    source->binary.skips_excerpts = reader->skips_excerpts;
    bool found = is_tsv ? tsv_counts_next(&source->tsv, block)
                        : binary_counts_read(&source->binary, source->input, words,
                                             &source->metadata, block);
    if (words != &reader->words) {
        map_new_words(reader, words);
        if (found)
            documents_renumber(block, source->new_numbers);
    }
    if (!found)
        end_stream(reader, is_tsv ? &source->tsv.metadata : &source->metadata);
    return found;
}

bool counts_read(CountsReader *reader, Documents *block) {
    do {
        if (reader->source->phase == BETWEEN_STREAMS && !begin_stream(reader->source)) {
            joined_names_finish(&reader->source->names);
            return false;
        }
    } while (!read_in_stream(reader, block));
    block->before = reader->documents;
    keep_names_apart(&reader->source->names, block, !reader->source->streams_read);
    reader->documents += block->count;
    progress_show("documents", (double)reader->documents, 0);
    return true;
}

void counts_close(CountsReader *reader) {
    names_free(&reader->words);
    metadata_free(&reader->history);
    joined_names_finish(&reader->source->names);
    free(reader->source->new_numbers);
    free(reader->source);
    free(reader);
}
