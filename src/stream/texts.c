#include "stream/texts.h"

#include "stream/utf8.h"

void texts_add(Texts *texts, const char *text, size_t length) {
    length = strnlen(text, length);
    RESERVE(texts->starts, texts->capacity, texts->count + 2);
    texts->starts[texts->count++] = texts->text.size;
    if (utf8_valid_length(text, length) == length)
        buffer_add(&texts->text, text, length);
    else
        utf8_mend_line(text, length, &texts->text);
    buffer_add_byte(&texts->text, '\0');
    texts->starts[texts->count] = texts->text.size;
}

Field texts_at(const Texts *texts, size_t index) {
    if (index >= texts->count)
        return (Field){"", 0};
    return (Field){texts->text.bytes + texts->starts[index],
                   texts->starts[index + 1] - texts->starts[index] - 1};
}

void name_by_texts(Names *names, const Texts *texts, const char *source) {
    DistinctNames distinct = {.names = names};
    for (size_t i = 0; i < texts->count; i++)
        add_distinct(&distinct, texts_at(texts, i));
    distinct_names_finish(&distinct, source);
}

void texts_free(Texts *texts) {
    buffer_free(&texts->text);
    free(texts->starts);
    *texts = (Texts){0};
}
