#include "evaluate/weight_spool.h"

#include <math.h>

#include "base/error.h"
#include "stream/weights.h"

enum { WINDOW_BYTES = 1 << 22, READ_AHEAD_BYTES = 1 << 16, NEAR_ROWS = 8 };

static void spill(WeightSpool *spool) {
    spool_append(&spool->file, spool->window, spool->held * spool->K * sizeof(double));
    spool->held = 0;
}

WeightSpool weight_spool_read(const char *path) {
    TableReader *table = weights_open(path);
    WeightSpool spool = {.K = table->columns - 1};
    spool.room = WINDOW_BYTES / sizeof(double) / spool.K;
    spool.window = allocate(spool.room, spool.K * sizeof(double));
    while (weights_next(table, spool.window + spool.held * spool.K)) {
        table_add_distinct(table, 0, &spool.documents);
        RESERVE(spool.is_missing, spool.missing_capacity, spool.documents.count);
        spool.is_missing[spool.documents.count - 1] = isnan(spool.window[spool.held * spool.K]);
        if (++spool.held == spool.room)
            spill(&spool);
    }
    if (!spool.documents.count)
        fail("%s: the weights have no documents", lines_name(table->lines));
    if (spool.file.size)
        spill(&spool);
    table_close(table);
    return spool;
}

void weight_spool_free(WeightSpool *spool) {
    names_free(&spool->documents);
    spool_free(&spool->file);
    free(spool->is_missing);
    free(spool->window);
}

const double *weight_spool_row(WeightSpool *spool, size_t document) {
    size_t end = spool->first + spool->held, row_size = spool->K * sizeof(double);
    if (document < spool->first || document >= end) {
        // Reading ahead doubles for as long as it pays, so a jump costs no more than its own row.
        bool follows = document >= end && document < end + NEAR_ROWS;
        size_t wanted = follows ? smaller(2 * spool->held + 1, READ_AHEAD_BYTES / row_size) : 1;
        spool->first = document;
        spool->held = smaller(wanted, spool->documents.count - document);
        spool_read(&spool->file, document * row_size, spool->window, spool->held * row_size);
    }
    return spool->window + (document - spool->first) * spool->K;
}
