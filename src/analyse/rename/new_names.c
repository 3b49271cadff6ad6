#include "analyse/rename/new_names.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/escape.h"
#include "io/input.h"
#include "table/header.h"
#include "table/small_table.h"

#define TOPIC_HEADS                                                                                \
    "topic|topics|topic_id|topic id|topic.id|topic_number|topic number|old|old_name|old name|"     \
    "from|id|number"
// The first that a table has is taken, so that a column "new_name" wins over an older "name".
static const char *const NAME_HEADS[] = {
    "new|new_name|new name|new.name|new_label|new label|customname|to",
    "name|names|topic_name|topic name|topic.name", "label|labels|topic_label|topic label|title"};

typedef struct {
    const Names *topics;
    char *names[MOST_TOPICS]; // NULL for a topic that has been given none
    Buffer where;             // the row or the option at hand, for messages
    bool is_usage;            // it is an option
} Naming;

static _Noreturn PRINTF_LIKE(2, 3) void refuse(Naming *naming, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    if (naming->is_usage)
        fail_usage("%s: %s", buffer_text(&naming->where), message);
    fail("%s: %s", buffer_text(&naming->where), message);
}

static void give_name(Naming *naming, const char *topic, const char *text) {
    uint32_t k = find_topic(naming->topics, topic);
    if (k == NO_NAME) {
        Buffer list = {0};
        list_topic_names(naming->topics, &list);
        refuse(naming, "there is no topic '%.60s', only %s", topic, buffer_text(&list));
    }
    Names spelled = {0};
    uint32_t only = add_topic_name(&spelled, text);
    Field name = {(char *)names_text(&spelled, only), names_length(&spelled, only)};
    if (field_is(name, "word|doc"))
        refuse(naming, "a topic cannot be called '%s', as the first column of its tables is",
               name.text);
    if (!is_missing(name) && naming->names[k] && strcmp(naming->names[k], name.text) != 0)
        refuse(naming, "%.60s has been named '%.60s' already, and cannot be '%.60s' too",
               names_text(naming->topics, k), naming->names[k], name.text);
    if (!is_missing(name) && !naming->names[k])
        naming->names[k] = copy_text(name.text);
    names_free(&spelled);
}

// Either side may hold a separator, so the text is cut at the last one that has a topic before it.
// Failing that, it is cut at the first. Returns the rest, or NULL if there is no separator.
static char *cut_after_topic(const Names *topics, char *text, const char *separators) {
    char *first = strpbrk(text, separators), *cut = first;
    for (char *at = first; at; at = strpbrk(at + 1, separators)) {
        char separator = *at;
        *at = '\0';
        cut = find_topic(topics, text) == NO_NAME ? cut : at;
        *at = separator;
    }
    if (!cut)
        return NULL;
    *cut = '\0';
    return cut + 1;
}

static void read_pair(Naming *naming, const char *pair) {
    naming->is_usage = true;
    naming->where.size = 0;
    buffer_format(&naming->where, "--name %.80s", pair);
    char *topic = copy_text(pair), *name = cut_after_topic(naming->topics, topic, "=");
    if (!name)
        refuse(naming, "it must be TOPIC=NAME");
    give_name(naming, topic, name);
    free(topic);
}

static void begin_row(Naming *naming, const SmallTable *table, size_t row) {
    naming->where.size = 0;
    buffer_format(&naming->where, "%s, row %zu", table->path, table->first_row + row + 1);
}

// Each line is a topic and then its name, with no more than a space or a mark between them.
static void read_lines(Naming *naming, SmallTable *table) {
    small_table_unsplit(table);
    for (size_t row = 0; row < table->rows; row++) {
        Field line = small_table_cell(table, row, 0);
        if (!line.length || *line.text == '#')
            continue;
        begin_row(naming, table, row);
        char *name = cut_after_topic(naming->topics, line.text, " \t,;:=");
        if (!name && find_topic(naming->topics, line.text) == NO_NAME)
            refuse(naming, "'%.60s' is not a topic and then its name", line.text);
        if (name && !(row == 0 && field_is((Field){line.text, strlen(line.text)}, TOPIC_HEADS)))
            give_name(naming, line.text, name);
    }
}

static size_t column_headed(const SmallTable *table, const char *heads) {
    for (size_t i = 0; i < table->width; i++)
        if (field_is(table->header[i], heads))
            return i;
    return SIZE_MAX;
}

static bool starts_with_header(const SmallTable *table, const Names *topics) {
    Field first = small_table_cell(table, 0, 0);
    if (find_topic(topics, first.text) != NO_NAME)
        return false;
    for (size_t i = 0; i < table->width; i++) {
        Field cell = small_table_cell(table, 0, i);
        if (field_is(cell, TOPIC_HEADS) || field_is(cell, NAME_HEADS[1]))
            return true;
    }
    return is_index_name(first);
}

// In a header of other words, the topics come first and the names last, if there is nothing else.
static void find_columns(const SmallTable *table, size_t *topic, size_t *name) {
    *topic = column_headed(table, "topic");
    if (*topic == SIZE_MAX)
        *topic = column_headed(table, TOPIC_HEADS);
    if (*topic == SIZE_MAX)
        *topic = table->width > 2 && small_table_is_index(table, 0);
    *name = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(NAME_HEADS) && *name == SIZE_MAX; i++)
        *name = column_headed(table, NAME_HEADS[i]);
    if (*name == SIZE_MAX && *topic + 2 == table->width)
        *name = *topic + 1;
    if (*name == SIZE_MAX || *name == *topic)
        fail("%s needs a column 'topic' and a column 'name'", table->path);
}

// Names that were copied from a table of ours may have its escapes.
static const char *name_in_cell(Field cell) {
    if (cell.length)
        unescape(cell.text, cell.length);
    return cell.text;
}

static void read_columns(Naming *naming, const SmallTable *table) {
    size_t topic = 0, name = 1;
    if (table->header)
        find_columns(table, &topic, &name);
    for (size_t row = 0; row < table->rows; row++) {
        begin_row(naming, table, row);
        for (size_t i = table->header ? table->width : 2; i < small_table_row_width(table, row);
             i++)
            if (small_table_cell(table, row, i).length)
                refuse(naming,
                       "'%.60s' is in no column; put quotes around a name that has a comma, "
                       "or give the table the header 'topic' and 'name'",
                       small_table_cell(table, row, i).text);
        Field old = small_table_cell(table, row, topic), new = small_table_cell(table, row, name);
        if (old.length || new.length)
            give_name(naming, name_in_cell(old), name_in_cell(new));
    }
}

// A space, or a comma in each line, is no delimiter if it comes within the names.
static bool is_list_of_lines(const SmallTable *table, const Names *topics) {
    if (table->width < 2 || (table->delimiter == ' ' && !table->is_certain))
        return true;
    if (table->header || table->is_certain)
        return false;
    return find_topic(topics, small_table_cell(table, 0, 0).text) == NO_NAME;
}

static void read_table(Naming *naming, const char *path) {
    Input *input = input_open(path);
    input_require_content(input);
    SmallTable table = small_table_read(input, NULL, USUAL_DELIMITERS " ");
    if (find_topic(naming->topics, small_table_cell(&table, 0, 0).text) == NO_NAME)
        small_table_skip_titles(&table);
    if (table.width > 1 && starts_with_header(&table, naming->topics))
        small_table_take_header(&table);
    if (is_list_of_lines(&table, naming->topics))
        read_lines(naming, &table);
    else
        read_columns(naming, &table);
    size_t named = 0;
    for (size_t k = 0; k < naming->topics->count; k++)
        named += naming->names[k] != NULL;
    if (!named)
        fail("%s names no topic; it needs rows of a topic and its new name", table.path);
    small_table_free(&table);
}

static void warn_of_near_twins(const Names *names) {
    for (size_t k = 0; k < names->count; k++)
        for (size_t l = 0; l < k; l++)
            if (strcasecmp(names_text(names, l), names_text(names, k)) == 0)
                warning("'%.60s' and '%.60s' stay two topics; spell them alike to merge them",
                        names_text(names, l), names_text(names, k));
}

Renaming read_renaming(const NewNames *wanted, const Names *topics) {
    Naming naming = {topics, .is_usage = false};
    if (wanted->table)
        read_table(&naming, wanted->table);
    for (size_t i = 0; i < wanted->pairs.count; i++)
        read_pair(&naming, wanted->pairs.items[i]);
    Renaming renaming = {.K = topics->count};
    for (size_t k = 0; k < topics->count; k++) {
        renaming.places[k] = add_topic_name(
            &renaming.names, naming.names[k] ? naming.names[k] : names_text(topics, k));
        free(naming.names[k]);
    }
    warn_of_near_twins(&renaming.names);
    buffer_free(&naming.where);
    return renaming;
}

void summarise_renaming(const Renaming *renaming, const Names *topics) {
    size_t renamed = 0;
    for (size_t k = 0; k < renaming->K; k++)
        renamed += names_find_from(&renaming->names, topics, k) != renaming->places[k];
    Buffer merges = {0};
    for (size_t place = 0; place < renaming->names.count; place++) {
        Names members = {0};
        for (size_t k = 0; k < renaming->K; k++)
            if (renaming->places[k] == place)
                names_add_from(&members, topics, k);
        if (members.count > 1) {
            buffer_format(&merges, "; '%.60s' merges ", names_text(&renaming->names, place));
            list_topic_names(&members, &merges);
        }
        names_free(&members);
    }
    note("%zu of %zu topic%s renamed%s", renamed, renaming->K, plural(renaming->K),
         buffer_text(&merges));
    buffer_free(&merges);
}
