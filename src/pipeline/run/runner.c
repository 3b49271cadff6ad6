#include "pipeline/run/runner.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory_budget.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"

// Each rank runs this, given the jobs' common name, their number and the number of ranks. Every
// launcher tells a rank its number in a variable of its own.
static const char RANK_SCRIPT[] =
    "for ((i = ${OMPI_COMM_WORLD_RANK:-${PMIX_RANK:-${PMI_RANK:-${SLURM_PROCID:-0}}}}; i < $2; "
    "i += $3)); do bash \"$1.$i\" || exit; done";

static const char *in_work(const Runner *runner, const char *name) {
    return path_in(runner->work, name);
}

// The absolute path of a file that the step makes.
static const char *made_path(const Runner *runner, const Step *step, const char *file) {
    return in_work(runner, step_path(step, file));
}

// Ranks on other machines have another PATH, so their programs are named in full.
static const char *program_path(const char *program) {
    const char *path = find_program(program);
    return path ? path : program;
}

// Unlike the command that is printed, it has the stage's settings and the paths of the work folder.
// The caller frees the list's array.
static TextList stage_command(const Runner *runner, const Plan *plan, const Step *step,
                              const Stage *stage) {
    const char *program = stage_program(stage);
    TextList words = stage_words(
        plan, stage,
        stage->on_ranks || step->timing == AMONG_RANKS ? program_path(program) : program);
    if (runner->threads_a_step) {
        drop_option(&words, "--threads");
        ADD_WORDS(&words, "--threads", lasting_text("%zu", runner->threads_a_step));
    }
    for (size_t i = 0; i < stage->side_count; i++) {
        const SideFile *side = &stage->sides[i];
        ADD_WORDS(&words, side->option,
                  step->reads_user_files ? in_work(runner, side->file) : side->file);
    }
    if (stage == last_stage(step) && step->output && !step->is_redirected)
        ADD_WORDS(&words, "-o",
                  step->reads_user_files ? in_work(runner, step->output) : step->output);
    return words;
}

static const char *log_path(const Runner *runner, const Step *step) {
    return made_path(runner, step, lasting_text("%s.log", step->output));
}

// The launcher does not tell which job failed, so a silent one shows its own messages then.
static void silence_job(Buffer *script, const Runner *runner, const Step *step) {
    buffer_add_text(script, "log=");
    add_bash_word(script, log_path(runner, step));
    buffer_add_text(script, "\nlast=");
    add_bash_word(script, step->on_failure
                              ? lasting_text("%s: error: %s\n", program_name(), step->on_failure)
                              : "");
    buffer_add_text(script, "\nunset TTS_WARNINGS\nexec 3>&2 2>\"$log\"\n"
                            "trap '{ cat \"$log\"; printf %s \"$last\"; } >&3' ERR\n");
}

static void write_job(const Runner *runner, const Plan *plan, const Step *step, const char *path) {
    Buffer script = {0};
    buffer_add_text(&script, "set -eo pipefail\n");
    if (step->is_silent)
        silence_job(&script, runner, step);
    if (step->input) {
        buffer_add_text(&script, "exec <");
        add_bash_word(&script, in_work(runner, step->input));
        buffer_add_byte(&script, '\n');
    }
    for (size_t i = 0; i < step->count; i++) {
        TextList words = stage_command(runner, plan, step, &step->stages[i]);
        add_bash_words(&script, &words);
        buffer_add_text(&script, i + 1 < step->count ? " | " : "\n");
        free(words.items);
    }
    append_text(path, buffer_text(&script));
    buffer_free(&script);
}

// Writes each step as a script, and returns a command by which the ranks take these in turn. So the
// launcher is started only once.
static TextList rank_jobs_command(const Runner *runner, const Plan *plan, const Step *steps,
                                  size_t count) {
    const char *jobs = in_work(runner, lasting_text("job%zu", runner->done));
    for (size_t i = 0; i < count; i++)
        write_job(runner, plan, &steps[i], lasting_text("%s.%zu", jobs, i));
    TextList words = {0};
    add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, "bash", "-c", RANK_SCRIPT, "rank", jobs, lasting_text("%zu", count),
              lasting_text("%zu", runner->ranks));
    return words;
}

static void record_step(const Runner *runner, const Plan *plan, const Step *step) {
    Buffer line = {0};
    script_add_step(&line, plan, step);
    if (log_level() != LOG_QUIET) // not by note(), which would cut a long line short
        fprintf(stderr, "%s: %s", program_name(), buffer_text(&line));
    append_text(in_work(runner, RUN_SCRIPT), buffer_text(&line));
    buffer_free(&line);
}

static bool was_made(const Runner *runner, const Step *step, const char *file) {
    return file_exists(made_path(runner, step, file));
}

// The caller closes `input`, and `errors` if the step is silent.
static ProcessSetup step_setup(const Runner *runner, const Step *step, int *status) {
    ProcessSetup setup = {.output = STDOUT_FILENO, .errors = STDERR_FILENO, .status = status};
    if (!step->reads_user_files)
        setup.folder = step->folder ? in_work(runner, step->folder) : runner->work;
    const char *input = step->input ? in_work(runner, step->input)
                        : step->reads_user_files && runner->stdin_file ? runner->stdin_file
                                                                       : "/dev/null";
    setup.input = open_or_fail(input, O_RDONLY);
    if (step->is_silent)
        setup.errors = open_or_fail(log_path(runner, step), O_WRONLY | O_CREAT | O_APPEND);
    else
        setup.warnings = made_path(runner, step, RUN_WARNINGS);
    return setup;
}

static void start_step(Job *job, const Runner *runner, const Plan *plan, const Step *step,
                       int *status) {
    ProcessSetup setup = step_setup(runner, step, status);
    for (size_t i = 0; i < step->count; i++) {
        int ends[2] = {-1, STDOUT_FILENO};
        if (i + 1 < step->count)
            pipe_or_fail(ends);
        else if (step->is_redirected)
            ends[1] =
                open_or_fail(made_path(runner, step, step->output), O_WRONLY | O_CREAT | O_TRUNC);
        setup.output = ends[1];
        TextList words = stage_command(runner, plan, step, &step->stages[i]);
        job_start(job, &words, &setup);
        free(words.items);
        close(setup.input);
        if (setup.output != STDOUT_FILENO)
            close(setup.output);
        setup.input = ends[0];
    }
    if (step->is_silent)
        close(setup.errors);
}

static void start_on_ranks(Job *job, const Runner *runner, const Plan *plan, const Step *steps,
                           size_t count, int *status) {
    TextList words = rank_jobs_command(runner, plan, steps, count);
    ProcessSetup setup = step_setup(
        runner, &(Step){.folder = steps->folder, .reads_user_files = steps->reads_user_files},
        status);
    job_start(job, &words, &setup);
    close(setup.input);
    free(words.items);
}

// A name with %r stands for a file of each rank. If one is missing, the next step says so.
static int check_output(const Runner *runner, const Step *step) {
    if (!step->output || strstr(step->output, "%r") || was_made(runner, step, step->output))
        return 0;
    log_line("error: ", lasting_text("%s did not write %s, the file that its -o names",
                                     last_stage(step)->tool, step->output));
    return EXIT_BAD_DATA;
}

// The file that a failed step did not make, if the fit can do without it; otherwise NULL.
static const char *lost_optional_file(const Runner *runner, const Step *step) {
    for (const Stage *stage = step->stages; stage < step->stages + step->count; stage++)
        for (size_t i = 0; i < stage->side_count; i++)
            if (stage->sides[i].is_optional && was_made(runner, step, step->output) &&
                !was_made(runner, step, stage->sides[i].file))
                return step_path(step, stage->sides[i].file);
    return step->is_optional ? step_path(step, step->output) : NULL;
}

// Returns the status that ends the run, or 0.
static int step_status(Runner *runner, const Step *step, int status) {
    bool has_failed_here = status && step->timing != AMONG_RANKS;
    if (has_failed_here && step->is_silent)
        copy_file(log_path(runner, step), STDERR_FILENO, "standard error");
    if (has_failed_here && step->on_failure)
        log_line("error: ", step->on_failure);
    status = status ? status : check_output(runner, step);
    const char *lost = status ? lost_optional_file(runner, step) : NULL;
    if (!lost)
        return status;
    unlink(in_work(runner, lost));
    runner->lost_file = lost;
    runner->lost_status = status;
    return 0;
}

static int run_together(Runner *runner, const Plan *plan, const Step *steps, size_t count) {
    Job job = {0};
    int *statuses = allocate(count, sizeof *statuses), status = 0;
    for (size_t i = 0; i < count; i++)
        record_step(runner, plan, &steps[i]);
    if (steps->timing == AMONG_RANKS)
        start_on_ranks(&job, runner, plan, steps, count, statuses);
    else
        for (size_t i = 0; i < count; i++)
            start_step(&job, runner, plan, &steps[i], &statuses[i]);
    job_finish(&job);
    for (size_t i = 0; i < count && !status; i++)
        status = step_status(runner, &steps[i], statuses[i]);
    free(statuses);
    return status;
}

// The most steps that may run side by side now. The first of a kind runs alone, and so shows what
// memory the others need: no more than the largest stage so far.
static size_t room_for_steps(const Runner *runner, const Step *next) {
    struct rusage usage;
    if (!runner->done || next[-1].timing != SIDE_BY_SIDE || getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return 1;
    return smaller(runner->threads, memory_budget(0) / 1024 / larger((size_t)usage.ru_maxrss, 1));
}

// How many steps are to start together, from the next one on.
static size_t next_step_count(const Runner *runner, const Plan *plan) {
    const Step *steps = &plan->steps[runner->done];
    Timing follower = steps->timing == AFTER_PREVIOUS ? WITH_PREVIOUS : steps->timing;
    size_t count = 1, most = plan->count - runner->done;
    if (follower == SIDE_BY_SIDE)
        most = smaller(most, room_for_steps(runner, steps));
    while (count < most && steps[count].timing == follower)
        count++;
    return count;
}

int run_plan(Runner *runner, const Plan *plan) {
    while (runner->done < plan->count) {
        const Step *steps = &plan->steps[runner->done];
        size_t count = next_step_count(runner, plan);
        runner->threads_a_step =
            steps->timing == SIDE_BY_SIDE && count > 1 ? runner->threads / count : 0;
        // A plot of a table that could not be made would only fail too.
        bool is_skipped = steps->needs && !was_made(runner, steps, steps->needs);
        int status = is_skipped ? 0 : run_together(runner, plan, steps, count);
        if (status)
            return status;
        runner->done += count;
    }
    return 0;
}
