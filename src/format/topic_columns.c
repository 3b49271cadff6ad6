#include "format/topic_columns.h"

#include <math.h>

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "model/topic_names.h"
#include "table/table_writer.h"

void put_topic_columns(Output *output, Kind kind, const Names *topics) {
    table_put_name(output, kind == KIND_TOPICS ? "word" : "doc");
    for (size_t k = 0; k < topics->count; k++)
        table_put_name(output, names_text(topics, k));
    table_end_row(output);
}

void begin_table_of_topics(Output *output, Kind kind, const StreamHeader *header,
                           const Names *topics) {
    StreamHeader names = {0};
    for (size_t k = 0, count = has_default_names(topics) ? 0 : topics->count; k < count; k++)
        stream_header_add(&names, TOPIC_NAME_KEY, names_text(topics, k));
    table_begin(output, kind, header);
    stream_header_format(&names, 0, "# ", output_buffer(output));
    put_topic_columns(output, kind, topics);
    stream_header_free(&names);
}

Names topics_as_written(const StreamHeader *comments) {
    Names topics = {0};
    for (size_t i = 0; i < comments->count; i++)
        if (strcmp(comments->entries[i].key, TOPIC_NAME_KEY) == 0)
            add_topic_name(&topics, comments->entries[i].value);
    if (topics.count)
        return topics;
    const char *numbers = stream_header_find(comments, "shares");
    if (!numbers)
        numbers = stream_header_find(comments, "doc-prior");
    size_t count = 0;
    for (; numbers && *numbers; numbers += strspn(numbers, " "), count++)
        numbers += strcspn(numbers, " ");
    return default_topic_names(count);
}

typedef struct {
    size_t position;
    char *name;
    bool is_label, is_topic;
    uint64_t place; // from 1, among the topics as they were written; 0 if the name does not tell
} Column;

// Every column but the key and the index of R or pandas. Sets `count`.
static Column *list_columns_of(const TopicHeader *header, const Names *written, size_t *count) {
    Column *columns = allocate(header->names.count, sizeof *columns);
    for (size_t i = 0; i < header->names.count; i++) {
        Field field = trimmed(header->names.cells[i]);
        if (i == header->key || (i < header->key && is_index_name(field)))
            continue;
        Buffer name = {0};
        buffer_add(&name, field.text, field.length);
        unescape(buffer_text(&name), field.length);
        Column *column = &columns[(*count)++];
        *column = (Column){i, .name = name.bytes};
        column->is_label = is_topic_label(column->name, &column->place);
        uint32_t known = find_topic(written, column->name);
        if (known != NO_NAME)
            column->place = known + 1;
        column->is_topic = column->is_label || known != NO_NAME;
    }
    return columns;
}

// Unknown columns are renamed topics if at least as many topics are missing between their
// neighbours, or if with them the table has just as many as were written.
static void take_renamed(Column *columns, size_t count, size_t key, size_t written) {
    uint64_t last = 0;
    for (size_t first = 0, end; first < count; first = end + 1) {
        for (end = first; end < count && !columns[end].is_topic;)
            end++;
        uint64_t next = end < count ? columns[end].place : written + 1;
        bool are_all = first == 0 && end == count;
        for (size_t i = first; i < end; i++)
            columns[i].is_topic = columns[i].position > key &&
                                  (are_all || count == written || next > last + (end - first));
        last = next;
    }
}

static double number_in(Row row, const Column *column) {
    Field cell = row.cells[column->position];
    double number;
    return parse_real(cell.text, cell.length, &number) ? number : NAN;
}

// Weights with no comments still show which columns are topics, since each row sums to 1.
static void take_rest_of_weights(Column *columns, size_t count, Row weights) {
    static const double ROUNDING = 0.01;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += columns[i].is_topic ? number_in(weights, &columns[i]) : 0;
    size_t *candidates = allocate(count, sizeof *candidates), found = 0, taken = 0;
    double nearest = fabs(sum - 1);
    for (size_t i = 0; i < count; i++) {
        double weight = number_in(weights, &columns[i]);
        if (columns[i].is_topic || !(weight > 0 && sum + weight < 1 + ROUNDING))
            continue;
        candidates[found++] = i;
        sum += weight;
        if (fabs(sum - 1) < fmin(nearest / 2, ROUNDING)) {
            nearest = fabs(sum - 1);
            taken = found;
        }
    }
    for (size_t i = 0; i < taken; i++)
        columns[candidates[i]].is_topic = true;
    free(candidates);
}

// Topics with no comments do not show how many they were. But where others have been given names, a
// column of probabilities after the last label is likelier a topic than a note.
static void take_rest_of_topics(Column *columns, size_t count, Row first_row) {
    bool has_names = false;
    size_t end = 0;
    for (size_t i = 0; i < count; i++) {
        has_names |= columns[i].is_topic && !columns[i].is_label;
        end = columns[i].is_topic ? i + 1 : end;
    }
    for (; has_names && end < count; end++) {
        double probability = number_in(first_row, &columns[end]);
        if (!(probability >= 0 && probability < 1))
            return;
        columns[end].is_topic = true;
    }
}

static int by_place(const void *left, const void *right) {
    const Column *a = left, *b = right;
    return (a->place > b->place) - (a->place < b->place);
}

Names find_topic_columns(const TopicHeader *header, size_t *positions) {
    Names written = topics_as_written(header->comments), topics = {0};
    size_t count = 0;
    Column *columns = list_columns_of(header, &written, &count);
    take_renamed(columns, count, header->key, written.count);
    bool has_row = header->first_row.count == header->names.count;
    if (has_row && header->kind == KIND_WEIGHTS)
        take_rest_of_weights(columns, count, header->first_row);
    else if (has_row && !written.count)
        take_rest_of_topics(columns, count, header->first_row);
    bool are_labels = true;
    for (size_t i = 0; i < count; i++)
        are_labels &= columns[i].is_label || !columns[i].is_topic;
    if (are_labels) // which a program may have sorted, with topic10 before topic2
        qsort(columns, count, sizeof *columns, by_place);
    Names labels = default_topic_names(count);
    for (Column *column = columns; column < columns + count; column++) {
        size_t k = topics.count;
        const char *name = *column->name ? column->name : names_text(&labels, k);
        if (column->is_topic && add_topic_name(&topics, name) < k)
            fail("%s has two columns '%.60s'", header->source, name);
        if (column->is_topic)
            positions[k] = column->position;
        free(column->name);
    }
    names_free(&labels);
    names_free(&written);
    free(columns);
    return topics;
}

Names match_topic_columns(const Names *topics, const Names *columns, const char *source,
                          uint32_t *origins) {
    trace_topics(topics, columns, origins);
    for (size_t k = 0; k < topics->count; k++)
        if (origins[k] == NO_NAME)
            fail("%s has no topic '%.60s'; topics and weights are matched by name", source,
                 names_text(topics, k));
    Names matched = {0};
    bool has_warned = false;
    for (size_t k = 0; k < topics->count; k++) {
        const char *name = names_text(topics, k), *own = names_text(columns, origins[k]);
        if (is_topic_label(name, &(uint64_t){0}))
            name = own;
        if (strcmp(name, own) != 0 && !is_topic_label(own, &(uint64_t){0}) && !has_warned) {
            warning("%s has no topic '%.60s', so its '%.60s' is taken for that", source, name, own);
            has_warned = true;
        }
        add_topic_name(&matched, name);
    }
    return matched;
}
