#include "pipeline/rename_run.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analyse/effects/refit_variance.h"
#include "base/error.h"
#include "base/path.h"
#include "base/shell.h"
#include "base/threads.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "io/output.h"
#include "pipeline/folder/folder_lock.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/folder/publish.h"
#include "pipeline/folder/work_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"
#include "pipeline/run/runner.h"

typedef struct {
    const char *run, *work;
    const char *script; // the run's own, or empty
    size_t refits;
    TextList pairs; // the options that give the names
    Plan plan;
} RunRenaming;

// ---- The copy of the run ----

static void copy_to(const char *from, const char *to) {
    int target = open_or_fail(to, O_WRONLY | O_CREAT | O_TRUNC);
    copy_file(from, target, to);
    if (close(target) != 0)
        fail("cannot write to %s", to);
}

// The counts may be large, and nothing changes them, so a link serves where one can be made.
static void copy_run(const RunRenaming *job) {
    static const char MADE_ANEW[] = RUN_SCRIPT "|" RUN_TOP_WORDS "|" RUN_STABILITY "|" RUN_REPORT;
    if (job->refits)
        mkdir(path_in(job->work, RUN_REFITS), 0777);
    for (size_t i = 0; i < RUN_FILE_COUNT; i++) {
        const RunFile *file = run_file(i);
        const char *from = path_in(job->run, file->name), *to = path_in(job->work, file->name);
        if (!file_exists(from) || file->purpose == FOR_SWEEP || file->refit > job->refits ||
            choice_position(MADE_ANEW, file->name) >= 0)
            continue;
        if (strcmp(file->name, RUN_COUNTS) != 0 ||
            linkat(AT_FDCWD, from, AT_FDCWD, to, AT_SYMLINK_FOLLOW) != 0)
            copy_to(from, to);
    }
}

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

// The top words and the report are made again further down, and so are the checksums.
static void copy_script(const RunRenaming *job) {
    Buffer kept = {0};
    const char *steps = job->script + (*job->script ? strlen(SCRIPT_HEAD) : 0);
    for (char *rest = lasting_text("%s", steps), *line; (line = strsep(&rest, "\n"));)
        if (*line && !starts_with(line, "tts-top ") && !starts_with(line, "tts-report ") &&
            !(*line == '#' && strstr(line, " has the CRC-32 ")))
            buffer_format(&kept, "%s\n", line);
    append_text(path_in(job->work, RUN_SCRIPT), buffer_text(&kept));
    buffer_free(&kept);
}

// ---- The steps ----

// The arguments with which the run's script last had `tool` alone make `output`; none if it never
// did. The script is only read, and never given to a shell, since anyone may have written it.
static TextList recorded_arguments(const RunRenaming *job, const char *tool, const char *output) {
    const char *start = lasting_text("%s ", tool), *end = lasting_text(" -o %s", output);
    const char *found = NULL;
    for (char *rest = lasting_text("%s", job->script), *line; (line = strsep(&rest, "\n"));)
        if (starts_with(line, start) && has_suffix(line, end))
            found = line + strlen(start);
    TextList words = {0}, arguments = {0};
    Buffer spelling = {0};
    if (found)
        split_shell_words(found, &spelling, &words);
    for (size_t i = 0; i + 2 < words.count; i++)
        text_list_add(&arguments, lasting_text("%s", words.items[i]));
    free(words.items);
    buffer_free(&spelling);
    return arguments;
}

// Takes the arguments over.
static Stage *add_tool(Step *step, const char *tool, TextList arguments) {
    Stage *stage = step_add_stage(step, tool);
    stage->arguments = arguments;
    ADD_WORDS(&stage->settings, "-q", "--threads", lasting_text("%d", thread_count()));
    return stage;
}

// No tool lets its output replace its input, so the table comes down a pipe. Its new version takes
// its place only once it is whole.
static void plan_table(RunRenaming *job, const char *file, bool follows_topics) {
    Step *step = plan_add_step(&job->plan, file);
    step->is_silent = true;
    ADD_WORDS(&step_add_stage(step, "cat")->arguments, file);
    TextList *arguments = &add_tool(step, "tts-rename", (TextList){0})->arguments;
    if (follows_topics)
        ADD_WORDS(arguments, "--match", RUN_TOPICS);
    add_words(arguments, job->pairs.items, job->pairs.count);
}

// A run does not keep the counts of its refits, but its script says how they were made from
// `source`. Only the options that tts-fit gives are taken from it.
static void plan_counts_again(RunRenaming *job, const char *tool, const char *source,
                              const char *counts) {
    TextList recorded = recorded_arguments(job, tool, counts), arguments = {0};
    for (size_t i = 0; i + 1 < recorded.count; i++)
        if (choice_position("--max-words|--without-part|--seed", recorded.items[i]) >= 0)
            ADD_WORDS(&arguments, recorded.items[i], recorded.items[i + 1]);
    free(recorded.items);
    if (!arguments.count || strchr(counts, '/') || *counts == '-')
        fail("the " RUN_SCRIPT " of %s does not say how %s was made", job->run, counts);
    ADD_WORDS(&arguments, source);
    add_tool(plan_add_step(&job->plan, counts), tool, arguments);
}

// Returns whether the folder gets the table.
static bool plan_stability_anew(RunRenaming *job) {
    TextList arguments = recorded_arguments(job, "tts-consensus", RUN_STABILITY);
    if (!arguments.count || !job->refits) {
        if (file_exists(path_in(job->run, RUN_STABILITY)))
            warning("%s does not have the refits of its " RUN_STABILITY
                    ", so that is left out; tts-consensus --for makes it anew",
                    job->run);
        free(arguments.items);
        return false;
    }
    const char *whole = RUN_COUNTS;
    for (size_t i = 0; i + 1 < arguments.count; i++)
        if (strcmp(arguments.items[i], "--counts") == 0)
            plan_counts_again(job, "tts-filter", RUN_COUNTS, whole = arguments.items[i + 1]);
        else if (strcmp(arguments.items[i], "--sample") == 0)
            plan_counts_again(job, "tts-cat", whole, arguments.items[i + 1]);
    add_tool(plan_add_step(&job->plan, RUN_STABILITY), "tts-consensus", arguments);
    return true;
}

static void plan_top_words(RunRenaming *job, bool has_stability) {
    TextList arguments = recorded_arguments(job, "tts-top", RUN_TOP_WORDS);
    if (!arguments.count)
        ADD_WORDS(&arguments, RUN_TOPICS);
    drop_option(&arguments, "--stability");
    if (has_stability)
        ADD_WORDS(&arguments, "--stability", RUN_STABILITY);
    add_tool(plan_add_step(&job->plan, RUN_TOP_WORDS), "tts-top", arguments);
}

// The file of an option that cannot be read from the work folder, or NULL.
static const char *missing_file(const RunRenaming *job, const TextList *words, const char *option) {
    for (size_t i = 0; i + 1 < words->count; i++) {
        const char *path = words->items[i + 1];
        if (strcmp(words->items[i], option) == 0 &&
            !is_readable(*path == '/' ? path : path_in(job->work, path)))
            return path;
    }
    return NULL;
}

// The page keeps its title and its groups, as long as the table of those is still there.
static void plan_page(RunRenaming *job) {
    static const char *const GROUPING[] = {"--meta",       "--labels",   "--by",
                                           "--step",       "--cluster",  "--meta-key",
                                           "--meta-sheet", "--meta-type"};
    TextList arguments = recorded_arguments(job, "tts-report", RUN_REPORT);
    const char *lost = missing_file(job, &arguments, "--labels");
    lost = lost ? lost : missing_file(job, &arguments, "--meta");
    if (lost)
        warning("the report grouped the documents by %s, which is gone; tts-report --labels or "
                "--meta groups them again",
                lost);
    for (size_t i = 0; lost && i < COUNT_OF(GROUPING); i++)
        drop_option(&arguments, GROUPING[i]);
    if (!arguments.count)
        ADD_WORDS(&arguments, "--title", base_name(absolute_path(job->run)), ".");
    Step *step = plan_add_step(&job->plan, RUN_REPORT);
    step->is_optional = true;
    add_tool(step, "tts-report", arguments);
}

// The others find their topics by those of the run, so the run's change last. Refits are matched by
// likeness wherever they are used, and need a change only to have as many topics as the run.
static void plan_renaming(RunRenaming *job, bool merges) {
    for (size_t number = 1; merges && number <= job->refits; number++)
        plan_table(job, lasting_text(RUN_REFIT_NAME, number), true);
    if (file_exists(path_in(job->work, RUN_WEIGHTS)))
        plan_table(job, RUN_WEIGHTS, true);
    plan_table(job, RUN_TOPICS, false);
    plan_top_words(job, plan_stability_anew(job));
    plan_page(job);
}

// The script gives the names as options, since the user's table may change or go.
static TextList as_options(const Renaming *renaming, const Names *topics) {
    TextList options = {0};
    for (size_t k = 0; k < renaming->K; k++) {
        const char *old = names_text(topics, k),
                   *new = names_text(&renaming->names, renaming->places[k]);
        if (strcmp(old, new) != 0 || (!options.count && k + 1 == renaming->K))
            ADD_WORDS(&options, "--name", lasting_text("%s=%s", old, new));
    }
    return options;
}

// ---- The whole ----

static const char *script_of(const char *run) {
    Buffer script = {0};
    read_start(path_in(run, RUN_SCRIPT), SIZE_MAX, &script);
    const char *text =
        lasting_text("%s", starts_with(buffer_text(&script), SCRIPT_HEAD) ? script.bytes : "");
    buffer_free(&script);
    return text;
}

static bool is_same_folder(const char *first, const char *second) {
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static void show_top_words(const char *work) {
    Buffer table = {0};
    read_start(path_in(work, RUN_TOP_WORDS), SIZE_MAX, &table);
    Output *output = output_open(NULL, OUTPUT_REPORT, true);
    output_write(output, buffer_text(&table), table.size);
    output_close(output);
    buffer_free(&table);
}

static int run_and_publish(RunRenaming *job, const Request *request) {
    Runner runner = {.work = job->work};
    int status = run_plan(&runner, &job->plan);
    if (status)
        return status;
    // Metadata that the user has made or edited stays theirs.
    if (is_same_folder(job->run, request->folder) &&
        file_origin(job->run, run_file_named(RUN_METADATA)) == FILE_FOREIGN)
        unlink(path_in(job->work, RUN_METADATA));
    publish_run(request, job->work);
    if (log_level() != LOG_QUIET)
        show_top_words(request->folder);
    if (runner.lost_file)
        log_line("error: ", lasting_text("could not make %s, but the rest is whole, and is in %s",
                                         runner.lost_file, request->folder));
    return runner.lost_status;
}

// No fit may replace the run's files while they are being copied. The lock cannot be held longer:
// the target may be this folder.
static void take_copy(RunRenaming *job, const Names *topics) {
    FolderLock lock = folder_lock(job->run);
    job->script = script_of(job->run);
    job->refits = smaller(count_refits(job->run), MOST_REFITS);
    copy_run(job);
    folder_unlock(lock);
    copy_script(job);
    Names copied = topic_names_of_run(job->work);
    if (copied.text.size != topics->text.size ||
        memcmp(copied.text.bytes, topics->text.bytes, topics->text.size) != 0)
        fail("the topics of %s have changed meanwhile", job->run);
    names_free(&copied);
}

int rename_run(const char *run, const char *target, const NewNames *wanted) {
    fill_closed_streams();
    require_one_fit(run);
    Names topics = topic_names_read(run);
    Renaming renaming = read_renaming(wanted, &topics);
    Request request = {.folder = target, .refits = count_refits(run)};
    ADD_WORDS(&request.inputs, wanted->table ? wanted->table : run);
    check_run_folder(&request);
    char *own = program_folder();
    if (own)
        prepend_to_path(own);
    free(own);

    RunRenaming job = {run, work_folder_open(&request), .pairs = as_options(&renaming, &topics)};
    take_copy(&job, &topics);
    plan_renaming(&job, merges_topics(&renaming));
    summarise_renaming(&renaming, &topics);
    int status = run_and_publish(&job, &request);
    cleanup_finish();

    plan_free(&job.plan);
    free(job.pairs.items);
    free(request.inputs.items);
    names_free(&renaming.names);
    names_free(&topics);
    return status;
}
