#include "format/run_folder.h"

#include <errno.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/path.h"
#include "format/table_reader.h"
#include "io/input.h"

// Weights record the commands that made their topics. Other tools may have added to either since.
static void add_fitting_commands(const StreamHeader *header, Buffer *commands) {
    static const char *const TOOLS[] = {"tts-spectral", "tts-vertex", "tts-recover", "tts-refine"};
    for (const HeaderEntry *entry = header->entries; entry < header->entries + header->count;
         entry++)
        for (size_t i = 0; i < COUNT_OF(TOOLS); i++)
            if (strcmp(entry->key, "command") == 0 &&
                strncmp(entry->value, TOOLS[i], strlen(TOOLS[i])) == 0)
                buffer_format(commands, "%s\n", entry->value);
}

// Returns the number of topics, or 0 if the file is not of that kind.
static size_t read_head(const char *path, Kind kind, Buffer *commands) {
    TableReader *table = table_open_head(input_open(path), NULL, kind);
    size_t K = table->kind == kind && table->column_names.count ? table->columns - 1 : 0;
    add_fitting_commands(&table->comments, commands);
    table_close(table);
    return K;
}

static void compare_heads(const char *topics, const char *weights) {
    static const char REMEDY[] =
        "they are of different fits, and tts-infer can make the weights anew";
    Buffer of_topics = {0}, of_weights = {0};
    size_t K = read_head(topics, KIND_TOPICS, &of_topics),
           weights_K = read_head(weights, KIND_WEIGHTS, &of_weights);
    if (K && weights_K && K != weights_K)
        fail("%s has %zu topics, but the run has %zu in its " RUN_TOPICS "; %s", weights, weights_K,
             K, REMEDY);
    if (of_topics.size && of_weights.size &&
        strcmp(buffer_text(&of_topics), buffer_text(&of_weights)) != 0)
        fail("%s and %s record different commands; %s", topics, weights, REMEDY);
    buffer_free(&of_topics);
    buffer_free(&of_weights);
}

void require_one_fit(const char *folder) {
    if (!is_folder(folder))
        return;
    char *topics = file_in(folder, RUN_TOPICS), *weights = file_in(folder, RUN_WEIGHTS);
    if (topics && weights)
        compare_heads(topics, weights);
    free(topics);
    free(weights);
}

char *file_or_in_run(const char *path, const char *name) {
    if (strcmp(name, RUN_WEIGHTS) == 0)
        require_one_fit(path);
    char *found = is_folder(path) ? file_in(path, name) : copy_text(path);
    if (!found && file_in(path, RUN_SWEEP))
        fail("%s holds fits at several K; name one of its folders, which its " RUN_SWEEP " lists",
             path);
    if (!found)
        fail("%s has no %s; is it a folder that tts-fit wrote?", path, name);
    return found;
}

Input *open_file_or_in_run(const char *path, const char *name) {
    char *found = file_or_in_run(path, name);
    Input *input = input_open(found);
    free(found);
    return input;
}

static bool has_file(const char *folder, const char *name) {
    char *path = file_in(folder, name);
    bool found = path != NULL;
    free(path);
    return found;
}

bool is_refit_name(const char *name) {
    size_t digits = strspn(name, "0123456789");
    return digits && strcmp(name + digits, ".tsv.gz") == 0;
}

bool holds_run(const char *folder) {
    return has_file(folder, RUN_TOPICS) ||
           (has_file(folder, RUN_SWEEP) && has_file(folder, RUN_SCRIPT));
}
