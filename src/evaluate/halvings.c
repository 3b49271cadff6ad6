#include "evaluate/halvings.h"

#include "base/progress.h"
#include "base/subprocess.h"
#include "evaluate/compare.h"
#include "evaluate/partition.h"
#include "stream/counts_writer.h"
#include "stream/document_spool.h"

static Topics fit_part(const CountsReader *reader, DocumentSpool *spool, const Part *part,
                       const char *fit) {
    char *counts_path = scratch_file_new(), *topics_path = scratch_file_new();
    Metadata metadata = {0};
    thresholding_record(&reader->thresholding, &metadata);
    CountsWriter *writer = counts_writer_open(&(Invocation){.output = counts_path}, COUNTS_BINARY,
                                              &reader->words, &metadata);
    Documents block = {0}, chosen = {0};
    while (document_spool_next(spool, &block)) {
        take_part(part, &block, &chosen);
        counts_write(writer, &chosen);
    }
    counts_writer_close(writer);
    run_filter(fit, counts_path, topics_path);
    Topics topics = topics_read(topics_path);
    scratch_file_free(counts_path);
    scratch_file_free(topics_path);
    documents_free(&block);
    documents_free(&chosen);
    metadata_free(&metadata);
    return topics;
}

void resolve_halvings(CountsReader *reader, const char *fit, uint64_t seed, double *resolutions,
                      size_t count) {
    DocumentSpool spool = {0};
    Documents block = {0};
    while (counts_read(reader, &block))
        document_spool_add(&spool, &block);
    for (size_t h = 0; h < count; h++) {
        Topics first = fit_part(reader, &spool, &(Part){1, 2, seed + h}, fit),
               second = fit_part(reader, &spool, &(Part){2, 2, seed + h}, fit);
        Matching matching = match_topics(&first, &second, DISTANCE_COSINE);
        resolutions[h] = 1 - matching.mean;
        detail("halving %zu: %.4f", h + 1, resolutions[h]);
        progress_show("halvings", (double)h + 1, (double)count);
        free(matching.partners);
        free(matching.distances);
        topics_free(&first);
        topics_free(&second);
    }
    documents_free(&block);
    document_spool_free(&spool);
}
