#include "pipeline/plan.h"

#include <utf8proc.h>

#include "base/options.h"
#include "base/shell.h"
#include "pipeline/pool.h"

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

void plan_add_join(Plan *plan, const TextList *parts, const char *output) {
    Step *step = plan_add_step(plan, output);
    step->redirected = true;
    add_words(&step_add_stage(step, "cat")->arguments, parts->items, parts->count);
}

const char *step_path(const Step *step, const char *file) {
    return step->folder ? pooled("%s/%s", step->folder, file) : file;
}

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        for (size_t j = 0; j < plan->steps[i].count; j++) {
            free(plan->steps[i].stages[j].arguments.items);
            free(plan->steps[i].stages[j].settings.items);
        }
        free(plan->steps[i].stages);
    }
    free(plan->steps);
    free(plan->launcher.items);
}

void add_words(TextList *list, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        text_list_add(list, words[i]);
}

void add_split(TextList *list, const char *text) {
    for (char *rest = pooled("%s", text), *word; (word = strsep(&rest, " \t\n"));)
        if (*word)
            text_list_add(list, word);
}

static bool is_printable(const char *word) {
    for (utf8proc_int32_t code; *word;) {
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)word, -1, &code);
        if (size < 0 || utf8proc_category(code) == UTF8PROC_CATEGORY_CC)
            return false;
        word += size;
    }
    return true;
}

// Bash reads octal escapes between $' and '.
static void spell_escaped(const char *word, Buffer *line) {
    buffer_add_text(line, "$'");
    for (; *word; word++)
        if (*word >= ' ' && *word <= '~' && !strchr("\\'", *word))
            buffer_add_byte(line, *word);
        else
            buffer_format(line, "\\%03o", (unsigned char)*word);
    buffer_add_byte(line, '\'');
}

void spell_words(const TextList *words, Buffer *line) {
    for (size_t i = 0; i < words->count; i++) {
        if (i)
            buffer_add_byte(line, ' ');
        if (is_printable(words->items[i]))
            add_shell_word(line, words->items[i]);
        else
            spell_escaped(words->items[i], line);
    }
}

static void spell_stages(const Plan *plan, const Step *step, Buffer *line) {
    for (size_t i = 0; i < step->count; i++) {
        const Stage *stage = &step->stages[i];
        TextList words = {0};
        if (stage->on_ranks)
            add_words(&words, plan->launcher.items, plan->launcher.count);
        text_list_add(&words, stage->on_ranks ? pooled("%s-mpi", stage->tool) : stage->tool);
        add_words(&words, stage->arguments.items, stage->arguments.count);
        for (const SideFile *side = stage->sides; side < stage->sides + COUNT_OF(stage->sides);
             side++)
            if (side->option)
                ADD_WORDS(&words, side->option, side->file);
        buffer_add_text(line, i ? " | " : "");
        spell_words(&words, line);
        if (!i && step->input)
            buffer_format(line, " <%s", step->input);
        free(words.items);
    }
    if (step->output)
        buffer_format(line, step->redirected ? " >%s" : " -o %s", step->output);
}

void spell_step(const Plan *plan, const Step *step, Buffer *line) {
    if (step->folder)
        buffer_format(line, "(cd %s && ", step->folder);
    spell_stages(plan, step, line);
    if (step->folder)
        buffer_add_byte(line, ')');
}

void spell_own_steps(const Plan *plan, const char *folder, Buffer *script) {
    for (const Step *step = plan->steps; step < plan->steps + plan->count; step++)
        if (step->folder ? strcmp(step->folder, folder) == 0 : !step->is_of_sweep) {
            spell_stages(plan, step, script);
            buffer_add_byte(script, '\n');
        }
}
