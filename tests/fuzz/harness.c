#include "harness.h"

#include <setjmp.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/error.h"
#include "base/threads.h"
#include "format/counts.h"

// An error ends a tool, so readers free nothing on their way out. The linker sends our calls of
// the allocator through here, and what a refusal leaves behind is freed at the next input.
enum { MOST_BLOCKS = 1 << 16, FILE_NUMBER = 100 };
static void *blocks[MOST_BLOCKS];
static size_t block_count;
static jmp_buf refusal;

static void *noted(void *block) {
    if (block && block_count < MOST_BLOCKS)
        blocks[block_count++] = block;
    return block;
}

static void forget(const void *block) {
    for (size_t i = block_count; block && i-- > 0;)
        if (blocks[i] == block) {
            blocks[i] = blocks[--block_count];
            return;
        }
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);
int __real_posix_memalign(void **block, size_t alignment, size_t size),
    __wrap_posix_memalign(void **block, size_t alignment, size_t size);

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    int error = __real_posix_memalign(block, alignment, size);
    noted(error ? NULL : *block);
    return error;
}

void *__wrap_calloc(size_t count, size_t size) {
    return noted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    forget(block);
    return noted(__real_realloc(block, size));
}

void __wrap_free(void *block) {
    forget(block);
    __real_free(block);
}

// A refusal cannot jump out of a parallel region, so the work is done without one.
void __wrap_run_in_order(const OrderedWork *steps, void *context, size_t workers);

void __wrap_run_in_order(const OrderedWork *steps, void *context, size_t workers) {
    while (workers && steps->take(context, 0)) {
        steps->work(context, 0);
        steps->deliver(context, 0);
    }
}
// NOLINTEND(bugprone-reserved-identifier)

static void jump_out(const char *message) {
    if (!*message)
        abort();
    longjmp(refusal, 1);
}

int try_reader(Reader *reader, const uint8_t *data, size_t size) {
    if (!size)
        return 0;
    int file = memfd_create("input", 0);
    if (write(file, data, size - 1) < 0 || dup2(file, FILE_NUMBER) < 0)
        abort();
    set_thread_count(1);
    on_failure(jump_out);
    block_count = 0;
    if (!setjmp(refusal))
        reader("/proc/self/fd/100", data[size - 1]);
    while (block_count)
        __real_free(blocks[--block_count]);
    close_range((unsigned)file, FILE_NUMBER, 0);
    return 0;
}

void read_counts(const char *path, unsigned mode) {
    CountsReader *reader = counts_open((const char *[]){path, path}, 1 + mode % 2);
    char spare[NUMBER_ROOM];
    for (Documents block = {0}; counts_read(reader, &block);)
        for (Document document = {0}; documents_next(&block, &document);) {
            if (!*document_name(&document, spare) || document_tokens(&document) > document.length)
                abort();
            for (size_t i = 0; i < document.size; i++)
                if (document.words[i] >= reader->words.count)
                    abort();
        }
    counts_close(reader);
}
