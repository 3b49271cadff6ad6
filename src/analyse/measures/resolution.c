#include "analyse/measures/resolution.h"

#include "analyse/measures/distances.h"
#include "base/log.h"
#include "base/shell.h"
#include "base/temporary_files.h"
#include "filter/partition.h"
#include "format/topics.h"

static char *write_part(const CountsReader *reader, DocumentSpool *spool, const Part *part) {
    char *path = scratch_file_new();
    StreamHeader header = {0};
    thresholding_record(&reader->thresholding, &header);
    CountsWriter *writer =
        counts_writer_open(&(Invocation){.output = path}, COUNTS_BINARY, &reader->words, &header);
    Documents block = {0}, chosen = {0};
    while (document_spool_next(spool, &block)) {
        take_part(part, &block, &chosen);
        counts_write(writer, &chosen);
    }
    counts_writer_close(writer);
    documents_free(&block);
    documents_free(&chosen);
    stream_header_free(&header);
    return path;
}

static DocumentSpool spool_counts(CountsReader *reader) {
    DocumentSpool spool = {0};
    Documents block = {0};
    reader->skips_excerpts = true;
    while (counts_read(reader, &block))
        document_spool_add(&spool, &block);
    documents_free(&block);
    return spool;
}

void write_halves(CountsReader *reader, uint64_t seed, char *paths[2]) {
    DocumentSpool spool = spool_counts(reader);
    for (size_t i = 0; i < 2; i++)
        paths[i] = write_part(reader, &spool, &(Part){i + 1, 2, seed});
    document_spool_free(&spool);
}

static Topics fit_part(const CountsReader *reader, DocumentSpool *spool, const Part *part,
                       const char *fit) {
    char *counts_path = write_part(reader, spool, part), *topics_path = scratch_file_new();
    run_filter(fit, counts_path, topics_path);
    Topics topics = topics_read(topics_path);
    scratch_file_free(counts_path);
    scratch_file_free(topics_path);
    return topics;
}

double topic_resolution(const Topics *first, const Topics *second) {
    Matching matching = match_topics(first, second, DISTANCE_COSINE);
    double resolution = 1 - matching.mean;
    matching_free(&matching);
    return resolution;
}

void split_half_resolutions(CountsReader *reader, const char *fit, uint64_t seed,
                            double *resolutions, size_t count) {
    DocumentSpool spool = spool_counts(reader);
    for (size_t h = 0; h < count; h++) {
        Topics first = fit_part(reader, &spool, &(Part){1, 2, seed + h}, fit),
               second = fit_part(reader, &spool, &(Part){2, 2, seed + h}, fit);
        resolutions[h] = topic_resolution(&first, &second);
        detail("halving %zu: %.4f", h + 1, resolutions[h]);
        progress_show("halvings", (double)h + 1, (double)count);
        topics_free(&first);
        topics_free(&second);
    }
    document_spool_free(&spool);
}
