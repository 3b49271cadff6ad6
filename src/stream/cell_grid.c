#include "stream/cell_grid.h"

#include "base/buffer.h"
#include "base/error.h"
#include "base/spool.h"

enum { HELD_BYTES = 1 << 20, MOST_ROW_BYTES = 64 << 20 };

// A row is kept as this and then its CSV, from its first cell to its last.
typedef struct {
    uint32_t number, first, last, size;
} RowHead;

struct CellGrid {
    Origin *origin;
    uint32_t first, last; // columns, of all rows
    RowHead row;          // that is being added, or handed out
    Buffer text;          // of that row; empty between rows
    Spool older;          // each row lies wholly in `older` or in `newest`
    Buffer newest;
    uint64_t position;
    uint32_t rows_given;
    Buffer line; // is handed out from `line_used` on
    size_t line_used;
};

CellGrid *cell_grid_new(Origin *origin) {
    CellGrid *grid = allocate(1, sizeof *grid);
    *grid = (CellGrid){origin, .first = UINT32_MAX};
    return grid;
}

static void end_row(CellGrid *grid) {
    if (!grid->text.size)
        return;
    grid->row.size = (uint32_t)grid->text.size;
    origin_add(grid->origin, AS_SCRATCH, grid->text.size);
    buffer_add(&grid->newest, &grid->row, sizeof grid->row);
    buffer_add(&grid->newest, grid->text.bytes, grid->text.size);
    grid->text.size = 0;
    if (grid->newest.size < HELD_BYTES)
        return;
    spool_append(&grid->older, grid->newest.bytes, grid->newest.size);
    grid->newest.size = 0;
}

static void add_commas(Buffer *text, size_t count) {
    memset(buffer_room(text, count), ',', count);
    text->size += count;
}

// Whatever a reader might take for a delimiter or a quote goes in quotes, so that its guess is
// right. A carriage return could end a line, so it becomes a line feed.
static void add_field(Buffer *row, const char *text, size_t length) {
    if (length && strcspn(text, ",;|\t\"\n\r") >= length && *text != '\'') {
        buffer_add(row, text, length);
        return;
    }
    buffer_add_byte(row, '"');
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '"')
            buffer_add_byte(row, '"');
        if (text[i] != '\r' || text[i + 1] != '\n')
            buffer_add_byte(row, (char)(text[i] == '\r' ? '\n' : text[i]));
    }
    buffer_add_byte(row, '"');
}

void cell_grid_add(CellGrid *grid, uint32_t row, uint32_t column, const char *text, size_t length) {
    if (row != grid->row.number)
        end_row(grid);
    if (!grid->text.size)
        grid->row = (RowHead){row, column, .last = column};
    add_commas(&grid->text, column - grid->row.last);
    add_field(&grid->text, text, length);
    if (grid->text.size > MOST_ROW_BYTES)
        fail("%s: row %u is longer than the limit of %d MiB", grid->origin->name, row + 1,
             MOST_ROW_BYTES >> 20);
    grid->row.last = column;
    grid->first = (uint32_t)smaller(grid->first, column);
    grid->last = (uint32_t)larger(grid->last, column);
}

static void take(CellGrid *grid, void *bytes, size_t size) {
    if (grid->position < grid->older.size)
        spool_read(&grid->older, grid->position, bytes, size);
    else
        memcpy(bytes, grid->newest.bytes + (grid->position - grid->older.size), size);
    grid->position += size;
}

static bool next_line(CellGrid *grid) {
    Buffer *line = &grid->line;
    line->size = grid->line_used = 0;
    if (!grid->row.size) {
        if (grid->position == grid->older.size + grid->newest.size)
            return false;
        take(grid, &grid->row, sizeof grid->row);
    }
    if (grid->rows_given++ < grid->row.number) {
        add_commas(line, grid->last - grid->first);
    } else {
        add_commas(line, grid->row.first - grid->first);
        take(grid, buffer_room(line, grid->row.size), grid->row.size);
        line->size += grid->row.size;
        add_commas(line, grid->last - grid->row.last);
        grid->row.size = 0;
    }
    buffer_add_byte(line, '\n');
    return true;
}

static size_t read_csv(void *state, void *bytes, size_t size) {
    CellGrid *grid = state;
    if (grid->line_used == grid->line.size && !next_line(grid))
        return 0;
    size = smaller(size, grid->line.size - grid->line_used);
    memcpy(bytes, grid->line.bytes + grid->line_used, size);
    grid->line_used += size;
    return size;
}

static void free_grid(void *state) {
    CellGrid *grid = state;
    buffer_free(&grid->text);
    buffer_free(&grid->newest);
    buffer_free(&grid->line);
    spool_free(&grid->older);
    free(grid);
}

Input *cell_grid_as_csv(CellGrid *grid, const char *name) {
    static const SourceKind source = {read_csv, free_grid};
    if (grid->first > grid->last) {
        free_grid(grid);
        return NULL;
    }
    end_row(grid);
    // One stray cell far down and far to the right would make billions of commas.
    origin_add(grid->origin, AS_SCRATCH,
               ((uint64_t)grid->row.number + 1) * (grid->last - grid->first + 1));
    grid->row.size = 0;
    buffer_add_text(&grid->line, "\xef\xbb\xbf"); // so that no --encoding is applied to it
    return input_of_source(name, &source, grid, grid->origin);
}
