// From a question about metadata to the design of a regression, and the contrasts that answer it.
#ifndef TTS_EVALUATE_STUDY_H
#define TTS_EVALUATE_STUDY_H

#include "evaluate/effect_question.h"
#include "evaluate/regression.h"
#include "text/variable.h"

typedef struct {
    Variable by;
    Variable *adjusted; // as many as the question has
    Variable cluster;   // {0} if there is none
    size_t adjusted_count;
    size_t documents; // that have weights, and a value of every variable
} Study;

// A document that is left out has no value of any variable. Says how many were, and why.
Study study_read(const WeightSpool *weights, const EffectQuestion *question);
void study_free(Study *study);

typedef struct {
    Design design;
    Matrix contrasts;
    double unit; // multiplies a contrast's estimate, to give it in the user's units
} Model;

// There is a contrast for each level, less the `reference` unless that is NO_NAME; or one for a
// trend. An adjusted share is that which the level would have with the whole study's values of the
// adjusted columns.
Model model_new(const Study *study, bool is_trend, uint32_t reference);
void model_free(Model *model);

#endif
