#include "pipeline/run.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "format/run_folder.h"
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
    append_text(in_work(run, RUN_SCRIPT), buffer_text(&line));
    buffer_free(&line);
}

static const char *log_of(const Run *run, const Step *step) {
    return in_work(run, pooled("%s.log", step_path(step, step->output)));
}

static bool was_made(const Run *run, const Step *step, const char *file) {
    return access(in_work(run, step_path(step, file)), F_OK) == 0;
}

// The caller closes `input`, and `errors` if the step is hushed.
static Wiring wire(const Run *run, const Step *step, int *status) {
    const char *input = step->input                           ? in_work(run, step->input)
                        : step->reads_user_files && run->feed ? run->feed
                                                              : "/dev/null";
    return (Wiring){step->reads_user_files ? NULL
                    : step->folder         ? in_work(run, step->folder)
                                           : run->work,
                    step->hushed ? NULL : in_work(run, step_path(step, RUN_WARNINGS)),
                    open_or_fail(input, O_RDONLY),
                    STDOUT_FILENO,
                    step->hushed ? open_or_fail(log_of(run, step), O_WRONLY | O_CREAT | O_APPEND)
                                 : STDERR_FILENO,
                    status};
}

static void start_step(Job *job, const Run *run, const Plan *plan, const Step *step, int *status) {
    Wiring wiring = wire(run, step, status);
    for (size_t i = 0; i < step->count; i++) {
        int ends[2] = {-1, STDOUT_FILENO};
        if (i + 1 < step->count && pipe2(ends, O_CLOEXEC) != 0)
            fail("cannot make a pipe: %s", strerror(errno));
        if (i + 1 == step->count && step->redirected)
            ends[1] = open_or_fail(in_work(run, step_path(step, step->output)),
                                   O_WRONLY | O_CREAT | O_TRUNC);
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

static void deal_steps(Job *job, const Run *run, const Plan *plan, const Step *steps, size_t count,
                       int *status) {
    TextList words = dealing_command(run, plan, steps, count);
    Wiring wiring = wire(
        run, &(Step){.folder = steps->folder, .reads_user_files = steps->reads_user_files}, status);
    job_start(job, &words, &wiring);
    close(wiring.input);
    free(words.items);
}

// A name with %r stands for a file of each rank, which the next step will miss if need be.
static int check_output(const Run *run, const Step *step) {
    if (!step->output || strstr(step->output, "%r") || was_made(run, step, step->output))
        return 0;
    log_line("error: ", pooled("%s did not write %s, the file that its -o names",
                               step->stages[step->count - 1].tool, step->output));
    return EXIT_BAD_DATA;
}

// The file that a failed step lost, if the fit can do without it; otherwise NULL.
static const char *lost_extra(const Run *run, const Step *step) {
    for (const Stage *stage = step->stages; stage < step->stages + step->count; stage++)
        for (const SideFile *side = stage->sides; side < stage->sides + COUNT_OF(stage->sides);
             side++)
            if (side->is_extra && was_made(run, step, step->output) &&
                !was_made(run, step, side->file))
                return step_path(step, side->file);
    return step->is_extra ? step_path(step, step->output) : NULL;
}

// Returns the status that ends the run, or 0.
static int judge(Run *run, const Step *step, int status) {
    if (status && step->hushed)
        copy_file(log_of(run, step), STDERR_FILENO, "standard error");
    status = status ? status : check_output(run, step);
    const char *lost = status ? lost_extra(run, step) : NULL;
    if (!lost)
        return status;
    unlink(in_work(run, lost));
    run->failed_extra = lost;
    run->extra_status = status;
    return 0;
}

static int run_together(Run *run, const Plan *plan, const Step *steps, size_t count) {
    Job job = {0};
    int *statuses = allocate(count, sizeof *statuses), status = 0;
    for (size_t i = 0; i < count; i++)
        record(run, plan, &steps[i]);
    if (steps->timing == DEALT)
        deal_steps(&job, run, plan, steps, count, statuses);
    else
        for (size_t i = 0; i < count; i++)
            start_step(&job, run, plan, &steps[i], &statuses[i]);
    job_finish(&job);
    for (size_t i = 0; i < count && !status; i++)
        status = judge(run, &steps[i], statuses[i]);
    free(statuses);
    return status;
}

int run_plan(Run *run, const Plan *plan) {
    while (run->done < plan->count) {
        const Step *steps = &plan->steps[run->done];
        Timing companion = steps->timing == DEALT ? DEALT : BESIDE_PREVIOUS;
        size_t count = 1;
        while (run->done + count < plan->count && steps[count].timing == companion)
            count++;
        // A picture of a table that failed would only fail too.
        bool is_moot = steps->needs && !was_made(run, steps, steps->needs);
        int status = is_moot ? 0 : run_together(run, plan, steps, count);
        if (status)
            return status;
        run->done += count;
    }
    return 0;
}
