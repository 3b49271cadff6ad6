#include "import/grid/annotations.h"

enum { PAGE_BYTES = 64 << 10 };

typedef struct AnnotationColumn {
    char *head;
    bool has_text;
    size_t lines;
    SpoolList texts; // each with its terminator

    Buffer page; // that is being read
    size_t next_byte, next_line;
} AnnotationColumn;

size_t annotations_add_column(Annotations *annotations, const char *head) {
    RESERVE(annotations->columns, annotations->capacity, annotations->count + 1);
    annotations->columns[annotations->count] = (AnnotationColumn){.head = copy_text(head)};
    return annotations->count++;
}

void annotations_put(Annotations *annotations, size_t column, size_t line, Field text) {
    AnnotationColumn *at = &annotations->columns[column];
    if (!text.length || line < at->lines)
        return;
    for (; at->lines < line; at->lines++)
        buffer_add_byte(&at->texts.newest, '\0');
    buffer_add(&at->texts.newest, text.text, text.length);
    buffer_add_byte(&at->texts.newest, '\0');
    at->lines++;
    at->has_text = true;
    if (at->texts.newest.size >= PAGE_BYTES)
        spool_list_end_page(&annotations->spool, &at->texts);
}

void annotations_add_texts(Annotations *annotations, const char *head, const Texts *texts) {
    size_t column = annotations_add_column(annotations, head);
    for (size_t line = 0; line < texts->count; line++)
        annotations_put(annotations, column, line, texts_at(texts, line));
}

void annotations_drop(Annotations *annotations, size_t column) {
    AnnotationColumn *at = &annotations->columns[column];
    free(at->head);
    spool_list_free(&at->texts);
    buffer_free(&at->page);
    *at = (AnnotationColumn){0};
}

const char *annotations_head(const Annotations *annotations, size_t column) {
    return annotations->columns[column].has_text ? annotations->columns[column].head : NULL;
}

Field annotations_take(Annotations *annotations, size_t column, size_t line) {
    AnnotationColumn *at = &annotations->columns[column];
    Field text = {"", 0};
    for (; line < at->lines && at->next_line <= line; at->next_line++) {
        if (at->next_byte == at->page.size) {
            spool_list_next_page(&annotations->spool, &at->texts, &at->page);
            at->next_byte = 0;
        }
        text.text = at->page.bytes + at->next_byte;
        text.length = strlen(text.text);
        at->next_byte += text.length + 1;
    }
    return text;
}

void annotations_free(Annotations *annotations) {
    for (size_t column = 0; column < annotations->count; column++)
        annotations_drop(annotations, column);
    free(annotations->columns);
    spool_free(&annotations->spool);
    *annotations = (Annotations){0};
}
