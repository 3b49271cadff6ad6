#include "text/stop_option.h"

#include <strings.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"

// A folder called german is more likely the corpus than a list.
static bool is_file(const char *name) {
    return access(name, F_OK) == 0 && !is_folder(name);
}

const StopList *stop_list_named(const char *name) {
    if (strcmp(name, "english") != 0 && is_file(name))
        return NULL;
    for (const StopList *list = STOP_LISTS; list < STOP_LISTS + STOP_LIST_COUNT; list++)
        if (strcasecmp(name, list->language) == 0 || strcasecmp(name, list->code) == 0)
            return list;
    return NULL;
}

char *split_stop_option(const char *value, TextList *names) {
    char *copy = copy_text(value), *rest = copy;
    const char *separators = is_file(value) ? "" : ",";
    for (const char *name; (name = strsep(&rest, separators));)
        if (strcmp(name, "none") != 0)
            text_list_add(names, name);
    return copy;
}

void require_stop_file(const char *name) {
    if (strpbrk(name, "./-") || access(name, F_OK) == 0)
        return;
    Buffer known = {0};
    for (size_t i = 0; i < STOP_LIST_COUNT; i++)
        buffer_format(&known, " %s", STOP_LISTS[i].language);
    fail("cannot open %s: --stop finds no such file, and knows only these languages:%s", name,
         buffer_text(&known));
}
