#include "pipeline/agreement.h"

#include "analyse/markers/top_words.h"
#include "base/error.h"

static bool is_for_text(const Routing *routing, const char *given) {
    return find_route(routing, "tts-count", given) || find_route(routing, "tts-vocab", given);
}

bool says_how_text_lies(const Routing *routing) {
    return is_for_text(routing, "--lines") || is_for_text(routing, "--column") ||
           is_for_text(routing, "--mallet");
}

const char *text_option(const Routing *routing) {
    for (size_t i = 0; i < routing->count; i++)
        if (is_for_text(routing, routing->routes[i].given) &&
            !find_route(routing, "tts-import", routing->routes[i].given) &&
            !find_route(routing, "tts-filter", routing->routes[i].given))
            return routing->routes[i].given;
    return NULL;
}

// An option that no reader in use takes is an
// error where it shows that the user takes the input for something else, and a warning otherwise.
static void check_options(const Request *request, const char *const first[]) {
    const Routing *routing = &request->routing;
    const char *other = first[INPUT_MATRIX] ? first[INPUT_MATRIX] : first[INPUT_COUNTS],
               *limit = vocabulary_limit(request), *for_text = text_option(routing);
    if (other && for_text && !first[INPUT_TEXT])
        fail("%s is for text, and %s is not text%s", for_text, other,
             first[INPUT_MATRIX] ? " but a count matrix; if it is text, give --lines or --column"
                                 : "");
    if (!other && limit && value_of(request, "--vocab"))
        fail_usage("--vocab and %s exclude each other", limit);
    for (size_t i = 0; i < routing->count; i++) {
        const Route *route = &routing->routes[i];
        bool suits_text = is_for_text(routing, route->given);
        if (strcmp(route->tool, "tts-import") != 0 || first[INPUT_MATRIX] ||
            (first[INPUT_TEXT] && suits_text))
            continue;
        if (first[INPUT_TEXT] && (!for_text || limit))
            fail("%s is for a count matrix, and %s does not look like one; name its format with "
                 "--from",
                 route->given, first[INPUT_TEXT]);
        if (route == find_route(routing, "tts-import", "--stop"))
            fail("--stop is for text or a count matrix, and %s is counts already", other);
        warning("%s does nothing here, since the input is %s", route->given,
                first[INPUT_TEXT] ? "text" : "counts");
    }
}

// Only a count matrix can bring metadata of its own.
static void check_columns(const Request *request, bool has_matrix) {
    const Route *by = find_route(&request->routing, "tts-report", "--by");
    if (has_matrix || value_of(request, "--meta"))
        return;
    if (by && !value_of(request, "--labels"))
        refuse_column(by->value);
    if (value_of(request, "--where"))
        fail_usage("--where needs --meta FILE, the table that has the column");
}

void refuse_column(const char *column) {
    fail_usage("--by wants one of %s, or with --meta FILE a column of that table, not '%s'; the "
               "input says nothing of its documents",
               RANKING_CHOICES, column);
}

void require_agreement(const Request *request, const char *const first[INPUT_KINDS]) {
    // One of the two may well have been mistaken, and only the user can tell which.
    if (first[INPUT_TEXT] && first[INPUT_MATRIX])
        fail("%s looks like text, but %s like a count matrix; give --lines if all are text, or "
             "--from if all are matrices, or else run tts-import on each matrix first",
             first[INPUT_TEXT], first[INPUT_MATRIX]);
    check_options(request, first);
    check_columns(request, first[INPUT_MATRIX]);
}
