#include "text/text_source.h"

#include "stream/kind.h"
#include "stream/lines.h"

struct TextSource {
    const TextList *paths;
    const TextOptions *options;
    size_t opened;
    Lines *lines;
};

TextSource *text_source_open(const TextList *paths, const TextOptions *options) {
    TextSource *source = allocate(1, sizeof *source);
    *source = (TextSource){paths, .options = options};
    return source;
}

void text_source_close(TextSource *source) {
    free(source);
}

bool text_source_next(TextSource *source, Buffer *chunk, Buffer *names) {
    names->size = 0;
    while (!source->lines || !lines_next_chunk(source->lines, chunk)) {
        if (source->lines)
            lines_close(source->lines);
        source->lines = NULL;
        if (source->opened == source->paths->count)
            return false;
        Input *input = input_open(source->paths->items[source->opened++]);
        Kind kind = declared_kind(input);
        if (kind != KIND_UNKNOWN)
            fail_wrong_kind(input_name(input), kind, KIND_TEXT);
        source->lines = lines_open(input, source->options->encoding);
    }
    return true;
}
