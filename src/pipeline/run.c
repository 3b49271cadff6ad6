#include "pipeline/run.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "pipeline/commands.h"
#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"

static void record(const Run *run, const Plan *plan, const Step *step) {
    Buffer line = {0};
    spell_step(plan, step, &line);
    if (log_level() != LOG_QUIET) // not by note(), which would cut a long line short
        fprintf(stderr, "%s: %s\n", program_name(), buffer_text(&line));
    buffer_add_byte(&line, '\n');
    append_text(in_work(run, "pipeline.sh"), buffer_text(&line));
    buffer_free(&line);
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
        TextList words = stage_command(run, plan, step, i);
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

static void deal_steps(Job *job, const Run *run, const Plan *plan, const Step *steps,
                       size_t count) {
    TextList words = dealing_command(run, plan, steps, count);
    Wiring wiring = wire(run, &(Step){.reads_user_files = steps->reads_user_files});
    job_start(job, &words, &wiring);
    close(wiring.input);
    free(words.items);
}

// A name with %r stands for a file of each rank, which the next step will miss if need be.
static int check_outputs(const Run *run, const Step *steps, size_t count) {
    for (const Step *step = steps; step < steps + count; step++)
        if (!strstr(step->output, "%r") && access(in_work(run, step->output), F_OK) != 0) {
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
