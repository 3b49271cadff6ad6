#include "import/own_escapes.h"

#include "stream/escape.h"
#include "stream/field.h"

typedef struct {
    size_t escapes, strangers;
    size_t telling; // \t may as well begin \textbf, and so is not among these
} Backslashes;

static void count_backslashes(const Names *names, Backslashes *found) {
    if (!names->count || !memchr(names->text.bytes, '\\', names->text.size))
        return;
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names_text(names, i);
        for (const char *at = name; (at = strchr(at, '\\')); at += at[1] ? 2 : 1) {
            bool tells = at[1] == '\\' || (at == name && starts_formula(at + 1)) ||
                         strncmp(at, ESCAPED_QUOTE, strlen(ESCAPED_QUOTE)) == 0;
            found->telling += tells;
            *(tells || (at[1] && strchr("tnr", at[1])) ? &found->escapes : &found->strangers) += 1;
        }
    }
}

static void unescape_names(Names *names, const char *source) {
    Names plain = {0};
    DistinctNames distinct = {.names = &plain};
    for (size_t i = 0; i < names->count; i++) {
        char *name = copy_text(names_text(names, i));
        add_distinct(&distinct, (Field){name, unescape(name, strlen(name))});
        free(name);
    }
    distinct_names_finish(&distinct, source);
    names_free(names);
    *names = plain;
}

void undo_own_escapes(Grid *grid, bool has_our_header) {
    Backslashes found = {0};
    count_backslashes(&grid->rows.names, &found);
    count_backslashes(&grid->columns.names, &found);
    if (found.strangers || !(has_our_header ? found.escapes : found.telling))
        return;
    unescape_names(&grid->rows.names, grid->path);
    unescape_names(&grid->columns.names, grid->path);
}
