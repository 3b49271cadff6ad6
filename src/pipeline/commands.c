#include "pipeline/commands.h"

#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"

// Each rank runs this, given the jobs' common name, their number and the number of ranks. Every
// launcher tells a rank its number in a variable of its own.
static const char TAKE_JOBS[] =
    "for ((i = ${OMPI_COMM_WORLD_RANK:-${PMIX_RANK:-${PMI_RANK:-${SLURM_PROCID:-0}}}}; i < $2; "
    "i += $3)); do bash \"$1.$i\" || exit; done";

// Ranks on other machines have another PATH, so their programs are named in full.
static const char *in_full(const char *program) {
    const char *path = find_program(program);
    return path ? path : program;
}

TextList stage_command(const Run *run, const Plan *plan, const Step *step, size_t position) {
    const Stage *stage = &step->stages[position];
    TextList words = {0};
    if (stage->on_ranks)
        add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, stage->on_ranks         ? in_full(pooled("%s-mpi", stage->tool))
                      : step->timing == DEALT ? in_full(stage->tool)
                                              : stage->tool);
    add_words(&words, stage->arguments.items, stage->arguments.count);
    add_words(&words, stage->settings.items, stage->settings.count);
    for (const SideFile *side = stage->sides; side < stage->sides + COUNT_OF(stage->sides); side++)
        if (side->option)
            ADD_WORDS(&words, side->option,
                      step->reads_user_files ? in_work(run, side->file) : side->file);
    if (position + 1 == step->count && step->output && !step->redirected)
        ADD_WORDS(&words, "-o", step->reads_user_files ? in_work(run, step->output) : step->output);
    return words;
}

static void write_job(const Run *run, const Plan *plan, const Step *step, const char *path) {
    Buffer script = {0};
    buffer_add_text(&script, "set -eo pipefail\n");
    if (step->input) {
        buffer_add_text(&script, "exec <");
        spell_words(&(TextList){(const char *[]){in_work(run, step->input)}, 1}, &script);
        buffer_add_byte(&script, '\n');
    }
    for (size_t i = 0; i < step->count; i++) {
        TextList words = stage_command(run, plan, step, i);
        spell_words(&words, &script);
        buffer_add_text(&script, i + 1 < step->count ? " | " : "\n");
        free(words.items);
    }
    append_text(path, buffer_text(&script));
    buffer_free(&script);
}

TextList dealing_command(const Run *run, const Plan *plan, const Step *steps, size_t count) {
    const char *jobs = in_work(run, pooled("job%zu", run->done));
    for (size_t i = 0; i < count; i++)
        write_job(run, plan, &steps[i], pooled("%s.%zu", jobs, i));
    TextList words = {0};
    add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, "bash", "-c", TAKE_JOBS, "rank", jobs, pooled("%zu", count),
              pooled("%zu", run->ranks));
    return words;
}
