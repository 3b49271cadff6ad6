#include "format/columns.h"

#include <strings.h>

#include "base/error.h"
#include "base/number.h"
#include "table/header.h"

// The columns that have a fixed name, and the prefix of those that are numbered.
static const struct {
    const char *fixed[5], *prefix;
} LAYOUTS[] = {
    [KIND_VOCABULARY] = {{"word"}, NULL},
    [KIND_COUNTS] = {{"doc", "word", "count"}, NULL},
    [KIND_CLOUD] = {{"kind", "word", "frequency", "weight"}, "r"},
    [KIND_TOPICS] = {{"word"}, "topic"},
    [KIND_WEIGHTS] = {{"doc"}, "topic"},
};

static size_t position_of(const Field *names, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (field_is(names[i], name))
            return i;
    return SIZE_MAX;
}

// Takes topic2, Topic 2 and topic_2 alike.
static bool is_numbered(Field name, const char *prefix, uint64_t *number) {
    size_t length = strlen(prefix);
    name = trimmed(name);
    if (name.length <= length || strncasecmp(name.text, prefix, length) != 0)
        return false;
    length += strchr(" _.", name.text[length]) != NULL;
    return parse_count(name.text + length, name.length - length, number);
}

// What a table with these names is. `expected` settles a header of topics alone.
static Kind kind_of_header(const Field *names, size_t count, Kind expected) {
    size_t word = position_of(names, count, "word"), doc = position_of(names, count, "doc"),
           counts = position_of(names, count, "count"), topics = 0, first = 0;
    for (size_t i = 0; i < count; i++)
        topics += is_numbered(names[i], "topic", &(uint64_t){0});
    while (first < count && is_index_name(names[first]))
        first++;
    size_t kind = position_of(names, count, "kind");
    if (!topics && word < count && kind < count &&
        (position_of(names, count, "frequency") < count || (kind < word && expected == KIND_CLOUD)))
        return KIND_CLOUD;
    if (word < count && doc < count && !topics)
        return counts < count ? KIND_COUNTS : KIND_UNKNOWN;
    if (word < count && counts < count && !topics)
        return KIND_VOCABULARY;
    // Another program's topics may have any names, if they follow the words or the documents.
    size_t key = smaller(word, doc);
    if (key < count && (topics || (key == first && key + 1 < count && expected != KIND_VOCABULARY)))
        return key == word ? KIND_TOPICS : KIND_WEIGHTS;
    // R keeps the words or the documents as row names, which have no name of their own.
    bool has_row_names = topics && first <= 1 && first + topics == count;
    return has_row_names && (expected == KIND_TOPICS || expected == KIND_WEIGHTS) ? expected
                                                                                  : KIND_UNKNOWN;
}

typedef struct {
    uint64_t number;
    size_t position;
} Numbered;

static int by_number(const void *left, const void *right) {
    const Numbered *a = left, *b = right;
    return (a->number > b->number) - (a->number < b->number);
}

// Fills `order` with the numbered columns, by their numbers, and returns how many there are.
static size_t order_numbered(const Field *names, size_t count, const char *prefix,
                             const char *source, size_t *order) {
    Numbered *found = allocate(count, sizeof *found);
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        if (is_numbered(names[i], prefix, &found[total].number))
            found[total++].position = i;
    qsort(found, total, sizeof *found, by_number);
    for (size_t i = 0; i < total; i++) {
        if (i && found[i].number == found[i - 1].number)
            fail("%s has two columns '%.60s'", source, names[found[i].position].text);
        order[i] = found[i].position;
    }
    free(found);
    return total;
}

// How many columns after `key` are topics that go by their place: all if none is numbered, and
// otherwise, if each numbered one is in its own place, those up to the last, or all if
// so many were written. The rest were renamed.
static size_t topics_in_place(const Field *names, size_t count, size_t key, const size_t *numbered,
                              size_t total, size_t written) {
    uint64_t number = count - key - 1;
    for (size_t i = 0; i < total; i++)
        if (is_numbered(names[numbered[i]], "topic", &number) && key + number != numbered[i])
            return 0;
    return written == count - key - 1 ? written : number;
}

static void name_the_rest(const Field *names, size_t count, const size_t *order, size_t used,
                          Kind kind, const char *source) {
    bool *is_used = allocate(count, sizeof *is_used);
    Buffer rest = {0};
    for (size_t i = 0; i < used; i++)
        is_used[order[i]] = true;
    for (size_t i = 0; i < count; i++)
        if (!is_used[i] && !is_index_name(names[i]))
            buffer_format(&rest, "%s'%.40s'", rest.size ? ", " : "", names[i].text);
    if (rest.size && LAYOUTS[kind].prefix)
        warning("%s: leaving out %.400s; only columns named %s1, %s2 and so on are read", source,
                buffer_text(&rest), LAYOUTS[kind].prefix, LAYOUTS[kind].prefix);
    buffer_free(&rest);
    free(is_used);
}

size_t arrange_columns(const Field *names, size_t count, Kind kind, size_t written,
                       const char *source, size_t *order) {
    bool has_topics = kind == KIND_TOPICS || kind == KIND_WEIGHTS;
    size_t used = 0;
    for (const char *const *name = LAYOUTS[kind].fixed; *name; name++) {
        size_t at = position_of(names, count, *name);
        if (at == SIZE_MAX && !(has_topics && is_index_name(names[0])))
            fail("%s has no column '%s'", source, *name);
        if (at < count && position_of(names + at + 1, count - at - 1, *name) < count)
            fail("%s has two columns '%s'", source, *name);
        order[used++] = at < count ? at : 0;
    }
    size_t numbered = LAYOUTS[kind].prefix
                          ? order_numbered(names, count, LAYOUTS[kind].prefix, source, order + used)
                          : 0;
    size_t in_place =
        has_topics ? topics_in_place(names, count, *order, order + 1, numbered, written) : 0;
    for (size_t k = 1; k <= in_place; k++)
        order[k] = *order + k;
    used += larger(numbered, in_place);
    name_the_rest(names, count, order, used, kind, source);
    return used;
}

enum { LONGEST_HEADER = 1 << 20, MOST_TITLES = 4 };

// Our names hold no delimiter, so the header shows which one the rows have.
static Dialect dialect_of_header(const char *line, size_t length) {
    const char *delimiter = USUAL_DELIMITERS " ";
    while (delimiter[1] && !memchr(line, *delimiter, length))
        delimiter++;
    char quote = (char)(*line == '\'' ? '\'' : memchr(line, '"', length) ? '"' : NO_QUOTE);
    if (quote == NO_QUOTE && *delimiter != '\t' && *delimiter != ' ')
        quote = '"';
    return (Dialect){*delimiter, .quote = quote};
}

// Returns a reader that has the line as its record, or NULL if the line is no header of ours.
static CsvReader *try_header(const char *line, size_t length, Kind expected, Kind *kind) {
    if (length > LONGEST_HEADER)
        return NULL;
    CsvReader *header = csv_reader_open(lines_open(input_of_bytes("a header", line, length), NULL),
                                        dialect_of_header(line, length));
    header->lenient = true;
    *kind = csv_next(header) ? kind_of_header(header->fields, csv_used_fields(header), expected)
                             : KIND_UNKNOWN;
    // A cloud's rows begin with "word" too, but have a number where a header has a name.
    if (expected == KIND_CLOUD && *kind != KIND_UNKNOWN && header->count > 2 &&
        parse_real(header->fields[2].text, header->fields[2].length, &(double){0}))
        *kind = KIND_UNKNOWN;
    if (*kind != KIND_UNKNOWN)
        return header;
    csv_reader_close(header);
    return NULL;
}

// Whether the lines up to `end` are all titles of the table that has this header.
static bool are_titles(const char *text, const char *end, const CsvReader *header) {
    if (text == end)
        return true;
    Dialect dialect = header->dialect;
    dialect.columns = csv_used_fields(header);
    dialect.whole_quotes_only = true; // a title may have a stray quote
    CsvReader *above = csv_reader_open(
        lines_open(input_of_bytes("a title", text, (size_t)(end - text)), NULL), dialect);
    above->lenient = true;
    bool are_all = dialect.delimiter != ' ';
    while (are_all && csv_next(above))
        are_all = is_title((Row){above->fields, above->count}, &dialect);
    csv_reader_close(above);
    return are_all;
}

CsvReader *find_own_header(Lines *lines, Kind expected, Kind *kind) {
    size_t size, length;
    const char *first = lines_peek(lines, &size), *line = first;
    size_t most = expected == KIND_VOCABULARY ? 0 : MOST_TITLES;
    for (size_t titles = 0; titles <= most && line < first + size; titles++, line += length + 1) {
        length = strcspn(line, "\n");
        CsvReader *header = try_header(line, length, expected, kind);
        if (!header)
            continue;
        if (!are_titles(first, line, header)) {
            csv_reader_close(header);
            break;
        }
        for (size_t i = 0; i <= titles; i++)
            lines_next(lines, &length);
        return header;
    }
    return NULL;
}
