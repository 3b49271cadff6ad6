#include "stream/archive.h"

#include <fnmatch.h>

#include "base/log.h"
#include "stream/compression.h"
#include "stream/members.h"

enum { TAR_HEADER = 512, NAMES_SHOWN = 3 };

struct Archive {
    Members *members;
    uint32_t *order;
    Buffer head, description;
    size_t head_used;
};

// Each is known by two of its members.
static const struct {
    const char *first, *second, *what;
} DOCUMENTS[] = {
    {"?Content_Types?.xml", "xl/workbook*.xml", "an Excel workbook (xlsx)"},
    {"?Content_Types?.xml", "xl/*.bin", "a binary Excel workbook (xlsb); save it as xlsx or CSV"},
    {"?Content_Types?.xml", "word/*",
     "a Word document (docx); save it as plain text, or use pandoc"},
    {"?Content_Types?.xml", "*", "an Office file (pptx or the like); save it as plain text"},
    {"mimetype", "content.xml", "an OpenDocument file; save it as xlsx, CSV or plain text"},
    {"mimetype", "META-INF/container.xml", "an EPUB book; convert it to plain text with pandoc"},
    {"Index/Document.iwa", "*", "a Pages or Numbers file; export it as xlsx, CSV or plain text"},
    {"format.npy", "shape.npy", "a SciPy matrix (npz); write it with scipy.io.mmwrite"},
    {"*/VERSION", "*/provenance/*.yaml", "a QIIME 2 artifact (qza); tts-import reads its counts"},
};

size_t archive_count(const Archive *archive) {
    return archive->members->names.count;
}

const char *archive_member_name(const Archive *archive, size_t member) {
    return names_text(&archive->members->names, archive->order[member]);
}

size_t archive_find(const Archive *archive, const char *pattern) {
    for (size_t member = 0; member < archive_count(archive); member++)
        if (fnmatch(pattern, archive_member_name(archive, member), FNM_CASEFOLD) == 0)
            return member;
    return SIZE_MAX;
}

static size_t document_kind(const Archive *archive) {
    for (size_t i = 0; archive->members->packing == PACKED_ZIP && i < COUNT_OF(DOCUMENTS); i++)
        if (archive_find(archive, DOCUMENTS[i].first) != SIZE_MAX &&
            archive_find(archive, DOCUMENTS[i].second) != SIZE_MAX)
            return i;
    return SIZE_MAX;
}

bool archive_is_workbook(const Archive *archive) {
    return document_kind(archive) == 0 || archive_find(archive, "xl/workbook.xml") != SIZE_MAX;
}

bool archive_is_folder(const Archive *archive) {
    return document_kind(archive) == SIZE_MAX && !archive_is_workbook(archive) &&
           archive_find(archive, "word/document.xml") == SIZE_MAX;
}

const char *archive_description(Archive *archive) {
    size_t kind = document_kind(archive), count = archive_count(archive);
    if (kind != SIZE_MAX)
        return DOCUMENTS[kind].what;
    Buffer *text = &archive->description;
    text->size = 0;
    buffer_format(text, "a %s archive of %zu files", packing_name(archive->members->packing),
                  count);
    for (size_t i = 0; i < smaller(count, NAMES_SHOWN); i++)
        buffer_format(text, "%s%.60s", i ? ", " : " (", archive_member_name(archive, i));
    if (count)
        buffer_format(text, "%s); unpack it, and name the file that is meant",
                      count > NAMES_SHOWN ? ", ..." : "");
    return buffer_text(text);
}

Input *archive_open_raw_member(Archive *archive, size_t member) {
    return members_open(archive->members, archive->order[member]);
}

Input *archive_open_member(Archive *archive, size_t member) {
    return unpacked(archive_open_raw_member(archive, member));
}

static size_t read_head(void *state, void *bytes, size_t size) {
    Archive *archive = state;
    size = smaller(size, archive->head.size - archive->head_used);
    memcpy(bytes, archive->head.bytes + archive->head_used, size);
    archive->head_used += size;
    return size;
}

static void close_archive(void *state) {
    Archive *archive = state;
    members_release(archive->members);
    buffer_free(&archive->head);
    buffer_free(&archive->description);
    free(archive->order);
    free(archive);
}

static const SourceKind ARCHIVE_SOURCE = {read_head, close_archive};

Archive *input_archive(const Input *input) {
    return input_state(input, &ARCHIVE_SOURCE);
}

// A slash comes before every other byte, so that the files of one folder stay together.
static int by_path(const void *first, const void *second, void *names) {
    const char *a = names_text(names, *(const uint32_t *)first);
    const char *b = names_text(names, *(const uint32_t *)second);
    for (; *a && *a == *b; a++)
        b++;
    return (*a == '/' ? 1 : 2 * (unsigned char)*a) - (*b == '/' ? 1 : 2 * (unsigned char)*b);
}

// Old tars have no magic, but every header has the sum of its bytes, in octal.
static bool is_tar_header(const char *header) {
    enum { SUM_AT = 148, SUM_SIZE = 8 };
    if (!memchr(header, 0, SUM_AT))
        return false;
    long sum = 0;
    for (size_t i = 0; i < TAR_HEADER; i++)
        sum += i >= SUM_AT && i < SUM_AT + SUM_SIZE ? ' ' : (unsigned char)header[i];
    return strtol(header + SUM_AT, NULL, 8) == sum;
}

// Takes the input over, unless it is no archive and the result is NULL.
static Archive *open_archive(Input *input) {
    size_t size;
    const char *head = input_peek(input, TAR_HEADER, &size);
    bool is_zip = size >= 4 && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0);
    if (!is_zip && (size < TAR_HEADER || !is_tar_header(head)))
        return NULL;
    Archive *archive = allocate(1, sizeof *archive);
    buffer_add(&archive->head, head, size);
    archive->members = members_list(input, is_zip ? PACKED_ZIP : PACKED_TAR);
    size_t count = archive_count(archive);
    archive->order = allocate(count, sizeof *archive->order);
    for (uint32_t i = 0; i < count; i++)
        archive->order[i] = i;
    qsort_r(archive->order, count, sizeof *archive->order, by_path, &archive->members->names);
    return archive;
}

Input *unpacked(Input *input) {
    for (unsigned layers = 1;; layers++) {
        input = decompressed(input);
        Archive *archive = open_archive(input);
        if (!archive)
            return input;
        if (archive_count(archive) != 1 || !archive_is_folder(archive))
            return input_of_source(input_name(input), &ARCHIVE_SOURCE, archive,
                                   input_origin(input));
        require_few_layers(input, layers);
        input = archive_open_raw_member(archive, 0);
        close_archive(archive);
    }
}
