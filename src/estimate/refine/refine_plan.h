// What a refinement is asked to do, and what it says of each pass.
#ifndef TTS_ESTIMATE_REFINE_REFINE_PLAN_H
#define TTS_ESTIMATE_REFINE_REFINE_PLAN_H

#include <stdbool.h>
#include <stddef.h>

// Only passes of the last stage have one objective: the others change the priors or the documents.
typedef enum { STAGE_SEARCH, STAGE_PRIORS, STAGE_CLIMB } RefineStage;

// The objective and the likelihood are for each token.
typedef struct {
    size_t number;
    RefineStage stage;
    bool accepted;
    double objective, likelihood, pseudo_count, shape;
} PassReport;

#define LEAVE_OUT_CHOICES "no|yes|auto"
enum { LEAVE_OUT_NO, LEAVE_OUT_YES, LEAVE_OUT_AUTO };

typedef struct {
    size_t most_passes; // not counting those spent on starts after the first
    size_t starts;      // 0 is automatic; those beyond the tables come from splitting and merging
    double tolerance;
    double pseudo_count, shape; // 0 to learn them
    int leave_out;
    void (*on_pass)(void *context, const PassReport *report); // or NULL
    void *context;
} RefinePlan;

#endif
