// The rows and columns that --ignore and --take name.
#include <strings.h>

#include "import/grid.h"

static bool is_listed(Grid *grid, const TextList *list, const char *name, bool any_case) {
    bool found = false;
    for (size_t i = 0; i < list->count; i++)
        if ((any_case ? strcasecmp : strcmp)(list->items[i], name) == 0) {
            names_add(&grid->met, list->items[i], strlen(list->items[i]));
            found = true;
        }
    return found;
}

// A name that has found its column does not go on to a row that is called the same.
bool is_ignored(Grid *grid, const char *name) {
    return grid->options->ignored.count &&
           names_find(&grid->ignored_columns, name, strlen(name)) == NO_NAME &&
           is_listed(grid, &grid->options->ignored, name, false);
}

bool is_taken_by_name(Grid *grid, const char *name) {
    return is_listed(grid, &grid->options->taken, name, true);
}

bool is_taken(Grid *grid, const char *name) {
    bool all = is_taken_by_name(grid, "*");
    return is_taken_by_name(grid, name) || all;
}
