#include "stream/companion.h"

#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "stream/input.h"
#include "stream/target.h"

enum { HEAD_SIZE = 1 << 16 };

// A table lists the commands that led to it, and the last of them wrote it.
static bool was_written_by_this_tool(const char *path) {
    static const char LABEL[] = "# command: ";
    Input *input = input_open_unclaimed(path);
    size_t size, length = strlen(program_name());
    const char *line = input_peek(input, HEAD_SIZE, &size), *last = "";
    for (; *line == '#' && strchr(line, '\n'); line = strchr(line, '\n') + 1)
        if (strncmp(line, LABEL, strlen(LABEL)) == 0)
            last = line + strlen(LABEL);
    bool is_ours =
        strncmp(last, program_name(), length) == 0 && (last[length] == ' ' || last[length] == '\n');
    input_close(input);
    return is_ours;
}

static bool is_stream(const char *path) {
    Target target = find_target(path);
    free(target.path);
    return target.is_stream;
}

Output *companion_open(const Companion *companion, const char *first) {
    if (companion->asked)
        return output_open(companion->asked, companion->kind, false);
    if (is_stream(first))
        return NULL;
    char *path = path_beside(first, companion->extension);
    Output *output = output_open(path, companion->kind, false);
    bool is_taken = !is_stream(path) && access(path, F_OK) == 0;
    if (is_taken && companion->kind == OUTPUT_TABLE && !was_written_by_this_tool(path))
        fail("%s is in the way, and %s did not make it; move it, or name a file with %s", path,
             program_name(), companion->option);
    // A bare list is taken for ours if the first output is there too, or if it stays as it is.
    if (is_taken && companion->kind != OUTPUT_TABLE && access(first, F_OK) != 0)
        output_spare_other_content(output, companion->option);
    free(path);
    return output;
}
