#include "table/xlsx_cells.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <time.h>
#include <utf8proc.h>

#include "base/error.h"
#include "base/number.h"
#include "base/utf8.h"
#include "model/spool.h"

enum { WRITE_BYTES = 1 << 20, MOST_ROW_BYTES = 64 << 20 };

// A row is kept as this and then its CSV, from its first cell to its last.
typedef struct {
    uint32_t number, first, last, size;
} RowHead;

struct CellGrid {
    Origin *origin;
    uint32_t first, last; // columns, of all rows
    RowHead row;          // that is being added, or handed out
    Buffer text;          // of that row; empty between rows
    Spool rows;
    SpoolWindow window;
    uint64_t position;
    uint32_t rows_given;
    Buffer line; // is handed out from `line_used` on
    size_t line_used;
};

CellGrid *cell_grid_new(Origin *origin) {
    CellGrid *grid = allocate(1, sizeof *grid);
    *grid = (CellGrid){origin, .first = UINT32_MAX, .rows.write_bytes = WRITE_BYTES};
    return grid;
}

static void end_row(CellGrid *grid) {
    if (!grid->text.size)
        return;
    grid->row.size = (uint32_t)grid->text.size;
    origin_add(grid->origin, AS_SCRATCH, grid->text.size);
    spool_append(&grid->rows, &grid->row, sizeof grid->row);
    spool_append(&grid->rows, grid->text.bytes, grid->text.size);
    grid->text.size = 0;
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
    memcpy(bytes, spool_view(&grid->rows, grid->position, size, &grid->window), size);
    grid->position += size;
}

static bool next_line(CellGrid *grid) {
    Buffer *line = &grid->line;
    line->size = grid->line_used = 0;
    if (!grid->row.size) {
        if (grid->position == grid->rows.size)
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
    buffer_free(&grid->window.bytes);
    buffer_free(&grid->line);
    spool_free(&grid->rows);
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
    buffer_add_text(&grid->line, BYTE_ORDER_MARK); // so that no --encoding is applied to it
    return input_of_source(name, &source, grid, grid->origin);
}

enum { ESCAPE_SIZE = 7, DAY = 86400, MOST_DIGITS = 30 };
static const char DIGIT_MARK[] = "\1"; // which no XML can hold

// The unit that an escape at `text` stands for, or -1.
static int escaped_unit(const char *text) {
    if (strncmp(text, "_x", 2) != 0 || strspn(text + 2, "0123456789abcdefABCDEF") != 4 ||
        text[ESCAPE_SIZE - 1] != '_')
        return -1;
    return (int)strtol(text + 2, NULL, 16);
}

void add_cell_string(const char *text, Buffer *plain) {
    for (const char *mark; (mark = strstr(text, "_x"));) {
        int code = escaped_unit(mark);
        buffer_add(plain, text, (size_t)(mark - text) + (code < 0));
        text = mark + (code < 0 ? 1 : ESCAPE_SIZE);
        if (code < 0)
            continue;
        int low = code >> 10 == 0xd800 >> 10 ? escaped_unit(text) : 0;
        if (low >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
            text += ESCAPE_SIZE;
        }
        code = !code ? ' ' : utf8proc_codepoint_valid(code) ? code : 0xfffd;
        plain->size += (size_t)utf8proc_encode_char(code, (uint8_t *)buffer_room(plain, 4));
    }
    buffer_add_text(plain, text);
}

// ECMA-376 gives these numbers their meanings; those from 27 on are the East Asian and Thai ones.
CellFormat built_in_format(unsigned long number) {
    if (number == 46 || number == 79)
        return (CellFormat){.shows = SHOWS_DURATION};
    if ((number >= 18 && number <= 21) || number == 45 || number == 47)
        return (CellFormat){.shows = SHOWS_TIME};
    bool is_date = (number >= 14 && number <= 22) || (number >= 27 && number <= 36) ||
                   (number >= 50 && number <= 58) || (number >= 71 && number <= 81);
    return (CellFormat){.shows = is_date ? SHOWS_DATE : SHOWS_NUMBER};
}

// A format of two or more zeros, perhaps with fixed text before or between them, spells an id:
// 0000, "S"000 or 00000-0000. Text after them is a unit, and makes the number a measure.
static bool read_id_pattern(const char *code, CellFormat *format) {
    size_t length = 0, end = 0, digits = 0;
    for (const char *at = code; *at && *at != ';'; at += *at != 0) {
        const char *text = at;
        size_t size = 1;
        if (*at == '"' || *at == '[') {
            at = strchrnul(++text, *at == '"' ? '"' : ']');
            size = text[-1] == '"' ? (size_t)(at - text) : 0;
        } else if (*at == '\\' || *at == '_' || *at == '*') {
            size = *at == '\\' && at[1];
            text = ++at;
        } else if (*at == '0') {
            text = DIGIT_MARK;
            end = length + 1;
            digits++;
        } else if (!strchr("-() ", *at)) {
            return false;
        }
        if (length + size >= sizeof format->id_pattern)
            return false;
        memcpy(format->id_pattern + length, text, size);
        length += size;
    }
    bool has_unit = end + strspn(format->id_pattern + end, " ") < length;
    format->id_pattern[end] = '\0';
    return digits > 1 && !has_unit;
}

// Letters count only outside quotes, escapes and brackets, except in [h], which is hours elapsed.
CellFormat format_of_code(const char *code) {
    CellFormat id = {.shows = SHOWS_ID};
    if (read_id_pattern(code, &id))
        return id;
    bool has_day = false, has_month = false, has_time = false, is_elapsed = false;
    for (const char *at = code; *at && *at != ';'; at += *at != 0) {
        int letter = tolower((unsigned char)*at);
        has_day |= letter == 'd' || letter == 'y';
        has_month |= letter == 'm';
        has_time |= letter == 'h' || letter == 's';
        if (*at == '[')
            is_elapsed |= at[1] != ']' && at[1 + strspn(at + 1, "hmsHMS")] == ']';
        if (*at == '"' || *at == '[')
            at = strchrnul(at + 1, *at == '"' ? '"' : ']');
        else if (*at == '\\' || *at == '_' || *at == '*')
            at++;
    }
    if (is_elapsed && !has_day)
        return (CellFormat){.shows = SHOWS_DURATION};
    bool is_date = has_day || (has_month && !has_time);
    return (CellFormat){.shows = is_date ? SHOWS_DATE : has_time ? SHOWS_TIME : SHOWS_NUMBER};
}

static void add_time(long long seconds, Buffer *plain) {
    buffer_format(plain, "%02lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

// Day 1 is 1900-01-01, but the days go on as if 1900 had been a leap year.
static void add_date(long long seconds, bool counts_from_1904, Buffer *plain) {
    enum { EPOCH_FROM_1900 = 25569, EPOCH_FROM_1904 = 24107, FALSE_LEAP_DAY = 60 };
    long long day = seconds / DAY;
    day -= counts_from_1904 ? EPOCH_FROM_1904 : EPOCH_FROM_1900 - (day < FALSE_LEAP_DAY);
    struct tm date;
    gmtime_r(&(time_t){day * DAY}, &date);
    buffer_format(plain, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    if (seconds % DAY) {
        buffer_add_byte(plain, ' ');
        add_time(seconds % DAY, plain);
    }
}

static bool is_digits(const char *text) {
    return *text && !text[strspn(text, "0123456789")];
}

// Writers spell 4 as 4.0, 12345678 as 1.2345678E7, and 1.1 as 1.1000000000000001. The digits are
// moved and not computed, so that an id keeps all that it was saved with.
static bool add_whole_number(const char *text, Buffer *plain) {
    const char *whole = text + (*text == '-');
    size_t before = strspn(whole, "0123456789");
    const char *fraction = whole + before + (whole[before] == '.');
    size_t after = strspn(fraction, "0123456789");
    char *end = (char *)fraction + after;
    long exponent = *end == 'E' || *end == 'e' ? strtol(end + 1, &end, 10) : 0;
    while (after && fraction[after - 1] == '0')
        after--;
    if (*end || !before || exponent < (long)after || exponent > MOST_DIGITS ||
        (*whole == '0' && exponent))
        return false;
    buffer_add(plain, text, (size_t)(whole - text) + before);
    buffer_add(plain, fraction, after);
    for (long zeros = exponent - (long)after; zeros > 0; zeros--)
        buffer_add_byte(plain, '0');
    return true;
}

static void add_plain_number(const char *text, Buffer *plain) {
    enum { SURE_DIGITS = 15 };
    if (add_whole_number(text, plain))
        return;
    char brief[NUMBER_ROOM];
    size_t length = strlen(text);
    if ((length > SURE_DIGITS || strpbrk(text, "Ee")) && parse_real(text, length, &(double){0})) {
        double value = strtod(text, NULL);
        (void)snprintf(brief, sizeof brief, "%.*g", SURE_DIGITS, value);
        text = strtod(brief, NULL) == value ? brief : text;
    }
    buffer_add_text(plain, text);
}

// Digits beyond the pattern's go where its first does.
static void add_id(const char *digits, const char *pattern, Buffer *plain) {
    size_t left = strlen(digits), places = 0;
    for (const char *at = pattern; *at; at++)
        places += *at == *DIGIT_MARK;
    for (; *pattern; pattern++) {
        if (*pattern != *DIGIT_MARK) {
            buffer_add_byte(plain, *pattern);
            continue;
        }
        size_t taken = left - smaller(--places, left);
        buffer_add(plain, taken ? digits : "0", larger(taken, 1));
        digits += taken;
        left -= taken;
    }
}

// A format that shows only the time may hide a date, which is kept, as a hidden time is.
void add_cell_number(const char *text, const CellFormat *format, bool counts_from_1904,
                     Buffer *plain) {
    enum { YEAR_10000 = 2958466 };
    double days;
    if (format->shows == SHOWS_ID) {
        Buffer number = {0};
        add_plain_number(text, &number);
        if (is_digits(buffer_text(&number)))
            add_id(number.bytes, format->id_pattern, plain);
        else
            buffer_add_text(plain, number.bytes);
        buffer_free(&number);
    } else if (format->shows == SHOWS_NUMBER || !parse_real(text, strlen(text), &days) ||
               days < 0 || days >= YEAR_10000) {
        add_plain_number(text, plain);
    } else if (format->shows == SHOWS_DURATION ||
               (days < 1 && (format->shows == SHOWS_TIME || !counts_from_1904))) {
        add_time(llround(days * DAY), plain);
    } else {
        add_date(llround(days * DAY), counts_from_1904, plain);
    }
}
