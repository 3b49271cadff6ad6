#include "pipeline/plan/steps.h"

#include "pipeline/plan/arguments.h"

Step *plan_add_step(Plan *plan, const char *output) {
    plan->steps = reallocate(plan->steps, plan->count + 1, sizeof *plan->steps);
    plan->steps[plan->count] = (Step){.output = output};
    return &plan->steps[plan->count++];
}

Stage *step_add_stage(Step *step, const char *tool) {
    step->stages = reallocate(step->stages, step->count + 1, sizeof *step->stages);
    step->stages[step->count] = (Stage){.tool = tool};
    return &step->stages[step->count++];
}

void stage_add_side(Stage *stage, SideFile side) {
    drop_option(&stage->arguments, side.option);
    stage->sides = reallocate(stage->sides, stage->side_count + 1, sizeof *stage->sides);
    stage->sides[stage->side_count++] = side;
}

void plan_add_join(Plan *plan, const TextList *parts, const char *output) {
    Step *step = plan_add_step(plan, output);
    step->is_redirected = true;
    add_words(&step_add_stage(step, "cat")->arguments, parts->items, parts->count);
}

void plan_free(Plan *plan) {
    for (size_t s = 0; s < plan->count; s++) {
        Step *step = &plan->steps[s];
        for (size_t i = 0; i < step->count; i++) {
            free(step->stages[i].arguments.items);
            free(step->stages[i].settings.items);
            free(step->stages[i].sides);
        }
        free(step->stages);
    }
    free(plan->steps);
    free(plan->launcher.items);
}

const char *stage_program(const Stage *stage) {
    return stage->on_ranks ? lasting_text("%s-mpi", stage->tool) : stage->tool;
}

TextList stage_words(const Plan *plan, const Stage *stage, const char *program) {
    TextList words = {0};
    if (stage->on_ranks)
        add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, program);
    add_words(&words, stage->arguments.items, stage->arguments.count);
    // A setting may be a fuller form of an argument, and then takes its place.
    for (size_t i = 0; i < stage->settings.count; i++)
        if (strncmp(stage->settings.items[i], "--", 2) == 0)
            drop_option(&words, stage->settings.items[i]);
    add_words(&words, stage->settings.items, stage->settings.count);
    return words;
}

const char *step_path(const Step *step, const char *file) {
    return step->folder ? path_in(step->folder, file) : file;
}

Buffer script_start(const char *stages) {
    Buffer script = {0};
    buffer_add_text(&script, SCRIPT_HEAD);
    if (stages) {
        buffer_add_text(&script, "PATH=");
        add_bash_word(&script, absolute_path(stages));
        buffer_add_text(&script, ":$PATH\n");
    }
    return script;
}

static void add_stage(Buffer *line, const Plan *plan, const Stage *stage) {
    TextList words = {0};
    if (stage->on_ranks)
        add_words(&words, plan->launcher.items, plan->launcher.count);
    ADD_WORDS(&words, stage_program(stage));
    add_words(&words, stage->arguments.items, stage->arguments.count);
    for (size_t i = 0; i < stage->side_count; i++)
        ADD_WORDS(&words, stage->sides[i].option, stage->sides[i].file);
    add_bash_words(line, &words);
    free(words.items);
}

static void add_pipeline(Buffer *line, const Plan *plan, const Step *step) {
    for (size_t i = 0; i < step->count; i++) {
        buffer_add_text(line, i ? " | " : "");
        add_stage(line, plan, &step->stages[i]);
        if (!i && step->input)
            buffer_format(line, " <%s", step->input);
    }
    if (step->output)
        buffer_format(line, step->is_redirected ? " >%s" : " -o %s", step->output);
}

void script_add_step(Buffer *script, const Plan *plan, const Step *step) {
    if (step->folder)
        buffer_format(script, "(cd %s && ", step->folder);
    add_pipeline(script, plan, step);
    buffer_add_text(script, step->folder ? ")\n" : "\n");
}

void script_add_one_fit(Buffer *script, const Plan *plan, const char *folder) {
    for (const Step *step = plan->steps; step < plan->steps + plan->count; step++)
        if (step->folder ? strcmp(step->folder, folder) == 0 : !step->is_sweep_only) {
            add_pipeline(script, plan, step);
            buffer_add_byte(script, '\n');
        }
}
