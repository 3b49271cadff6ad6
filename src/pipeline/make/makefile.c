#include "pipeline/make/makefile.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "base/shell.h"
#include "format/run_folder.h"
#include "io/compression.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/folder/work_folder.h"
#include "pipeline/make/targets.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "text/sources/folder.h"

// Make has no way to spell every name in a rule.
static bool suits_make(const char *path) {
    return *path && !path[strcspn(path, " \t\n\\:;=%#$*?[]()|'\"~&")];
}

// ---- The record of how each file was made ----

static const char *without_stages_folder(const char *path) {
    size_t length = strlen(STAGES_FOLDER "/");
    return strncmp(path, STAGES_FOLDER "/", length) == 0 ? path + length : path;
}

// The path of a record of `output`, from where make runs. There are three kinds: "made" has the
// checksum of its command, "read" the files that it opened, and "warnings" what it warned of.
static const char *record_path(const MakeTargets *targets, const char *output, const char *kind) {
    return lasting_text("%s/" STAGES_FOLDER "/%s.%s", targets->top, without_stages_folder(output),
                        kind);
}

// A file that is added to a folder of inputs changes the result as an argument would.
static const char *command_checksum(const MakeTarget *target) {
    uint32_t sum = checksum(0, target->identity, strlen(target->identity));
    for (size_t i = 0; i < target->user_files.count; i++) {
        Buffer files = {0};
        if (is_folder(target->user_files.items[i]))
            list_files(target->user_files.items[i], &files);
        sum = checksum(sum, files.bytes, files.size);
        buffer_free(&files);
    }
    return lasting_text("%08x", sum);
}

static bool is_later(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

// The files of the top folder are left to make.
static bool has_changed_input(const MakeTargets *targets, const char *output) {
    struct stat made, input;
    Buffer paths = {0};
    char *top = realpath(targets->top, NULL);
    bool has_changed = !top || stat(record_path(targets, output, "made"), &made) != 0;
    const char *own = has_changed ? "" : lasting_text("%s/", top);
    read_start(record_path(targets, output, "read"), SIZE_MAX, &paths);
    for (char *rest = buffer_text(&paths), *path; !has_changed && (path = strsep(&rest, "\n"));)
        has_changed = *path && strncmp(path, own, strlen(own)) != 0 &&
                      (stat(path, &input) != 0 || is_later(input.st_mtim, made.st_mtim));
    buffer_free(&paths);
    free(top);
    return has_changed;
}

// Metadata with no columns is taken out of a run folder when that is sealed.
static bool is_missing_output(const MakeTargets *targets, const MakeTarget *target,
                              const char *output) {
    return !file_exists(path_in(targets->top, output)) &&
           !(target->origin && strcmp(target->origin, RUN_METADATA) == 0);
}

static bool is_stale(const MakeTargets *targets, const MakeTarget *target, const char *sum) {
    Buffer recorded = {0};
    bool differs = false;
    for (size_t i = 0; i < target->outputs.count && !differs; i++) {
        const char *output = target->outputs.items[i];
        read_start(record_path(targets, output, "made"), strlen(sum), &recorded);
        differs =
            strcmp(buffer_text(&recorded), sum) != 0 || is_missing_output(targets, target, output);
    }
    buffer_free(&recorded);
    return differs || has_changed_input(targets, *target->outputs.items);
}

// ---- The files that tts-fit writes itself ----

static bool is_part_of_fit(const MakeTarget *target, const char *folder) {
    return target->folder ? strcmp(target->folder, folder) == 0 : !target->is_sweep_only;
}

static void add_stale_removal(Buffer *command, const MakeTargets *targets, const Plan *plan,
                              const char *folder) {
    for (size_t i = 0; i < RUN_FILE_COUNT; i++) {
        const char *path = path_in(folder, run_file(i)->name),
                   *record = record_path(targets, path, "made");
        bool is_planned = target_making(targets, path);
        for (const Step *step = plan->steps; step < plan->steps + plan->count; step++)
            is_planned |= step->output && strcmp(step_path(step, step->output), path) == 0;
        if (!is_planned && file_exists(record))
            buffer_format(command, "rm -f %s %s && ", path_in(targets->top, path), record);
    }
}

// pipeline.sh and warnings.txt come after all of a fit but its report, which shows them.
static void add_script_target(MakeTargets *targets, const Plan *plan, const char *folder,
                              Buffer script, const CorpusFiles *corpus) {
    MakeTarget *target = add_target(targets, folder, path_in(folder, RUN_SCRIPT));
    ADD_WORDS(&target->outputs, path_in(folder, RUN_WARNINGS));
    target->identity = lasting_text("%s", buffer_text(&script));
    const char *path = path_in(targets->top, folder);
    Buffer command = {0};
    add_stale_removal(&command, targets, plan, folder);
    buffer_add_text(&command, "printf '%s\\n'");
    for (char *rest = script.bytes, *line; (line = strsep(&rest, "\n")) && rest;)
        buffer_format(&command, " %s", sh_word(line));
    buffer_format(&command, " >%s/" RUN_SCRIPT " && cat", path);
    for (const MakeTarget *other = targets->items; other < target; other++)
        if (is_part_of_fit(other, folder)) {
            ADD_WORDS(&target->prerequisites, *other->outputs.items);
            if (!other->is_silent)
                buffer_format(&command, " %s",
                              record_path(targets, *other->outputs.items, "warnings"));
        }
    buffer_format(&command, " >%s/" RUN_WARNINGS, path);
    if (corpus->meta && strcmp(corpus->meta, RUN_METADATA) != 0)
        buffer_format(&command, " && cp %s/%s %s/" RUN_METADATA, path, corpus->meta, path);
    buffer_format(&command, " && tts-fit --seal %s", path);
    target->command = lasting_text("%s", buffer_text(&command));
    target->is_silent = true;
    buffer_free(&command);
    buffer_free(&script);
}

void seal_made_folder(const char *folder) {
    if (!has_our_script(folder))
        fail("%s has no " RUN_SCRIPT " of ours; --seal is for the rules of --makefile", folder);
    finish_metadata(folder, RUN_METADATA);
    rmdir(path_in(folder, RUN_REFITS)); // if an earlier fit's refits have left it empty
    record_unmarked_checksums(folder);
}

// The plan as tts-fit would run it, which is not quite the one that make does.
static Buffer script_of_fit(const Plan *plan, const Request *request, const CorpusFiles *corpus,
                            size_t position) {
    Request single = *request;
    single.k = request->sweep.items[position];
    single.for_make = false;
    Plan whole = {.launcher = plan->launcher};
    plan_fitting(&whole, &single, corpus);
    Buffer script = script_start(request->stages);
    for (size_t i = 0; i < plan->count && !plan->steps[i].is_sweep_only; i++)
        script_add_step(&script, plan, &plan->steps[i]);
    for (size_t i = 0; i < whole.count; i++)
        script_add_step(&script, &whole, &whole.steps[i]);
    whole.launcher = (TextList){0};
    plan_free(&whole);
    return script;
}

static bool makes_report(const Step *step) {
    return step->output && strcmp(step->output, RUN_REPORT) == 0;
}

static MakeTargets list_targets(const Plan *plan, const Request *request,
                                const CorpusFiles *corpus) {
    MakeTargets targets = {request->folder, request->ranks, .count = 0};
    const Step *end = plan->steps + plan->count;
    for (const Step *step = plan->steps; step < end; step++)
        if (!makes_report(step))
            add_step_targets(&targets, plan, step);
    for (size_t i = 0; i < request->sweep.count; i++)
        add_script_target(&targets, plan, sweep_folder(request, i),
                          script_of_fit(plan, request, corpus, i), corpus);
    for (const Step *step = plan->steps; step < end; step++)
        if (makes_report(step))
            add_step_targets(&targets, plan, step);
    return targets;
}

// ---- The rules ----

static const char *escaped_for_make(const char *command) {
    if (strchr(command, '\n'))
        fail("make cannot pass on an argument that has a line end in it");
    Buffer text = {0};
    for (; *command; command++)
        buffer_add(&text, *command == '$' ? "$$" : command, *command == '$' ? 2 : 1);
    const char *escaped = lasting_text("%s", buffer_text(&text));
    buffer_free(&text);
    return escaped;
}

// With the user's files as prerequisites, make first brings those up to date that have rules.
static bool is_prerequisite(const char *path, const Request *request) {
    if (!suits_make(path) || is_folder(path))
        return false;
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (route->names_file && route->is_output && has_suffix(path, route->value))
            return false;
    }
    return file_exists(path);
}

static void add_prerequisites(Buffer *text, const MakeTargets *targets, const MakeTarget *target,
                              const Request *request) {
    for (size_t i = 0; i < target->prerequisites.count; i++)
        buffer_format(text, " %s/%s", targets->top, target->prerequisites.items[i]);
    // The user's own rules name a file from where make runs.
    const char *here = absolute_path("");
    for (size_t i = 0; i < target->user_files.count; i++) {
        const char *path = target->user_files.items[i];
        path += strncmp(path, here, strlen(here)) == 0 ? strlen(here) : 0;
        if (is_prerequisite(path, request))
            buffer_format(text, " %s", path);
    }
    const char *stage = lasting_text("%.*s", (int)strcspn(target->identity, " "), target->identity);
    if (request->stages && is_prerequisite(path_in(request->stages, stage), request))
        buffer_format(text, " %s/%s", request->stages, stage);
}

// The folder that has to be there, both in the top folder and in STAGES_FOLDER, for a rule to make
// this file and its records.
static const char *folder_to_make(const char *output) {
    output = without_stages_folder(output);
    return lasting_text("%.*s", (int)(base_name(output) - output), output);
}

static void add_rule(Buffer *text, const MakeTargets *targets, const MakeTarget *target,
                     const Request *request) {
    const char *output = *target->outputs.items, *path = path_in(targets->top, output),
               *sum = command_checksum(target);
    buffer_format(text, "\n%s: private export " INPUT_LOG_VARIABLE " = $(abspath %s)\n", path,
                  record_path(targets, output, "read"));
    buffer_format(text, "%s: private export TTS_WARNINGS = $(abspath %s)\n", path,
                  record_path(targets, output, "warnings"));
    if (request->stages)
        buffer_format(text, "%s: private export PATH := %s:$(PATH)\n", path,
                      escaped_for_make(absolute_path(request->stages)));
    buffer_format(text, "%s:%s", path, is_stale(targets, target, sum) ? " tts-force" : "");
    add_prerequisites(text, targets, target, request);
    const char *folder = target->folder ? target->folder : "";
    Buffer records = {0};
    for (size_t i = 0; i < target->outputs.count; i++)
        buffer_format(&records, " %s", record_path(targets, target->outputs.items[i], "made"));
    const char *place = folder_to_make(output);
    buffer_format(text,
                  "\n\t@mkdir -p %s/%s %s/" STAGES_FOLDER "/%s && rm -f%s && "
                  ": >\"$$" INPUT_LOG_VARIABLE "\" >\"$$TTS_WARNINGS\"\n",
                  targets->top, place, targets->top, place, records.bytes);
    buffer_format(text, "\t%s%s%s%s\n", target->is_tool ? "" : "@",
                  escaped_for_make(target->command), target->is_tool ? " $(TTS_FLAGS)" : "",
                  target->is_tool && target->is_silent
                      ? " 2>\"$$TTS_WARNINGS\" || { cat \"$$TTS_WARNINGS\" >&2; false; }"
                      : "");
    buffer_format(text, "\t@echo %s | tee%s >/dev/null\n", sum, records.bytes);
    buffer_free(&records);
    for (size_t i = 1; i < target->outputs.count; i++)
        buffer_format(text, "%s/%s: %s ;\n", targets->top, target->outputs.items[i], path);
    if (target->is_sweep_only || (target->folder && !strchr(output + strlen(folder) + 1, '/')))
        buffer_format(text, "%s += %s\n",
                      target->is_sweep_only ? "tts_sweep_files" : "tts_run_files", path);
    if (has_suffix(output, RUN_REPORT))
        buffer_format(text, "tts_report_%s = %s\n", folder, escaped_for_make(target->command));
}

Buffer make_rules(const Plan *plan, const Request *request, const CorpusFiles *corpus) {
    if (!suits_make(request->folder))
        fail_usage(
            "make cannot fill a folder whose name has a space or a character such as : or %%");
    MakeTargets targets = list_targets(plan, request, corpus);
    Buffer text = {0};
    buffer_add_text(&text,
                    "# From tts-fit --makefile. It holds only for the files as they are now.\n"
                    ".PHONY: tts-force\n");
    for (size_t t = 0; t < targets.count; t++)
        add_rule(&text, &targets, &targets.items[t], request);
    make_targets_free(&targets);
    return text;
}
