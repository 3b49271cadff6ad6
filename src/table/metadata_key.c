#include "table/metadata_key.h"

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "base/shell.h"
#include "io/input.h"
#include "table/csv.h"
#include "table/header.h"

// ---- What a column's name says ----

// What stands above a column, whether or not the first row has been taken for a header.
static Field heading(const SmallTable *table, size_t column) {
    if (table->header)
        return table->header[column];
    size_t unnamed = small_table_row_width(table, 0) + 1 == table->width;
    return small_table_cell(table, 0, column < unnamed ? SIZE_MAX : column - unnamed);
}

// Our own tables name the documents under the first two of these.
static bool says_it_names_documents(Field name) {
    return field_is(name, "doc|doc_name|line|line_number");
}

static bool says_it_has_ids(Field name) {
    return says_it_names_documents(name) || is_id_name(name) || has_suffix(name.text, "id") ||
           field_is(name, "no|nr|number|key");
}

static bool says_it_measures(Field name) {
    return field_is(name, "rank|ranking|position|place|score|rating|age|count|day|week|month");
}

// ---- Trying a column as the key ----

typedef struct {
    size_t column;        // SIZE_MAX for none
    uint32_t *documents;  // that each row names, or NO_NAME
    size_t named;         // how many documents are among those
    size_t respelled;     // how many rows spell the name otherwise
    size_t respelled_row; // one of them
} Key;

#define NO_KEY ((Key){.column = SIZE_MAX})

// A document that some row names exactly is not given to a row that nearly does.
static Key try_key(const SmallTable *table, size_t column, DocumentIds *ids, bool may_respell) {
    enum { UNNAMED, RESPELLED, EXACT };
    Key key = {column, .documents = allocate(table->rows, sizeof(uint32_t))};
    uint8_t *states = allocate(ids->documents->count, sizeof *states);
    for (size_t row = 0; row < table->rows; row++) {
        uint32_t document = key.documents[row] =
            find_document(ids, small_table_cell(table, row, column));
        if (document == NO_NAME)
            continue;
        key.named += states[document] == UNNAMED;
        states[document] = EXACT;
    }
    for (size_t row = 0;
         may_respell && key.named - key.respelled < ids->documents->count && row < table->rows;
         row++) {
        uint32_t document = key.documents[row] == NO_NAME
                                ? find_respelled(ids, small_table_cell(table, row, column))
                                : NO_NAME;
        if (document == NO_NAME || states[document] == EXACT)
            continue;
        key.named += states[document] == UNNAMED;
        states[document] = RESPELLED;
        key.documents[row] = document;
        key.respelled_row = key.respelled++ ? key.respelled_row : row;
    }
    free(states);
    return key;
}

// Whether two keys give some row to different documents.
static bool disagree(const Key *one, const Key *other, size_t rows) {
    for (size_t row = 0; row < rows; row++)
        if (one->documents[row] != other->documents[row] && other->documents[row] != NO_NAME)
            return true;
    return false;
}

typedef struct {
    Key key;
    size_t rival;       // another column that could be the key, and would join otherwise
    size_t near, named; // a column of ids that names too few documents to be the key, and how many
    size_t passed_over; // a column whose numbers would do, but seem to measure something
} KeyChoice;

static size_t data_rows(const SmallTable *table) {
    return table->rows - (!table->header && small_table_seems_headed(table));
}

static bool is_index_column(const SmallTable *table, size_t column) {
    return !column && is_index_name(heading(table, 0));
}

// Small numbers in any column name a few numbered documents, so a column must name most of them.
// The first column of a sure table need not, unless the rows could as well go by their order.
// Documents that have names of their own are not matched by chance, however few.
static bool names_enough(const SmallTable *table, const Key *key, const DocumentIds *ids) {
    size_t possible = smaller(table->rows, ids->documents->count);
    if (!key->named || 4 * (key->named + !key->column) > 3 * possible)
        return key->named > 0;
    bool could_be_chance = !heading(table, 0).length || go_by_number(ids);
    return !key->column && table->is_certain &&
           (data_rows(table) != ids->documents->count || !could_be_chance ||
            2 * key->named >= possible);
}

static bool seems_to_measure(const SmallTable *table, size_t column, const DocumentIds *ids) {
    Field name = heading(table, column);
    return go_by_number(ids) && data_rows(table) == ids->documents->count &&
           (says_it_measures(name) ||
            (column && (table->header || small_table_seems_headed(table)) &&
             !says_it_has_ids(name) && !small_table_is_distinct(table, column)));
}

static bool nearly_matches(const SmallTable *table, const Key *key, const DocumentIds *ids) {
    bool has_ids = says_it_has_ids(heading(table, key->column));
    bool is_telling = ids->last_number ? has_ids && 2 * key->named >= ids->documents->count
                                       : key->named > (has_ids ? 0 : key->respelled);
    return is_telling && !is_index_column(table, key->column) &&
           small_table_is_distinct(table, key->column);
}

// The column that names the most documents wins. In a tie it is the first, unless that is an index.
static void weigh_key(KeyChoice *choice, Key key, const SmallTable *table) {
    Key *best = &choice->key;
    bool wins = best->column == SIZE_MAX || key.named > best->named ||
                (key.named == best->named && is_index_column(table, best->column));
    Key loser = wins ? *best : key;
    if (wins)
        *best = key;
    if (loser.column != SIZE_MAX && !is_index_column(table, loser.column) &&
        (loser.named == best->named || says_it_has_ids(heading(table, loser.column))) &&
        disagree(best, &loser, table->rows) && small_table_is_distinct(table, loser.column))
        choice->rival = loser.column;
    free(loser.documents);
}

static KeyChoice guess_key(const SmallTable *table, DocumentIds *ids) {
    KeyChoice choice = {NO_KEY, SIZE_MAX, SIZE_MAX, 0, SIZE_MAX};
    for (size_t column = 0; column < table->width && table->width > 1; column++) {
        // Once all are named, only another column of ids beside line numbers could be a rival.
        bool is_settled = choice.key.named == ids->documents->count &&
                          !(ids->last_number && says_it_has_ids(heading(table, column)));
        // An index counts rows, so its 1 is not the file texts/1.txt.
        bool counts_rows = is_index_column(table, column) && !ids->last_number &&
                           small_table_is_numeric(table, column, !table->header);
        Key key = try_key(table, column, ids, !is_settled && !counts_rows);
        bool is_enough = names_enough(table, &key, ids);
        if (is_enough && !seems_to_measure(table, column, ids)) {
            weigh_key(&choice, key, table);
            if (!column && says_it_names_documents(heading(table, 0)))
                break;
            continue;
        }
        if (is_enough) {
            choice.passed_over = column;
        } else if (key.named > choice.named && nearly_matches(table, &key, ids)) {
            choice.near = column;
            choice.named = key.named;
        }
        free(key.documents);
    }
    bool is_weak = choice.key.named < choice.named || is_index_column(table, choice.key.column);
    if (choice.rival == SIZE_MAX && is_weak)
        choice.rival = choice.near;
    return choice;
}

// ---- What the commands that made the documents say ----

typedef enum {
    NAMING_UNKNOWN,
    NAMED_BY_IDS,       // their names came from a column, and are no line numbers
    NAMED_BY_THESE_ROWS // they are the numbered rows of a file of this name, with this column of
                        // texts
} Naming;

static bool has_heading(const SmallTable *table, const char *column) {
    for (size_t c = 0; c < table->width; c++)
        if (field_is(heading(table, c), column))
            return true;
    return parse_count(column, strlen(column), &(uint64_t){0});
}

static Naming naming_of_documents(const MetadataTable *metadata) {
    const StreamHeader *history = metadata->options->history;
    const char *command = history ? command_of(history, "tts-count") : NULL;
    if (!command)
        return NAMING_UNKNOWN;
    Buffer spelling = {0};
    TextList words = {0};
    split_shell_words(command, &spelling, &words);
    bool has_ids = false, has_column = false, has_table = false;
    for (size_t i = 1; i < words.count; i++) {
        has_ids |= strcmp(words.items[i], "--id-column") == 0;
        if (strcmp(words.items[i - 1], "--column") == 0)
            has_column |= has_heading(&metadata->table, words.items[i]);
        has_table |= strcmp(base_name(words.items[i]), base_name(metadata->table.path)) == 0;
    }
    buffer_free(&spelling);
    free(words.items);
    return has_ids ? NAMED_BY_IDS : has_column && has_table ? NAMED_BY_THESE_ROWS : NAMING_UNKNOWN;
}

// ---- Joining by a key ----

static uint32_t numbered(const DocumentIds *ids, uint64_t number) {
    char name[NUMBER_ROOM];
    return names_find(ids->documents, name, format_count(name, number));
}

// Whether the column has a 0, and only positions among the documents, counted from there. An index
// also has the positions of numbered documents that a filter has dropped.
static bool counts_from_zero(const SmallTable *table, size_t column, size_t first,
                             const DocumentIds *ids) {
    bool has_zero = false, may_pass_end = ids->last_number && small_table_is_index(table, column);
    for (size_t row = first; row < table->rows; row++) {
        uint64_t number;
        if (!small_table_count(table, row, column, &number) ||
            (number >= ids->documents->count && !may_pass_end))
            return false;
        has_zero |= number == 0;
    }
    return has_zero && numbered(ids, 0) == NO_NAME;
}

// The index keeps each row's first place, however the rows were sorted since.
static bool has_pandas_index(const SmallTable *table, const DocumentIds *ids) {
    size_t first = !table->header;
    return table->width > 1 && table->rows == ids->documents->count + first &&
           !heading(table, 0).length && counts_from_zero(table, 0, first, ids);
}

static void take_header_above(MetadataTable *metadata, size_t column, DocumentIds *ids) {
    Field corner = small_table_cell(&metadata->table, 0, column);
    if (!metadata->table.header && find_document(ids, corner) == NO_NAME &&
        (!metadata->table.rows || find_respelled(ids, corner) == NO_NAME ||
         says_it_has_ids(corner)) &&
        !field_is(corner, "0"))
        small_table_take_header(&metadata->table);
}

static void renumber_from_zero(MetadataTable *metadata, const DocumentIds *ids) {
    const SmallTable *table = &metadata->table;
    bool are_line_numbers = ids->last_number && ids->last_number <= table->rows;
    warning("%s numbers the documents from 0, so its 0 is taken for the first, '%.60s'",
            table->path, are_line_numbers ? "1" : names_text(ids->documents, 0));
    for (size_t row = 0; row < table->rows; row++) {
        uint64_t number = 0;
        small_table_count(table, row, metadata->id_column, &number);
        metadata->documents[row] = are_line_numbers                 ? numbered(ids, number + 1)
                                   : number < ids->documents->count ? (uint32_t)number
                                                                    : NO_NAME;
    }
}

// Returns how many rows name no document. QIIME's tables may have remarks among their rows.
static size_t count_unmatched(const MetadataTable *metadata) {
    const SmallTable *table = &metadata->table;
    size_t unmatched = 0;
    const char *first = NULL;
    for (size_t row = 0; row < table->rows; row++) {
        const char *name = small_table_cell(table, row, metadata->id_column).text;
        if (metadata->documents[row] == NO_NAME && *name != '#' && !unmatched++)
            first = name;
    }
    if (unmatched)
        note("%s: %zu of %zu rows name no document, such as '%.60s'", table->path, unmatched,
             table->rows, first);
    return unmatched;
}

// Whether the rows could be those that numbered documents were read from, and the key joins them
// otherwise than that would. Where some documents have been dropped, the last may be among them.
static bool order_would_differ(const MetadataTable *metadata, const DocumentIds *ids) {
    size_t rows = metadata->table.rows;
    if (!ids->last_number || ids->last_number > rows ||
        (go_by_number(ids) && ids->last_number < rows))
        return false;
    for (size_t row = 0; row < rows; row++)
        if (metadata->documents[row] != numbered(ids, row + 1))
            return true;
    return false;
}

// Whether the key is an index that only counts the rows, and the documents have those numbers for
// ids, but in another order.
static bool counts_rows_out_of_order(const MetadataTable *metadata, const DocumentIds *ids) {
    const SmallTable *table = &metadata->table;
    if (ids->last_number || table->rows != ids->documents->count ||
        !small_table_is_index(table, metadata->id_column))
        return false;
    bool is_moved = false;
    for (size_t row = 0; row < table->rows; row++) {
        uint64_t number;
        if (!small_table_count(table, row, metadata->id_column, &number) || number != row + 1)
            return false;
        is_moved |= metadata->documents[row] != row;
    }
    return is_moved;
}

static void join_by_key(MetadataTable *metadata, size_t column, DocumentIds *ids) {
    SmallTable *table = &metadata->table;
    take_header_above(metadata, column, ids);
    Key key = try_key(table, column, ids, true);
    metadata->id_column = column;
    metadata->documents = key.documents;
    char *title = metadata_column_label(metadata, column);
    if (counts_from_zero(table, column, 0, ids))
        renumber_from_zero(metadata, ids);
    else if (!key.named)
        fail("%s: column %s names none of the documents: its first row has '%.60s', and the first "
             "document is called '%.60s'",
             table->path, title, small_table_cell(table, 0, column).text,
             names_text(ids->documents, 0));
    else if (small_table_is_index(table, column) && key.named < ids->documents->count)
        warning("%s: its row numbers are taken to count from 1, as in R; pandas counts from 0, and "
                "--meta-key picks another column",
                table->path);
    else if (key.respelled)
        warning("%s: column %s spells %zu name%s otherwise than the documents do, so '%.60s' is "
                "taken for '%.60s'",
                table->path, title, key.respelled, plural(key.respelled),
                small_table_cell(table, key.respelled_row, column).text,
                names_text(ids->documents, key.documents[key.respelled_row]));
    free(title);
}

// Row numbers are not ids. Small numbers in a table may be those of the documents' lines, or may be
// the table's own, and then only its order can be trusted.
static void report_key(MetadataTable *metadata, size_t rival, const DocumentIds *ids) {
    const SmallTable *table = &metadata->table;
    char *title = metadata_column_label(metadata, metadata->id_column);
    note("%s: joined to the documents by column %s", table->path, title);
    size_t unmatched = count_unmatched(metadata);
    Field name = table->header ? table->header[metadata->id_column] : (Field){(char *)"", 0};
    bool is_sure = metadata->options->key || says_it_names_documents(name),
         may_be_lines = ids->last_number && naming_of_documents(metadata) != NAMED_BY_IDS;
    if (!is_sure && rival != SIZE_MAX && (ids->last_number || !says_it_has_ids(name))) {
        char *other = metadata_column_label(metadata, rival);
        warning("%s: columns %s and %s could both name the documents, and the join is by the first "
                "of these; --meta-key picks one",
                table->path, title, other);
        free(other);
    } else if (!is_sure && counts_rows_out_of_order(metadata, ids)) {
        warning("%s: its row numbers are taken for the documents' ids; if they only count the "
                "rows, and those are in the documents' order, give --meta-key order",
                table->path);
    } else if (!is_sure && may_be_lines && order_would_differ(metadata, ids)) {
        warning("%s: column %s is taken for the documents' line numbers; if it has other ids, and "
                "the rows are in the documents' order, give --meta-key order",
                table->path, title);
    } else if (!is_sure && may_be_lines && go_by_number(ids) && unmatched &&
               table->rows - unmatched < ids->documents->count) {
        warning("%s: column %s is taken for the documents' line numbers, though it lacks some and "
                "has others; if those are other ids, count the texts with --id-column",
                table->path, title);
    }
    free(title);
}

// ---- Joining by order ----

// pandas calls a column 0 unless it has a name, and 0 may be a label too.
static bool first_could_be_header(const SmallTable *table) {
    const char *first = small_table_cell(table, 0, 0).text;
    if (table->width > 1 || (table->is_exported && strcmp(first, "0") == 0))
        return true;
    for (size_t row = 1; row < table->rows; row++)
        if (strcmp(first, small_table_cell(table, row, 0).text) == 0)
            return false;
    return true;
}

static void take_header_by_count(SmallTable *table, size_t documents) {
    while (table->width == 1 && table->rows > documents &&
           is_missing(small_table_cell(table, table->rows - 1, 0)))
        table->rows--;
    if (!table->header &&
        (table->rows == documents + 1 ? first_could_be_header(table)
                                      : table->width > 1 && small_table_seems_headed(table))) {
        note("%s: taking the first line as a header", table->path);
        small_table_take_header(table);
    }
}

// One column whose values hold a delimiter has none in its header.
static void unsplit_if_one_column(SmallTable *table) {
    bool has_lone_header = small_table_row_width(table, 0) == 1;
    if (!table->header && table->delimiter != NO_DELIMITER &&
        (!table->is_certain || (has_lone_header && !small_table_is_numeric(table, 0, 1))))
        small_table_unsplit(table);
}

// Numbered documents keep their rows when others have been dropped.
static void join_by_order(MetadataTable *metadata, const DocumentIds *ids) {
    const SmallTable *table = &metadata->table;
    bool has_all = table->rows == ids->documents->count;
    metadata->id_column = SIZE_MAX;
    free(metadata->documents);
    metadata->documents = allocate(table->rows, sizeof *metadata->documents);
    for (uint32_t row = 0; row < table->rows; row++)
        metadata->documents[row] = has_all ? row : numbered(ids, row + 1);
}

static void join_by_given_order(MetadataTable *metadata, const DocumentIds *ids) {
    SmallTable *table = &metadata->table;
    size_t count = ids->documents->count;
    unsplit_if_one_column(table);
    bool has_gaps =
        ids->last_number > count && table->rows >= ids->last_number && table->rows > count + 1;
    take_header_by_count(table, has_gaps ? ids->last_number : count);
    if (table->rows != count && !(has_gaps && table->rows >= ids->last_number))
        fail("%s has %zu rows for %zu documents, so --meta-key order cannot join them", table->path,
             table->rows, count);
    note("%s: joined to the documents by the order of its rows", table->path);
    join_by_order(metadata, ids);
}

static void warn_of_order(const MetadataTable *metadata) {
    const SmallTable *table = &metadata->table;
    Buffer ids = {0};
    for (size_t c = 0; table->header && c < table->width && !ids.size; c++)
        if (says_it_has_ids(table->header[c]))
            buffer_format(&ids, " ('%.60s' has '%.60s')", table->header[c].text,
                          small_table_cell(table, 0, c).text);
    warning("%s: no column names the documents%s, so its rows are taken to be in their order; "
            "--meta-key order ends this warning",
            table->path, buffer_text(&ids));
    buffer_free(&ids);
}

// Names on both sides that differ are a mistake, which the order of the rows must not hide.
static void join_as_last_resort(MetadataTable *metadata, const KeyChoice *choice,
                                const DocumentIds *ids) {
    SmallTable *table = &metadata->table;
    size_t count = ids->documents->count;
    unsplit_if_one_column(table);
    take_header_by_count(table, count);
    if (table->width > 1 && choice->near != SIZE_MAX)
        fail("%s: column %s names only %zu of the %zu documents; join by it with --meta-key "
             "COLUMN, or by the order of the rows with --meta-key order",
             table->path, metadata_column_label(metadata, choice->near), choice->named, count);
    bool has_other_names =
        !go_by_number(ids) && !small_table_is_index(table, 0) && small_table_is_distinct(table, 0);
    if (table->width > 1 && (table->rows != count || has_other_names))
        fail("%s names none of the documents: its first row has '%.60s', and the first document is "
             "called '%.60s'%s",
             table->path, small_table_cell(table, 0, 0).text, names_text(ids->documents, 0),
             table->rows == count || (ids->last_number > count && ids->last_number <= table->rows)
                 ? "; if its rows are in their order, give --meta-key order"
                 : "");
    if (table->rows != count)
        fail("%s has %zu labels for %zu documents; give a label a line for every document, or rows "
             "of a name, a tab and a label",
             table->path, table->rows, count);
    if (table->width > 1 && choice->passed_over != SIZE_MAX) {
        char *title = metadata_column_label(metadata, choice->passed_over);
        warning("%s: column %s is not taken for the documents' line numbers, so the rows are taken "
                "to be in their order; --meta-key picks a column",
                table->path, title);
        free(title);
    } else if (table->width > 1) {
        warn_of_order(metadata);
    }
    join_by_order(metadata, ids);
}

// ---- Joining by the ids that came with the texts ----

// A column that both the table and the texts have. Texts that were counted without --id-column go
// by their rows' numbers, but it is this column that the table means.
typedef struct {
    size_t column; // in the table, or SIZE_MAX if there is none
    Names values;  // the documents' own, in their order; fewer if some repeat or are missing
} SharedColumn;

static bool may_be_shared_key(const MetadataTable *metadata, size_t column) {
    const char *given = metadata->options->key;
    Field name = heading(&metadata->table, column);
    return given ? field_is(name, given) : says_it_has_ids(name) && !says_it_names_documents(name);
}

// The first column of our own table has the documents' names, in their order.
static Names values_in_own_table(const SmallTable *own, size_t column, const DocumentIds *ids) {
    Names values = {0};
    for (size_t row = 1; row < own->rows; row++) {
        Field cell = small_table_cell(own, row, column);
        if (find_document(ids, small_table_cell(own, row, 0)) == values.count && !is_missing(cell))
            names_add(&values, cell.text, cell.length);
    }
    return values;
}

static SharedColumn find_shared_column(const MetadataTable *metadata, const DocumentIds *ids) {
    const SmallTable *table = &metadata->table;
    const char *path = metadata->options->own_table;
    SharedColumn best = {.column = SIZE_MAX};
    if (!path || !ids->last_number || leads_to_same_file(path, table->path) ||
        (!metadata->options->key && says_it_names_documents(heading(table, 0))) ||
        naming_of_documents(metadata) == NAMED_BY_IDS)
        return best;
    SmallTable own = small_table_read(input_open(path), NULL, "\t");
    for (size_t c = 0; c < table->width && best.values.count < ids->documents->count; c++)
        for (size_t o = 1; o < own.width && may_be_shared_key(metadata, c); o++) {
            if (!field_is(small_table_cell(&own, 0, o), heading(table, c).text))
                continue;
            Names values = values_in_own_table(&own, o, ids);
            bool is_better = values.count > best.values.count;
            names_free(is_better ? &best.values : &values);
            best = is_better ? (SharedColumn){c, values} : best;
        }
    small_table_free(&own);
    return best;
}

// Returns whether it has joined them. It does not where the ids only repeat the documents' numbers.
static bool join_by_shared_column(MetadataTable *metadata, const SharedColumn *shared,
                                  const DocumentIds *ids) {
    SmallTable *table = &metadata->table;
    size_t count = ids->documents->count, same = 0;
    if (shared->values.count < count)
        return false;
    for (size_t i = 0; i < count; i++)
        same += strcmp(names_text(&shared->values, i), names_text(ids->documents, i)) == 0;
    DocumentIds own_ids = document_ids_open(&shared->values);
    Key key = try_key(table, shared->column, &own_ids, true);
    free(key.documents);
    metadata->is_keyed_by_texts = same < count && 2 * key.named > smaller(data_rows(table), count);
    if (metadata->is_keyed_by_texts) {
        join_by_key(metadata, shared->column, &own_ids);
        note("%s: joined to the documents by column '%.60s', which their texts have too",
             table->path, heading(table, shared->column).text);
        count_unmatched(metadata);
    }
    document_ids_free(&own_ids);
    return metadata->is_keyed_by_texts;
}

// ---- The choice ----

static size_t given_key_column(MetadataTable *metadata) {
    SmallTable *table = &metadata->table;
    const char *key = metadata->options->key;
    if (!table->header && !parse_count(key, strlen(key), &(uint64_t){0}))
        small_table_take_header(table);
    return metadata_column(metadata, key);
}

static void join_by_given_key(MetadataTable *metadata, DocumentIds *ids) {
    join_by_key(metadata, given_key_column(metadata), ids);
    report_key(metadata, SIZE_MAX, ids);
}

// Texts and their other columns come from one row, whatever ids the table has.
static void join_own_rows(MetadataTable *metadata, size_t key, const DocumentIds *ids) {
    SmallTable *table = &metadata->table;
    take_header_by_count(table, ids->last_number);
    note("%s: joined by the order of its rows, since the documents were read from them",
         table->path);
    join_by_order(metadata, ids);
    for (size_t row = 0; key != SIZE_MAX && row < table->rows; row++) {
        uint64_t number, first = 1;
        small_table_count(table, 0, key, &first);
        if (small_table_count(table, row, key, &number) && first <= 1 && number == first + row)
            continue;
        char *title = metadata_column_label(metadata, key);
        warning("%s: column %s is not taken for the documents' line numbers; if the file has been "
                "sorted since they were read, name it with --meta-key",
                table->path, title);
        free(title);
        break;
    }
}

static void join_by_names(MetadataTable *metadata, DocumentIds *ids) {
    SmallTable *table = &metadata->table;
    const char *given = metadata->options->key;
    if (given) {
        if (strcmp(given, KEY_ORDER) == 0)
            join_by_given_order(metadata, ids);
        else
            join_by_given_key(metadata, ids);
        return;
    }
    KeyChoice choice = guess_key(table, ids);
    free(choice.key.documents);
    size_t column = choice.key.column;
    if (column == SIZE_MAX && table->width == 2 && has_pandas_index(table, ids))
        column = 0;
    if (ids->last_number && table->rows == ids->last_number + !table->header && table->width > 1 &&
        naming_of_documents(metadata) == NAMED_BY_THESE_ROWS) {
        join_own_rows(metadata, column, ids);
    } else if (column == SIZE_MAX) {
        join_as_last_resort(metadata, &choice, ids);
    } else {
        join_by_key(metadata, column, ids);
        report_key(metadata, choice.rival, ids);
    }
}

void join_to_documents(MetadataTable *metadata, DocumentIds *ids) {
    SharedColumn shared = find_shared_column(metadata, ids);
    if (!join_by_shared_column(metadata, &shared, ids))
        join_by_names(metadata, ids);
    if (shared.column != SIZE_MAX && metadata->id_column == shared.column &&
        shared.values.count < ids->documents->count)
        warning("%s: column '%.60s' is taken for the documents' line numbers, and not for the "
                "texts' column of that name, in which some ids repeat or are missing",
                metadata->table.path, heading(&metadata->table, shared.column).text);
    names_free(&shared.values);
}
