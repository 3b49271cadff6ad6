#include "text/phrase_list.h"

void begin_phrases(Metadata *metadata) {
    reading_add(metadata, READING_PHRASES, "joined");
}

void record_phrase(Metadata *metadata, const char *first, const char *second) {
    Buffer both = {0};
    buffer_format(&both, "%s %s", first, second);
    reading_add(metadata, READING_PHRASE, buffer_text(&both));
    buffer_free(&both);
}

bool has_phrases(const Metadata *metadata) {
    return reading_find(metadata, READING_PHRASES) || reading_find(metadata, READING_PHRASE);
}

const char *next_phrase(const Metadata *metadata, size_t *position) {
    while (metadata->reading && *position < metadata->reading->count) {
        const MetadataEntry *entry = &metadata->reading->entries[(*position)++];
        if (strcmp(entry->key, READING_PHRASE) == 0 && strchr(entry->value, ' '))
            return entry->value;
    }
    return NULL;
}

void copy_phrases(Metadata *metadata, const Metadata *from) {
    size_t position = 0;
    begin_phrases(metadata);
    for (const char *phrase; (phrase = next_phrase(from, &position));)
        reading_add(metadata, READING_PHRASE, phrase);
}

// A token may have joints of its own, so each one in a word is a place where it may have been made.
bool take_phrases_from_words(Metadata *metadata, const Names *words) {
    bool found = false;
    begin_phrases(metadata);
    for (size_t j = 0; j < words->count; j++) {
        char *word = copy_text(names_text(words, j));
        for (char *joint = word; (joint = strchr(joint + 1, PHRASE_JOINT)) && joint[1];) {
            *joint = '\0';
            record_phrase(metadata, word, joint + 1);
            *joint = PHRASE_JOINT;
            found = true;
        }
        free(word);
    }
    return found;
}
