#include "text/sources/source.h"

#include "base/error.h"
#include "base/path.h"
#include "base/utf8.h"
#include "io/archive.h"
#include "io/encoding.h"
#include "io/file_type.h"
#include "io/input.h"
#include "io/overwrite_guard.h"
#include "table/xlsx.h"
#include "text/sources/csv_documents.h"
#include "text/sources/folder.h"
#include "text/sources/json_documents.h"
#include "text/tokens/typesetting.h"
#include "text/tokens/word_rules.h"

// ---- One file of many documents: lines, MALLET's lines, a table, a sheet or JSON ----

// Whether the options have --column, --mallet or --lines.
static bool says_how_files_are_cut(const TextOptions *options) {
    return options->columns.count || options->mallet || options->as_lines;
}

// One of the records, the JSON and the lines is open. {0} is a closed file.
typedef struct {
    const TextOptions *options;
    CsvDocuments records;
    JsonDocuments *json;
    Lines *lines;
    Recording *recording; // gets the file's bytes, unless it is NULL
} TextFile;

static Input *recorded_if_wanted(const TextFile *file, Input *input) {
    return file->recording ? recorded_input(input, file->recording) : input;
}

// For a file that has no use for an option. Those of an earlier run need not suit the new input.
static void warn_if_set(const TextOptions *options, bool is_set, const char *option,
                        const char *path, const char *format) {
    if (is_set && !options->like.run)
        warning("%s is ignored for %s, which is %s", option, path, format);
}

static void warn_of_csv_options(const TextOptions *options, const char *path, const char *format) {
    warn_if_set(options, options->delimiter, "--delimiter", path, format);
    warn_if_set(options, options->quote, "--quote", path, format);
}

static void open_sheet(TextFile *file, Input *workbook) {
    TextOptions options = *file->options;
    warn_of_csv_options(&options, input_name(workbook), "a workbook");
    warn_if_set(&options, options.encoding, "--encoding", input_name(workbook), "a workbook");
    options.delimiter = ",";
    options.quote = "\"";
    Lines *lines =
        lines_open(recorded_if_wanted(file, xlsx_sheet_of_texts(workbook, options.sheet)), NULL);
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
    require_text(input);
    input = recorded_if_wanted(file, input_as_utf8(input, options->encoding));
    if (!options->as_lines && is_json(input, options->columns.count && !options->no_header)) {
        warn_of_csv_options(options, input_name(input), "JSON");
        warn_if_set(options, options->no_header, "--no-header", input_name(input), "JSON");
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

// Takes the input over, and borrows the options.
static TextFile text_file_open(Input *input, const TextOptions *options, Recording *recording) {
    TextFile file = {.options = options, .recording = recording};
    (is_workbook(input) ? open_sheet : open_lines)(&file, input);
    return file;
}

static void text_file_close(TextFile *file) {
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

// Appends the next document's text, and sets `name` if it has one. False after the last. Plain
// lines need no cutting, so the caller takes those from `lines` in chunks instead.
static bool text_file_next(TextFile *file, Buffer *text, Field *name) {
    if (file->json)
        return json_documents_next(file->json, text, name);
    return file->lines ? next_mallet_line(file, text, name)
                       : csv_documents_next(&file->records, text, name);
}

static bool has_plain_lines(const TextFile *file) {
    return file->lines && !file->options->mallet;
}

// NULL for JSON.
static Lines *lines_of(const TextFile *file) {
    return file->records.csv ? file->records.csv->lines : file->lines;
}

static bool text_file_is_paused(const TextFile *file) {
    if (file->json)
        return json_documents_are_paused(file->json);
    return lines_of(file) && !file->records.has_record && lines_are_paused(lines_of(file));
}

// The lines of the document that was read last.
static LineRange latest_lines(const TextFile *file) {
    if (file->json)
        return json_documents_lines(file->json);
    size_t last = lines_number(lines_of(file));
    return (LineRange){file->lines ? last : file->records.csv->line, last};
}

static void take_original_lines(const TextFile *file, LineRange range, uint32_t document,
                                OriginalLines *originals) {
    Recording *recording = file->recording;
    if (range.first <= recording->lines_taken)
        fail("line %zu has several documents, so it has no one topic; put each on a line of its "
             "own, as jq -c '.[]' does",
             range.first);
    recording->ends_with_returns = lines_of(file) && lines_end_with_returns(lines_of(file));
    take_recorded_lines(recording, range.first - 1, NO_DOCUMENT, originals);
    take_recorded_lines(recording, range.last, document, originals);
}

// ---- All the inputs in turn ----

enum { CHUNK_BYTES = 256 << 10 };

struct TextSource {
    const TextList *paths;
    const TextOptions *options;
    size_t opened;
    FolderTexts files; // that are each one document
    Input *shards;     // an archive whose members each hold many
    size_t shards_opened;
    TextFile file;
    Names names;
    DistinctNames distinct;
    Buffer mended_path;
    bool is_live;
    OriginalLines *originals; // of the chunk being read, or NULL if they are not wanted
    Recording recording;
    OtherColumns *other_columns; // or NULL
};

TextSource *text_source_open(const TextList *paths, const TextOptions *options, bool is_live) {
    if (!options->columns.count &&
        (options->id_column || options->delimiter || options->quote || options->no_header))
        fail_usage("--id-column, --delimiter, --quote and --no-header go with --column");
    if ((options->columns.count > 0) + options->mallet + options->as_lines > 1)
        fail_usage("--column, --mallet and --lines exclude each other");
    claim_inputs(paths->items, paths->count);
    TextSource *source = allocate(1, sizeof *source);
    *source = (TextSource){paths, options, .distinct.names = &source->names, .is_live = is_live};
    return source;
}

void text_source_fill_table(TextSource *source, OtherColumns *table) {
    source->other_columns = table;
}

void text_source_close(TextSource *source) {
    distinct_names_finish(&source->distinct, source->paths->items[0]);
    names_free(&source->names);
    folder_texts_finish(&source->files);
    buffer_free(&source->mended_path);
    buffer_free(&source->recording.bytes);
    free(source);
}

static void open_file(TextSource *source, Input *input) {
    source->file =
        text_file_open(input, source->options, source->originals ? &source->recording : NULL);
}

static void open_operand(TextSource *source, const char *path) {
    bool are_cut = says_how_files_are_cut(source->options);
    if (source->other_columns)
        other_columns_begin_source(source->other_columns, path);
    if (is_folder(path)) {
        if (are_cut)
            fail_usage("%s is a folder, whose files are each one document; name the files instead",
                       path);
        warn_if_set(source->options, source->options->sheet, "--sheet", path, "a folder");
        list_files(path, &source->files.paths);
        return;
    }
    Input *input = source->is_live ? input_open_live(path) : input_open(path);
    const Archive *archive = input_archive(input);
    if (archive && archive_count(archive) && archive_is_folder(archive))
        *(are_cut ? &source->shards : &source->files.archive) = input;
    else
        open_file(source, input);
}

static bool open_next(TextSource *source) {
    Archive *archive = source->shards ? input_archive(source->shards) : NULL;
    if (archive && source->shards_opened < archive_count(archive)) {
        open_file(source, archive_open_member(archive, source->shards_opened++));
        return true;
    }
    if (archive)
        input_close(source->shards);
    source->shards = NULL;
    source->shards_opened = 0;
    if (source->opened == source->paths->count)
        return false;
    open_operand(source, source->paths->items[source->opened++]);
    return true;
}

static bool next_file(TextSource *source, Buffer *text, Field *name) {
    Lines *lines = next_folder_text(&source->files, source->options->encoding);
    if (!lines)
        return false;
    const char *path = lines_name(lines);
    if (source->originals)
        fail("%s is one of a folder of documents, and %s reads lines; use tts-count --like and "
             "tts-infer",
             path, program_name());
    source->mended_path.size = 0;
    utf8_mend_line(source->files.name, strlen(source->files.name), &source->mended_path);
    *name = (Field){buffer_text(&source->mended_path), source->mended_path.size};
    size_t start = text->size, length;
    for (const char *line; (line = lines_next(lines, &length));) {
        buffer_add(text, line, length);
        buffer_add_byte(text, '\n');
        if (text->size - start > MOST_LINE_BYTES)
            fail("%s is longer than the limit of %d MiB for one document", path,
                 MOST_LINE_BYTES >> 20);
    }
    lines_close(lines);
    return true;
}

static bool next_document(TextSource *source, Buffer *text, Field *name) {
    return source->file.options ? text_file_next(&source->file, text, name)
                                : next_file(source, text, name);
}

static void add_row(TextSource *source, const char *document) {
    TextFile *file = &source->file;
    if (file->json)
        json_documents_put_cells(file->json, source->other_columns);
    else if (file->records.csv)
        csv_documents_put_cells(&file->records, source->other_columns);
    other_columns_end_row(source->other_columns, document);
}

// Appends the document's name to `names`, made distinct, and returns it.
static const char *add_name(TextSource *source, Field name, Buffer *names) {
    uint32_t number = add_distinct(&source->distinct, name);
    const char *text = names_text(&source->names, number);
    buffer_add(names, text, names_length(&source->names, number) + 1);
    return text;
}

// What stands for the end of a line within a document. Only the rules that mend a broken word need
// to tell it from a space.
static char inner_line_end(const TextOptions *options) {
    bool mends_words =
        options->raw && (!options->prose_edition || options->prose_edition >= CLEANED_PROSE);
    return mends_words ? INNER_LINE_END : ' ';
}

static bool gather_documents(TextSource *source, Buffer *chunk, Buffer *names) {
    char line_end = inner_line_end(source->options);
    chunk->size = 0;
    const TextFile *file = &source->file;
    uint32_t count = 0;
    for (size_t start = 0; start < CHUNK_BYTES; start = chunk->size, count++) {
        Field name = {0};
        if ((count && text_file_is_paused(file)) || !next_document(source, chunk, &name))
            break;
        // A blank line that stands for a missing text is handed out ahead of the record below it.
        if (source->originals && !file->records.has_record)
            take_original_lines(file, latest_lines(file), count, source->originals);
        buffer_add_byte(chunk, '\n');
        for (char *at = chunk->bytes + start, *last = chunk->bytes + chunk->size - 1;
             (at = memchr(at, '\n', (size_t)(last - at)));)
            *at++ = line_end;
        const char *document =
            name.text && !source->originals ? add_name(source, name, names) : NULL;
        if (source->other_columns)
            add_row(source, document);
    }
    buffer_pad(chunk, CHUNK_PADDING);
    return chunk->size > 0;
}

static bool next_plain_lines(TextSource *source, Buffer *chunk) {
    const TextFile *file = &source->file;
    size_t before = lines_number(file->lines);
    if (!lines_next_chunk(file->lines, chunk))
        return false;
    for (size_t line = before + 1; source->originals && line <= lines_number(file->lines); line++)
        take_original_lines(file, (LineRange){line, line}, (uint32_t)(line - before - 1),
                            source->originals);
    for (size_t line = before; source->other_columns && line < lines_number(file->lines); line++)
        add_row(source, NULL);
    return true;
}

bool text_source_next(TextSource *source, Buffer *chunk, Buffer *names) {
    names->size = 0;
    TextFile *file = &source->file;
    while (!(has_plain_lines(file) ? next_plain_lines(source, chunk)
                                   : gather_documents(source, chunk, names))) {
        if (file->recording)
            take_recorded_lines(file->recording, SIZE_MAX, NO_DOCUMENT, source->originals);
        text_file_close(file);
        if (!open_next(source))
            return false;
    }
    return true;
}

bool text_source_next_with_lines(TextSource *source, Buffer *chunk, OriginalLines *originals) {
    source->originals = originals;
    originals->count = originals->text.size = 0;
    if (text_source_next(source, chunk, &(Buffer){0}))
        return true;
    chunk->size = 0;
    buffer_pad(chunk, CHUNK_PADDING);
    return originals->count > 0;
}
