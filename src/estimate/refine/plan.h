// What a refinement is asked to do, and what it reports of each pass. A pass is one E step over the
// documents and one M step.
#ifndef TTS_ESTIMATE_REFINE_PLAN_H
#define TTS_ESTIMATE_REFINE_PLAN_H

#include <stdbool.h>
#include <stddef.h>

// The stages have the names that --trace gives them: passes on a sample, passes that learn the
// priors, and passes on the whole corpus. Only the last has one objective throughout.
typedef enum { STAGE_SEARCH, STAGE_PRIORS, STAGE_CLIMB } RefineStage;

// The objective and the likelihood are for each token.
typedef struct {
    size_t number;
    RefineStage stage;
    bool accepted;
    double objective, likelihood, pseudo_count, shape, concentration;
} PassReport;

#define LEAVE_OUT_CHOICES "no|yes|auto"
enum { LEAVE_OUT_NO, LEAVE_OUT_YES, LEAVE_OUT_AUTO };

#define LEARNT_CONCENTRATION (-1.0)

typedef struct {
    size_t most_passes; // not counting those spent on starts after the first
    size_t starts;      // 0 is automatic; those beyond the tables come from splitting and merging
    double tolerance;
    double pseudo_count, shape; // of the documents' prior and of the words'; 0 to learn them
    double concentration;       // 0 for the multinomial, or LEARNT_CONCENTRATION
    int leave_out;
    void (*on_pass)(void *context, const PassReport *report); // or NULL
    void *context;
} RefinePlan;

#endif
