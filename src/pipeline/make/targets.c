#include "pipeline/make/targets.h"

#include "base/options.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"

MakeTarget *add_target(MakeTargets *targets, const char *folder, const char *output) {
    targets->items = reallocate(targets->items, targets->count + 1, sizeof *targets->items);
    MakeTarget *target = &targets->items[targets->count++];
    *target = (MakeTarget){.folder = folder};
    ADD_WORDS(&target->outputs, output);
    return target;
}

const MakeTarget *target_making(const MakeTargets *targets, const char *path) {
    for (size_t t = targets->count; t-- > 0;)
        for (size_t i = 0; i < targets->items[t].outputs.count; i++)
            if (strcmp(targets->items[t].outputs.items[i], path) == 0)
                return &targets->items[t];
    return NULL;
}

static void free_target(MakeTarget *target) {
    free(target->outputs.items);
    free(target->prerequisites.items);
    free(target->user_files.items);
}

void make_targets_free(MakeTargets *targets) {
    for (size_t t = 0; t < targets->count; t++)
        free_target(&targets->items[t]);
    free(targets->items);
}

static const char *in_folder(const char *folder, const char *name) {
    return folder ? path_in(folder, name) : name;
}

static const char *user_path(const MakeTargets *targets, const char *path) {
    return sh_word(path_in(targets->top, path));
}

// ---- What a stage reads ----

// Returns whether some target makes the file.
static bool depend_on(const MakeTargets *targets, MakeTarget *target, const char *path) {
    const MakeTarget *maker = target_making(targets, path);
    if (!maker)
        return false;
    ADD_WORDS(&target->prerequisites, *maker->outputs.items);
    target->is_shared &= maker->is_shared;
    return true;
}

// A run folder stands for its results. An argument may also be a list of files, with commas.
static void depend_on_argument(const MakeTargets *targets, const Step *step, MakeTarget *target,
                               const char *argument) {
    const char *path = in_folder(step->folder, argument);
    if (!step->reads_user_files && depend_on(targets, target, path))
        return;
    if (step->is_sweep_only && depend_on(targets, target, path_in(argument, RUN_TOPICS))) {
        depend_on(targets, target, path_in(argument, RUN_WEIGHTS));
    } else if (!step->reads_user_files && strcmp(argument, ".") == 0) {
        depend_on(targets, target, in_folder(step->folder, RUN_SCRIPT));
    } else if (step->reads_user_files || *argument == '/') {
        ADD_WORDS(&target->user_files, argument);
        for (char *rest = lasting_text("%s", argument), *part;
             strchr(argument, ',') && (part = strsep(&rest, ","));)
            ADD_WORDS(&target->user_files, part);
    }
}

// ---- What a stage writes, and its command ----

// A name with %r stands for a file of each rank.
static void add_output(const MakeTargets *targets, MakeTarget *target, const char *path) {
    const char *mark = strstr(path, "%r");
    for (size_t rank = 0; rank < (mark ? targets->ranks : 1); rank++)
        ADD_WORDS(&target->outputs,
                  mark ? lasting_text("%.*s%zu%s", (int)(mark - path), path, rank, mark + 2)
                       : path);
}

// How a step's stages spell a path from the top folder.
static const char *as_seen_by(const MakeTargets *targets, const Step *step, const char *path) {
    size_t length = step->folder ? strlen(step->folder) : 0;
    if (step->reads_user_files)
        return user_path(targets, path);
    if (length && strncmp(path, step->folder, length) == 0 && path[length] == '/')
        return sh_word(path + length + 1);
    return sh_word(length ? path_in("..", path) : path);
}

// The file that takes the place of a pipe.
static const char *pipe_file(const MakeTargets *targets, const MakeTarget *target,
                             const char *tool) {
    const char *stem = path_in(STAGES_FOLDER, in_folder(target->folder, tool)),
               *path = lasting_text("%s.gz", stem);
    for (size_t number = 2; target_making(targets, path); number++)
        path = lasting_text("%s.%zu.gz", stem, number);
    return path;
}

static const char *stage_command(const MakeTargets *targets, const Plan *plan, const Step *step,
                                 const Stage *stage, const char *input, const char *output) {
    Buffer line = {0};
    if (!step->reads_user_files)
        buffer_format(&line, "cd %s && ",
                      step->folder ? user_path(targets, step->folder) : sh_word(targets->top));
    TextList words = stage_words(plan, stage, stage_program(stage));
    buffer_add_text(&line, sh_command(&words));
    free(words.items);
    for (size_t i = 0; i < stage->side_count; i++)
        buffer_format(&line, " %s %s", stage->sides[i].option,
                      as_seen_by(targets, step, step_path(step, stage->sides[i].file)));
    if (input)
        buffer_format(&line, " <%s", as_seen_by(targets, step, input));
    buffer_format(&line, step->is_redirected ? " >%s" : " -o %s",
                  as_seen_by(targets, step, output));
    const char *command = lasting_text("%s", buffer_text(&line));
    buffer_free(&line);
    return command;
}

static const char *identity_of(const MakeTarget *target, const Stage *stage) {
    return lasting_text("%s %s : %s", stage_program(stage), sh_command(&stage->arguments),
                        sh_command(&target->prerequisites));
}

// A stage that feeds a pipe, and is the same at every K, runs once, in the top folder.
static const MakeTarget *share_between_fits(const MakeTargets *targets, MakeTarget *target,
                                            const Stage *stage) {
    target->folder = NULL;
    for (size_t i = 0; i < target->prerequisites.count; i++) {
        const char *origin = target_making(targets, target->prerequisites.items[i])->origin;
        if (origin)
            target->prerequisites.items[i] = *target_making(targets, origin)->outputs.items;
    }
    const char *identity = identity_of(target, stage);
    for (size_t t = 0; t < targets->count; t++)
        if (targets->items[t].is_shared && strcmp(targets->items[t].identity, identity) == 0)
            return &targets->items[t];
    return NULL;
}

// `input` is the file for its standard input, or NULL. Returns the file that it makes.
static const char *add_stage_target(MakeTargets *targets, const Plan *plan, Step step,
                                    const Stage *stage, const char *input) {
    bool is_piped = stage != last_stage(&step);
    MakeTarget target = {.folder = step.folder,
                         .is_tool = !step.is_redirected,
                         .is_shared = !step.folder || (is_piped && !stage->side_count),
                         .is_silent = step.is_silent,
                         .is_sweep_only = step.is_sweep_only};
    if (input)
        depend_on(targets, &target, input);
    for (size_t i = 0; i < stage->arguments.count; i++) {
        target.is_shared &= strcmp(stage->arguments.items[i], "-k") != 0;
        depend_on_argument(targets, &step, &target, stage->arguments.items[i]);
    }
    const MakeTarget *twin =
        step.folder && target.is_shared ? share_between_fits(targets, &target, stage) : NULL;
    if (twin) {
        free_target(&target);
        return *twin->outputs.items;
    }
    step.folder = target.folder;
    const char *output =
        is_piped ? pipe_file(targets, &target, stage->tool) : step_path(&step, step.output);
    add_output(targets, &target, output);
    for (size_t i = 0; i < stage->side_count; i++)
        add_output(targets, &target, step_path(&step, stage->sides[i].file));
    target.identity = identity_of(&target, stage);
    target.command = stage_command(targets, plan, &step, stage, input, output);
    MakeTarget *added = add_target(targets, NULL, NULL);
    free_target(added);
    *added = target;
    return output;
}

// The arguments are a flag, the files, and the folder that gets them.
static void add_link_targets(MakeTargets *targets, const TextList *arguments) {
    const char *folder = arguments->items[arguments->count - 1];
    for (size_t i = 1; i + 1 < arguments->count; i++) {
        const char *origin = arguments->items[i], *link = path_in(folder, origin),
                   *both =
                       lasting_text("%s %s", user_path(targets, origin), user_path(targets, link));
        const MakeTarget *maker = target_making(targets, origin);
        const char *made_by = *maker->outputs.items;
        // A link is as old as its file, which may be older than what its stage wrote last. So make
        // gets a stamp to go by.
        MakeTarget *target =
            add_target(targets, folder, lasting_text("%s/%s.linked", STAGES_FOLDER, link));
        ADD_WORDS(&target->outputs, link);
        ADD_WORDS(&target->prerequisites, made_by);
        target->origin = target->identity = origin;
        target->is_shared = true;
        target->command =
            lasting_text("rm -f %s && { ln %s || cp %s; } && touch %s", user_path(targets, link),
                         both, both, user_path(targets, *target->outputs.items));
    }
}

void add_step_targets(MakeTargets *targets, const Plan *plan, const Step *step) {
    if (!step->output) {
        if (choice_position("ln|cp", step->stages->tool) >= 0)
            add_link_targets(targets, &step->stages->arguments);
        return;
    }
    const char *input = step->input;
    for (const Stage *stage = step->stages; stage < step->stages + step->count; stage++)
        input = add_stage_target(targets, plan, *step, stage, input);
}
