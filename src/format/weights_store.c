#include "format/weights_store.h"

#include <math.h>

#include "base/error.h"
#include "numeric/vector.h"

enum { HELD_BYTES = 1 << 22 };

WeightSpool weight_spool_read(const char *path) {
    TableReader *table = weights_open(path);
    WeightSpool spool = {.K = table->columns - 1, .rows.budget = HELD_BYTES};
    double *row = allocate(spool.K, sizeof *row);
    while (weights_next(table, row)) {
        table_add_distinct(table, 0, &spool.documents);
        RESERVE(spool.is_missing, spool.missing_capacity, spool.documents.count);
        spool.is_missing[spool.documents.count - 1] = isnan(*row);
        spool_append(&spool.rows, row, spool.K * sizeof *row);
    }
    if (!spool.documents.count)
        fail("%s: the weights have no documents", lines_name(table->lines));
    free(row);
    table_close(table);
    return spool;
}

void weight_spool_free(WeightSpool *spool) {
    names_free(&spool->documents);
    spool_free(&spool->rows);
    free(spool->is_missing);
    buffer_free(&spool->window.bytes);
}

const double *weight_spool_row(WeightSpool *spool, size_t document) {
    size_t size = spool->K * sizeof(double);
    return spool_view(&spool->rows, document * size, size, &spool->window);
}

WeightFeed weight_feed_open(const char *path, bool spools) {
    WeightFeed feed = {.path = path};
    if (spools)
        feed.spool = weight_spool_read(path);
    else
        feed.table = weights_open(path);
    feed.K = spools ? feed.spool.K : feed.table->columns - 1;
    return feed;
}

void weight_feed_close(WeightFeed *feed) {
    if (feed->table)
        table_close(feed->table);
    weight_spool_free(&feed->spool);
}

const char *weight_feed_next(WeightFeed *feed) {
    if (feed->table ? !weights_next(feed->table, feed->row)
                    : feed->rows_read == feed->spool.documents.count)
        return NULL;
    if (!feed->table)
        vector_copy(feed->row, weight_spool_row(&feed->spool, feed->rows_read), feed->K);
    const char *name = feed->table ? table_name(feed->table, 0).text
                                   : names_text(&feed->spool.documents, feed->rows_read);
    feed->rows_read++;
    if (feed->visit)
        feed->visit(feed->context, name, feed->row);
    return name;
}

static const double *look_up(WeightFeed *feed, const char *name) {
    if (!feed->spool.K) {
        const char *next = weight_feed_next(feed);
        if (next && strcmp(next, name) == 0)
            return feed->row;
        feed->spool = weight_spool_read(feed->path);
    }
    uint32_t row = names_find(&feed->spool.documents, name, strlen(name));
    return row == NO_NAME ? NULL : weight_spool_row(&feed->spool, row);
}

const double *weights_for(WeightFeed *feed, const Document *document) {
    char spare[NUMBER_ROOM];
    const double *weights = look_up(feed, document_name(document, spare));
    feed->matched += weights != NULL;
    feed->unmatched += weights == NULL;
    return weights && !isnan(*weights) ? weights : NULL;
}
