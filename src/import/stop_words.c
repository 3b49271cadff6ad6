#include "import/stop_words.h"

#include "base/error.h"
#include "text/word_rules.h"

// Returns whether any counts are left.
static bool drop_words(Grid *grid, const Names *list, bool drops_listed, const char *option) {
    const Names *words = &grid->columns.names;
    bool *kept = allocate(words->count, sizeof *kept);
    size_t dropped = 0;
    for (size_t j = 0; j < words->count; j++) {
        kept[j] = (names_find_from(list, words, j) == NO_NAME) == drops_listed;
        dropped += !kept[j];
    }
    double all = 0, lost = 0;
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            all += walk.values[i];
            lost += kept[walk.columns[i]] ? 0 : walk.values[i];
        }
    note("%s left out %zu of %zu words, with %.0f tokens (%.1f%%)", option, dropped, words->count,
         lost, percent(lost, all));
    grid_keep(grid, NULL, kept);
    free(kept);
    return grid->cells.count > 0;
}

void drop_stop_words(Grid *grid) {
    const char *list = grid->options->stop;
    if (!list || strcmp(list, "none") == 0)
        return;
    WordRules rules = word_rules_new(false, list, NULL);
    if (!drop_words(grid, &rules.stop_words, true, "--stop"))
        fail("%s has no counts but those of stop words", grid->path);
    word_rules_free(&rules);
}

void drop_unlisted_words(Grid *grid) {
    const Names *wanted = grid->options->only_words;
    if (wanted && !drop_words(grid, wanted, false, "--like"))
        fail("%s has none of the words of the run that --like names", grid->path);
}
