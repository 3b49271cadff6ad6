#include "report/effect_table.h"

#include <math.h>

#include "base/error.h"
#include "report/cells.h"
#include "text/quantities.h"

// tts-effect writes levels in their natural order, and names a range by its start. Decades that are
// written as 1990s are groups to it, but they have their place in time all the same.
static double *positions_of(const Names *levels) {
    Names bare = {0};
    for (size_t l = 0; l < levels->count; l++) {
        const char *level = names_text(levels, l);
        size_t length = names_length(levels, l);
        names_add(&bare, level, length - (length == 5 && strcmp(level + 3, "0s") == 0));
    }
    double *positions = allocate(levels->count, sizeof *positions);
    Scale scale = read_quantities(&bare, '\t', positions);
    bool is_curve = bare.count == levels->count && bare.count > 2 &&
                    (scale == SCALE_NUMBERS || scale == SCALE_DATES);
    for (size_t l = 0; is_curve && l < levels->count; l++) {
        is_curve = !isnan(positions[l]);
        positions[l] =
            is_curve && scale == SCALE_DATES ? years_of_days(positions[l]) : positions[l];
    }
    names_free(&bare);
    if (is_curve)
        return positions;
    free(positions);
    return NULL;
}

static int by_topic_and_place(const void *left, const void *right, void *context) {
    const Interval *a = left, *b = right;
    const double *positions = context;
    if (a->topic != b->topic)
        return a->topic < b->topic ? -1 : 1;
    if (positions && positions[a->level] != positions[b->level])
        return positions[a->level] < positions[b->level] ? -1 : 1;
    return (a->level > b->level) - (a->level < b->level);
}

EffectTable effect_table_read(TableReader *table) {
    size_t topic = column_called(table, "topic"), level = column_called(table, "level"),
           estimate = column_called(table, "estimate"), low = column_called(table, "low"),
           high = column_called(table, "high"), q = column_called(table, "q");
    EffectTable effects = {.has_tests = q != NO_COLUMN};
    for (size_t capacity = 0; table_next(table); effects.count++) {
        RESERVE(effects.rows, capacity, effects.count + 1);
        effects.rows[effects.count] = (Interval){add_plotted_topic(table, topic, &effects.topics),
                                                 add_plotted_name(table, level, &effects.levels),
                                                 plotted_or_missing(table, estimate),
                                                 plotted_or_missing(table, low),
                                                 plotted_or_missing(table, high),
                                                 plotted_or_missing(table, q)};
    }
    if (!effects.count)
        fail("%s has no effects", lines_name(table->lines));
    effects.positions = positions_of(&effects.levels);
    qsort_r(effects.rows, effects.count, sizeof *effects.rows, by_topic_and_place,
            effects.positions);
    return effects;
}

void effect_table_free(EffectTable *effects) {
    names_free(&effects->topics);
    names_free(&effects->levels);
    free(effects->rows);
    free(effects->positions);
}
