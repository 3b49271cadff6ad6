#include "pipeline/same_table.h"

#include <sys/stat.h>

#include "base/path.h"
#include "io/archive.h"
#include "io/input.h"
#include "pipeline/run/files.h"
#include "table/xlsx.h"

static bool have_same_bytes(Input *first, Input *second) {
    char a[1 << 14], b[sizeof a];
    for (;;) {
        size_t size = input_read(first, a, sizeof a);
        if (input_read(second, b, sizeof b) != size || memcmp(a, b, size) != 0)
            return false;
        if (!size)
            return true;
    }
}

// This spares the unpacking of an archive or a workbook that is plainly another file.
static bool start_alike(const char *first, const char *second) {
    enum { START_BYTES = 4096 };
    Buffer a = {0}, b = {0};
    bool are_alike = read_start(first, START_BYTES, &a) && read_start(second, START_BYTES, &b) &&
                     a.size == b.size && memcmp(buffer_text(&a), buffer_text(&b), a.size) == 0;
    buffer_free(&a);
    buffer_free(&b);
    return are_alike;
}

static Input *open_table(TablePlace place) {
    Input *input = input_open_unclaimed(place.path);
    return is_workbook(input) ? xlsx_sheet(input, place.sheet) : input;
}

bool is_same_table(TablePlace first, TablePlace second) {
    struct stat a, b;
    if (stat(first.path, &a) != 0 || stat(second.path, &b) != 0 || !S_ISREG(a.st_mode) ||
        !S_ISREG(b.st_mode))
        return false;
    if (leads_to_same_file(first.path, second.path) && !first.sheet && !second.sheet)
        return true;
    if (!start_alike(first.path, second.path))
        return false;
    Input *one = open_table(first), *other = open_table(second);
    bool is_same = !input_archive(one) && !input_archive(other) && have_same_bytes(one, other);
    input_close(one);
    input_close(other);
    return is_same;
}
