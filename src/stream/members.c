#include "stream/members.h"

#include "base/error.h"
#include "stream/field.h"

enum { BLOCK = 256 << 10, FEW_FILES = 64 };

static const char *without_leading_dots(const char *name) {
    while (*name == '/' || strncmp(name, "./", 2) == 0 || strncmp(name, "../", 3) == 0)
        name += strcspn(name, "/") + 1;
    return name;
}

static bool is_clutter(const char *name) {
    for (size_t length; *name; name += length + (name[length] == '/')) {
        length = strcspn(name, "/");
        if ((*name == '.' && length > 1) ||
            field_is((Field){(char *)name, length}, "__MACOSX|Thumbs.db|desktop.ini"))
            return true;
    }
    return false;
}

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

Members *members_list(Input *packed, Packing packing) {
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

void members_release(Members *members) {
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

Input *members_open(Members *members, size_t number) {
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
