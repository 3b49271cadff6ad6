#include "stream/metadata.h"

#include "base/names.h"
#include "base/number.h"
#include "stream/escape.h"
#include "stream/utf8.h"

void metadata_add(Metadata *metadata, const char *key, const char *value) {
    Buffer both = {0};
    buffer_add(&both, key, strlen(key) + 1);
    utf8_mend_line(value, strlen(value), &both); // a file's name can be any bytes
    char *text = buffer_text(&both);
    RESERVE(metadata->entries, metadata->capacity, metadata->count + 1);
    metadata->entries[metadata->count++] = (MetadataEntry){text, text + strlen(key) + 1};
}

void metadata_add_numbers(Metadata *metadata, const char *key, const double *numbers,
                          size_t count) {
    Buffer text = {0};
    for (size_t i = 0; i < count; i++) {
        bool whole = numbers[i] >= 0 && numbers[i] <= (double)MOST_COUNT &&
                     numbers[i] == (double)(uint64_t)numbers[i];
        buffer_format(&text, whole ? "%s%.*f" : "%s%.*g", i ? " " : "", whole ? 0 : METADATA_DIGITS,
                      numbers[i]);
    }
    metadata_add(metadata, key, buffer_text(&text));
    buffer_free(&text);
}

void metadata_add_number(Metadata *metadata, const char *key, double number) {
    metadata_add_numbers(metadata, key, &number, 1);
}

void metadata_inherit(Metadata *metadata, const Metadata *from) {
    Names known = {0};
    for (size_t i = 0; i < metadata->count; i++)
        names_add(&known, metadata->entries[i].value, strlen(metadata->entries[i].value));
    for (size_t i = 0; i < from->count; i++) {
        const MetadataEntry *entry = &from->entries[i];
        if (strcmp(entry->key, "command") == 0 &&
            names_find(&known, entry->value, strlen(entry->value)) == NO_NAME)
            metadata_add(metadata, entry->key, entry->value);
    }
    names_free(&known);
}

const char *metadata_find(const Metadata *metadata, const char *key) {
    for (size_t i = metadata->count; i-- > 0;)
        if (strcmp(metadata->entries[i].key, key) == 0)
            return metadata->entries[i].value;
    return NULL;
}

bool metadata_numbers(const Metadata *metadata, const char *key, double *numbers, size_t count) {
    const char *text = metadata_find(metadata, key);
    for (size_t i = 0; text && i < count; i++) {
        size_t length = strcspn(text, " ");
        if (!parse_real(text, length, &numbers[i]))
            return false;
        text += length + strspn(text + length, " ");
    }
    return text && !*text;
}

void metadata_parse(Metadata *metadata, char *line) {
    char *colon = line + strcspn(line, ": \t");
    if (*colon != ':' || colon == line)
        return;
    *colon = '\0';
    char *value = colon + 1 + strspn(colon + 1, " \t");
    size_t length = strlen(value);
    while (length && value[length - 1] == '\t')
        value[--length] = '\0'; // a spreadsheet's padding
    unescape(value, length);
    metadata_add(metadata, line, value);
}

void metadata_parse_lines(Metadata *metadata, char *text) {
    for (char *line; (line = strsep(&text, "\n"));)
        metadata_parse(metadata, line);
}

void metadata_format(const Metadata *metadata, size_t first, const char *prefix, Buffer *text) {
    for (size_t i = first; i < metadata->count; i++) {
        buffer_format(text, "%s%s: ", prefix, metadata->entries[i].key);
        add_escaped(text, metadata->entries[i].value);
        buffer_add_byte(text, '\n');
    }
}

static void free_entries(Metadata *metadata) {
    for (size_t i = 0; i < metadata->count; i++)
        free(metadata->entries[i].key);
    free(metadata->entries);
}

void metadata_free(Metadata *metadata) {
    if (metadata->reading)
        free_entries(metadata->reading);
    free(metadata->reading);
    free_entries(metadata);
    *metadata = (Metadata){0};
}
