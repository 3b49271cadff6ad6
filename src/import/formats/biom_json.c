// BIOM 1, which is one object of JSON: observations in rows, and samples in columns.
#include "base/error.h"
#include "base/utf8.h"
#include "import/formats/biom_metadata.h"
#include "import/formats/source.h"
#include "import/grid/grid.h"
#include "table/json_cutter.h"

enum { WINDOW = 64 << 10 };

// Whether the text has this key, followed by a value that begins with the marks in `start`.
static bool has_member(const char *text, const char *key, const char *start) {
    for (const char *at = text; (at = strstr(at, key));) {
        const char *mark = start;
        for (at += strlen(key); *mark && *(at += strspn(at, " \t\r\n")) == *mark; at++)
            mark++;
        if (!*mark)
            return true;
    }
    return false;
}

// Writers spell "format" in several ways and put the keys in any order, so that any of them may be
// all that the window shows.
static bool has_biom_members(Input *input) {
    size_t size;
    const char *text = input_peek(input, strlen(BYTE_ORDER_MARK) + 1, &size);
    size_t start =
        strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0 ? strlen(BYTE_ORDER_MARK) : 0;
    if (!text[start] || !strchr("{ \t\r\n", text[start]))
        return false;
    text = input_peek(input, WINDOW, &size) + start;
    if (text[strspn(text, " \t\r\n")] != '{' || strstr(text, "}\n{") || strstr(text, "}\r\n{"))
        return false;
    bool has_shape = has_member(text, "\"shape\"", ":[");
    bool has_entries =
        has_member(text, "\"rows\"", ":[{") || has_member(text, "\"columns\"", ":[{");
    bool says_so = has_member(text, "\"matrix_type\"", ":") ||
                   has_member(text, "\"format_url\"", ":") ||
                   has_member(text, "\"format\"", ":\"BiologicalObservation");
    if (says_so && size < WINDOW && !has_shape)
        fail("%s is BIOM in JSON, but has no \"shape\"; is it cut short?", input_name(input));
    return says_so || (has_entries && (has_shape || has_member(text, "\"metadata\"", ":"))) ||
           (size == WINDOW && has_member(text, "\"data\"", ":[[") &&
            !has_member(text, "\"data\"", ":[[\"") && !has_member(text, "\"columns\"", ":[\""));
}

bool is_biom_json(Source *source) {
    return has_biom_members(source->input) ||
           (is_wanted(source, "biom") && input_starts_with(source->input, "{"));
}

typedef enum { TYPE_UNKNOWN, TYPE_SPARSE, TYPE_DENSE } MatrixType;

typedef struct {
    JsonCutter cutter;
    Grid *grid;
    MatrixType type;
    SparseMatrix early; // the numbers of "data" by list and position, if it comes before the type
    double triple[2];
    size_t lists, shortest, longest; // of "data"
    double shape[2], reach[2];       // the second: as far as the cells go
    bool has_data, has_shape;
} Biom;

// A sparse matrix has a list of row, column and value for each cell, and a dense one for each row.
static void take_number(Biom *biom, size_t list, size_t position, double value) {
    if (biom->type == TYPE_SPARSE && position < 2) {
        biom->triple[position] = value;
        return;
    }
    double place[] = {(double)list, (double)position};
    for (int axis = 0; axis < 2; axis++) {
        place[axis] = biom->type == TYPE_SPARSE ? biom->triple[axis] : place[axis];
        if (!(place[axis] >= 0 && place[axis] < MOST_NAMES) || !is_whole(place[axis]))
            fail("%s: entry %zu of its data has %.15g for an index", biom->grid->path, list + 1,
                 place[axis]);
        biom->reach[axis] = fmax(biom->reach[axis], place[axis] + 1);
    }
    const char *objection = objection_to(biom->grid, value);
    if (objection)
        fail("%s: in row %.0f and column %.0f, %.10g %s", biom->grid->path, place[0] + 1,
             place[1] + 1, value, objection);
    grid_add(biom->grid, (uint32_t)place[0], (uint32_t)place[1], value);
}

static void read_data(Biom *biom) {
    JsonCutter *cutter = &biom->cutter;
    cutter_expect(cutter, '[');
    for (; cutter_has_item(cutter, biom->lists, ']'); biom->lists++) {
        size_t count = 0;
        for (cutter_expect(cutter, '['); cutter_has_item(cutter, count, ']'); count++) {
            double value = cutter_take_number(cutter);
            if (biom->type)
                take_number(biom, biom->lists, count, value);
            else
                cells_add(&biom->early, (uint32_t)biom->lists, (uint32_t)count, value);
        }
        biom->shortest = biom->lists ? smaller(biom->shortest, count) : count;
        biom->longest = larger(biom->longest, count);
    }
    biom->has_data = true;
}

static void read_shape(Biom *biom) {
    for (int axis = 0; axis < 2; axis++) {
        cutter_expect(&biom->cutter, axis ? ',' : '[');
        biom->shape[axis] = cutter_take_number(&biom->cutter);
    }
    cutter_expect(&biom->cutter, ']');
    biom->has_shape = true;
}

static void read_member(Biom *biom, const char *key) {
    Grid *grid = biom->grid;
    bool is_rows = strcmp(key, "\"rows\"") == 0,
         is_axis = is_rows || strcmp(key, "\"columns\"") == 0;
    Axis *axis = is_rows ? &grid->rows : &grid->columns;
    bool is_data = strcmp(key, "\"data\"") == 0;
    if ((is_axis && axis->count) || (is_data && biom->has_data))
        fail("%s has %s twice", grid->path, key);
    if (is_data || strcmp(key, "\"shape\"") == 0) {
        (is_data ? read_data : read_shape)(biom);
        return;
    }
    const Buffer *value = cutter_take_value(&biom->cutter);
    if (is_axis)
        read_biom_entries((Field){value->bytes, value->size}, key, axis, grid->path);
    if (strcmp(key, "\"matrix_type\"") == 0 && !biom->type) // R may put a string in a list
        biom->type = strcasestr(value->bytes, "sparse")  ? TYPE_SPARSE
                     : strcasestr(value->bytes, "dense") ? TYPE_DENSE
                                                         : TYPE_UNKNOWN;
}

static void require_agreement(const Biom *biom) {
    const Grid *grid = biom->grid;
    if (biom->shape[0] != (double)grid->rows.count || biom->shape[1] != (double)grid->columns.count)
        fail("%s claims a shape of %.15g by %.15g, but lists %zu rows and %zu columns", grid->path,
             biom->shape[0], biom->shape[1], grid->rows.count, grid->columns.count);
    bool is_dense = biom->type == TYPE_DENSE;
    size_t length = is_dense ? grid->columns.count : 3;
    if ((biom->lists && (biom->shortest != length || biom->longest != length)) ||
        (is_dense && biom->lists != grid->rows.count))
        fail("%s says that it is %s, so its data should be %slists of %zu numbers, but it has %zu "
             "lists of %zu to %zu",
             grid->path, is_dense ? "dense" : "sparse",
             is_dense ? "as many rows as its shape says, in " : "", length, biom->lists,
             biom->shortest, biom->longest);
    if (biom->reach[0] > biom->shape[0] || biom->reach[1] > biom->shape[1])
        fail("%s claims a shape of %.0f by %.0f, but its data needs %.0f by %.0f", grid->path,
             biom->shape[0], biom->shape[1], biom->reach[0], biom->reach[1]);
}

void read_biom_json(Source *source, Grid *grid) {
    Biom biom = {.cutter = cutter_open(take_input(source)),
                 .grid = grid,
                 .early = {.spool.budget = grid->cells.spool.budget}};
    Buffer key = {0};
    for (const char *byte = BYTE_ORDER_MARK; *byte; byte++)
        cutter_accept(&biom.cutter, *byte);
    cutter_expect(&biom.cutter, '{');
    for (size_t count = 0; cutter_has_item(&biom.cutter, count, '}'); count++) {
        key.size = 0;
        buffer_add_text(&key, cutter_take_value(&biom.cutter)->bytes);
        cutter_expect(&biom.cutter, ':');
        read_member(&biom, buffer_text(&key));
    }
    cutter_expect_end(&biom.cutter);
    if (!biom.has_data || !biom.has_shape || !biom.type)
        fail("%s is JSON, but not BIOM: it has no %s", grid->path,
             !biom.has_data    ? "\"data\""
             : !biom.has_shape ? "\"shape\""
                               : "\"matrix_type\" of sparse or dense");
    for (CellWalk walk = {.matrix = &biom.early}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            take_number(&biom, walk.rows[i], walk.columns[i], walk.values[i]);
    require_agreement(&biom);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
    grid->format_says = grid->has_taxa = true;
    cells_free(&biom.early);

    buffer_free(&key);
    cutter_close(&biom.cutter);
}
