// The table of tts-effect, read back to be drawn.
#ifndef TTS_REPORT_EFFECT_TABLE_H
#define TTS_REPORT_EFFECT_TABLE_H

#include "stream/table_reader.h"

// What the table leaves out, or has as NA, is NaN.
typedef struct {
    uint32_t topic, level;
    double estimate, low, high, q;
} Interval;

typedef struct {
    Names topics, levels;
    Interval *rows;
    size_t count;
    double *positions; // of the levels; NULL if they are groups
    bool has_tests;
    const Names *titles; // for the topics; the caller sets it
} EffectTable;

// The header is the current row. The rows come out by topic, and then in the order of the levels.
EffectTable effect_table_read(TableReader *table);
void effect_table_free(EffectTable *effects);

#endif
