#include "text/text_file.h"

#include "base/error.h"
#include "base/path.h"
#include "stream/foreign.h"
#include "stream/kind.h"
#include "stream/transcode.h"
#include "stream/xlsx.h"

bool says_how_files_are_cut(const TextOptions *options) {
    return options->columns.count || options->mallet || options->as_lines;
}

static void open_sheet(TextFile *file, Input *workbook) {
    TextOptions options = *file->options;
    options.delimiter = ",";
    options.quote = "\"";
    Lines *lines = lines_open(xlsx_sheet_of_texts(workbook, options.sheet), NULL);
    if (options.columns.count)
        file->records = csv_documents_open(lines, &options);
    else if (options.as_lines)
        file->lines = lines;
    else
        fail_without_column(lines, &options, "an Excel workbook (xlsx)");
}

static void open_lines(TextFile *file, Input *input) {
    const TextOptions *options = file->options;
    const char *path = input_name(input);
    if (options->sheet)
        warning("%s is not an Excel workbook (xlsx), so --sheet means nothing for it", path);
    Kind kind = declared_kind(input);
    if (kind != KIND_UNKNOWN && !options->columns.count)
        fail_wrong_kind(path, kind, KIND_TEXT);
    refuse_foreign_file(input);
    input = input_as_utf8(input, options->encoding);
    if (is_json_input(input, options)) {
        file->json = json_documents_open(input, options);
        return;
    }
    Lines *lines = lines_open(input, NULL);
    bool undecided = !says_how_files_are_cut(options);
    if (undecided && has_extension(path, ".csv"))
        fail_without_column(lines, options, "CSV");
    if (undecided && (has_extension(path, ".tsv") || has_extension(path, ".json") ||
                      has_extension(path, ".jsonl")))
        warning("%s is read as a document a line, with all its fields; --column picks one from a "
                "table, and --lines ends this warning",
                path);
    if (options->columns.count)
        file->records = csv_documents_open(lines, options);
    else
        file->lines = lines;
}

TextFile text_file_open(Input *input, const TextOptions *options) {
    TextFile file = {.options = options};
    (is_workbook(input) ? open_sheet : open_lines)(&file, input);
    return file;
}

void text_file_close(TextFile *file) {
    if (file->records.csv)
        csv_documents_close(&file->records);
    if (file->json)
        json_documents_close(file->json);
    if (file->lines)
        lines_close(file->lines);
    *file = (TextFile){0};
}

// "name label text", with tabs between them if the name may hold a space.
static bool next_mallet_line(TextFile *file, Buffer *text, Field *name) {
    Field line;
    do
        line.text = lines_next(file->lines, &line.length);
    while (line.text && !trimmed(line).length);
    if (!line.text)
        return false;
    char *start = line.text + strspn(line.text, " ");
    const char *gaps = strchr(start, '\t') != strrchr(start, '\t') ? "\t" : " \t";
    *name = (Field){start, strcspn(start, gaps)};
    const char *label = start + name->length;
    if (!*label)
        lines_fail(file->lines,
                   "--mallet wants a name, a label and the text, but the line has only one field");
    label += gaps[1] ? strspn(label, gaps) : 1;
    buffer_add_text(text, label + strcspn(label, gaps));
    return true;
}

bool text_file_next(TextFile *file, Buffer *text, Field *name) {
    if (file->json)
        return json_documents_next(file->json, text, name);
    return file->lines ? next_mallet_line(file, text, name)
                       : csv_documents_next(&file->records, text, name);
}
