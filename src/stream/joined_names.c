#include "stream/joined_names.h"

// The number that a name spells as a numbered document would, or 0.
static uint64_t number_in(const char *name) {
    uint64_t number;
    size_t digits = strspn(name, "0123456789");
    return *name != '0' && !name[digits] && parse_count(name, digits, &number) ? number : 0;
}

static void add_range(JoinedNames *joined, const Documents *block) {
    size_t count = joined->range_count;
    if (!count || joined->numbered[count - 1].last != block->before) {
        RESERVE(joined->numbered, joined->range_capacity, count + 1);
        joined->numbered[joined->range_count++].first = block->before + 1;
    }
    joined->numbered[joined->range_count - 1].last = block->before + block->count;
}

static int place_in_range(const void *key, const void *element) {
    const uint64_t *number = key;
    const NumberRange *range = element;
    return (*number > range->last) - (*number < range->first);
}

static bool is_numbered(const JoinedNames *joined, uint64_t number) {
    return number && joined->range_count &&
           bsearch(&number, joined->numbered, joined->range_count, sizeof(NumberRange),
                   place_in_range);
}

static void remember(JoinedNames *joined, const char *name) {
    names_add(&joined->seen, name, strlen(name));
    joined->greatest_number = larger(joined->greatest_number, number_in(name));
}

static bool numbers_are_taken(const JoinedNames *joined, const Documents *block) {
    char name[NUMBER_ROOM];
    uint64_t last = smaller(block->before + block->count, joined->greatest_number);
    for (uint64_t number = block->before + 1; number <= last; number++)
        if (names_find(&joined->seen, name, format_count(name, number)) != NO_NAME)
            return true;
    return false;
}

static void rename_repeats(JoinedNames *joined, Documents *block) {
    char spare[NUMBER_ROOM];
    joined->renamed.size = 0;
    joined->distinct.names = &joined->seen;
    for (Document document = {0}; documents_next(block, &document);) {
        const char *name = document_name(&document, spare);
        size_t before = joined->seen.count;
        remember(joined, name);
        if (joined->seen.count == before || is_numbered(joined, number_in(name))) {
            uint32_t fresh = add_distinct(&joined->distinct, (Field){(char *)name, strlen(name)});
            name = names_text(&joined->seen, fresh);
        }
        buffer_add(&joined->renamed, name, strlen(name) + 1);
    }
    Buffer former = block->names;
    block->names = joined->renamed;
    joined->renamed = former;
}

void keep_names_apart(JoinedNames *joined, Documents *block, bool is_first_stream) {
    Buffer *first = &joined->first_names;
    if (is_first_stream) {
        buffer_add(first, block->names.bytes, block->names.size);
    } else {
        for (size_t at = 0; at < first->size; at += strlen(first->bytes + at) + 1)
            remember(joined, first->bytes + at);
        buffer_free(first);
        if (block->names.size || numbers_are_taken(joined, block))
            rename_repeats(joined, block);
    }
    if (!block->names.size)
        add_range(joined, block);
}

void joined_names_finish(JoinedNames *joined) {
    distinct_names_finish(&joined->distinct, "the inputs share names of documents");
    buffer_free(&joined->first_names);
    buffer_free(&joined->renamed);
    names_free(&joined->seen);
    free(joined->numbered);
    *joined = (JoinedNames){0};
}
