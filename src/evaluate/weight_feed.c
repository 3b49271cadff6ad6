#include "evaluate/weight_feed.h"

#include <math.h>

#include "numeric/vector.h"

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
