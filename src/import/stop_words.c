#include "import/stop_words.h"

#include "base/error.h"
#include "text/word_rules.h"

void drop_stop_words(Grid *grid) {
    const char *list = grid->options->stop;
    if (!list || strcmp(list, "none") == 0)
        return;
    WordRules rules = word_rules_new(false, list, NULL);
    const Names *words = &grid->columns.names;
    bool *kept = allocate(words->count, sizeof *kept);
    size_t dropped = 0;
    for (size_t j = 0; j < words->count; j++) {
        kept[j] = names_find_from(&rules.stop_words, words, j) == NO_NAME;
        dropped += !kept[j];
    }
    double all = 0, lost = 0;
    for (const MatrixCell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++) {
        all += cell->value;
        lost += kept[cell->word] ? 0 : cell->value;
    }
    note("--stop left out %zu of %zu words, with %.0f tokens (%.1f%%)", dropped, words->count, lost,
         100 * lost / all);
    grid_keep(grid, NULL, kept);
    if (!grid->cell_count)
        fail("%s has no counts but those of stop words", grid->path);
    free(kept);
    word_rules_free(&rules);
}
