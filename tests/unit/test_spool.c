// A spool gives back the bytes that it got, wherever its budget has put them.
#include "check.h"
#include "model/spool.h"

enum { SIZE = 700000, LARGEST_PIECE = 90000 };

static char expected[SIZE], found[SIZE];

// Mostly small, so that some pieces wait to be written and others go straight to the file.
static size_t any_size(size_t offset) {
    return smaller(1 + any_below(any_below(8) ? 300 : LARGEST_PIECE), SIZE - offset);
}

static void check_contents(const Spool *spool) {
    spool_read(spool, 0, found, SIZE);
    CHECK(memcmp(found, expected, SIZE) == 0);
    SpoolWindow window = {0};
    for (size_t at = 0, size; at < SIZE; at += size) {
        size = any_size(at);
        CHECK(memcmp(spool_view(spool, at, size, &window), expected + at, size) == 0);
    }
    for (int jump = 0; jump < 200; jump++) {
        size_t at = any_below(SIZE), size = any_size(at);
        CHECK(memcmp(spool_view(spool, at, size, &window), expected + at, size) == 0);
    }
    buffer_free(&window.bytes);
}

static void check_budget(uint64_t budget, bool is_contiguous) {
    Spool spool = {.budget = budget, .is_contiguous = is_contiguous};
    for (size_t at = 0, size; at < SIZE; at += size) {
        size = any_size(at);
        if (any_below(2)) {
            CHECK(spool_append(&spool, expected + at, size) == at);
        } else {
            buffer_add(spool_begin_piece(&spool), expected + at, size);
            CHECK(spool_end_piece(&spool) == at);
        }
    }
    CHECK(spool.held <= budget && spool.has_file == (budget < SIZE));
    check_contents(&spool);
    for (int change = 0; change < 50; change++) {
        size_t at = change ? any_below(SIZE) : SIZE - 5, size = any_size(at);
        memset(expected + at, change, size);
        spool_write(&spool, at, expected + at, size);
    }
    check_contents(&spool);
    spool_evict(&spool, budget / 3);
    CHECK(spool.held <= budget / 3);
    check_contents(&spool);
    spool_free(&spool);
}

static void check_discarding(void) {
    enum { PIECE = 1000, FROM = 300007 };
    Spool spool = {.budget = SIZE};
    for (size_t at = 0; at < SIZE; at += PIECE)
        spool_append(&spool, expected + at, PIECE);
    spool_discard(&spool, FROM);
    spool_read(&spool, FROM, found, SIZE - FROM);
    CHECK(spool.chunks_discarded > 0 && memcmp(found, expected + FROM, SIZE - FROM) == 0);
    spool_free(&spool);
}

static void check_lists(void) {
    enum { LISTS = 3, PAGE = 5000 };
    Spool spool = {0};
    SpoolList lists[LISTS] = {0};
    for (size_t at = 0; at < SIZE; at++) {
        SpoolList *list = &lists[at % LISTS];
        buffer_add_byte(&list->newest, expected[at]);
        if (list->newest.size == PAGE)
            spool_list_end_page(&spool, list);
    }
    Buffer page = {0};
    for (size_t l = 0; l < LISTS; l++) {
        size_t at = l;
        while (spool_list_next_page(&spool, &lists[l], &page))
            for (size_t i = 0; i < page.size; i++, at += LISTS)
                CHECK(at < SIZE && page.bytes[i] == expected[at]);
        CHECK(at >= SIZE);
        spool_list_free(&lists[l]);
    }
    buffer_free(&page);
    spool_free(&spool);
}

int main(void) {
    for (size_t at = 0; at < SIZE; at++)
        expected[at] = (char)any_below(128);
    const uint64_t budgets[] = {0, 1, 5000, SIZE / 2, SIZE};
    for (size_t i = 0; i < 2 * COUNT_OF(budgets); i++)
        check_budget(budgets[i / 2], i % 2);
    check_discarding();
    check_lists();
    return 0;
}
