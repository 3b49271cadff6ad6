#include "format/table_reader.h"

#include <strings.h>

#include "base/digits.h"
#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "base/utf8.h"
#include "format/topic_columns.h"
#include "table/header.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

// ---- Finding the header and the columns ----

// The columns that have a fixed name, and the prefix of those that are numbered.
static const struct {
    const char *fixed[5], *prefix;
} LAYOUTS[] = {
    [KIND_VOCABULARY] = {{"word"}, NULL},
    [KIND_COUNTS] = {{"doc", "word", "count"}, NULL},
    [KIND_CLOUD] = {{"kind", "word", "frequency", "weight"}, "r"},
    [KIND_TOPICS] = {{"word"}, NULL},
    [KIND_WEIGHTS] = {{"doc"}, NULL},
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

static bool has_topics(Kind kind) {
    return kind == KIND_TOPICS || kind == KIND_WEIGHTS;
}

static void name_the_rest(const TableReader *table, const Field *names) {
    bool *is_used = allocate(table->width, sizeof *is_used);
    Buffer rest = {0};
    for (size_t i = 0; i < table->columns; i++)
        is_used[table->order[i]] = true;
    for (size_t i = 0; i < table->width; i++)
        if (!is_used[i] && !is_index_name(names[i]))
            buffer_format(&rest, "%s'%.40s'", rest.size ? ", " : "", names[i].text);
    if (rest.size && table->kind == KIND_CLOUD)
        warning("%s: leaving out %.400s; only columns named r1, r2 and so on are read",
                lines_name(table->lines), buffer_text(&rest));
    if (rest.size && has_topics(table->kind))
        warning("%s: leaving out %.400s; if that is a topic, call it topic%zu and name it with "
                "tts-rename",
                lines_name(table->lines), buffer_text(&rest), table->width - 1);
    buffer_free(&rest);
    free(is_used);
}

// Fills `order` with the positions of the kind's columns in the order of tts-formats(5), and counts
// them. Says which other columns it leaves out.
static void arrange_columns(TableReader *table, const Field *names) {
    const char *source = lines_name(table->lines), *prefix = LAYOUTS[table->kind].prefix;
    size_t count = table->width, used = 0, *order = table->order;
    for (const char *const *name = LAYOUTS[table->kind].fixed; *name; name++) {
        size_t at = position_of(names, count, *name);
        if (at == SIZE_MAX && !(has_topics(table->kind) && is_index_name(names[0])))
            fail("%s has no column '%s'", source, *name);
        if (at < count && position_of(names + at + 1, count - at - 1, *name) < count)
            fail("%s has two columns '%s'", source, *name);
        order[used++] = at < count ? at : 0;
    }
    if (prefix)
        used += order_numbered(names, count, prefix, source, order + used);
    if (has_topics(table->kind)) {
        TopicHeader header = {source,
                              &table->comments,
                              table->kind,
                              {names, count},
                              {table->cells, table->cell_count},
                              *order};
        table->topics = find_topic_columns(&header, order + 1);
    }
    table->columns = used + table->topics.count;
    name_the_rest(table, names);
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

    dialect.whole_quotes_only = true; // a title may have a stray quote
    CsvReader *above = csv_reader_open(
        lines_open(input_of_bytes("a title", text, (size_t)(end - text)), NULL), dialect);
    above->lenient = true;
    bool are_all = dialect.delimiter != ' ';
    while (are_all && csv_next(above))
        are_all = is_title((Row){above->fields, above->count}, csv_used_fields(header));
    csv_reader_close(above);
    return are_all;
}

// If one of our headers comes next in `lines`, perhaps below a title, takes it and sets `kind`.
// Returns a reader that has it as its record, with the dialect that it shows; or NULL.
static CsvReader *find_own_header(Lines *lines, Kind expected, Kind *kind) {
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

// ---- Cutting rows ----

// R's write.table puts a backslash before a quote inside quotes, and other programs double it.
static size_t unquote(char *text, size_t length) {
    size_t kept = 0;
    for (size_t i = 1; i + 1 < length; i++) {
        i += i + 2 < length && text[i + 1] == '"' && (text[i] == '"' || text[i] == '\\');
        text[kept++] = text[i];
    }
    return kept;
}

static inline void add_cell(TableReader *table, char *text, size_t length) {
    if (table->quoted && length >= 2 && text[0] == '"' && text[length - 1] == '"')
        length = unquote(text, length);
    text[length] = '\0';
    RESERVE(table->cells, table->cell_capacity, table->cell_count + 1);
    table->cells[table->cell_count++] = (Field){text, length};
}

// A bit for each tab among the first `size` bytes, or the first 64. Lines are padded for this.
static inline uint64_t find_tabs(const char *text, size_t size) {
    uint64_t tabs = 0;
#ifdef __SSE2__
    for (size_t i = 0; i < 64; i += 16) {
        __m128i same =
            _mm_cmpeq_epi8(_mm_loadu_si128((const void *)(text + i)), _mm_set1_epi8('\t'));
        tabs |= (uint64_t)_mm_movemask_epi8(same) << i;
    }
#else
    for (size_t i = 0; i < 64; i++)
        tabs |= (uint64_t)(text[i] == '\t') << i;
#endif
    return size < 64 ? tabs & (((uint64_t)1 << size) - 1) : tabs;
}

// Cells are too short to repay a call of memchr for each. False if the line has no tab.
static bool split_at_tabs(TableReader *table, char *line, size_t length) {
    char *start = line;
    size_t count = 0;
    for (size_t at = 0; at < length; at += 64) {
        RESERVE(table->cells, table->cell_capacity, count + 64);
        Field *cells = table->cells;
        for (uint64_t tabs = find_tabs(line + at, length - at); tabs; tabs &= tabs - 1) {
            char *stop = line + at + __builtin_ctzll(tabs);
            *stop = '\0';
            cells[count++] = (Field){start, (size_t)(stop - start)};
            start = stop + 1;
        }
    }
    table->cell_count = count;
    if (count)
        add_cell(table, start, (size_t)(line + length - start));
    return count > 0;
}

// A line with no tab is split at spaces, which is what awk writes unless told otherwise.
static void split(TableReader *table, char *line, size_t length) {
    if (!table->quoted && split_at_tabs(table, line, length))
        return;
    char *end = line + length;
    char separator = memchr(line, '\t', length) ? '\t' : ' ';
    for (char *stop = line; line <= end; line = stop + 1) {
        stop = memchr(line, separator, (size_t)(end - line));
        if (!stop)
            stop = end;
        if (stop > line || separator == '\t')
            add_cell(table, line, (size_t)(stop - line));
    }
}

static char *next_line(TableReader *table, size_t *length) {
    char *line;
    while ((line = lines_next(table->lines, length))) {
        if (table->ours && lines_ended_abruptly(table->lines))
            lines_fail(table->lines, "the last line has no end, so the table looks cut short; if "
                                     "it is whole, add a newline");
        if ((unsigned char)*line > ' ' || line[strspn(line, " \t")])
            break;
    }
    return line;
}

// Fills `cells` from the next row that is not blank. False after the last.
static bool table_next_cells(TableReader *table) {
    table->cell_count = 0;
    if (table->csv) {
        if (!csv_next(table->csv))
            return false;
        for (size_t i = 0; i < table->csv->count; i++)
            add_cell(table, table->csv->fields[i].text, table->csv->fields[i].length);
    } else {
        size_t length;
        char *line = next_line(table, &length);
        if (!line)
            return false;
        split(table, line, length);
    }
    while (table->cell_count > table->width && !table->cells[table->cell_count - 1].length)
        table->cell_count--;
    return true;
}

bool table_next(TableReader *table) {
    if (!table->row_is_waiting && !table_next_cells(table))
        return false;
    table->row_is_waiting = false;
    if (table->column_names.count && table->cell_count != table->width)
        lines_fail(table->lines, "the row has %zu field%s, where the header has %zu",
                   table->cell_count, plural(table->cell_count), table->width);
    for (size_t i = 0; table->moved && i < table->columns; i++)
        table->moved[i] = table->cells[table->order[i]];
    table->fields = table->moved ? table->moved : table->cells;
    table->field_count = table->column_names.count ? table->columns : table->cell_count;
    return true;
}

// ---- Opening a table ----

// R's write.table has no name for the column of row names. Without its quotes to show that, the
// first row must not be one that merely had a cell added: its word is no number, or its weights sum
// to 1.
static bool starts_with_row_name(const TableReader *table, const CsvReader *header, size_t named) {
    if (table->ours || table->cell_count != named + 1)
        return false;
    size_t word = csv_find_column(header, "word", true), doc = csv_find_column(header, "doc", true);
    if (header->quoted_count || smaller(word, doc) == SIZE_MAX)
        return true;
    double value, sum = 0;
    if (!parse_real(table->cells[0].text, table->cells[0].length, &value))
        return false;
    if (word < named)
        return !parse_real(table->cells[word + 1].text, table->cells[word + 1].length, &value);
    for (size_t i = doc + 2; i <= named; i++)
        if (parse_real(table->cells[i].text, table->cells[i].length, &value))
            sum += value;
    return is_missing(table->cells[named]) || (sum > 0.99 && sum < 1.01);
}

static void take_header(TableReader *table, const CsvReader *header) {
    Dialect dialect = header->dialect;
    if (dialect.delimiter == '\t' ? dialect.quote == '\'' : dialect.quote != NO_QUOTE)
        table->csv = csv_reader_open(table->lines, dialect);
    // pandas, which an index gives away, puts quotes only where a cell needs them.
    table->quoted = !table->csv && (dialect.quote == '"' || !header->fields[0].length);
    size_t named = table->width = csv_used_fields(header);
    table->row_is_waiting = table_next_cells(table);
    size_t unnamed = starts_with_row_name(table, header, named);
    Field *names = allocate(table->width += unnamed, sizeof *names);
    *names = (Field){(char *)"", 0};
    memcpy(names + unnamed, header->fields, named * sizeof *names);
    table->order = allocate(table->width + 1, sizeof *table->order);
    arrange_columns(table, names);
    for (size_t i = 0; i < table->columns; i++) {
        Field name = trimmed(names[table->order[i]]);
        if (names_add(&table->column_names, name.text, name.length) != i)
            fail("%s has two columns '%.60s'", lines_name(table->lines), name.text);
        if (table->order[i] != i && !table->moved)
            table->moved = allocate(table->columns, sizeof *table->moved);
    }
    free(names);
}

TableReader *table_open_head(Input *input, const char *encoding, Kind expected) {
    TableText text = table_text_open(input, encoding, expected);
    TableReader *table = allocate(1, sizeof *table);
    *table = (TableReader){text.lines, text.comments, text.kind, .ours = text.is_ours};
    Kind kind;
    CsvReader *header =
        expected == KIND_UNKNOWN ? NULL : find_own_header(table->lines, expected, &kind);
    if (!header)
        return table;
    // A topic may be called "count", which would make the header that of another kind.
    if (has_topics(table->kind) && field_is(header->fields[0], *LAYOUTS[table->kind].fixed) &&
        stream_header_find(&table->comments, TOPIC_NAME_KEY))
        kind = table->kind;
    if (table->kind != KIND_UNKNOWN && table->kind != kind)
        lines_fail(table->lines, "this is not the header of %s", kind_name(table->kind));
    if (table->ours && lines_ended_abruptly(table->lines))
        lines_fail(table->lines, "the header has no end, so the table looks cut short");
    table->kind = kind;
    take_header(table, header);
    csv_reader_close(header);
    return table;
}

TableReader *table_open_any(Input *input, Kind expected) {
    input_require_content(input);
    TableReader *table = table_open_head(input, NULL, expected);
    if (table->column_names.count)
        return table;
    if (!table_next(table))
        fail("%s has no header and no rows; is it cut short?", lines_name(table->lines));
    table->row_is_waiting = true;
    return table;
}

void table_require_kind(const TableReader *table, Kind wanted) {
    if (table->kind == wanted && !table->column_names.count)
        lines_fail(
            table->lines,
            "the header row is missing here; keep it above the rows when you sort or filter");
    if (table->kind != wanted)
        fail_wrong_kind(lines_name(table->lines), table->kind, wanted);
}

TableReader *table_open(Input *input, Kind wanted) {
    TableReader *table = table_open_any(input, wanted);
    table_require_kind(table, wanted);
    return table;
}

void table_follow_topics(TableReader *table, const Names *topics) {
    const char *source = lines_name(table->lines);
    size_t K = topics->count;
    if (table->topics.count != K)
        fail("%s has %zu topics, where its fit has %zu", source, table->topics.count, K);
    uint32_t *origins = allocate(K, sizeof *origins);
    Names followed = match_topic_columns(topics, &table->topics, source, origins);
    names_free(&table->topics);
    table->topics = followed;
    size_t *order = allocate(K + 1, sizeof *order);
    *order = *table->order;
    for (size_t k = 0; k < K; k++) {
        order[k + 1] = table->order[origins[k] + 1];
        if (origins[k] != k && !table->moved)
            table->moved = allocate(table->columns, sizeof *table->moved);
    }
    free(origins);
    free(table->order);
    table->order = order;
}

// ---- Reading fields ----

// The number in the file, from 1, of a field's column.
static size_t place_of(const TableReader *table, size_t column) {
    return (table->order ? table->order[column] : column) + 1;
}

Field table_name(TableReader *table, size_t column) {
    Field field = table->fields[column];
    table->name.size = 0;
    utf8_add_composed(field.text, field.length, &table->name);
    Field name = {buffer_text(&table->name), table->name.size};
    if (table->column_names.count)
        name.length = unescape(name.text, name.length);
    if (!name.length)
        lines_fail(table->lines,
                   "the name in column %zu is empty; pandas loses words such as NA and null unless "
                   "it reads with keep_default_na=False",
                   place_of(table, column));
    return name;
}

static bool parse_with_comma(Field field, double *value) {
    char *comma = memchr(field.text, ',', field.length);
    if (!comma)
        return false;
    *comma = '.';
    bool is_number = parse_real(field.text, field.length, value);
    *comma = ',';
    return is_number;
}

static double any_real(const TableReader *table, size_t column) {
    Field field = trimmed(table->fields[column]);
    double value;
    if (!parse_real(field.text, field.length, &value) && !parse_with_comma(field, &value))
        lines_fail(table->lines, "'%.60s' in column %zu is not a finite number", field.text,
                   place_of(table, column));
    return value;
}

// Only cells that lie in a line have padding after them.
static inline double read_real(const TableReader *table, size_t column) {
    _Static_assert((int)USUAL_REAL_OVERREAD <= (int)CHUNK_PADDING, "a line is padded too little");
    Field field = table->fields[column];
    double value;
    return !table->csv && parse_usual_real(field.text, field.length, &value)
               ? value
               : any_real(table, column);
}

double table_real(const TableReader *table, size_t column) {
    return read_real(table, column);
}

uint64_t table_count(const TableReader *table, size_t column) {
    Field field = trimmed(table->fields[column]);
    uint64_t value;
    if (field.length > 2 && field.text[field.length - 2] == ',' &&
        field.text[field.length - 1] == '0')
        field.length -= 2; // 12.0, with a decimal comma
    if (!parse_count(field.text, field.length, &value))
        lines_fail(table->lines,
                   "'%.60s' in column %zu is not a count: a whole number from 0 to 2^53",
                   field.text, place_of(table, column));
    return value;
}

void table_add_distinct(TableReader *table, size_t column, Names *names) {
    Field name = table_name(table, column);
    size_t before = names->count;
    if (names_add(names, name.text, name.length) < before)
        lines_fail(table->lines, "'%.60s' has a row already", name.text);
}

void table_shares(const TableReader *table, size_t first, size_t count, double *shares) {
    for (size_t i = 0; i < count; i++)
        if ((shares[i] = read_real(table, first + i)) < 0)
            lines_fail(table->lines, "%g in column %zu is negative", shares[i],
                       place_of(table, first + i));
}

void table_close(TableReader *table) {
    if (table->csv)
        csv_reader_close(table->csv);
    else
        lines_close(table->lines);
    stream_header_free(&table->comments);
    names_free(&table->column_names);
    names_free(&table->topics);
    buffer_free(&table->name);
    free(table->cells);
    free(table->order);
    free(table->moved);
    free(table);
}

static const Field *next_fields(void *reader) {
    TableReader *table = reader;
    return table_next(table) ? table->fields : NULL;
}

SmallTable table_read_whole(TableReader *table, const char *delimiters) {
    SmallTable whole =
        table->column_names.count
            ? small_table_of_rows(lines_name(table->lines), table->columns, next_fields, table)
            : small_table_of_lines(table->lines, table->ours, delimiters);
    table_close(table);
    return whole;
}
