#include "table/table_text.h"

#include "base/number.h"
#include "table/xlsx.h"

// A user's list has no header to end the comments, so there "#metoo" is a word already, and
// "#SampleID" is the header. A blank line there may stand for a missing name.
static void read_comments(TableText *text, bool is_users) {
    for (size_t size, length;;) {
        const char *next = lines_peek(text->lines, &size), *mark = next + (*next == '"');
        bool is_blank = size && next[strspn(next, " \t,;")] == '\n';
        if (is_blank ? is_users && !text->header.count
                     : *mark != '#' || (mark[1] != ' ' && (is_users || mark > next)))
            return;
        char *line = lines_next(text->lines, &length);
        while (!text->is_ours && length && strchr(",;\"", line[length - 1]))
            line[--length] = '\0'; // a spreadsheet's padding and quotes
        stream_header_parse(&text->header, line + strspn(line, "\"# "));
    }
}

static Kind check_declaration(const TableText *text) {
    const char *name = stream_header_find(&text->header, "kind");
    const char *version = stream_header_find(&text->header, "format-version");
    uint64_t number = FORMAT_VERSION;
    if (version && !parse_count(version, strlen(version), &number))
        number = 0;
    require_known_version(lines_name(text->lines), number);
    return name ? kind_named(name) : KIND_UNKNOWN;
}

TableText table_text_open(Input *input, const char *encoding, Kind expected) {
    if (input_starts_with(input, COUNTS_MAGIC))
        fail_wrong_kind(input_name(input), KIND_COUNTS, expected ? expected : KIND_TEXT);
    TableText text = {.is_ours = declared_kind(input) != KIND_UNKNOWN};
    text.lines = lines_open(sheet_if_workbook(input), encoding);
    if (text.is_ours)
        lines_refuse_nul(text.lines);
    read_comments(&text, expected == KIND_UNKNOWN || expected == KIND_VOCABULARY);
    text.kind = check_declaration(&text);
    return text;
}
