#include "plot/plot.h"

#include <inttypes.h>
#include <sys/stat.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/path.h"
#include "base/temporary_files.h"
#include "format/run_folder.h"
#include "format/topic_columns.h"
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

// Each topic's name, or else its number and its most relevant words. `path` may be NULL.
static TopicTitles titles_from(const char *path) {
    TopicTitles titles = {0};
    if (!path)
        return titles;
    Topics topics = topics_read(path);
    WordLists lists = top_words_of_all(&topics, BY_RELEVANCE, USUAL_LAMBDA, TITLE_WORDS);
    Buffer title = {0};
    for (size_t k = 0; k < topics.probabilities.columns; k++) {
        const char *name = names_text(&topics.names, k);
        uint64_t number;
        if (!is_topic_label(name, &number)) {
            texts_add(&titles.titles, name, strlen(name));
            continue;
        }
        title.size = 0;
        buffer_format(&title, "%" PRIu64, number);
        for (size_t i = 0; i < lists.counts[k]; i++) {
            const char *word = names_text(&topics.words, word_list(&lists, k)[i].word);
            if (i && title.size + strlen(word) + 2 > TITLE_BYTES)
                break;
            buffer_format(&title, "%s %s", i ? "," : "", word);
        }
        texts_add(&titles.titles, buffer_text(&title), title.size);
    }
    titles.topics = names_copy(&topics.names);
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
    put_topic_columns(output, table->kind, &table->topics);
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
                                   const TopicTitles *titles, Picture *picture) {
    char *copy = copy_if_piped(table, path);
    if (table->kind == KIND_TOPICS)
        plot_topics(copy ? copy : path, plan->words, plan->ranking, picture);
    else
        plot_structure(copy ? copy : path, plan->grouping, titles, picture);
    if (copy)
        scratch_file_free(copy);
}

typedef enum {
    PLOT_CLOUD,
    PLOT_TOPICS,
    PLOT_WEIGHTS,
    PLOT_SCREE,
    PLOT_FLOW,
    PLOT_SWEEP,
    PLOT_EFFECTS,
    PLOT_WORD_TABLE,
    PLOT_UNKNOWN
} PlotKind;

// The reader takes the header of a cloud, topics or weights. Any other comes as the first row.
static PlotKind kind_of_plot(TableReader *table) {
    Kind kind = table->column_names.count ? table->kind : KIND_UNKNOWN;
    bool has_row = !table->column_names.count && table_next(table);
    if (kind == KIND_CLOUD)
        return PLOT_CLOUD;
    if (kind == KIND_TOPICS || kind == KIND_WEIGHTS)
        return kind == KIND_TOPICS ? PLOT_TOPICS : PLOT_WEIGHTS;
    if (has_row && has_columns(table, "k eigenvalue", true))
        return PLOT_SCREE;
    if (has_row && has_columns(table, "kind K topic to_K to_topic weight out in path", true))
        return PLOT_FLOW;
    if (has_row && has_columns(table, "k perplexity|coherence|stability", false))
        return PLOT_SWEEP;
    if (has_row && has_columns(table, "topic level estimate low high", false))
        return PLOT_EFFECTS;
    if (has_row && (has_columns(table, "topic words", false) ||
                    has_columns(table, "topic word probability|lfc", false)))
        return PLOT_WORD_TABLE;
    return PLOT_UNKNOWN;
}

static void warn_of_ignored_options(const char *path, const PlotPlan *plan, PlotKind kind,
                                    const Picture *picture) {
    const Invocation *call = plan->call;
    if (kind != PLOT_CLOUD)
        warn_if_given(call, "-x|-y|--whole", "except for a cloud");
    if (kind != PLOT_CLOUD && !(plan->grouping && plan->grouping->labels))
        warn_if_given(call, "--labels", "as a number, except for a cloud");
    if (plan->grouping && !plan->grouping->effect_options.meta)
        warn_if_given(call, "--meta", "with --labels, unless --by names one of its columns");
    if (kind != PLOT_WEIGHTS && kind != PLOT_EFFECTS)
        warn_if_given(call, "--topics", "except for weights and effects");
    if (kind != PLOT_TOPICS && kind != PLOT_WORD_TABLE)
        warn_if_given(call, "-n", "except for topics, top words and markers");
    if (kind != PLOT_TOPICS)
        warn_if_given(call, "--rank", "except for topics");
    if (!is_folder(path))
        warn_if_given(call, "--show", "except for a run folder");
    if (picture->format != PICTURE_PNG)
        warn_if_given(call, "--scale", "except for a PNG");
}

void plot_table(const char *path, const PlotPlan *plan, Picture *picture) {
    char *file = file_to_draw(path, plan);
    TableReader *table = table_open_any(input_open(file), KIND_CLOUD);
    PlotKind kind = kind_of_plot(table);
    if (plan->grouping && kind != PLOT_WEIGHTS)
        fail_usage("only weights can be grouped, and %s has none", lines_name(table->lines));
    if (plan->cloud.vertices && kind != PLOT_CLOUD)
        fail_usage("--vertices is for a cloud, and %s is none", lines_name(table->lines));
    if (kind == PLOT_UNKNOWN)
        fail("%s is not a cloud, topics, weights or a sweep, nor from tts-top, tts-markers, "
             "tts-effect, tts-scree or tts-align",
             lines_name(table->lines));
    warn_of_ignored_options(path, plan, kind, picture);
    char *own_topics = kind == PLOT_WEIGHTS && is_folder(path) ? file_in(path, RUN_TOPICS) : NULL;
    TopicTitles titles = titles_from(plan->topics ? plan->topics : own_topics);
    CloudView view = plan->cloud;
    if (kind == PLOT_CLOUD && !view.vertices)
        view.topics = topic_names_of_run(path);
    if (kind == PLOT_CLOUD)
        plot_cloud(table, view, picture);
    else if (kind == PLOT_TOPICS || kind == PLOT_WEIGHTS)
        plot_topics_or_weights(table, file, plan, &titles, picture);
    else if (kind == PLOT_SCREE)
        plot_scree(table, picture);
    else if (kind == PLOT_FLOW)
        plot_flow(table, picture);
    else if (kind == PLOT_SWEEP)
        plot_sweep(table, picture);
    else if (kind == PLOT_EFFECTS)
        plot_effects(table, &titles, picture);
    else
        plot_word_table(table, plan->words, picture);
    table_close(table);
    names_free(&view.topics);
    names_free(&titles.topics);
    texts_free(&titles.titles);
    free(own_topics);
    free(file);
}
