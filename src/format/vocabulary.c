#include "format/vocabulary.h"

#include "base/error.h"
#include "base/escape.h"
#include "base/path.h"
#include "base/utf8.h"
#include "format/table_reader.h"
#include "io/input.h"
#include "table/header.h"
#include "table/small_table.h"
#include "table/table_writer.h"

static void add_entry(Buffer *entries, Field word) {
    buffer_add(entries, word.text, word.length);
    if (word.length)
        buffer_add_byte(entries, '\0');
}

// A bare list may be a column cut from one of our tables, or it may hold words such as \textbf.
// Only we write \x22 or guard a formula. A doubled backslash is anyone's, so both words are taken.
static void add_listed(Buffer *entries, const SmallTable *table, Field word) {
    bool is_ours = table->is_escaped || (*word.text == '\\' && starts_formula(word.text + 1)) ||
                   strstr(word.text, ESCAPED_QUOTE);
    if (!is_ours)
        add_entry(entries, word);
    if (is_ours || strstr(word.text, "\\\\"))
        add_entry(entries, (Field){word.text, unescape(word.text, word.length)});
}

// In a bare list "word" and "x" are words; where a program wrote a table, they name its column.
static bool has_header(const SmallTable *table) {
    if (table->rows < 2)
        return false;
    if (table->width > 1)
        return small_table_seems_headed(table);
    return field_is(small_table_cell(table, 0, 0),
                    table->is_exported || has_extension(table->path, ".tsv") ? WORD_HEADS
                        "|x|0|v1|value"
                    : table->is_escaped ? "word"
                                        : STOP_WORD_HEADS);
}

static size_t word_column(const SmallTable *table) {
    for (size_t column = 0; table->header && column < table->width; column++)
        if (field_is(table->header[column], WORD_HEADS))
            return column;
    for (size_t column = 0; column < table->width; column++)
        if (!small_table_is_numeric(table, column, 0))
            return column;
    return 0;
}

// Words with their counts, as from uniq -c or GloVe.
static bool has_words_and_counts(const SmallTable *table) {
    return table->width == 2 && table->rows > 1 &&
           small_table_is_numeric(table, 0, 1) != small_table_is_numeric(table, 1, 1);
}

// "the, and, of", in one line or several.
static bool is_running_list(const SmallTable *table) {
    for (size_t row = 0; row < table->rows; row++)
        if (small_table_row_width(table, row) < 2 && row + 1 < table->rows)
            return false;
    return table->delimiter == ',' && (table->rows > 1 || table->width > 2 || table->is_certain);
}

static void settle_layout(SmallTable *table, bool is_stop_list) {
    const char *text = table->source.bytes;
    bool has_comments = is_stop_list && (*text == '|' || strstr(text, " |") || strstr(text, "\t|"));
    if (table->width > 1 && !has_words_and_counts(table) &&
        (has_comments || !(table->is_certain || is_running_list(table))))
        small_table_unsplit(table);
    if (table->is_certain)
        small_table_skip_titles(table);
    Field first = small_table_cell(table, 0, 0);
    if (has_header(table)) {
        note("%s: taking the first line as a header", table->path);
        small_table_take_header(table);
    } else if (table->rows > 1 && field_is(first, WORD_HEADS)) {
        warning("%s: the first line, '%s', is read as a word; delete it if it is a header",
                table->path, first.text);
    }
}

// Without a header, words may fill the rows, unless a second column counts or classes them.
static bool every_cell_is_a_word(const SmallTable *table, bool is_stop_list) {
    if (table->header || word_column(table) || small_table_is_numeric(table, 1, 0))
        return false;
    return table->rows == 1 ? is_stop_list || is_running_list(table)
                            : is_stop_list && small_table_is_distinct(table, 1);
}

static void add_table(SmallTable *table, bool is_stop_list, Buffer *entries) {
    settle_layout(table, is_stop_list);
    size_t wanted = word_column(table);
    bool takes_all = every_cell_is_a_word(table, is_stop_list);
    for (size_t row = 0; row < table->rows; row++)
        for (size_t column = 0; column < small_table_row_width(table, row); column++) {
            Field word = small_table_cell(table, row, column);
            if (is_stop_list && table->width == 1 && !table->is_escaped) {
                word.length = strncmp(word.text, "# ", 2) == 0 ? 0 : strcspn(word.text, "|");
                word.text[word.length] = '\0';
            }
            if (takes_all || column == wanted)
                add_listed(entries, table, word);
        }
}

static void read_list(Input *input, bool is_stop_list, Buffer *entries, StreamHeader *history) {
    TableReader *head = table_open_head(input, NULL, KIND_VOCABULARY);
    if (head->kind != KIND_VOCABULARY && head->kind != KIND_UNKNOWN)
        fail_wrong_kind(lines_name(head->lines), head->kind, KIND_VOCABULARY);
    if (history) {
        stream_header_inherit(history, &head->comments);
        reading_inherit(history, &head->comments);
    }
    if (head->column_names.count) { // ours may have millions of rows, so it is not held
        while (table_next(head))
            add_entry(entries, trimmed(table_name(head, 0)));
        table_close(head);
        return;
    }
    SmallTable table = table_read_whole(head, "\t;, ");
    add_table(&table, is_stop_list, entries);
    small_table_free(&table);
}

// Appends each entry with a terminator. The commands that made the list, and its phrases, go to
// `history`.
static void read_word_list(const char *path, Buffer *entries, StreamHeader *history) {
    Input *input = input_open(path);
    input_require_content(input);
    read_list(input, false, entries, history);
}

void read_stop_list(const char *path, Buffer *entries) {
    read_list(input_open(path), true, entries, NULL);
}

typedef struct {
    const Names *words;
    const WordTotals *totals;
    const uint32_t *order;
} Listing;

static void put_word(Output *output, size_t row, const void *context) {
    const Listing *listing = context;
    uint32_t word = listing->order[row];
    table_put_name(output, names_text(listing->words, word));
    table_put_count(output, listing->totals->words[word].count);
    table_put_count(output, listing->totals->words[word].documents);
}

void vocabulary_write(Output *output, const StreamHeader *header, const Names *words,
                      const WordTotals *totals, const uint32_t *order, size_t count) {
    table_begin(output, KIND_VOCABULARY, header);
    reading_format(header, 0, "# ", output_buffer(output));
    table_put_header(output, "word\tcount\tdocuments", "", 0);
    table_put_rows(output, count, 3, put_word, &(Listing){words, totals, order});
}

static void fold_entries(Buffer *listed) {
    Buffer folded = {0};
    for (size_t at = 0, length; at < listed->size; at += length + 1) {
        size_t before = folded.size;
        utf8_add_folded(listed->bytes + at, length = strlen(listed->bytes + at), &folded);
        if (folded.size > before)
            buffer_add_byte(&folded, '\0');
    }
    buffer_free(listed);
    *listed = folded;
}

void vocabulary_read(const char *path, bool folds, Names *words, StreamHeader *history) {
    Buffer listed = {0};
    read_word_list(path, &listed, history);
    if (folds)
        fold_entries(&listed);
    buffer_room(&listed, NAME_OVERREAD);
    names_add_all(words, listed.bytes, listed.size);
    buffer_free(&listed);
    if (!words->count)
        fail("%s lists no words", strcmp(path, "-") == 0 ? "standard input" : path);
}
