#include "text/phrases/phrase_list.h"

void begin_phrases(StreamHeader *header) {
    reading_add(header, READING_PHRASES, "joined");
}

void record_phrase(StreamHeader *header, const char *first, const char *second) {
    Buffer both = {0};
    buffer_format(&both, "%s %s", first, second);
    reading_add(header, READING_PHRASE, buffer_text(&both));
    buffer_free(&both);
}

bool has_phrases(const StreamHeader *header) {
    return reading_find(header, READING_PHRASES) || reading_find(header, READING_PHRASE);
}

const char *next_phrase(const StreamHeader *header, size_t *position) {
    while (header->reading && *position < header->reading->count) {
        const HeaderEntry *entry = &header->reading->entries[(*position)++];
        if (strcmp(entry->key, READING_PHRASE) == 0 && strchr(entry->value, ' '))
            return entry->value;
    }
    return NULL;
}

void copy_phrases(StreamHeader *header, const StreamHeader *from) {
    size_t position = 0;
    begin_phrases(header);
    for (const char *phrase; (phrase = next_phrase(from, &position));)
        reading_add(header, READING_PHRASE, phrase);
}

// A token may have underscores of its own, so any underscore in a word may be where it was joined.
bool take_phrases_from_words(StreamHeader *header, const Names *words) {
    bool found = false;
    begin_phrases(header);
    for (size_t j = 0; j < words->count; j++) {
        char *word = copy_text(names_text(words, j));
        for (char *delimiter = word;
             (delimiter = strchr(delimiter + 1, PHRASE_DELIMITER)) && delimiter[1];) {
            *delimiter = '\0';
            record_phrase(header, word, delimiter + 1);
            *delimiter = PHRASE_DELIMITER;
            found = true;
        }
        free(word);
    }
    return found;
}
