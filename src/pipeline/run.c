#include "pipeline/run.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"

// Each rank runs this, given the jobs' common name, their number and the number of ranks. Every
// launcher tells a rank its number in a variable of its own.
static const char TAKE_JOBS[] =
    "for ((i = ${OMPI_COMM_WORLD_RANK:-${PMIX_RANK:-${PMI_RANK:-${SLURM_PROCID:-0}}}}; i < $2; "
    "i += $3)); do bash \"$1.$i\" || exit; done";

static const char *in_work(const Run *run, const char *name) {
    return pooled("%s/%s", run->work, name);
}

static void record(const Run *run, const Plan *plan, const Step *step) {
    Buffer line = {0};
    spell_step(plan, step, &line);
    if (log_level() != LOG_QUIET) // not by note(), which would cut a long line short
        fprintf(stderr, "%s: %s\n", program_name(), buffer_text(&line));
    buffer_add_byte(&line, '\n');
    append_text(in_work(run, "pipeline.sh"), buffer_text(&line));
    buffer_free(&line);
}

// Ranks on other machines have another PATH, so their programs are named in full.
static const char *in_full(const char *program) {
    const char *path = find_program(program);
    return path ? path : program;
}

static TextList command_of(const Run *run, const Plan *plan, const Step *step, size_t position) {
    const Stage *stage = &step->stages[position];
    TextList words = {0};
    if (stage->on_ranks)
        add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, stage->on_ranks         ? in_full(pooled("%s-mpi", stage->tool))
                      : step->timing == DEALT ? in_full(stage->tool)
                                              : stage->tool);
    add_words(&words, stage->arguments.items, stage->arguments.count);
    add_words(&words, stage->settings.items, stage->settings.count);
    if (position + 1 == step->count && !step->redirected)
        ADD_WORDS(&words, "-o", step->reads_user_files ? in_work(run, step->output) : step->output);
    return words;
}

static const char *log_of(const Run *run, const Step *step) {
    return in_work(run, pooled("%s.log", step->output));
}

// The caller closes `input`, and `errors` if the step is hushed.
static Wiring wire(const Run *run, const Step *step) {
    const char *input = step->input                           ? in_work(run, step->input)
                        : step->reads_user_files && run->feed ? run->feed
                                                              : "/dev/null";
    return (Wiring){step->reads_user_files ? NULL : run->work,
                    step->hushed ? NULL : in_work(run, "warnings.txt"),
                    open_or_fail(input, O_RDONLY), STDOUT_FILENO,
                    step->hushed ? open_or_fail(log_of(run, step), O_WRONLY | O_CREAT | O_APPEND)
                                 : STDERR_FILENO};
}

static void start_step(Job *job, const Run *run, const Plan *plan, const Step *step) {
    Wiring wiring = wire(run, step);
    for (size_t i = 0; i < step->count; i++) {
        int ends[2] = {-1, STDOUT_FILENO};
        if (i + 1 < step->count && pipe2(ends, O_CLOEXEC) != 0)
            fail("cannot make a pipe: %s", strerror(errno));
        if (i + 1 == step->count && step->redirected)
            ends[1] = open_or_fail(in_work(run, step->output), O_WRONLY | O_CREAT | O_TRUNC);
        wiring.output = ends[1];
        TextList words = command_of(run, plan, step, i);
        job_start(job, &words, &wiring);
        free(words.items);
        close(wiring.input);
        if (wiring.output != STDOUT_FILENO)
            close(wiring.output);
        wiring.input = ends[0];
    }
    if (step->hushed)
        close(wiring.errors);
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
        TextList words = command_of(run, plan, step, i);
        spell_words(&words, &script);
        buffer_add_text(&script, i + 1 < step->count ? " | " : "\n");
        free(words.items);
    }
    append_text(path, buffer_text(&script));
    buffer_free(&script);
}

// The steps become scripts, which the ranks take in turn under a single start of the launcher.
static void deal_steps(Job *job, const Run *run, const Plan *plan, const Step *steps,
                       size_t count) {
    const char *jobs = in_work(run, pooled("job%zu", run->done));
    for (size_t i = 0; i < count; i++)
        write_job(run, plan, &steps[i], pooled("%s.%zu", jobs, i));
    TextList words = {0};
    add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, "bash", "-c", TAKE_JOBS, "rank", jobs, pooled("%zu", count),
              pooled("%zu", run->ranks));
    Wiring wiring = wire(run, &(Step){.reads_user_files = steps->reads_user_files});
    job_start(job, &words, &wiring);
    close(wiring.input);
    free(words.items);
}

static int check_outputs(const Run *run, const Step *steps, size_t count) {
    for (const Step *step = steps; step < steps + count; step++)
        if (!strchr(step->output, '%') && access(in_work(run, step->output), F_OK) != 0) {
            log_line("error: ", pooled("%s did not write %s, the file that its -o names",
                                       step->stages[step->count - 1].tool, step->output));
            return EXIT_BAD_DATA;
        }
    return 0;
}

static int run_together(const Run *run, const Plan *plan, const Step *steps, size_t count) {
    Job job = {0};
    for (size_t i = 0; i < count; i++)
        record(run, plan, &steps[i]);
    if (steps->timing == DEALT)
        deal_steps(&job, run, plan, steps, count);
    else
        for (size_t i = 0; i < count; i++)
            start_step(&job, run, plan, &steps[i]);
    int status = job_finish(&job);
    for (size_t i = 0; i < count && status; i++)
        if (steps[i].hushed)
            copy_file(log_of(run, &steps[i]), STDERR_FILENO, "standard error");
    return status ? status : check_outputs(run, steps, count);
}

int run_plan(Run *run, const Plan *plan) {
    while (run->done < plan->count) {
        const Step *steps = &plan->steps[run->done];
        Timing companion = steps->timing == DEALT ? DEALT : BESIDE_PREVIOUS;
        size_t count = 1;
        while (run->done + count < plan->count && steps[count].timing == companion)
            count++;
        int status = run_together(run, plan, steps, count);
        for (size_t i = 0; i < count && status; i++) {
            if (!steps[i].is_extra)
                return status;
            unlink(in_work(run, steps[i].output));
            run->failed_extra = steps[i].output;
            run->extra_status = status;
        }
        run->done += count;
    }
    return 0;
}
