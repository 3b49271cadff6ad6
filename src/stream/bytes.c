#include "stream/bytes.h"

#include "base/buffer.h"
#include "base/error.h"

enum { LEAST_PEEK = 8 << 10, MOST_AT_ONCE = 1 << 30 };

struct Input {
    char *name;
    const SourceKind *kind; // NULL if all the bytes are in `peeked`
    void *state;
    Origin *origin;
    bool exhausted;
    Buffer peeked;
    size_t peeked_used;
};

Input *input_of_source(const char *name, const SourceKind *kind, void *state, Origin *origin) {
    Input *input = allocate(1, sizeof *input);
    *input = (Input){copy_text(name), kind, state, origin_share(origin), .exhausted = !kind};
    return input;
}

Input *input_of_bytes(const char *name, const char *bytes, size_t size) {
    Origin *origin = origin_new(name, size);
    Input *input = input_of_source(name, NULL, NULL, origin);
    origin_release(origin);
    buffer_add(&input->peeked, bytes, size);
    return input;
}

void input_close(Input *input) {
    if (input->kind)
        input->kind->close(input->state);
    origin_release(input->origin);
    buffer_free(&input->peeked);
    free(input->name);
    free(input);
}

const char *input_name(const Input *input) {
    return input->name;
}

void *input_state(const Input *input, const SourceKind *kind) {
    return input->kind == kind ? input->state : NULL;
}

Origin *input_origin(const Input *input) {
    return input->origin;
}

static size_t read_fresh(Input *input, void *bytes, size_t size) {
    if (input->exhausted || !size)
        return 0;
    size_t got = input->kind->read(input->state, bytes, smaller(size, MOST_AT_ONCE));
    input->exhausted = !got;
    return got;
}

size_t input_read_some(Input *input, void *bytes, size_t size) {
    size_t kept = smaller(size, input->peeked.size - input->peeked_used);
    if (!kept)
        return read_fresh(input, bytes, size);
    memcpy(bytes, input->peeked.bytes + input->peeked_used, kept);
    input->peeked_used += kept;
    return kept;
}

size_t input_read(Input *input, void *bytes, size_t size) {
    size_t done = 0;
    for (size_t got = 1; got && done < size; done += got)
        got = input_read_some(input, (char *)bytes + done, size - done);
    return done;
}

const char *input_peek(Input *input, size_t wanted, size_t *size) {
    Buffer *peeked = &input->peeked;
    if (input->peeked_used == peeked->size)
        input->peeked_used = peeked->size = 0;
    for (size_t held; !input->exhausted && (held = peeked->size - input->peeked_used) < wanted;) {
        size_t room = larger(wanted - held, LEAST_PEEK);
        peeked->size += read_fresh(input, buffer_room(peeked, room), room);
    }
    *size = smaller(wanted, peeked->size - input->peeked_used);
    return buffer_text(peeked) + input->peeked_used;
}

bool input_starts_with(Input *input, const char *prefix) {
    size_t size;
    const char *next = input_peek(input, strlen(prefix), &size);
    return size == strlen(prefix) && memcmp(next, prefix, size) == 0;
}

void input_require_content(Input *input) {
    size_t size;
    input_peek(input, 1, &size);
    if (!size)
        fail("%s is empty%s", input->name,
             strcmp(input->name, STANDARD_INPUT) == 0 ? "; did an earlier stage fail?" : "");
}
