#include "model/stream_header.h"

#include "base/escape.h"
#include "base/names.h"
#include "base/number.h"
#include "base/options.h"
#include "base/utf8.h"

void stream_header_add(StreamHeader *header, const char *key, const char *value) {
    Buffer both = {0};
    buffer_add(&both, key, strlen(key) + 1);
    utf8_mend_line(value, strlen(value), &both); // a file's name can be any bytes
    char *text = buffer_text(&both);
    RESERVE(header->entries, header->capacity, header->count + 1);
    header->entries[header->count++] = (HeaderEntry){text, text + strlen(key) + 1};
}

void stream_header_add_numbers(StreamHeader *header, const char *key, const double *numbers,
                               size_t count) {
    Buffer text = {0};
    for (size_t i = 0; i < count; i++) {
        bool whole = numbers[i] >= 0 && numbers[i] <= (double)MOST_COUNT &&
                     numbers[i] == (double)(uint64_t)numbers[i];
        buffer_format(&text, whole ? "%s%.*f" : "%s%.*g", i ? " " : "", whole ? 0 : HEADER_DIGITS,
                      numbers[i]);
    }
    stream_header_add(header, key, buffer_text(&text));
    buffer_free(&text);
}

void stream_header_add_number(StreamHeader *header, const char *key, double number) {
    stream_header_add_numbers(header, key, &number, 1);
}

void stream_header_inherit(StreamHeader *header, const StreamHeader *from) {
    Names known = {0};
    for (size_t i = 0; i < header->count; i++)
        names_add(&known, header->entries[i].value, strlen(header->entries[i].value));
    for (size_t i = 0; i < from->count; i++) {
        const HeaderEntry *entry = &from->entries[i];
        if (strcmp(entry->key, "command") == 0 &&
            names_find(&known, entry->value, strlen(entry->value)) == NO_NAME)
            stream_header_add(header, entry->key, entry->value);
    }
    names_free(&known);
}

const char *stream_header_find(const StreamHeader *header, const char *key) {
    for (size_t i = header->count; i-- > 0;)
        if (strcmp(header->entries[i].key, key) == 0)
            return header->entries[i].value;
    return NULL;
}

bool stream_header_numbers(const StreamHeader *header, const char *key, double *numbers,
                           size_t count) {
    const char *text = stream_header_find(header, key);
    for (size_t i = 0; text && i < count; i++) {
        size_t length = strcspn(text, " ");
        if (!parse_real(text, length, &numbers[i]))
            return false;
        text += length + strspn(text + length, " ");
    }
    return text && !*text;
}

void stream_header_parse(StreamHeader *header, char *line) {
    char *colon = line + strcspn(line, ": \t");
    if (*colon != ':' || colon == line)
        return;
    *colon = '\0';
    char *value = colon + 1 + strspn(colon + 1, " \t");
    size_t length = strlen(value);
    while (length && value[length - 1] == '\t')
        value[--length] = '\0'; // a spreadsheet's padding
    unescape(value, length);
    stream_header_add(header, line, value);
}

void stream_header_parse_lines(StreamHeader *header, char *text) {
    for (char *line; (line = strsep(&text, "\n"));)
        stream_header_parse(header, line);
}

void stream_header_format(const StreamHeader *header, size_t first, const char *prefix,
                          Buffer *text) {
    for (size_t i = first; i < header->count; i++) {
        buffer_format(text, "%s%s: ", prefix, header->entries[i].key);
        add_escaped(text, header->entries[i].value);
        buffer_add_byte(text, '\n');
    }
}

static void free_entries(StreamHeader *header) {
    for (size_t i = 0; i < header->count; i++)
        free(header->entries[i].key);
    free(header->entries);
}

void stream_header_free(StreamHeader *header) {
    if (header->reading)
        free_entries(header->reading);
    free(header->reading);
    free_entries(header);
    *header = (StreamHeader){0};
}

static const char KEYS[] =
    READING_PROSE "|" READING_STOP_WORDS "|" READING_PHRASES "|" READING_PHRASE "|" READING_LIMITED;

void reading_add(StreamHeader *header, const char *key, const char *value) {
    if (!header->reading)
        header->reading = allocate(1, sizeof *header->reading);
    stream_header_add(header->reading, key, value);
}

const char *reading_find(const StreamHeader *header, const char *key) {
    return header->reading ? stream_header_find(header->reading, key) : NULL;
}

static bool is_new(Names *known, const HeaderEntry *entry, Buffer *line) {
    size_t before = known->count;
    line->size = 0;
    buffer_format(line, "%s %s", entry->key, entry->value);
    return names_add(known, line->bytes, line->size) == before;
}

void reading_inherit(StreamHeader *header, const StreamHeader *parsed) {
    Names known = {0};
    Buffer line = {0};
    for (size_t i = 0; header->reading && i < header->reading->count; i++)
        is_new(&known, &header->reading->entries[i], &line);
    for (size_t i = 0; i < parsed->count; i++) {
        const HeaderEntry *entry = &parsed->entries[i];
        if (choice_position(KEYS, entry->key) >= 0 && is_new(&known, entry, &line))
            reading_add(header, entry->key, entry->value);
    }
    names_free(&known);
    buffer_free(&line);
}

size_t reading_format(const StreamHeader *header, size_t first, const char *prefix, Buffer *text) {
    if (!header->reading)
        return 0;
    stream_header_format(header->reading, first, prefix, text);
    return header->reading->count;
}

const char *command_of(const StreamHeader *history, const char *tool) {
    for (size_t i = 0; i < history->count; i++) {
        const char *command = history->entries[i].value;
        if (strcspn(command, " ") == strlen(tool) && strncmp(command, tool, strlen(tool)) == 0)
            return command;
    }
    return NULL;
}
