#include "text/sources/folder.h"

#include <errno.h>
#include <fts.h>
#include <sys/stat.h>

#include "base/error.h"
#include "format/run_folder.h"
#include "io/archive.h"
#include "io/bytes.h"
#include "io/compression.h"
#include "io/encoding.h"
#include "io/file_type.h"
#include "io/overwrite_guard.h"
#include "table/field.h"

enum { SKIPS_SHOWN = 5 };

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

// The folder that was named may hold a run beside its documents; one below it is a run altogether.
static bool is_of_run(const FTSENT *entry, bool top_holds_run) {
    if (entry->fts_info == FTS_D)
        return entry->fts_level > 0 && holds_run(entry->fts_path);
    if (top_holds_run && entry->fts_level == 2)
        return strcmp(entry->fts_parent->fts_name, RUN_REFITS) == 0 &&
               is_refit_name(entry->fts_name);
    return top_holds_run && entry->fts_level == 1 &&
           field_is((Field){(char *)entry->fts_name, entry->fts_namelen}, RUN_FILE_NAMES);
}

static void add_file(const char *path, Buffer *paths) {
    claim_input(path);
    buffer_add(paths, path, strlen(path) + 1);
}

void list_files(const char *folder, Buffer *paths) {
    FTS *walk = fts_open((char *[]){(char *)folder, NULL}, FTS_LOGICAL, by_name);
    if (!walk)
        fail("cannot open %s: %s", folder, strerror(errno));
    size_t before = paths->size;
    bool top_holds_run = holds_run(folder);
    for (FTSENT *entry; (entry = fts_read(walk));) {
        int kind = entry->fts_info;
        bool is_hidden = entry->fts_level > 0 && entry->fts_name[0] == '.',
             is_ours = !is_hidden && is_of_run(entry, top_holds_run);
        if (is_ours)
            note("skipping %s, which tts-fit made", entry->fts_path);
        if (is_hidden || is_ours)
            fts_set(walk, entry, FTS_SKIP);
        else if (kind == FTS_F)
            add_file(entry->fts_path, paths);
        else if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS || kind == FTS_SLNONE)
            fail("cannot read %s: %s", entry->fts_path,
                 strerror(entry->fts_errno ? entry->fts_errno : ENOENT));
    }
    fts_close(walk);
    if (paths->size == before)
        fail("the folder %s has no files", folder);
}

// What a file is if it is no text, as in "a PNG image"; otherwise NULL.
static const char *describe_if_no_text(Input *input, const char *encoding) {
    enum { SAMPLE_SIZE = 4096 };
    const char *kind = describe_non_text(input);
    if (kind || declared_kind(input) != KIND_UNKNOWN)
        return kind ? kind : "a file that tts wrote";
    size_t size;
    const char *sample = input_peek(input, SAMPLE_SIZE, &size);
    if (!looks_binary(sample, size))
        return NULL;
    // UTF-16 is full of NULs too, but has no long run of them.
    Input *copy = input_of_bytes(input_name(input), sample, size);
    Transcoder *transcoder = transcoder_open(copy, encoding);
    bool is_wide = transcoder && !memmem(sample, size, (char[8]){0}, 8);
    transcoder_close(transcoder);
    input_close(copy);
    return is_wide ? NULL : "binary";
}

// An archive among the files is left shut, to be skipped: it is most often a copy of them.
static Input *open_next(FolderTexts *texts) {
    Archive *archive = texts->archive ? input_archive(texts->archive) : NULL;
    if (archive && texts->next_member < archive_count(archive)) {
        texts->name = archive_member_name(archive, texts->next_member);
        return decompressed(archive_open_raw_member(archive, texts->next_member++));
    }
    if (archive)
        input_close(texts->archive);
    texts->archive = NULL;
    texts->next_member = 0;
    if (texts->next == texts->paths.size)
        return NULL;
    texts->name = texts->paths.bytes + texts->next;
    texts->next += strlen(texts->name) + 1;
    return decompressed(input_of_file(texts->name));
}

Lines *next_folder_text(FolderTexts *texts, const char *encoding) {
    for (Input *input; (input = open_next(texts));) {
        const char *objection = describe_if_no_text(input, encoding);
        Lines *lines = objection ? NULL : lines_open(input, encoding);
        if (lines && !lines_are_json(lines))
            return lines;
        if (texts->skipped++ < SKIPS_SHOWN)
            warning("skipping %s, which is %s", input_name(input), objection ? objection : "JSON");
        if (lines)
            lines_close(lines);
        else
            input_close(input);
    }
    return NULL;
}

void folder_texts_finish(FolderTexts *texts) {
    if (texts->skipped > SKIPS_SHOWN)
        warning("skipped %zu files in all that are not text", texts->skipped);
    buffer_free(&texts->paths);
}
