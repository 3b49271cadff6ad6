// The commands that carry a plan out. Unlike the printed ones, they have the stages' settings and
// the paths of the work folder. The caller frees each list's array.
#ifndef TTS_PIPELINE_COMMANDS_H
#define TTS_PIPELINE_COMMANDS_H

#include "pipeline/plan.h"
#include "pipeline/work.h"

TextList stage_command(const Run *run, const Plan *plan, const Step *step, size_t position);

// Writes each step as a script, and returns a command by which the ranks take these in turn, so
// that the launcher is started only once.
TextList dealing_command(const Run *run, const Plan *plan, const Step *steps, size_t count);

#endif
