#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "pipeline/files.h"
#include "pipeline/guard.h"
#include "pipeline/inputs.h"
#include "pipeline/plan.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"

static const char *const KIND_NAMES[] = {
    [INPUT_TEXT] = "text", [INPUT_MATRIX] = "a count matrix", [INPUT_COUNTS] = "counts"};

typedef struct {
    const Request *request;
    const Inputs *inputs;
    const char *detector, *work;
} Detection;

static bool is_for_text(const Routing *routing, const char *given) {
    return find_route(routing, "tts-count", given) || find_route(routing, "tts-vocab", given);
}

static bool says_how_text_lies(const Routing *routing) {
    return is_for_text(routing, "--lines") || is_for_text(routing, "--column") ||
           is_for_text(routing, "--mallet");
}

// The first option given that only text can have, or NULL.
static const char *text_option(const Routing *routing) {
    for (size_t i = 0; i < routing->count; i++)
        if (is_for_text(routing, routing->routes[i].given) &&
            !find_route(routing, "tts-import", routing->routes[i].given))
            return routing->routes[i].given;
    return NULL;
}

static const char *shown_name(const Request *request, size_t input) {
    const char *path = request->inputs.items[input];
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool is_empty(const char *path) {
    struct stat status;
    Buffer start = {0};
    bool empty = strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                 read_start(path, 1, &start) && !start.size;
    buffer_free(&start);
    return empty;
}

static TextList detection_command(const Detection *detection, const char *path) {
    const Routing *routing = &detection->request->routing;
    TextList words = {0};
    ADD_WORDS(&words, detection->detector, "--detect", "-q");
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++)
        if (strcmp(route->tool, "tts-import") == 0)
            add_words(&words, (const char *[]){route->spelled, route->value}, route->value ? 2 : 1);
    ADD_WORDS(&words, "--", path);
    return words;
}

static InputKind detect(const Detection *detection, const char *path) {
    const char *work = detection->work, *feed = detection->inputs->feed;
    const char *log = work ? pooled("%s/detection.log", work) : NULL;
    int answer[2];
    if (pipe2(answer, O_CLOEXEC) != 0)
        fail("cannot make a pipe");
    Wiring wiring = {NULL, work ? pooled("%s/detection.txt", work) : NULL,
                     feed && strcmp(feed, "-") != 0 ? open_or_fail(feed, O_RDONLY) : STDIN_FILENO,
                     answer[1],
                     log ? open_or_fail(log, O_WRONLY | O_CREAT | O_TRUNC) : STDERR_FILENO};
    TextList words = detection_command(detection, path);
    Job job = {0};
    job_start(&job, &words, &wiring);
    free(words.items);
    close(answer[1]);
    if (wiring.input != STDIN_FILENO)
        close(wiring.input);
    if (log)
        close(wiring.errors);
    int status = job_finish(&job);
    char format[16] = "";
    bool answered = !status && read(answer[0], format, sizeof format - 1) > 0;
    close(answer[0]);
    if (answered)
        return !strcmp(format, "text\n")     ? INPUT_TEXT
               : !strcmp(format, "counts\n") ? INPUT_COUNTS
                                             : INPUT_MATRIX;
    if (text_option(&detection->request->routing))
        return INPUT_TEXT; // the user says so, and tts-count will tell what is wrong with it
    if (log)
        copy_file(log, STDERR_FILENO, "standard error");
    guard_finish();
    _exit(status ? status : EXIT_BAD_DATA);
}

// `first` has the first input of each kind, or NULL. An option that no reader in use takes is an
// error where it shows that the user takes the input for something else, and a warning otherwise.
static void check_options(const Request *request, const char *const first[]) {
    const Routing *routing = &request->routing;
    const char *other = first[INPUT_MATRIX] ? first[INPUT_MATRIX] : first[INPUT_COUNTS],
               *limit = vocabulary_limit(request), *for_text = text_option(routing);
    if (other && (limit || (for_text && !first[INPUT_TEXT])))
        fail("%s is for text, and %s is not text%s", limit ? limit : for_text, other,
             first[INPUT_MATRIX] ? " but a count matrix; if it is text, give --lines" : "");
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++) {
        bool suits_text = is_for_text(routing, route->given);
        if (strcmp(route->tool, "tts-import") != 0 || first[INPUT_MATRIX] ||
            (first[INPUT_TEXT] && suits_text))
            continue;
        if (first[INPUT_TEXT] && (!for_text || limit))
            fail("%s is for a count matrix, and %s does not look like one; name its format with "
                 "--from",
                 route->given, first[INPUT_TEXT]);
        if (strcmp(route->given, "--stop") == 0)
            fail("--stop is for text or a count matrix, and %s is counts already", other);
        warning("%s does nothing here, since the input is %s", route->given,
                KIND_NAMES[first[INPUT_TEXT] ? INPUT_TEXT : INPUT_COUNTS]);
    }
}

void detect_inputs(Inputs *inputs, const Request *request, const char *detector, const char *work) {
    const Detection detection = {request, inputs, detector, work};
    const char *first[COUNT_OF(KIND_NAMES)] = {0};
    bool forced = says_how_text_lies(&request->routing), any = false;
    for (size_t i = 0; i < inputs->paths.count; i++) {
        // An empty shard counts as text with no documents, unless all are empty.
        if (is_empty(inputs->paths.items[i]) && (any || i + 1 < inputs->paths.count))
            continue;
        any = true;
        inputs->kinds[i] = forced ? INPUT_TEXT : detect(&detection, inputs->paths.items[i]);
        if (!first[inputs->kinds[i]])
            first[inputs->kinds[i]] = shown_name(request, i);
    }
    // One of the two may well have been mistaken, and only the user can tell which.
    if (first[INPUT_TEXT] && first[INPUT_MATRIX])
        fail("%s looks like text, but %s like a count matrix; give --lines if all are text, or "
             "--from if all are matrices, or else run tts-import on each matrix first",
             first[INPUT_TEXT], first[INPUT_MATRIX]);
    check_options(request, first);
}

void show_detection_warnings(const char *work) {
    const char *kept = pooled("%s/warnings.txt", work);
    Buffer found = {0}, given = {0};
    read_start(pooled("%s/detection.txt", work), SIZE_MAX, &found);
    read_start(kept, SIZE_MAX, &given);
    for (char *rest = buffer_text(&found), *line; (line = strsep(&rest, "\n"));) {
        const char *message = strstr(line, ": "); // after the tool's name
        if (!message || strstr(buffer_text(&given), pooled("%s\n", message)))
            continue;
        fprintf(stderr, "%s: warning%s\n", program_name(), message);
        append_text(kept, pooled("%s%s\n", program_name(), message));
        buffer_format(&given, "%s\n", message);
    }
    buffer_free(&found);
    buffer_free(&given);
}
