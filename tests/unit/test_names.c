// The set of names, against a search from end to end.
#include "base/names.h"
#include "check.h"

enum { COUNT = 3000, LONGEST = 30 };

static char texts[COUNT][LONGEST + 1];

static size_t first_like(size_t i) {
    size_t first = 0;
    while (strcmp(texts[first], texts[i]) != 0)
        first++;
    return first;
}

// Names of two letters repeat often, and the long ones differ only past the bytes kept in a slot.
int main(void) {
    Names names = {0};
    static uint32_t numbers[COUNT];
    for (size_t i = 0, distinct = 0; i < COUNT; i++) {
        size_t length = 1 + any_below(LONGEST);
        for (size_t at = 0; at < length; at++)
            texts[i][at] = at + 7 < length || any_below(2) ? 'a' : '\xe9';
        size_t first = first_like(i);
        CHECK((names_find(&names, texts[i], length) == NO_NAME) == (first == i));
        numbers[i] = names_add(&names, texts[i], length);
        CHECK(numbers[i] == (first == i ? distinct++ : numbers[first]));
        CHECK(strcmp(names_text(&names, numbers[i]), texts[i]) == 0);
    }
    static double scores[COUNT];
    for (size_t i = 0; i < names.count; i++)
        scores[i] = (double)any_below(5);
    uint32_t *order = names_ranked(&names, scores);
    for (size_t i = 1; i < names.count; i++) {
        double fall = scores[order[i - 1]] - scores[order[i]];
        CHECK(fall > 0 || (fall == 0 && strcmp(names_text(&names, order[i - 1]),
                                               names_text(&names, order[i])) < 0));
    }
    free(order);
    names_free(&names);
    return 0;
}
