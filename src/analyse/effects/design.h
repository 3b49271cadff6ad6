// Sets up the regression of topics on metadata: the model frame, which has the variables of the
// documents that can be used, and from it the design matrix and the contrasts to estimate.
#ifndef TTS_ANALYSE_EFFECTS_DESIGN_H
#define TTS_ANALYSE_EFFECTS_DESIGN_H

#include "analyse/effects/regression.h"
#include "base/buffer.h"
#include "table/variable.h"

#define USUAL_CONFIDENCE 0.95

// Only `meta` and `by` are needed. Columns go by name or by number.
typedef struct {
    const char *meta, *by;
    const MetadataOptions *meta_options; // or NULL
    const char *versus;       // a level of `by`: estimate each other level's difference from it
    bool trend;               // estimate the slope along `by`, for each unit or year
    const char *step;         // a width, or day, month or year: gather numbers or dates into ranges
    TextList adjust;          // columns to hold equal
    const char *cluster;      // the column that tells which documents come from one subject
    bool uses_cr1;            // use the errors known as CR1, which are too small for few clusters
    double confidence;        // 0 stands for USUAL_CONFIDENCE
    const char *refitted_run; // a run folder whose refits add their variance, or NULL
} EffectOptions;

// The variables, for the complete cases.
typedef struct {
    Variable by;
    Variable *adjusted; // one for each column of `adjust`
    Variable cluster;   // {0} if there is none
    size_t adjusted_count;
    size_t documents; // that have weights, and a value of every variable
} ModelFrame;

// A document that is left out has no value of any variable. Says how many were, and why.
ModelFrame model_frame_read(const WeightSpool *weights, const EffectOptions *options);
void model_frame_free(ModelFrame *frame);

typedef struct {
    Design design;
    Matrix contrasts;
    double unit; // multiplies a contrast's estimate, to give it in the user's units
} LinearModel;

// There is a contrast for each level, less the `reference` unless that is NO_NAME; or one for a
// trend. An adjusted share is that which the level would have with the whole sample's values of the
// adjusted columns.
LinearModel linear_model_new(const ModelFrame *frame, bool is_trend, uint32_t reference);
void linear_model_free(LinearModel *model);

#endif
