#include "model/topic_names.h"

#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

#include "base/number.h"
#include "base/utf8.h"

#define LABEL_PREFIX "topic"
enum { LABEL_ROOM = sizeof LABEL_PREFIX + NUMBER_ROOM };

static size_t format_label(char *label, uint64_t number) {
    return (size_t)snprintf(label, LABEL_ROOM, LABEL_PREFIX "%" PRIu64, number);
}

Names default_topic_names(size_t K) {
    Names topics = {0};
    char label[LABEL_ROOM];
    for (size_t k = 0; k < K; k++)
        names_add(&topics, label, format_label(label, k + 1));
    return topics;
}

bool is_topic_label(const char *name, uint64_t *number) {
    size_t length = strlen(LABEL_PREFIX);
    if (strncasecmp(name, LABEL_PREFIX, length) != 0 || !name[length])
        return false;
    length += strchr(" _.", name[length]) != NULL;
    return parse_count(name + length, strlen(name + length), number);
}

bool has_default_names(const Names *topics) {
    uint64_t number;
    for (size_t k = 0; k < topics->count; k++)
        if (!is_topic_label(names_text(topics, k), &number) || number != k + 1)
            return false;
    return true;
}

// The result lies in `room`.
static const char *usual_spelling(const char *name, Buffer *room) {
    Buffer mended = {0}, spaced = {0};
    utf8_mend_line(name, strlen(name), &mended);
    size_t length;
    for (const char *at = buffer_text(&mended); *at; at += length) {
        int32_t point = utf8_decode(at, &length);
        if (point != ' ' && utf8proc_category(point) != UTF8PROC_CATEGORY_CC)
            buffer_add(&spaced, at, length);
        else if (spaced.size)
            buffer_add_byte(&spaced, ' ');
    }
    while (spaced.size && spaced.bytes[spaced.size - 1] == ' ')
        spaced.size--;
    uint64_t number;
    if (is_topic_label(buffer_text(&spaced), &number))
        room->size = format_label(buffer_room(room, LABEL_ROOM), number);
    else
        utf8_add_composed(spaced.bytes, spaced.size, room);
    buffer_free(&mended);
    buffer_free(&spaced);
    return buffer_text(room);
}

uint32_t add_topic_name(Names *topics, const char *name) {
    Buffer room = {0};
    name = usual_spelling(name, &room);
    uint32_t k = names_add(topics, name, room.size);
    buffer_free(&room);
    return k;
}

uint32_t find_topic(const Names *topics, const char *text) {
    Buffer room = {0};
    text = usual_spelling(text, &room);
    uint32_t k = names_find(topics, text, room.size);
    uint64_t number;
    char label[LABEL_ROOM];
    if (k == NO_NAME && parse_count(text, room.size, &number))
        k = names_find(topics, label, format_label(label, number));
    buffer_free(&room);
    return k;
}

void list_topic_names(const Names *topics, Buffer *list) {
    enum { MOST_LISTED = 12 };
    if (topics->count > 2 && has_default_names(topics)) {
        buffer_format(list, "%s to %s", names_text(topics, 0),
                      names_text(topics, topics->count - 1));
        return;
    }
    for (size_t k = 0; k < smaller(topics->count, MOST_LISTED); k++)
        buffer_format(list, "%s'%.40s'", k ? ", " : "", names_text(topics, k));
    if (topics->count > MOST_LISTED)
        buffer_format(list, " and %zu more", topics->count - MOST_LISTED);
}

typedef struct {
    const Names *now, *before;
    uint32_t *origins;
    bool *is_taken; // for each of `before`
} Trace;

// Pairs `count` topics in order, unless some pair cannot be one topic.
static void pair_in_order(Trace *trace, size_t first, size_t origin, size_t count) {
    uint64_t number;
    for (size_t i = 0; i < count; i++)
        if (trace->is_taken[origin + i] ||
            (is_topic_label(names_text(trace->now, first + i), &number) &&
             is_topic_label(names_text(trace->before, origin + i), &number)))
            return;
    for (size_t i = 0; i < count; i++) {
        trace->origins[first + i] = (uint32_t)(origin + i);
        trace->is_taken[origin + i] = true;
    }
}

// A row of new names takes the place of as many that are gone from between the same neighbours.
static void trace_by_neighbours(Trace *trace) {
    size_t count = trace->now->count;
    for (size_t first = 0, end; first < count; first = end + 1) {
        for (end = first; end < count && trace->origins[end] == NO_NAME;)
            end++;
        size_t from = first ? (size_t)trace->origins[first - 1] + 1 : 0,
               to = end < count ? trace->origins[end] : trace->before->count;
        if (to == from + (end - first))
            pair_in_order(trace, first, from, end - first);
    }
}

static size_t count_untraced(const Trace *trace, size_t *last) {
    size_t count = 0;
    for (size_t k = 0; k < trace->now->count; k++)
        if (trace->origins[k] == NO_NAME) {
            *last = k;
            count++;
        }
    return count;
}

bool trace_topics(const Names *now, const Names *before, uint32_t *origins) {
    Trace trace = {now, before, origins, allocate(before->count, sizeof(bool))};
    for (size_t k = 0; k < now->count; k++)
        if ((origins[k] = names_find_from(before, now, k)) != NO_NAME)
            trace.is_taken[origins[k]] = true;
    trace_by_neighbours(&trace);
    size_t last = 0, left = 0;
    if (count_untraced(&trace, &last) == 1 && now->count == before->count) {
        while (trace.is_taken[left])
            left++;
        pair_in_order(&trace, last, left, 1);
    }
    free(trace.is_taken);
    return count_untraced(&trace, &last) == 0;
}
