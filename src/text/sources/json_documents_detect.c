// Tells JSON from other text, which takes no library.
#include <string.h>

#include "base/path.h"
#include "io/file_type.h"
#include "table/json.h"
#include "text/sources/json_documents.h"

enum { SAMPLE_SIZE = 8 << 10 };

// Where a column is asked for by name, a header cannot be JSON, so the first line is enough. A
// fault in a later one is then reported as a fault in JSON.
bool is_json_input(Input *input, const TextOptions *options) {
    size_t size;
    const char *start = input_peek(input, SAMPLE_SIZE, &size), *text = start;
    while (strncmp(text, "\xef\xbb\xbf", 3) == 0)
        text += 3;
    text += strspn(text, " \t\r\n");
    bool is_named = options->columns.count && !options->no_header;
    while (is_named && starts_json_remark(text)) {
        text = strchrnul(text, '\n');
        text += strspn(text, " \t\r\n");
    }
    if (options->as_lines || (*text != '{' && *text != '['))
        return false;
    if (looks_like_json(text, size - (size_t)(text - start)))
        return true;
    const char *name = input_name(input);
    return is_named && (looks_like_json(text, strcspn(text, "\n")) ||
                        has_extension(name, ".json") || has_extension(name, ".jsonl"));
}
