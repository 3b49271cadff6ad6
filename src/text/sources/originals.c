#include "text/sources/originals.h"

#include "base/memory.h"
#include "base/utf8.h"

void original_lines_free(OriginalLines *originals) {
    buffer_free(&originals->text);
    free(originals->lines);
}

typedef struct {
    Input *input;
    Recording *recording;
} Recorder;

static size_t read_and_record(void *state, void *bytes, size_t size) {
    Recorder *recorder = state;
    Recording *recording = recorder->recording;
    Buffer *kept = &recording->bytes;
    if (recording->used > kept->size / 2) {
        memmove(kept->bytes, kept->bytes + recording->used, kept->size -= recording->used);
        recording->used = 0;
    }
    size_t got = input_read_some(recorder->input, bytes, size);
    buffer_add(kept, bytes, got);
    return got;
}

static void close_recorder(void *state) {
    Recorder *recorder = state;
    input_close(recorder->input);
    free(recorder);
}

Input *recorded_input(Input *input, Recording *recording) {
    static const SourceKind source = {read_and_record, close_recorder};
    Recorder *recorder = allocate(1, sizeof *recorder);
    *recorder = (Recorder){input, recording};
    *recording = (Recording){.bytes = recording->bytes};
    recording->bytes.size = 0;
    return input_of_source(input_name(input), &source, recorder, input_origin(input));
}

// The size of the first line, with its end.
static size_t line_size(const char *text, size_t size, bool ends_with_returns) {
    const char *end = memchr(text, ends_with_returns ? '\r' : '\n', size);
    size_t taken = end ? (size_t)(end - text) + 1 : size;
    if (!ends_with_returns)
        return taken;
    const char *feed = memchr(text, '\n', smaller(taken + 1, size));
    return feed ? (size_t)(feed - text) + 1 : taken;
}

void take_recorded_lines(Recording *recording, size_t last, uint32_t document,
                         OriginalLines *originals) {
    const char *bytes = buffer_text(&recording->bytes);
    // A byte-order mark is the file's, and not the first line's.
    if (!recording->lines_taken && strncmp(bytes + recording->used, BYTE_ORDER_MARK, 3) == 0)
        recording->used += 3;
    for (; recording->lines_taken < last && recording->used < recording->bytes.size;
         recording->lines_taken++) {
        const char *line = bytes + recording->used;
        size_t size =
            line_size(line, recording->bytes.size - recording->used, recording->ends_with_returns);
        recording->used += size;
        buffer_add(&originals->text, line, size);
        if (line[size - 1] != '\n' && !(recording->ends_with_returns && line[size - 1] == '\r'))
            buffer_add_byte(&originals->text, '\n');
        RESERVE(originals->lines, originals->capacity, originals->count + 1);
        originals->lines[originals->count++] = (OriginalLine){originals->text.size, document};
    }
}
