// Says when a climb has gone far enough, from the objective after each of its passes.
//
// A climb ends when ten passes at its pace would gain less than the tolerance times what the topics
// have gained over a single one. Topics that the data does not have never get so far: they go on
// gaining a little at a steady pace, by fitting noise. So a climb that may stop at such a creep
// also ends once it no longer slows down, and ten passes gain both less than noise could give and
// less than the tolerance itself.
#ifndef TTS_ESTIMATE_REFINE_PACE_H
#define TTS_ESTIMATE_REFINE_PACE_H

#include <stdbool.h>
#include <stddef.h>

enum { PACE_PASSES = 10 };

// Gains are in log-likelihood a token. Set the first four fields, and leave the rest zero.
typedef struct {
    size_t window;    // the passes over which the pace is taken, up to PACE_PASSES
    double tolerance; // the plan's
    double lenience;  // a factor on it, except for a creep
    double noise;     // what fitting noise could gain; 0 never to stop at a creep
    size_t passes;
    double recent[PACE_PASSES + 1]; // the latest first
} Pace;

// Takes note of a pass, after which the topics have `gain` over a single one.
bool pace_has_slackened(Pace *pace, double objective, double gain);

#endif
