#include "stream/output.h"

#include <strings.h>

#include "base/error.h"
#include "stream/codec.h"
#include "stream/destination.h"

enum { DRAIN_SIZE = 256 << 10, MOST_PIECE = 1 << 20, MOST_STORED = 65535 };
typedef enum { PLAIN, STORED, DEFLATED } Packing;

struct Output {
    Destination destination;
    Packing packing;
    Buffer pending, packed;
    uint32_t crc;
    uint64_t total;
};

bool has_suffix(const char *name, const char *suffix) {
    size_t length = strlen(name), tail = strlen(suffix);
    return length >= tail && strcasecmp(name + length - tail, suffix) == 0;
}

// No time and no name, so that the bytes repeat; with the optional checksum of the header.
static void add_gzip_header(Buffer *packed) {
    static const unsigned char header[] = {0x1f, 0x8b, 8, 2, 0, 0, 0, 0, 0, 255};
    uint16_t check = (uint16_t)checksum(0, header, sizeof header);
    buffer_add(packed, header, sizeof header);
    buffer_add(packed, &check, sizeof check);
}

static void add_stored_block(Buffer *packed, const char *bytes, size_t size, bool is_last) {
    uint16_t lengths[] = {(uint16_t)size, (uint16_t)~size};
    buffer_add_byte(packed, (char)is_last);
    buffer_add(packed, lengths, sizeof lengths);
    buffer_add(packed, bytes, size);
}

Output *output_open(const char *path, OutputKind kind, bool plain) {
    Output *output = allocate(1, sizeof *output);
    output->destination = destination_open(path);
    if (output->destination.is_terminal && kind == OUTPUT_BINARY)
        fail_usage("will not write binary counts to a terminal; pipe them on, or use -o FILE or "
                   "--format tsv");
    bool gzip = path && strcmp(path, "-") != 0 ? has_suffix(path, ".gz") : kind != OUTPUT_REPORT;
    if (gzip && !plain && !output->destination.is_terminal) {
        output->packing = output->destination.is_pipe ? STORED : DEFLATED;
        add_gzip_header(&output->packed);
    }
    return output;
}

static void send_packed(Output *output) {
    destination_write(&output->destination, output->packed.bytes, output->packed.size);
    output->packed.size = 0;
}

static void send(Output *output, const char *bytes, size_t size) {
    if (output->packing == PLAIN) {
        destination_write(&output->destination, bytes, size);
        return;
    }
    output->crc = checksum(output->crc, bytes, size);
    output->total += size;
    size_t most = output->packing == STORED ? MOST_STORED : MOST_PIECE;
    for (size_t at = 0; at < size; at += most) {
        if (output->packing == STORED)
            add_stored_block(&output->packed, bytes + at, smaller(most, size - at), false);
        else
            deflate_piece(bytes + at, smaller(most, size - at), &output->packed);
        if (output->packed.size >= DRAIN_SIZE)
            send_packed(output);
    }
}

static void send_pending(Output *output) {
    send(output, output->pending.bytes, output->pending.size);
    output->pending.size = 0;
}

Buffer *output_buffer(Output *output) {
    return &output->pending;
}

void output_drain(Output *output) {
    if (output->pending.size >= DRAIN_SIZE)
        send_pending(output);
}

void output_write(Output *output, const void *bytes, size_t size) {
    if (size < DRAIN_SIZE / 2) {
        buffer_add(&output->pending, bytes, size);
        output_drain(output);
        return;
    }
    send_pending(output);
    send(output, bytes, size);
}

static void finish(Output *output) {
    send_pending(output);
    if (output->packing != PLAIN) {
        uint32_t trailer[] = {output->crc, (uint32_t)output->total};
        add_stored_block(&output->packed, "", 0, true);
        buffer_add(&output->packed, trailer, sizeof trailer);
        send_packed(output);
    }
    destination_close(&output->destination);
    buffer_free(&output->pending);
    buffer_free(&output->packed);
}

void outputs_close(Output *const *outputs, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (outputs[i])
            finish(outputs[i]);
    for (size_t i = 0; i < count; i++) {
        if (outputs[i])
            destination_put_in_place(&outputs[i]->destination);
        free(outputs[i]);
    }
}

void output_close(Output *output) {
    outputs_close(&output, 1);
}
