#include "table/json_table.h"

#include "base/error.h"
#include "table/json_record.h"

// Keys that differ in every record would make a table of the square of the file's size.
enum { MOST_COLUMNS = 1000 };

typedef struct {
    size_t row, column;
} Place;

// The cells as they come, in any order.
typedef struct {
    Names columns;
    Texts texts;
    Place *places; // of each text
    size_t capacity, row, rows;
    bool is_too_wide;
} Cells;

static void add_cell(void *context, Field column, Field cell) {
    Cells *cells = context;
    uint32_t number = cells->columns.count < MOST_COLUMNS
                          ? names_add(&cells->columns, column.text, column.length)
                          : names_find(&cells->columns, column.text, column.length);
    cells->is_too_wide |= number == NO_NAME;
    if (number == NO_NAME)
        return;
    RESERVE(cells->places, cells->capacity, cells->texts.count + 1);
    cells->places[cells->texts.count] = (Place){cells->row, number};
    texts_add(&cells->texts, cell.text, cell.length);
    cells->rows = larger(cells->rows, cells->row + 1);
}

static void add_text(Cells *cells, const char *column, const char *text) {
    add_cell(cells, (Field){(char *)column, strlen(column)}, (Field){(char *)text, strlen(text)});
}

static void add_row(Cells *cells, JsonRecord *record, JsonValue *item) {
    cells->row = cells->rows++;
    json_record_cells(record, item, add_cell, cells);
}

// The list of objects that a record is only a wrapper for, as a page of an API's answers is; or
// NULL. A record among others that has texts of its own is a row itself.
static JsonValue *find_page(JsonRecord *record, bool is_alone) {
    JsonValue *top = record->values, *page = NULL;
    for (JsonValue *member = NULL; (member = json_next_item(top, member));) {
        if (member->kind == VALUE_TEXT && !is_alone)
            return NULL;
        if (!page && member->kind == VALUE_LIST && member->size > 1 &&
            member[1].kind == VALUE_OBJECT)
            page = member;
    }
    return page;
}

static void add_record(Cells *cells, JsonRecord *record, bool is_alone) {
    JsonValue *page = find_page(record, is_alone);
    if (!page)
        add_row(cells, record, NULL);
    for (JsonValue *item = NULL; page && (item = json_next_item(page, item));)
        add_row(cells, record, item);
}

// Moves to the row of that name, which goes in a column with no name, as an index does.
static void go_to_row(Cells *cells, Names *rows, const char *name) {
    cells->row = names_add(rows, name, strlen(name));
    if (cells->row == cells->rows)
        add_text(cells, "", name);
}

// Takes {"a": {"lang": "de"}} and {"a": "de"}.
static void add_named_rows(Cells *cells, JsonRecord *record) {
    Names rows = {0};
    for (JsonValue *row = NULL; (row = json_next_item(record->values, row));) {
        go_to_row(cells, &rows, json_key(record, row));
        if (row->kind == VALUE_TEXT)
            add_text(cells, "label", json_text(record, row));
        for (JsonValue *cell = NULL;
             row->kind == VALUE_OBJECT && (cell = json_next_item(row, cell));)
            add_text(cells, json_key(record, cell), json_text(record, cell));
    }
    names_free(&rows);
}

// Takes {"lang": {"a": "de"}} and {"lang": ["de"]}.
static void add_named_columns(Cells *cells, JsonRecord *record) {
    Names rows = {0};
    for (JsonValue *column = NULL; (column = json_next_item(record->values, column));) {
        size_t position = 0;
        for (JsonValue *cell = NULL; (cell = json_next_item(column, cell));) {
            if (column->kind == VALUE_OBJECT)
                go_to_row(cells, &rows, json_key(record, cell));
            else
                cells->row = position++;
            add_text(cells, json_key(record, column), json_text(record, cell));
        }
    }
    names_free(&rows);
}

static JsonValue *list_named(JsonRecord *record, const char *key) {
    for (JsonValue *member = NULL; (member = json_next_item(record->values, member));)
        if (member->kind == VALUE_LIST && strcmp(json_key(record, member), key) == 0)
            return member;
    return NULL;
}

// Takes {"columns": ["lang"], "index": ["a"], "data": [["de"]]}, if that is what the record is.
static bool add_split_table(Cells *cells, JsonRecord *record) {
    JsonValue *names = list_named(record, "columns"), *index = list_named(record, "index"),
              *data = list_named(record, "data"), *row_name = NULL;
    if (!names || !data || data->size < 2 || data[1].kind != VALUE_LIST)
        return false;
    for (JsonValue *row = NULL; (row = json_next_item(data, row));) {
        cells->row = cells->rows++;
        if (index && (row_name = json_next_item(index, row_name)))
            add_text(cells, "", json_text(record, row_name));
        for (JsonValue *name = NULL, *cell = NULL;
             (name = json_next_item(names, name)) && (cell = json_next_item(row, cell));)
            add_text(cells, json_text(record, name), json_text(record, cell));
    }
    return true;
}

static void add_only_record(Cells *cells, JsonRecord *record, const Names *row_names) {
    JsonValue *top = record->values;
    if (add_split_table(cells, record))
        return;
    bool has_rows = false, has_columns = top->kind == VALUE_OBJECT && !find_page(record, true);
    for (JsonValue *member = NULL;
         top->kind == VALUE_OBJECT && (member = json_next_item(top, member));) {
        const char *key = json_key(record, member);
        has_rows |= names_find(row_names, key, strlen(key)) != NO_NAME;
        has_columns &= member->kind == top[1].kind && member->kind != VALUE_TEXT;
    }
    if (has_rows)
        add_named_rows(cells, record);
    else if (has_columns)
        add_named_columns(cells, record);
    else
        add_record(cells, record, true);
}

typedef struct {
    const Cells *cells;
    size_t *texts; // row by row, each cell's number among the texts plus 1, or 0 if it is empty
    Field *fields;
    size_t given; // rows, of which the header is the first
} Grid;

static const Field *next_row(void *context) {
    Grid *grid = context;
    const Names *columns = &grid->cells->columns;
    if (grid->given > grid->cells->rows)
        return NULL;
    for (size_t c = 0; c < columns->count; c++) {
        size_t text = grid->given ? grid->texts[(grid->given - 1) * columns->count + c] : 0;
        grid->fields[c] = !grid->given
                              ? (Field){(char *)names_text(columns, c), names_length(columns, c)}
                          : text ? texts_at(&grid->cells->texts, text - 1)
                                 : (Field){(char *)"", 0};
    }
    grid->given++;
    return grid->fields;
}

static SmallTable table_of_cells(const Cells *cells, const char *path) {
    size_t width = cells->columns.count;
    if (!width)
        fail("%s is JSON with no values", path);
    if (cells->is_too_wide)
        warning("%s: only its first %d keys are read", path, MOST_COLUMNS);
    Grid grid = {cells, allocate(cells->rows, width * sizeof(size_t)),
                 .fields = allocate(width, sizeof(Field))};
    for (size_t i = 0; i < cells->texts.count; i++)
        grid.texts[cells->places[i].row * width + cells->places[i].column] = i + 1;
    SmallTable table = small_table_of_rows(path, width, next_row, &grid);
    table.delimiter = ','; // JSON's numbers are written as in such a table, and nothing is escaped.
    table.is_escaped = false;
    small_table_take_header(&table);
    free(grid.texts);
    free(grid.fields);
    return table;
}

SmallTable json_table_read(Input *input, const Names *row_names) {
    JsonCutter cutter = cutter_open(input);
    JsonRecord first = {0}, later = {0};
    Cells cells = {0};
    if (json_record_next(&first, &cutter)) {
        bool has_more = json_record_next(&later, &cutter);
        if (has_more)
            add_record(&cells, &first, false);
        else
            add_only_record(&cells, &first, row_names);
        for (; has_more; has_more = json_record_next(&later, &cutter))
            add_record(&cells, &later, false);
    }
    SmallTable table = table_of_cells(&cells, input_name(input));
    json_record_free(&first);
    json_record_free(&later);
    names_free(&cells.columns);
    texts_free(&cells.texts);
    free(cells.places);
    cutter_close(&cutter);
    return table;
}
