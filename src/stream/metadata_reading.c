#include "stream/metadata.h"

#include "base/names.h"
#include "base/option_value.h"

static const char KEYS[] =
    READING_PROSE "|" READING_STOP_WORDS "|" READING_PHRASES "|" READING_PHRASE "|" READING_LIMITED;

void reading_add(Metadata *metadata, const char *key, const char *value) {
    if (!metadata->reading)
        metadata->reading = allocate(1, sizeof *metadata->reading);
    metadata_add(metadata->reading, key, value);
}

const char *reading_find(const Metadata *metadata, const char *key) {
    return metadata->reading ? metadata_find(metadata->reading, key) : NULL;
}

static bool is_new(Names *known, const MetadataEntry *entry, Buffer *line) {
    size_t before = known->count;
    line->size = 0;
    buffer_format(line, "%s %s", entry->key, entry->value);
    return names_add(known, line->bytes, line->size) == before;
}

void reading_inherit(Metadata *metadata, const Metadata *parsed) {
    Names known = {0};
    Buffer line = {0};
    for (size_t i = 0; metadata->reading && i < metadata->reading->count; i++)
        is_new(&known, &metadata->reading->entries[i], &line);
    for (size_t i = 0; i < parsed->count; i++) {
        const MetadataEntry *entry = &parsed->entries[i];
        if (choice_position(KEYS, entry->key) >= 0 && is_new(&known, entry, &line))
            reading_add(metadata, entry->key, entry->value);
    }
    names_free(&known);
    buffer_free(&line);
}

size_t reading_format(const Metadata *metadata, size_t first, const char *prefix, Buffer *text) {
    if (!metadata->reading)
        return 0;
    metadata_format(metadata->reading, first, prefix, text);
    return metadata->reading->count;
}
