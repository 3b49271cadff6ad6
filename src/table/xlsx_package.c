#include "table/xlsx_package.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/path.h"
#include "table/xml.h"

static size_t part_named(const Archive *archive, const char *name) {
    for (size_t part = 0; part < archive_count(archive); part++)
        if (strcasecmp(archive_member_name(archive, part), name) == 0)
            return part;
    return SIZE_MAX;
}

size_t find_relationships(const Archive *archive, size_t part) {
    const char *name = archive_member_name(archive, part), *base = base_name(name);
    Buffer path = {0};
    buffer_format(&path, "%.*s_rels/%s.rels", (int)(base - name), name, base);
    size_t found = part_named(archive, buffer_text(&path));
    buffer_free(&path);
    return found;
}

// `path` is a folder, empty or with a slash at its end.
static void follow(Buffer *path, const char *target) {
    for (size_t length; *target; target += length + (target[length] != '\0')) {
        length = strcspn(target, "/\\");
        if (length == 2 && strncmp(target, "..", 2) == 0) {
            path->size -= path->size > 0;
            while (path->size && path->bytes[path->size - 1] != '/')
                path->size--;
        } else if (length > 1 || (length && *target != '.')) {
            buffer_add(path, target, length);
            buffer_add_text(path, target[length] ? "/" : "");
        }
    }
}

static void undo_percent_escapes(char *path) {
    for (const char *at = path; (*path = *at); at++, path++)
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            *path = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
}

// A target is a URI, and writers differ in whether the name in the zip keeps its escapes.
size_t find_target(const Archive *archive, const char *source, const char *target) {
    Buffer path = {0};
    if (*target != '/')
        buffer_add(&path, source, (size_t)(base_name(source) - source));
    follow(&path, target);
    size_t found = part_named(archive, buffer_text(&path));
    undo_percent_escapes(path.bytes);
    found = found == SIZE_MAX ? part_named(archive, path.bytes) : found;
    buffer_free(&path);
    return found;
}

typedef struct {
    Archive *archive;
    XmlHandlers handlers;
    size_t part;
} Search;

static void take_main_part(void *context, const char *element, const char **attributes) {
    Search *search = context;
    if (strcmp(element, "Relationship") == 0 &&
        strcmp(base_name(xml_attribute(attributes, "Type")), "officeDocument") == 0)
        search->part = find_target(search->archive, "", xml_attribute(attributes, "Target"));
}

static void check_root(void *context, const char *element, const char **attributes) {
    (void)attributes;
    Search *search = context;
    search->part = strcmp(element, "workbook") == 0 ? search->part : SIZE_MAX;
    search->handlers.is_ended = true;
}

size_t find_workbook_part(Archive *archive) {
    Search search = {archive, {take_main_part, .context = &search}, SIZE_MAX};
    size_t relationships = part_named(archive, "_rels/.rels");
    if (relationships != SIZE_MAX)
        parse_xml(archive_open_raw_member(archive, relationships), &search.handlers);
    search.handlers.open = check_root;
    if (search.part != SIZE_MAX && !has_suffix(archive_member_name(archive, search.part), ".bin"))
        parse_xml(archive_open_raw_member(archive, search.part), &search.handlers);
    else
        search.part = SIZE_MAX;
    return search.part != SIZE_MAX ? search.part : archive_find(archive, "xl/workbook*.xml");
}
