// What the checks say about a line, and the user's right to overrule them.
#include <stdio.h>

#include "base/error.h"
#include "import/side.h"

enum { NAMES_LISTED = 8 };

LineName line_name(const Side *side, size_t line) {
    LineName name;
    if (side->axis->names.count)
        (void)snprintf(name.text, sizeof name.text, "%s", names_text(&side->axis->names, line));
    else
        (void)snprintf(name.text, sizeof name.text, "%zu", line + 1);
    return name;
}

bool line_is_taken(const Side *side, size_t line) {
    const Names *names = &side->axis->names;
    return is_taken(side->grid,
                    names->count ? names_text(names, line) : line_name(side, line).text);
}

void suspect(Side *side, size_t line) {
    if (side->verdicts[line] != TRUSTED)
        return;
    side->verdicts[line] = SET_ASIDE;
    side->is_stale = true;
    if (line_is_taken(side, line))
        return;
    RESERVE(side->suspects, side->suspect_capacity, side->suspect_count + 1);
    side->suspects[side->suspect_count++] = (uint32_t)line;
}

// Such as "the column 'Total'", or "2 rows ('a', 'b')". The caller frees it.
static char *list_suspects(const Side *side) {
    const char *noun = side->grid->is_table ? (side->is_rows ? "row" : "column")
                                            : (side->is_rows ? "document" : "word");
    size_t count = side->suspect_count;
    Buffer list = {0};
    if (count == 1)
        buffer_format(&list, "the %s ", noun);
    else
        buffer_format(&list, "%zu %ss (", count, noun);
    for (size_t i = 0; i < smaller(count, NAMES_LISTED); i++)
        buffer_format(&list, "%s'%.60s'", i ? ", " : "", line_name(side, side->suspects[i]).text);
    buffer_add_text(&list, count > NAMES_LISTED ? ", ...)" : count > 1 ? ")" : "");
    return buffer_text(&list);
}

static void pass_verdict(Side *side, int verdict, const char *what) {
    if (!side->suspect_count)
        return;
    char *list = list_suspects(side);
    const char *path = side->grid->path;
    LineName first = line_name(side, side->suspects[0]);
    if (verdict == LEFT_OUT && side->suspect_count == 1)
        warning("%s: left out %s as %s; --take '%s' keeps it", path, list, what, first.text);
    else if (verdict == LEFT_OUT)
        warning("%s: left out %s as %s; --take NAME keeps one, and --take '*' all", path, list,
                what);
    else if (side->suspect_count == 1)
        warning("%s: %s is read as counts, but may be %s; --ignore '%s' leaves it out, and --take "
                "'%s' keeps it without this warning",
                path, list, what, first.text, first.text);
    else
        warning("%s: %s are read as counts, but may be %s; --ignore NAME leaves one out, and "
                "--take NAME keeps it without this warning",
                path, list, what);
    for (; side->suspect_count; side->suspect_count--)
        side->verdicts[side->suspects[side->suspect_count - 1]] = (uint8_t)verdict;
    free(list);
}

void leave_out(Side *side, const char *what) {
    pass_verdict(side, LEFT_OUT, what);
}

void doubt(Side *side, const char *what) {
    pass_verdict(side, SET_ASIDE, what);
}

void take_for_words(const Side *side) {
    if (side->grid->is_table && !side->grid->format_says && side->is_rows)
        side->grid->orientation = DOCUMENTS_IN_COLUMNS;
}
