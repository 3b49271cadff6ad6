#include "import/facts.h"

enum { PAGE_BYTES = 64 << 10 };

typedef struct {
    uint64_t offset;
    size_t size;
} Page;

// The texts follow one another, each with its terminator: first in the pages, and then in the tail.
typedef struct FactColumn {
    char *head;
    bool has_text;
    size_t lines;
    Page *pages;
    size_t page_count, page_capacity;
    Buffer tail;

    Buffer page; // that is being read
    size_t next_page, next_byte, next_line;
} FactColumn;

size_t facts_add_column(Facts *facts, const char *head) {
    RESERVE(facts->columns, facts->capacity, facts->count + 1);
    facts->columns[facts->count] = (FactColumn){.head = copy_text(head)};
    return facts->count++;
}

void facts_put(Facts *facts, size_t column, size_t line, Field text) {
    FactColumn *at = &facts->columns[column];
    if (!text.length || line < at->lines)
        return;
    for (; at->lines < line; at->lines++)
        buffer_add_byte(&at->tail, '\0');
    buffer_add(&at->tail, text.text, text.length);
    buffer_add_byte(&at->tail, '\0');
    at->lines++;
    at->has_text = true;
    if (at->tail.size < PAGE_BYTES)
        return;
    RESERVE(at->pages, at->page_capacity, at->page_count + 1);
    at->pages[at->page_count++] =
        (Page){spool_append(&facts->spool, at->tail.bytes, at->tail.size), at->tail.size};
    at->tail.size = 0;
}

void facts_add_texts(Facts *facts, const char *head, const Texts *texts) {
    size_t column = facts_add_column(facts, head);
    for (size_t line = 0; line < texts->count; line++)
        facts_put(facts, column, line, texts_at(texts, line));
}

void facts_drop(Facts *facts, size_t column) {
    FactColumn *at = &facts->columns[column];
    free(at->head);
    free(at->pages);
    buffer_free(&at->tail);
    buffer_free(&at->page);
    *at = (FactColumn){0};
}

const char *facts_head(const Facts *facts, size_t column) {
    return facts->columns[column].has_text ? facts->columns[column].head : NULL;
}

static void turn_page(const Facts *facts, FactColumn *at) {
    at->page.size = at->next_byte = 0;
    if (at->next_page == at->page_count) {
        buffer_add(&at->page, at->tail.bytes, at->tail.size);
        return;
    }
    Page page = at->pages[at->next_page++];
    spool_read(&facts->spool, page.offset, buffer_room(&at->page, page.size), page.size);
    at->page.size = page.size;
}

Field facts_take(Facts *facts, size_t column, size_t line) {
    FactColumn *at = &facts->columns[column];
    Field text = {"", 0};
    for (; line < at->lines && at->next_line <= line; at->next_line++) {
        if (at->next_byte == at->page.size)
            turn_page(facts, at);
        text.text = at->page.bytes + at->next_byte;
        text.length = strlen(text.text);
        at->next_byte += text.length + 1;
    }
    return text;
}

void facts_free(Facts *facts) {
    for (size_t column = 0; column < facts->count; column++)
        facts_drop(facts, column);
    free(facts->columns);
    spool_free(&facts->spool);
    *facts = (Facts){0};
}
