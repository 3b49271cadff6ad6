// What is asked of the metadata about the topics.
#ifndef TTS_EVALUATE_EFFECT_QUESTION_H
#define TTS_EVALUATE_EFFECT_QUESTION_H

#include "base/option_table.h"

// Only `meta` and `by` are needed. Columns go by name or by number.
typedef struct {
    const char *meta, *by;
    const char *versus;  // a level of `by`: estimate each other level's difference from it
    bool trend;          // estimate the slope along `by`, for each unit or year
    const char *step;    // a width, or day, month or year: gather numbers or dates into ranges
    TextList adjust;     // columns to hold equal
    const char *cluster; // the column that tells which documents come from one subject
    bool plain_clusters; // use the errors known as CR1, which are too small for few clusters
    double confidence;   // 0 stands for 0.95
} EffectQuestion;

#endif
