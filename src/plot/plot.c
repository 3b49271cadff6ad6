#include "plot/plot.h"

#include <sys/stat.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/path.h"
#include "base/temporary_files.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "io/input.h"
#include "plot/input_table.h"
#include "table/table_writer.h"

// A title has a topic's first word, and as many more as fit.
enum { TITLE_WORDS = 3, TITLE_BYTES = 26 };

// Whether the current row has all of `names`, which spaces separate. With `is_in_order`, it must
// start with them.
static bool has_columns(const TableReader *table, const char *names, bool is_in_order) {
    char *list = copy_text(names), *rest = NULL;
    bool found = true;
    size_t position = 0;
    for (char *name = strtok_r(list, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        found &= is_in_order ? column_named(table, name) == position++
                             : column_named(table, name) != NO_COLUMN;
    free(list);
    return found;
}

static char *file_to_draw(const char *path, const PlotPlan *plan) {
    static const char *const FILES[] = {RUN_CLOUD, RUN_WEIGHTS, RUN_TOPICS, RUN_SCREE, RUN_SWEEP};
    if (plan->show != SHOW_USUAL)
        return file_or_in_run(path, FILES[plan->show]);
    if (plan->grouping)
        return file_or_in_run(path, FILES[SHOW_STRUCTURE]);
    char *sweep = is_folder(path) ? file_in(path, FILES[SHOW_SWEEP]) : NULL;
    return sweep ? sweep : file_or_in_run(path, FILES[SHOW_CLOUD]);
}

// Each topic's number and its most relevant words. `path` may be NULL.
static Names titles_from(const char *path) {
    Names titles = {0};
    if (!path)
        return titles;
    Topics topics = topics_read(path);
    WordLists lists = top_words_of_all(&topics, BY_RELEVANCE, USUAL_LAMBDA, TITLE_WORDS);
    Buffer title = {0};
    for (size_t k = 0; k < topics.probabilities.columns; k++) {
        title.size = 0;
        buffer_format(&title, "%zu", k + 1);
        for (size_t i = 0; i < lists.counts[k]; i++) {
            const char *word = names_text(&topics.words, word_list(&lists, k)[i].word);
            if (i && title.size + strlen(word) + 2 > TITLE_BYTES)
                break;
            buffer_format(&title, "%s %s", i ? "," : "", word);
        }
        names_add(&titles, buffer_text(&title), title.size);
    }
    buffer_free(&title);
    word_lists_free(&lists);
    topics_free(&topics);
    return titles;
}

// The readers of topics and weights open their own file, but a pipe cannot be opened twice. So what
// comes through one goes into a scratch file. Returns NULL for a file that needs no copy.
static char *copy_if_piped(TableReader *table, const char *path) {
    struct stat status;
    if (strcmp(path, "-") != 0 && strncmp(path, "/dev/", 5) != 0 && stat(path, &status) == 0 &&
        S_ISREG(status.st_mode))
        return NULL;
    char *copy = scratch_file_new();
    Output *output = output_open(copy, OUTPUT_REPORT, true);
    stream_header_format(&table->comments, 0, "# ", output_buffer(output));
    table_put_header(output, table->kind == KIND_TOPICS ? "word" : "doc", "topic",
                     table->columns - 1);
    while (table_next(table)) {
        table_put_name(output, table_name(table, 0).text);
        for (size_t i = 1; i < table->columns; i++)
            table_put_name(output, is_missing(table->fields[i]) ? "NA" : table->fields[i].text);
        table_end_row(output);
    }
    output_close(output);
    return copy;
}

static void plot_topics_or_weights(TableReader *table, const char *path, const PlotPlan *plan,
                                   const Names *titles, Picture *picture) {
    char *copy = copy_if_piped(table, path);
    if (table->kind == KIND_TOPICS)
        plot_topics(copy ? copy : path, plan->words, plan->ranking, picture);
    else
        plot_structure(copy ? copy : path, plan->grouping, titles, picture);
    if (copy)
        scratch_file_free(copy);
}

void plot_table(const char *path, const PlotPlan *plan, Picture *picture) {
    char *file = file_to_draw(path, plan);
    TableReader *table = table_open_any(input_open(file), KIND_CLOUD);
    // The reader takes the header of a cloud, topics or weights. Any other comes as the first row.
    Kind kind = table->column_names.count ? table->kind : KIND_UNKNOWN;
    bool has_row = !table->column_names.count && table_next(table);
    if (plan->grouping && kind != KIND_WEIGHTS)
        fail_usage("only weights can be grouped, and %s has none", lines_name(table->lines));
    if (plan->cloud.vertices && kind != KIND_CLOUD)
        fail_usage("--vertices is for a cloud, and %s is none", lines_name(table->lines));
    char *own_topics = kind == KIND_WEIGHTS && is_folder(path) ? file_in(path, RUN_TOPICS) : NULL;
    Names titles = titles_from(plan->topics ? plan->topics : own_topics);
    if (kind == KIND_CLOUD)
        plot_cloud(table, plan->cloud, picture);
    else if (kind == KIND_TOPICS || kind == KIND_WEIGHTS)
        plot_topics_or_weights(table, file, plan, &titles, picture);
    else if (has_row && has_columns(table, "k eigenvalue", true))
        plot_scree(table, picture);
    else if (has_row && has_columns(table, "kind K topic to_K to_topic weight out in path", true))
        plot_flow(table, picture);
    else if (has_row && has_columns(table, "k perplexity|coherence|stability", false))
        plot_sweep(table, picture);
    else if (has_row && has_columns(table, "topic level estimate low high", false))
        plot_effects(table, &titles, picture);
    else if (has_row && (has_columns(table, "topic words", false) ||
                         has_columns(table, "topic word probability|lfc", false)))
        plot_word_table(table, plan->words, picture);
    else
        fail("%s is not a cloud, topics, weights or a sweep, nor from tts-top, tts-markers, "
             "tts-effect, tts-scree or tts-align",
             lines_name(table->lines));
    table_close(table);
    names_free(&titles);
    free(own_topics);
    free(file);
}
