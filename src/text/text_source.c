#include "text/text_source.h"

#include "base/error.h"
#include "base/path.h"
#include "stream/archive.h"
#include "stream/claims.h"
#include "stream/utf8.h"
#include "text/folder.h"
#include "text/text_file.h"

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

static void open_operand(TextSource *source, const char *path) {
    bool are_cut = says_how_files_are_cut(source->options);
    if (is_folder(path)) {
        if (are_cut)
            fail_usage("%s is a folder, whose files are each one document; name the files instead",
                       path);
        list_files(path, &source->files.paths);
        return;
    }
    Input *input = input_open(path);
    const Archive *archive = input_archive(input);
    if (archive && archive_count(archive) && archive_is_folder(archive))
        *(are_cut ? &source->shards : &source->files.archive) = input;
    else
        source->file = text_file_open(input, source->options);
}

static bool open_next(TextSource *source) {
    Archive *archive = source->shards ? input_archive(source->shards) : NULL;
    if (archive && source->shards_opened < archive_count(archive)) {
        Input *shard = archive_open_member(archive, source->shards_opened++);
        source->file = text_file_open(shard, source->options);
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

static bool next_document(TextSource *source, Buffer *text, Field *name) {
    return source->file.options ? text_file_next(&source->file, text, name)
                                : next_file(source, text, name);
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
    TextFile *file = &source->file;
    while (!(file->lines && !source->options->mallet ? lines_next_chunk(file->lines, chunk)
                                                     : gather_documents(source, chunk, names))) {
        text_file_close(file);
        if (!open_next(source))
            return false;
    }
    return true;
}
