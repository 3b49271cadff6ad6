#include "import/name_list.h"

#include "base/error.h"
#include "base/path.h"

static char *existing(char *path) {
    if (is_readable(path))
        return path;
    free(path);
    return NULL;
}

// Ours and gensim's x.vocab; UCI's vocab.NAME.txt for docword.NAME.txt; LDA-C's vocab.txt.
static char *vocabulary_beside(const char *matrix) {
    char *found = existing(path_beside(matrix, ".vocab"));
    const char *name = base_name(matrix);
    int folder = (int)(name - matrix),
        length = (int)(strlen(name) - (has_suffix(name, ".gz") ? strlen(".gz") : 0));
    for (int zipped = 0; !found && zipped < 2; zipped++) {
        Buffer path = {0};
        if (strncmp(name, "docword.", strlen("docword.")) == 0)
            buffer_format(&path, "%.*svocab%.*s", folder, matrix, length - (int)strlen("docword"),
                          name + strlen("docword"));
        else
            buffer_format(&path, "%.*svocab.txt", folder, matrix);
        buffer_add_text(&path, zipped ? ".gz" : "");
        found = existing(buffer_text(&path));
    }
    return found;
}

static void keep_first_names(Names *names, size_t count) {
    Names kept = {0};
    for (size_t i = 0; i < count; i++)
        names_add_from(&kept, names, i);
    names_free(names);
    *names = kept;
}

// A list that was only found is passed over if it does not fit.
static void apply(const Grid *grid, Axis *axis, const Axis *other, const char *asked, char *found,
                  const char *what) {
    const char *path = asked ? asked : found;
    Names names = path ? read_names_for(path, grid->options->encoding, axis->count) : (Names){0};
    // LDA-C gives no number of words, and published UCI lists have a stray last line.
    bool may_be_longer = axis == &grid->columns && grid->format_says && !axis->names.count;
    bool fits = names.count == axis->count || (names.count > axis->count && may_be_longer);
    if (path && fits && names.count > axis->count && grid->first_index == 1) {
        warning("%s has %zu names for %zu words; those from '%.40s' on are not used", path,
                names.count, axis->count, names_text(&names, axis->count));
        keep_first_names(&names, axis->count);
    }
    if (asked && !fits)
        fail("%s has %zu names, but %s has %zu %s%s", path, names.count, grid->path, axis->count,
             what,
             names.count == other->count ? "; it would fit the other way round, with --docs-in"
                                         : "");
    if (found && !fits)
        warning("%s is not used: it has %zu names for %zu %s%s", path, names.count, axis->count,
                what, names.count == other->count ? "; it would fit with --docs-in" : "");
    if (found && fits)
        note("naming the %s from %s", what, path);
    if (path && fits) {
        names_free(&axis->names);
        axis->names = names;
        axis->count = names.count;
    } else {
        names_free(&names);
    }
    free(found);
}

void apply_name_lists(Grid *grid) {
    const ImportOptions *options = grid->options;
    bool looks = !grid->columns.names.count && !grid->rows.names.count &&
                 strcmp(grid->path, "standard input") != 0;
    apply(grid, &grid->columns, &grid->rows, options->vocabulary,
          looks && !options->vocabulary ? vocabulary_beside(grid->path) : NULL, "words");
    apply(grid, &grid->rows, &grid->columns, options->document_names,
          looks && !options->document_names ? existing(path_beside(grid->path, ".docs")) : NULL,
          "documents");
}
