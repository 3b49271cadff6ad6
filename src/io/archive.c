#include "io/archive.h"

#include <fnmatch.h>

#include "base/error.h"
#include "base/log.h"
#include "base/names.h"
#include "io/compression.h"
#include "io/libarchive.h"
#include "model/spool.h"

// ---- The members, to be opened in any order ----

enum { BLOCK = 256 << 10, FEW_FILES = 64 };

static const char *without_leading_dots(const char *name) {
    while (*name == '/' || strncmp(name, "./", 2) == 0 || strncmp(name, "../", 3) == 0)
        name += strcspn(name, "/") + 1;
    return name;
}

// Whether a part of the path is hidden, or is what macOS or Windows leaves in a folder.
static bool is_clutter(const char *name) {
    static const char *const CLUTTER[] = {"__MACOSX", "Thumbs.db", "desktop.ini"};
    if (strcasecmp(name, "_rels/.rels") == 0) // an Office file's way to its main part
        return false;
    for (size_t length; *name; name += length + (name[length] == '/')) {
        length = strcspn(name, "/");
        if (*name == '.' && length > 1)
            return true;
        for (size_t i = 0; i < COUNT_OF(CLUTTER); i++)
            if (length == strlen(CLUTTER[i]) && strncasecmp(name, CLUTTER[i], length) == 0)
                return true;
    }
    return false;
}

typedef struct {
    size_t entry; // its place in the archive, among entries of every kind
    uint64_t size;
    uint64_t offset; // in `copies`
} Member;

// A tar can only be read from end to end, so its files are copied to a spool as they are listed.
// A zip's are unpacked as they are read, unless they are many: libarchive finds each from the
// start.
typedef struct {
    Input *packed;
    Packing packing;
    SeekableFile zip;
    Names names;
    Member *items; // for each name
    size_t capacity;
    Spool copies;
    bool are_copied;
    size_t users;
} Members;

static uint32_t find(const Members *members, const char *name) {
    name = without_leading_dots(name);
    return names_find(&members->names, name, strlen(name));
}

// Reads on in an entry that has `*left` bytes to go. libarchive would notice an entry that is
// longer than it says only at its end, which may never come.
static size_t read_entry(const Members *members, Unpacker *unpacker, uint64_t *left, void *bytes,
                         size_t size) {
    size_t got = unpacker_read(unpacker, bytes, size);
    if (got > *left || (!got && *left))
        fail("%s is damaged: a file in it is not of the size that it declares",
             input_name(members->packed));
    *left -= got;
    return got;
}

static void copy_entry(Members *members, Unpacker *unpacker, Member *member) {
    origin_add(input_origin(members->packed), AS_SCRATCH, member->size);
    member->offset = members->copies.size;
    size_t room = smaller(BLOCK, member->size + 1);
    char *block = reallocate(NULL, room, 1);
    uint64_t left = member->size;
    for (size_t got; (got = read_entry(members, unpacker, &left, block, room));)
        spool_append(&members->copies, block, got);
    free(block);
}

// A name that comes again replaces the earlier file, as it would when unpacked.
static void add_entry(Members *members, Unpacker *unpacker, const ArchiveEntry *entry,
                      size_t place) {
    const char *name = without_leading_dots(entry->name);
    bool is_wanted = *name && !is_clutter(name);
    uint32_t twin = entry->same_as ? find(members, entry->same_as) : NO_NAME;
    if (is_wanted && (entry->is_symbolic_link || (entry->same_as && twin == NO_NAME))) {
        warning("skipping %s/%s, which is a link", input_name(members->packed), name);
    } else if (is_wanted && (entry->is_file || twin != NO_NAME)) {
        Member member = {place, .size = entry->size};
        if (twin != NO_NAME)
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a name has an item
            member = members->items[twin];
        else if (members->are_copied)
            copy_entry(members, unpacker, &member);
        uint32_t number = names_add(&members->names, name, strlen(name));
        RESERVE(members->items, members->capacity, members->names.count);
        members->items[number] = member;
    }
}

// A zip says how large its files are, so one that is too large is refused before any is unpacked.
static void check_total_size(const Members *members) {
    double total = 0;
    for (size_t i = 0; i < members->names.count; i++)
        total += (double)members->items[i].size;
    origin_expect(input_origin(members->packed), AS_MEMBER,
                  total < 0x1p63 ? (uint64_t)total : UINT64_MAX);
}

// Takes the input over. Hidden files, and what macOS and Windows leave in folders, are left out.
static Members *members_list(Input *packed, Packing packing) {
    bool is_zip = packing == PACKED_ZIP;
    Members *members = allocate(1, sizeof *members);
    *members = (Members){packed, packing, .are_copied = !is_zip, .users = 1};
    if (is_zip)
        members->zip = seekable_open(packed, false);
    Unpacker *unpacker =
        is_zip ? unpacker_of_zip(packed, &members->zip) : unpacker_of_stream(packed, packing);
    ArchiveEntry entry;
    for (size_t place = 0; unpacker_next(unpacker, &entry); place++)
        add_entry(members, unpacker, &entry, place);
    unpacker_close(unpacker);
    check_total_size(members);
    return members;
}

static void members_release(Members *members) {
    if (--members->users)
        return;
    if (members->packing == PACKED_ZIP)
        seekable_close(&members->zip);
    input_close(members->packed);
    names_free(&members->names);
    spool_free(&members->copies);
    free(members->items);
    free(members);
}

static void copy_zip(Members *members) {
    Unpacker *unpacker = unpacker_of_zip(members->packed, &members->zip);
    ArchiveEntry entry;
    for (size_t place = 0; unpacker_next(unpacker, &entry); place++) {
        uint32_t number = find(members, entry.name);
        if (number != NO_NAME && members->items[number].entry == place)
            copy_entry(members, unpacker, &members->items[number]);
    }
    unpacker_close(unpacker);
    members->are_copied = true;
}

typedef struct {
    Members *members;
    Unpacker *unpacker; // NULL if the file is read from its copy
    uint64_t offset, left;
} OpenMember;

static size_t read_member(void *state, void *bytes, size_t size) {
    OpenMember *file = state;
    if (file->unpacker)
        return read_entry(file->members, file->unpacker, &file->left, bytes, size);
    size = smaller(size, file->left);
    spool_read(&file->members->copies, file->offset, bytes, size);
    file->offset += size;
    file->left -= size;
    return size;
}

static void close_member(void *state) {
    OpenMember *file = state;
    if (file->unpacker)
        unpacker_close(file->unpacker);
    members_release(file->members);
    free(file);
}

// The file as it lies in the archive. It may be read after the members are released.
static Input *members_open(Members *members, size_t number) {
    static const SourceKind source = {read_member, close_member};
    Origin *origin = input_origin(members->packed);
    const Member *member = &members->items[number];
    origin_add(origin, AS_MEMBER, member->size);
    if (!members->are_copied && members->names.count > FEW_FILES)
        copy_zip(members);
    OpenMember *file = allocate(1, sizeof *file);
    *file = (OpenMember){members, NULL, member->offset, member->size};
    members->users++;
    if (!members->are_copied)
        file->unpacker = unpacker_of_zip(members->packed, &members->zip);
    for (size_t place = 0; file->unpacker && place <= member->entry; place++)
        if (!unpacker_next(file->unpacker, &(ArchiveEntry){0}))
            fail("%s changed while it was being read", input_name(members->packed));
    Buffer name = {0};
    buffer_format(&name, "%s/%s", input_name(members->packed), names_text(&members->names, number));
    Input *input = input_of_source(buffer_text(&name), &source, file, origin);
    buffer_free(&name);
    return input;
}

// ---- The archive as an input ----

enum { NAMES_SHOWN = 3 };

struct Archive {
    Members *members;
    uint32_t *order;
    Buffer head, description;
    size_t head_used;
};

static const char OFFICE_FILE[] = "an Office file (pptx or the like); save it as plain text";

// Each is known by two of its members.
static const struct {
    const char *first, *second, *what;
} DOCUMENTS[] = {
    {"?Content_Types?.xml", "xl/workbook*.xml", "an Excel workbook (xlsx)"},
    {"?Content_Types?.xml", "xl/*.bin", "a binary Excel workbook (xlsb); save it as xlsx or CSV"},
    {"?Content_Types?.xml", "word/*",
     "a Word document (docx); save it as plain text, or use pandoc"},
    {"?Content_Types?.xml", "ppt/*", OFFICE_FILE},
    {"?Content_Types?.xml", "*", OFFICE_FILE},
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

bool archive_is_unknown_package(const Archive *archive) {
    size_t kind = document_kind(archive);
    return kind != SIZE_MAX && DOCUMENTS[kind].what == OFFICE_FILE &&
           strcmp(DOCUMENTS[kind].second, "*") == 0;
}

bool archive_is_folder(const Archive *archive) {
    return document_kind(archive) == SIZE_MAX && !archive_is_workbook(archive) &&
           archive_find(archive, "word/document.xml") == SIZE_MAX;
}

static const char *archive_description(Archive *archive) {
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

// Takes the input over, unless it is no archive and the result is NULL.
static Archive *open_archive(Input *input) {
    size_t size;
    const char *head = input_peek(input, TAR_HEADER, &size);
    Packing packing = archive_type_of(head, size);
    if (!packing)
        return NULL;
    Archive *archive = allocate(1, sizeof *archive);
    buffer_add(&archive->head, head, size);
    archive->members = members_list(input, packing);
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

const char *describe_non_text(Input *input) {
    Archive *archive = input_archive(input);
    return archive ? archive_description(archive) : describe_signature(input);
}

void require_text(Input *input) {
    const char *description = describe_non_text(input);
    if (description)
        fail("%s is %s", input_name(input), description);
}
