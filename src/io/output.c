#include "io/output.h"

#include <limits.h>
#include <unistd.h>

#include "base/error.h"
#include "base/log.h"
#include "base/path.h"
#include "base/temporary_files.h"
#include "base/threads.h"
#include "io/compression.h"
#include "io/destination.h"
#include "io/input.h"

enum { DRAIN_SIZE = 256 << 10, MOST_PIECE = 1 << 20, MOST_STORED = 65535, MOST_MAKERS = 8 };
typedef enum { PLAIN, STORED, DEFLATED, DEFLATED_TEXT } GzipMode;

struct Output {
    Destination destination;
    GzipMode packing;
    Buffer pending, packed;
    bool is_piece; // is only gathering bytes for another output
    bool is_finished;
    const char *sparing_option;
    uint32_t crc;
    uint64_t total;
};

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

static bool environment_wants_plain(void) {
    const char *value = getenv("TTS_PLAIN");
    return value && *value && strcmp(value, "0") != 0;
}

// The shell has opened the file, so only the system can tell its name.
static void warn_if_named_as_text(OutputKind kind) {
    static const char *const TEXT_SUFFIXES[] = {".tsv", ".csv", ".txt", ".tab", ".text", ".dat"};
    char path[PATH_MAX] = "";
    if (readlink("/proc/self/fd/1", path, sizeof path - 1) < 0)
        return;
    for (size_t i = 0; i < COUNT_OF(TEXT_SUFFIXES); i++)
        if (has_suffix(path, TEXT_SUFFIXES[i]))
            warning("writing gzip into %s, whose name says that it is text; %s", base_name(path),
                    kind == OUTPUT_TABLE ? "use -o, --plain or TTS_PLAIN=1"
                                         : "for a table of counts, use -o with a .tsv file");
}

bool standard_output_gets_gzip(OutputKind kind, bool plain) {
    if (plain || kind == OUTPUT_REPORT || (kind == OUTPUT_TABLE && environment_wants_plain()) ||
        isatty(STDOUT_FILENO))
        return false;
    warn_if_named_as_text(kind);
    return true;
}

Output *output_open(const char *path, OutputKind kind, bool plain) {
    Output *output = allocate(1, sizeof *output);
    output->destination = destination_open(path);
    if (output->destination.is_terminal && kind == OUTPUT_BINARY)
        fail_usage("will not write binary counts to a terminal; pipe them on, or use -o FILE or "
                   "--format tsv");
    bool gzip = path && strcmp(path, "-") != 0
                    ? has_suffix(path, ".gz") && !plain && !output->destination.is_terminal
                    : standard_output_gets_gzip(kind, plain);
    if (!gzip)
        return output;
    output->packing = kind != OUTPUT_BINARY         ? DEFLATED_TEXT
                      : output->destination.is_pipe ? STORED
                                                    : DEFLATED;
    add_gzip_header(&output->packed);
    return output;
}

bool output_is_pipe(const Output *output) {
    return output->destination.is_pipe;
}

static void pack(GzipMode packing, const char *bytes, size_t size, Buffer *packed) {
    size_t most = packing == STORED ? MOST_STORED : MOST_PIECE;
    for (size_t at = 0; at < size && packing != PLAIN; at += most) {
        if (packing == STORED)
            add_stored_block(packed, bytes + at, smaller(most, size - at), false);
        else if (packing == DEFLATED)
            deflate_piece(bytes + at, smaller(most, size - at), packed);
        else
            deflate_text(bytes + at, smaller(most, size - at), packed);
    }
}

// A word must not be able to drive the terminal that shows it.
static void show(Destination *terminal, const char *bytes, size_t size) {
    Buffer text = {0}, shown = {0};
    buffer_add(&text, bytes, size);
    for (const char *at = buffer_text(&text); at < text.bytes + size;)
        if (*at == '\t' || *at == '\n')
            buffer_add_byte(&shown, *at++);
        else
            shown.size += visible_character(&at, buffer_room(&shown, VISIBLE_MOST));
    progress_clear();
    destination_write(terminal, shown.bytes, shown.size);
    buffer_free(&text);
    buffer_free(&shown);
}

// Writes bytes whose packed form is ready in `packed`.
static void emit(Output *output, const char *bytes, size_t size, Buffer *packed) {
    if (output->packing == PLAIN) {
        (output->destination.is_terminal ? show : destination_write)(&output->destination, bytes,
                                                                     size);
        return;
    }
    output->crc = checksum(output->crc, bytes, size);
    output->total += size;
    destination_write(&output->destination, packed->bytes, packed->size);
    packed->size = 0;
}

static void send(Output *output, const char *bytes, size_t size) {
    pack(output->packing, bytes, size, &output->packed);
    emit(output, bytes, size, &output->packed);
}

static void send_pending(Output *output) {
    send(output, output->pending.bytes, output->pending.size);
    output->pending.size = 0;
}

Buffer *output_buffer(Output *output) {
    return &output->pending;
}

void output_drain(Output *output) {
    if (output->pending.size >= DRAIN_SIZE && !output->is_piece)
        send_pending(output);
}

void output_flush(Output *output) {
    const Destination *destination = &output->destination;
    if (destination->is_pipe || (destination->target.is_stream && output->packing == PLAIN))
        send_pending(output);
}

void output_write(Output *output, const void *bytes, size_t size) {
    if (size < DRAIN_SIZE / 4 || output->is_piece) {
        buffer_add(&output->pending, bytes, size);
        output_drain(output);
        return;
    }
    send_pending(output);
    send(output, bytes, size);
}

void output_write_dense(Output *output, const void *bytes, size_t size) {
    if (output->packing != DEFLATED || !size) {
        output_write(output, bytes, size);
        return;
    }
    send_pending(output);
    pack(STORED, bytes, size, &output->packed);
    emit(output, bytes, size, &output->packed);
}

typedef struct {
    Output *output, pieces[MOST_MAKERS];
    size_t indices[MOST_MAKERS], next, count;
    PieceMaker *make;
    const void *context;
} PieceWork;

static bool take_piece(void *context, size_t worker) {
    PieceWork *work = context;
    work->indices[worker] = work->next;
    return work->next++ < work->count;
}

static void make_piece(void *context, size_t worker) {
    PieceWork *work = context;
    Output piece = work->pieces[worker]; // a copy, so that workers share no cache line
    piece.is_piece = true;
    piece.pending.size = 0;
    work->make(&piece, work->indices[worker], work->context);
    pack(work->output->packing, piece.pending.bytes, piece.pending.size, &piece.packed);
    work->pieces[worker] = piece;
}

static void deliver_piece(void *context, size_t worker) {
    PieceWork *work = context;
    Output *piece = &work->pieces[worker];
    emit(work->output, piece->pending.bytes, piece->pending.size, &piece->packed);
}

void output_pieces(Output *output, size_t count, PieceMaker *make, const void *context) {
    static const OrderedWork steps = {take_piece, make_piece, deliver_piece};
    PieceWork work = {output, .count = count, .make = make, .context = context};
    send_pending(output);
    run_in_order(&steps, &work,
                 smaller(smaller((size_t)thread_count(), MOST_MAKERS), larger(count, 1)));
    release_idle_threads();
    for (size_t i = 0; i < MOST_MAKERS; i++) {
        buffer_free(&work.pieces[i].pending);
        buffer_free(&work.pieces[i].packed);
    }
}

// Makes closing fail, and point to `option`, rather than replace a file that holds other bytes.
static void output_spare_other_content(Output *output, const char *option) {
    output->sparing_option = option;
}

void output_finish(Output *output) {
    output->is_finished = true;
    send_pending(output);
    if (output->packing != PLAIN) {
        uint32_t trailer[] = {output->crc, (uint32_t)output->total};
        add_stored_block(&output->packed, "", 0, true);
        buffer_add(&output->packed, trailer, sizeof trailer);
        emit(output, "", 0, &output->packed);
    }
    if (output->sparing_option && replacement_changes_file(&output->destination.replacement))
        fail(
            "%s is in the way, and may not be from an earlier run; move it, or name a file with %s",
            output->destination.name, output->sparing_option);
    destination_close(&output->destination);
    buffer_free(&output->pending);
    buffer_free(&output->packed);
}

void outputs_close(Output *const *outputs, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (outputs[i] && !outputs[i]->is_finished)
            output_finish(outputs[i]);
    defer_signals(); // a file may be copied into place, and none is to be left half old and half
                     // new
    for (size_t i = 0; i < count; i++) {
        if (outputs[i])
            destination_put_in_place(&outputs[i]->destination);
        free(outputs[i]);
    }
    resume_signals();
}

void output_close(Output *output) {
    outputs_close(&output, 1);
}

enum { HEAD_SIZE = 1 << 16 };

// A table lists the commands that led to it, and the last of them wrote it.
static bool was_written_by_this_tool(const char *path) {
    static const char LABEL[] = "# command: ";
    Input *input = input_open_unclaimed(path);
    size_t size, length = strlen(program_name());
    const char *line = input_peek(input, HEAD_SIZE, &size), *last = "";
    for (; *line == '#' && strchr(line, '\n'); line = strchr(line, '\n') + 1)
        if (strncmp(line, LABEL, strlen(LABEL)) == 0)
            last = line + strlen(LABEL);
    bool is_ours =
        strncmp(last, program_name(), length) == 0 && (last[length] == ' ' || last[length] == '\n');
    input_close(input);
    return is_ours;
}

static bool is_stream(const char *path) {
    Target target = find_output_target(path);
    free(target.path);
    return target.is_stream;
}

Output *companion_open(const Companion *companion, const char *first) {
    if (companion->given)
        return output_open(companion->given, companion->kind, false);
    if (is_stream(first))
        return NULL;
    char *path = path_beside(first, companion->extension);
    Output *output = output_open(path, companion->kind, false);
    bool is_taken = !is_stream(path) && access(path, F_OK) == 0;
    if (is_taken && companion->kind == OUTPUT_TABLE && !was_written_by_this_tool(path))
        fail("%s is in the way, and %s did not make it; move it, or name a file with %s", path,
             program_name(), companion->option);
    // A bare list is taken for ours if the first output is there too, or if it stays as it is.
    if (is_taken && companion->kind != OUTPUT_TABLE && access(first, F_OK) != 0)
        output_spare_other_content(output, companion->option);
    free(path);
    return output;
}
