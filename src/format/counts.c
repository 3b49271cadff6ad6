#include "format/counts.h"

#include "base/error.h"
#include "base/log.h"
#include "base/path.h"
#include "format/counts_binary.h"
#include "format/counts_tsv.h"
#include "format/run_folder.h"
#include "io/file_type.h"
#include "io/input.h"
#include "io/overwrite_guard.h"
#include "table/field.h"

// ---- Keeping documents' names apart ----

// The number that a name spells as a numbered document would, or 0.
static uint64_t number_in(const char *name) {
    uint64_t number;
    size_t digits = strspn(name, "0123456789");
    return *name != '0' && !name[digits] && parse_count(name, digits, &number) ? number : 0;
}

typedef struct {
    uint64_t first, last;
} NumberRange;

// Keeps documents' names apart when streams of counts are joined. A name that an earlier stream
// had gets a suffix: .1, .2 and so on. Numbered documents cost nothing, and neither does looking
// names up until there is a second stream. {0} is the start.
typedef struct {
    Buffer first_names; // of the first stream, terminated, until they go into `seen`
    Names seen;
    DistinctNames distinct;
    NumberRange *numbered; // the documents that go by number, in order
    size_t range_count, range_capacity;
    uint64_t greatest_number; // among the names seen
    Buffer renamed;
} JoinedNames;

static void add_range(JoinedNames *joined, const Documents *block) {
    size_t count = joined->range_count;
    if (!count || joined->numbered[count - 1].last != block->before) {
        RESERVE(joined->numbered, joined->range_capacity, count + 1);
        joined->numbered[joined->range_count++].first = block->before + 1;
    }
    joined->numbered[joined->range_count - 1].last = block->before + block->count;
}

static int place_in_range(const void *key, const void *element) {
    const uint64_t *number = key;
    const NumberRange *range = element;
    return (*number > range->last) - (*number < range->first);
}

static bool is_numbered(const JoinedNames *joined, uint64_t number) {
    return number && joined->range_count &&
           bsearch(&number, joined->numbered, joined->range_count, sizeof(NumberRange),
                   place_in_range);
}

static void remember(JoinedNames *joined, const char *name) {
    names_add(&joined->seen, name, strlen(name));
    joined->greatest_number = larger(joined->greatest_number, number_in(name));
}

static bool numbers_are_taken(const JoinedNames *joined, const Documents *block) {
    char name[NUMBER_ROOM];
    uint64_t last = smaller(block->before + block->count, joined->greatest_number);
    for (uint64_t number = block->before + 1; number <= last; number++)
        if (names_find(&joined->seen, name, format_count(name, number)) != NO_NAME)
            return true;
    return false;
}

static void rename_repeats(JoinedNames *joined, Documents *block) {
    char spare[NUMBER_ROOM];
    joined->renamed.size = 0;
    joined->distinct.names = &joined->seen;
    for (Document document = {0}; documents_next(block, &document);) {
        const char *name = document_name(&document, spare);
        size_t before = joined->seen.count;
        remember(joined, name);
        if (joined->seen.count == before || is_numbered(joined, number_in(name))) {
            uint32_t fresh = add_distinct(&joined->distinct, (Field){(char *)name, strlen(name)});
            name = names_text(&joined->seen, fresh);
        }
        buffer_add(&joined->renamed, name, strlen(name) + 1);
    }
    Buffer former = block->names;
    block->names = joined->renamed;
    joined->renamed = former;
}

// Call for each block in turn, once its `before` is set.
static void keep_names_apart(JoinedNames *joined, Documents *block, bool is_first_stream) {
    Buffer *first = &joined->first_names;
    if (is_first_stream) {
        buffer_add(first, block->names.bytes, block->names.size);
    } else {
        for (size_t at = 0; at < first->size; at += strlen(first->bytes + at) + 1)
            remember(joined, first->bytes + at);
        buffer_free(first);
        if (block->names.size || numbers_are_taken(joined, block))
            rename_repeats(joined, block);
    }
    if (!block->names.size)
        add_range(joined, block);
}

// Warns if any were renamed.
static void joined_names_finish(JoinedNames *joined) {
    distinct_names_finish(&joined->distinct, "the inputs share names of documents");
    buffer_free(&joined->first_names);
    buffer_free(&joined->renamed);
    names_free(&joined->seen);
    free(joined->numbered);
    *joined = (JoinedNames){0};
}

// ---- Reading ----

typedef enum { BETWEEN_STREAMS, IN_BINARY, IN_TSV } Phase;

typedef struct CountsSource {
    const char *const *paths;
    size_t path_count, paths_opened, streams_read;
    Phase phase;
    Input *input; // stays open after a binary stream, in case another follows
    BinaryCounts binary;
    TsvCounts tsv;
    StreamHeader header;   // of the current binary stream
    Names words;           // the same, after the first stream
    uint32_t *new_numbers; // from the current stream's words to the reader's
    size_t mapped, map_capacity;
    JoinedNames names;
    bool renews_words; // with the next block
} CountsSource;

void thresholding_record(const Thresholding *thresholding, StreamHeader *header) {
    if (thresholding->p == 0)
        return;
    stream_header_add_number(header, "n", thresholding->n);
    stream_header_add_number(header, "p", thresholding->p);
    stream_header_add_number(header, "N", thresholding->N);
    stream_header_add_number(header, "cutoff", thresholding->cutoff);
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

static bool begin_stream(CountsReader *reader) {
    CountsSource *source = reader->source;
    if (!follows_in_same_file(source)) {
        if (source->paths_opened == source->path_count)
            return false;
        char *path = file_or_in_run(source->paths[source->paths_opened++], RUN_COUNTS);
        source->input =
            (reader->is_filter || reader->passes_on ? input_open_live : input_open)(path);
        free(path);
    }
    if (reader->is_filter) {
        names_free(&reader->words);
        source->renews_words = true;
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

static void end_stream(CountsReader *reader, const StreamHeader *header) {
    CountsSource *source = reader->source;
    Thresholding found = {0};
    if (stream_header_numbers(header, "cutoff", &found.cutoff, 1) &&
        stream_header_numbers(header, "p", &found.p, 1)) {
        stream_header_numbers(header, "n", &found.n, 1);
        stream_header_numbers(header, "N", &found.N, 1);
    }
    if (source->streams_read++ &&
        (found.p != reader->thresholding.p || found.cutoff != reader->thresholding.cutoff))
        fail("%s was not thresholded together with the counts before it; join counts first, then "
             "threshold them",
             source->paths[source->paths_opened - 1]);
    reader->thresholding = found;
    stream_header_inherit(&reader->history, header);
    reading_inherit(&reader->history, header);
    stream_header_free(&source->header);
    names_free(&source->words);
    tsv_counts_free(&source->tsv);
    source->binary = (BinaryCounts){0};
    source->mapped = 0;
    source->phase = BETWEEN_STREAMS;
}

// An endless text comes as a series of streams, each with its own words. To join those would take
// ever more memory, so they are passed on as a series. Thresholded streams stay joined, since what
// they have in common is written only at the end.
static void forget_many_words(CountsReader *reader) {
    enum { MOST_WORD_BYTES = 1 << 20 };
    if (reader->words.text.size <= MOST_WORD_BYTES || reader->thresholding.p > 0 ||
        !input_is_live(reader->source->input))
        return;
    reader->forgotten_words = larger(reader->forgotten_words, reader->words.count);
    names_free(&reader->words);
    reader->source->renews_words = true;
}

static bool read_in_stream(CountsReader *reader, Documents *block) {
    CountsSource *source = reader->source;
    bool is_tsv = source->phase == IN_TSV;
    // The first binary stream numbers the words just as the reader does.
    Names *words = is_tsv                                       ? &source->tsv.matrix.words
                   : source->streams_read && !reader->is_filter ? &source->words
                                                                : &reader->words;
    source->binary.skips_excerpts = reader->skips_excerpts;
    bool found =
        is_tsv ? tsv_counts_next(&source->tsv, block)
               : binary_counts_read(&source->binary, source->input, words, &source->header, block);
    if (words != &reader->words) {
        if (reader->passes_on && found && !is_tsv && !source->mapped)
            forget_many_words(reader);
        map_new_words(reader, words);
        if (found)
            documents_renumber(block, source->new_numbers);
    }
    if (!found)
        end_stream(reader, is_tsv ? &source->tsv.header : &source->header);
    return found;
}

bool counts_read(CountsReader *reader, Documents *block) {
    do {
        if (reader->source->phase == BETWEEN_STREAMS && !begin_stream(reader)) {
            joined_names_finish(&reader->source->names);
            return false;
        }
    } while (!read_in_stream(reader, block));
    block->before = reader->documents;
    block->renews_words = reader->source->renews_words;
    reader->source->renews_words = false;
    keep_names_apart(&reader->source->names, block, !reader->source->streams_read);
    reader->documents += block->count;
    progress_show("documents", (double)reader->documents, 0);
    return true;
}

void counts_close(CountsReader *reader) {
    names_free(&reader->words);
    stream_header_free(&reader->history);
    joined_names_finish(&reader->source->names);
    free(reader->source->new_numbers);
    free(reader->source);
    free(reader);
}

// ---- Writing ----

struct CountsWriter {
    Output *output;
    bool is_tsv, is_live;
    const Names *words;
    const StreamHeader *header;
    BinaryCounts binary;
    DocumentSpool spool; // TSV's header lines depend on every document
};

Option counts_format_option(int *format) {
    return (Option){"format",         0,
                    "binary|tsv",     "how to write the counts; tsv has rows of doc, word, count",
                    .choice = format, .fallback = "binary, or tsv if -o names a .tsv file"};
}

CountsWriter *counts_writer_open(const Invocation *call, int format, const Names *words,
                                 const StreamHeader *header) {
    bool named_tsv = call->output && has_extension(call->output, ".tsv");
    bool is_tsv = format == COUNTS_BY_NAME ? named_tsv : format == COUNTS_TSV;
    CountsWriter *writer = allocate(1, sizeof *writer);
    *writer = (CountsWriter){
        output_open(call->output, is_tsv ? OUTPUT_TABLE : OUTPUT_BINARY, call->plain), is_tsv,
        .words = words, .header = header};
    return writer;
}

void counts_write(CountsWriter *writer, const Documents *block) {
    // A stream cannot take back its words, but another stream may follow it.
    if (block->renews_words && writer->binary.started) {
        binary_counts_write(&writer->binary, writer->output, &(Names){0}, writer->header, NULL);
        writer->binary = (BinaryCounts){0};
    }
    if (!block->count)
        return;
    if (writer->is_tsv) {
        document_spool_add(&writer->spool, block);
        return;
    }
    binary_counts_write(&writer->binary, writer->output, writer->words, writer->header, block);
    if (writer->is_live)
        output_flush(writer->output);
}

bool counts_writer_is_binary(const CountsWriter *writer) {
    return !writer->is_tsv;
}

bool counts_writer_make_live(CountsWriter *writer) {
    return writer->is_live = !writer->is_tsv && output_is_pipe(writer->output);
}

Output *counts_writer_finish(CountsWriter *writer) {
    if (writer->is_tsv)
        tsv_counts_write(writer->output, writer->words, writer->header, &writer->spool);
    else
        binary_counts_write(&writer->binary, writer->output, writer->words, writer->header, NULL);
    Output *output = writer->output;
    document_spool_free(&writer->spool);
    free(writer);
    return output;
}

void counts_writer_close(CountsWriter *writer) {
    output_close(counts_writer_finish(writer));
}

// ---- Reading to the end ----

Names document_names(const char *const *counts, size_t count) {
    StreamHeader history = {0};
    Names names = document_names_and_history(counts, count, &history);
    stream_header_free(&history);
    return names;
}

Names document_names_and_history(const char *const *counts, size_t count, StreamHeader *history) {
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    CountsReader *reader = counts_open(counts, count);
    reader->skips_excerpts = true;
    Documents block = {0};
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block))
        for (Document d = {0}; documents_next(&block, &d);) {
            char *name = (char *)document_name(&d, spare);
            add_distinct(&distinct, (Field){name, strlen(name)});
        }
    distinct_names_finish(&distinct, counts[0]);
    stream_header_inherit(history, &reader->history);
    documents_free(&block);
    counts_close(reader);
    return names;
}

WordTotals read_word_totals(CountsReader *reader) {
    WordTotals totals = {0};
    Documents block = {0};
    while (counts_read(reader, &block))
        word_totals_add(&totals, &block, reader->words.count);
    RESERVE_ZEROED(totals.words, totals.capacity, reader->words.count);
    documents_free(&block);
    return totals;
}

static bool next_block(void *reader, Documents *block) {
    return counts_read(reader, block);
}

DocumentSource counts_as_source(CountsReader *reader) {
    return (DocumentSource){next_block, reader, &reader->words};
}
