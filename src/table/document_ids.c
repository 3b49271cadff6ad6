#include "table/document_ids.h"

#include "base/escape.h"
#include "base/number.h"
#include "base/utf8.h"
#include "table/values.h"

#define DIGITS "0123456789"

DocumentIds document_ids_open(const Names *documents) {
    DocumentIds ids = {.documents = documents};
    for (size_t i = 0; i < documents->count; i++) {
        const char *name = names_text(documents, i);
        size_t length = names_length(documents, i);
        uint64_t number;
        if (*name == '0' || strspn(name, DIGITS) != length || !parse_count(name, length, &number) ||
            number <= ids.last_number)
            return (DocumentIds){.documents = documents};
        ids.last_number = number;
    }
    return ids;
}

void document_ids_free(DocumentIds *ids) {
    names_free(&ids->plain);
    free(ids->owners);
    buffer_free(&ids->room);
}

// A name is looked for as one of our tables would spell it, and then as it stands.
uint32_t find_document(const DocumentIds *ids, Field name) {
    uint32_t found = NO_NAME;
    if (memchr(name.text, '\\', name.length)) {
        char *copy = copy_text(name.text);
        found = names_find(ids->documents, copy, unescape(copy, name.length));
        free(copy);
    }
    return found == NO_NAME ? names_find(ids->documents, name.text, name.length) : found;
}

// The length of a file's name without its extensions.
static size_t stem_length(const char *name) {
    static const char EXTENSIONS[] = "txt|text|md|htm|html|xml|json|csv|tsv|eml|pdf|doc|docx|gz";
    size_t length = strlen(name);
    for (const char *dot;
         (dot = memrchr(name, '.', length)) && dot > name &&
         field_is((Field){(char *)dot + 1, length - (size_t)(dot + 1 - name)}, EXTENSIONS);)
        length = (size_t)(dot - name);
    return length;
}

// Digits stay text, so that a long id loses none. Of exponents only R's own, as in 1e+05, is read:
// a spreadsheet's 1.23457E+11 has lost digits already.
static bool add_plain_number(Buffer *plain, const char *name, size_t length) {
    size_t digits = strspn(name, DIGITS);
    Cell cell = read_cell((Field){(char *)name, length});
    bool is_grouped = cell.kind == CELL_NUMBER && cell.signs & SIGN_DOUBTFUL_COMMA;
    uint64_t number = 0;
    if (!digits)
        return false;
    if (is_grouped || (strstr(name, "e+") && parse_count(name, length, &number))) {
        plain->size = format_count(buffer_room(plain, NUMBER_ROOM),
                                   is_grouped ? (uint64_t)cell.value : number);
        return true;
    }
    if (digits < length &&
        !(strchr(".,", name[digits]) && digits + 1 + strspn(name + digits + 1, "0") == length))
        return false;
    size_t zeros = smaller(strspn(name, "0"), digits - 1);
    buffer_add(plain, name + zeros, digits - zeros);
    return true;
}

// Cell Ranger ends a barcode in -1, which other programs drop.
static size_t length_without_suffix(const char *name) {
    enum { SHORTEST_BARCODE = 8 };
    size_t bases = strspn(name, "ACGT");
    bool has_suffix = bases >= SHORTEST_BARCODE &&
                      (strcmp(name + bases, "-1") == 0 || strcmp(name + bases, ".1") == 0);
    return has_suffix ? bases : stem_length(name);
}

// S01 is S1.
static void drop_padding(Buffer *name) {
    char *text = buffer_text(name);
    size_t kept = 0;
    for (size_t at = 0; at < name->size; at++)
        if (text[at] != '0' || !strspn(text + at + 1, DIGITS) ||
            (kept && strchr(DIGITS ".", text[kept - 1])))
            text[kept++] = text[at];
    name->size = kept;
}

static void add_plain_name(Buffer *plain, const char *name) {
    name += *name == 'X' && strspn(name + 1, DIGITS); // R's names start with no digit
    size_t length = length_without_suffix(name);
    // A spreadsheet keeps an id's zeros if it is written ="004" or '004.
    if (length > 3 && strncmp(name, "=\"", 2) == 0 && name[length - 1] == '"') {
        name += 2;
        length -= 3;
    } else if (length > 1 && *name == '\'' && strspn(name + 1, DIGITS)) {
        name++;
        length--;
    }
    plain->size = 0;
    if (!add_plain_number(plain, name, length)) {
        utf8_add_folded(name, length, plain);
        drop_padding(plain);
        for (char *at = buffer_text(plain) + (plain->size > 0); (at = strpbrk(at, " .-"));)
            *at = '_';
    }
    buffer_text(plain);
}

static void add_owner(DocumentIds *ids, const char *name, uint32_t document) {
    add_plain_name(&ids->room, name);
    size_t before = ids->plain.count;
    uint32_t number = names_add(&ids->plain, ids->room.bytes, ids->room.size);
    RESERVE(ids->owners, ids->capacity, ids->plain.count);
    ids->owners[number] = number == before ? document : NO_NAME;
}

// A file also goes by each end of its path.
static void index_plain_names(DocumentIds *ids) {
    for (uint32_t document = 0; document < ids->documents->count; document++) {
        const char *name = names_text(ids->documents, document);
        add_owner(ids, name, document);
        bool is_file = strchr(name, '/') && strspn(name, DIGITS "/") < strlen(name);
        while (is_file && (name = strchr(name, '/')))
            add_owner(ids, ++name, document);
    }
}

uint32_t find_respelled(DocumentIds *ids, Field name) {
    if (!name.length)
        return NO_NAME;
    if (!ids->owners)
        index_plain_names(ids);
    add_plain_name(&ids->room, name.text);
    uint32_t number = names_find(&ids->plain, ids->room.bytes, ids->room.size);
    return number == NO_NAME ? NO_NAME : ids->owners[number];
}
