#include "text/text_source.h"

#include "base/error.h"
#include "base/path.h"
#include "stream/archive.h"
#include "stream/claims.h"
#include "stream/foreign.h"
#include "stream/kind.h"
#include "stream/transcode.h"
#include "stream/utf8.h"
#include "stream/xlsx.h"
#include "text/csv_documents.h"
#include "text/folder.h"
#include "text/json_documents.h"

enum { CHUNK_BYTES = 256 << 10 };

// At most one of the files, the records, the JSON and the lines is open.
struct TextSource {
    const TextList *paths;
    const TextOptions *options;
    size_t opened;
    FolderTexts files;
    CsvDocuments records;
    JsonDocuments *json;
    Lines *lines;
    Names names;
    DistinctNames distinct;
    Buffer mended_path;
};

TextSource *text_source_open(const TextList *paths, const TextOptions *options) {
    if (!options->columns.count &&
        (options->id_column || options->delimiter || options->quote || options->no_header))
        fail_usage("--id-column, --delimiter, --quote and --no-header go with --column");
    if ((options->columns.count > 0) + options->mallet + options->as_lines > 1)
        fail_usage("--column, --mallet and --lines exclude each other");
    claim_inputs(paths->items, paths->count);
    TextSource *source = allocate(1, sizeof *source);
    *source = (TextSource){paths, options, .distinct.names = &source->names};
    return source;
}

void text_source_close(TextSource *source) {
    distinct_names_finish(&source->distinct, source->paths->items[0]);
    names_free(&source->names);
    folder_texts_finish(&source->files);
    buffer_free(&source->mended_path);
    free(source);
}

static bool reads_files_whole(const TextOptions *options) {
    return !options->columns.count && !options->mallet && !options->as_lines;
}

static void open_sheet(TextSource *source, Input *workbook) {
    TextOptions options = *source->options;
    options.delimiter = ",";
    options.quote = "\"";
    Lines *lines = lines_open(xlsx_sheet_of_texts(workbook, options.sheet), NULL);
    if (options.columns.count)
        source->records = csv_documents_open(lines, &options);
    else if (options.as_lines)
        source->lines = lines;
    else
        fail_without_column(lines, &options, "an Excel workbook (xlsx)");
}

static void open_lines(TextSource *source, Input *input) {
    const TextOptions *options = source->options;
    const char *path = input_name(input);
    Kind kind = declared_kind(input);
    if (kind != KIND_UNKNOWN && !options->columns.count)
        fail_wrong_kind(path, kind, KIND_TEXT);
    refuse_foreign_file(input);
    input = input_as_utf8(input, options->encoding);
    if (is_json_input(input, options)) {
        source->json = json_documents_open(input, options);
        return;
    }
    Lines *lines = lines_open(input, NULL);
    bool undecided = reads_files_whole(options);
    if (undecided && has_extension(path, ".csv"))
        fail_without_column(lines, options, "CSV");
    if (undecided && (has_extension(path, ".tsv") || has_extension(path, ".json") ||
                      has_extension(path, ".jsonl")))
        warning("%s is read as a document a line, with all its fields; --column picks one from a "
                "table, and --lines ends this warning",
                path);
    if (options->columns.count)
        source->records = csv_documents_open(lines, options);
    else
        source->lines = lines;
}

static void open_operand(TextSource *source, const char *path) {
    const TextOptions *options = source->options;
    Input *input = is_folder(path) ? NULL : input_open(path);
    if (input && is_workbook(input)) {
        open_sheet(source, input);
        return;
    }
    if (options->sheet)
        warning("%s is not an Excel workbook (xlsx), so --sheet means nothing for it", path);
    const Archive *archive = input ? input_archive(input) : NULL;
    if (input && !(archive && archive_count(archive) && archive_is_folder(archive)))
        open_lines(source, input);
    else if (!reads_files_whole(options))
        fail_usage("%s is %s, whose files are each one document; %sname the files instead", path,
                   archive ? "an archive" : "a folder", archive ? "unpack it, and " : "");
    else if (archive)
        source->files.archive = input;
    else
        list_files(path, &source->files.paths);
}

static bool next_file(TextSource *source, Buffer *text, Field *name) {
    Lines *lines = next_folder_text(&source->files, source->options->encoding);
    if (!lines)
        return false;
    const char *path = lines_name(lines);
    source->mended_path.size = 0;
    utf8_mend_line(source->files.name, strlen(source->files.name), &source->mended_path);
    *name = (Field){buffer_text(&source->mended_path), source->mended_path.size};
    size_t start = text->size, length;
    for (const char *line; (line = lines_next(lines, &length));) {
        buffer_add(text, line, length);
        buffer_add_byte(text, ' ');
        if (text->size - start > MOST_LINE_BYTES)
            fail("%s is longer than the limit of %d MiB for one document", path,
                 MOST_LINE_BYTES >> 20);
    }
    lines_close(lines);
    return true;
}

// "name label text", with tabs between them if the name may hold a space.
static bool next_mallet_line(TextSource *source, Buffer *text, Field *name) {
    Field line;
    do
        line.text = lines_next(source->lines, &line.length);
    while (line.text && !trimmed(line).length);
    if (!line.text)
        return false;
    char *start = line.text + strspn(line.text, " ");
    const char *gaps = strchr(start, '\t') != strrchr(start, '\t') ? "\t" : " \t";
    *name = (Field){start, strcspn(start, gaps)};
    const char *label = start + name->length;
    if (!*label)
        lines_fail(source->lines,
                   "--mallet wants a name, a label and the text, but the line has only one field");
    label += gaps[1] ? strspn(label, gaps) : 1;
    buffer_add_text(text, label + strcspn(label, gaps));
    return true;
}

static bool next_document(TextSource *source, Buffer *text, Field *name) {
    if (source->json)
        return json_documents_next(source->json, text, name);
    if (source->records.csv)
        return csv_documents_next(&source->records, text, name);
    return source->lines ? next_mallet_line(source, text, name) : next_file(source, text, name);
}

static bool gather_documents(TextSource *source, Buffer *chunk, Buffer *names) {
    chunk->size = 0;
    for (size_t start = 0; start < CHUNK_BYTES; start = chunk->size) {
        Field name = {0};
        if (!next_document(source, chunk, &name))
            break;
        for (size_t at = start; at < chunk->size; at++)
            chunk->bytes[at] = (char)(chunk->bytes[at] == '\n' ? ' ' : chunk->bytes[at]);
        buffer_add_byte(chunk, '\n');
        if (!name.text)
            continue;
        uint32_t number = add_distinct(&source->distinct, name);
        buffer_add(names, names_text(&source->names, number),
                   names_length(&source->names, number) + 1);
    }
    memset(buffer_room(chunk, CHUNK_PADDING), 0, CHUNK_PADDING);
    return chunk->size > 0;
}

bool text_source_next(TextSource *source, Buffer *chunk, Buffer *names) {
    names->size = 0;
    while (!(source->lines && !source->options->mallet ? lines_next_chunk(source->lines, chunk)
                                                       : gather_documents(source, chunk, names))) {
        if (source->records.csv)
            csv_documents_close(&source->records);
        if (source->lines)
            lines_close(source->lines);
        if (source->json)
            json_documents_close(source->json);
        source->lines = NULL;
        source->json = NULL;
        if (source->opened == source->paths->count)
            return false;
        open_operand(source, source->paths->items[source->opened++]);
    }
    return true;
}
