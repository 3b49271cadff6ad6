#include "import/json.h"

#include "base/error.h"
#include "stream/foreign.h"

enum { WINDOW = 64 << 10 };

// Such as [[1, 2], [3, 4]]. A text may begin with "[1]", but goes on with words.
static bool is_array_of_numbers(const char *text, size_t size) {
    size_t length = smaller(size, WINDOW), at = 0;
    while (at < length && strchr("[], \t\n0123456789.+-eE", text[at]))
        at++;
    return at == length && text[strspn(text, " \t\n")] == '[' && memchr(text, ',', length);
}

void refuse_json(Lines *lines) {
    size_t size;
    const char *text = lines_peek(lines, &size);
    if (!looks_like_json(text, size) && !is_array_of_numbers(text, size))
        return;
    const char *second = strchr(text, '\n');
    bool is_lines = second && second > text && strchr("}]", second[-1]) && second[1] == *text;
    fail("%s is %s, which is neither a table nor lines of text; --column NAME reads its texts, "
         "and jq can write its counts as TSV",
         lines_name(lines), is_lines ? "JSON Lines" : "JSON");
}
