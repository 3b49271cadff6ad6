#include "stream/input.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "stream/archive.h"
#include "stream/claims.h"
#include "stream/file_input.h"

Input *input_open(const char *path) {
    claim_input(path);
    return input_open_unclaimed(path);
}

Input *input_open_unclaimed(const char *path) {
    return unpacked(input_of_file(path));
}

bool input_would_wait(const char *path) {
    struct pollfd standard = {STDIN_FILENO, POLLIN, 0};
    return strcmp(path, "-") == 0 && poll(&standard, 1, 0) == 0;
}
