// Finds out what kind each input is, and checks that the kinds go with each other and with the
// options for reading.
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "format/run_folder.h"
#include "pipeline/inputs.h"
#include "pipeline/metadata_checks.h"
#include "pipeline/plan/sniff.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"

#define DETECTION_WARNINGS "detection.txt" // in the work folder

// Running tts-import on each of thousands of texts would be slow. So after this many inputs, of
// which one was text, a file that begins with words is taken for text too.
enum { ALWAYS_DETECTED = 16 };

typedef struct {
    const Request *request;
    const Inputs *inputs;
    const char *importer, *work;
} Detection;

static bool is_for_text(const Routing *routing, const char *given) {
    return find_route(routing, "tts-count", given) || find_route(routing, "tts-vocab", given);
}

// Whether an option tells where in the input the text lies, so that it is text whatever it seems.
static bool forces_text(const Routing *routing) {
    return is_for_text(routing, "--lines") || is_for_text(routing, "--column") ||
           is_for_text(routing, "--mallet");
}

// The first option given that only text can have, or NULL.
static const char *text_option(const Routing *routing) {
    for (size_t i = 0; i < routing->count; i++)
        if (is_for_text(routing, routing->routes[i].given) &&
            !find_route(routing, "tts-import", routing->routes[i].given) &&
            !find_route(routing, "tts-filter", routing->routes[i].given))
            return routing->routes[i].given;
    return NULL;
}

// An option may be for a reader that is not going to run. That is an error if it shows that the
// user takes the input for something else, and a warning otherwise.
static void check_reading_options(const Request *request, const char *const first[]) {
    const Routing *routing = &request->routing;
    const char *other = first[INPUT_MATRIX] ? first[INPUT_MATRIX] : first[INPUT_COUNTS];
    const char *limit = vocabulary_limit(request), *for_text = text_option(routing);
    if (other && for_text && !first[INPUT_TEXT])
        fail("%s is for text, and %s is not text%s", for_text, other,
             first[INPUT_MATRIX] ? " but a count matrix; if it is text, give --lines or --column"
                                 : "");
    if (!other && limit && option_value(request, "--vocab"))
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

// `first` names the first input of each kind, or has NULL where there is none.
static void check_input_kinds(const Request *request, const char *const first[INPUT_KINDS]) {
    // One of the two may well have been mistaken, and only the user can tell which.
    if (first[INPUT_TEXT] && first[INPUT_MATRIX])
        fail("%s looks like text, but %s like a count matrix; give --lines if all are text, or "
             "--from if all are matrices, or else run tts-import on each matrix first",
             first[INPUT_TEXT], first[INPUT_MATRIX]);
    check_reading_options(request, first);
    check_column_options(request, first[INPUT_MATRIX]);
}

static const char *shown_name(const Request *request, size_t input) {
    const char *path = request->inputs.items[input];
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static TextList detection_command(const Detection *detection, const char *path) {
    const Routing *routing = &detection->request->routing;
    TextList words = {0};
    ADD_WORDS(&words, detection->importer, "--detect", "-q");
    for (size_t i = 0; i < routing->count; i++) {
        const Route *route = &routing->routes[i];
        if (strcmp(route->tool, "tts-import") == 0 && !route->is_output)
            add_words(&words, (const char *[]){route->stage_name, route->value},
                      route->value ? 2 : 1);
    }
    ADD_WORDS(&words, "--", path);
    return words;
}

// Runs tts-import --detect, and returns its exit status. It writes the name of the format to
// `answer`, and its messages to `log` unless that is NULL.
static int run_detection(const Detection *detection, const char *path, int answer,
                         const char *log) {
    const char *work = detection->work, *stdin_file = detection->inputs->stdin_file;
    ProcessSetup setup = {.warnings = work ? path_in(work, DETECTION_WARNINGS) : NULL,
                          .input = STDIN_FILENO,
                          .output = answer,
                          .errors = STDERR_FILENO};
    if (stdin_file && strcmp(stdin_file, "-") != 0)
        setup.input = open_or_fail(stdin_file, O_RDONLY);
    if (log)
        setup.errors = open_or_fail(log, O_WRONLY | O_CREAT | O_TRUNC);
    TextList words = detection_command(detection, path);
    Job job = {0};
    job_start(&job, &words, &setup);
    free(words.items);
    if (setup.input != STDIN_FILENO)
        close(setup.input);
    if (log)
        close(setup.errors);
    return job_finish(&job);
}

// If tts-import fails, this ends the process with its message and status.
static InputKind detect(const Detection *detection, const char *path) {
    const char *log = detection->work ? path_in(detection->work, "detection.log") : NULL;
    int answer[2];
    pipe_or_fail(answer);
    int status = run_detection(detection, path, answer[1], log);
    close(answer[1]);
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
    cleanup_finish();
    _exit(status ? status : EXIT_BAD_DATA);
}

void detect_inputs(Inputs *inputs, const Request *request, const char *importer, const char *work) {
    const Detection detection = {request, inputs, importer, work};
    const char *first[INPUT_KINDS] = {0};
    size_t count = inputs->paths.count, classified = 0;
    bool forced = forces_text(&request->routing);
    for (size_t i = 0; i < count; i++) {
        const char *path = inputs->paths.items[i];
        Appearance look = forced
                              ? LOOKS_UNCLEAR
                              : sniff_input(inputs->stdin_file && work ? inputs->stdin_file : path);
        inputs->kinds[i] = INPUT_KINDS;
        if (look == LOOKS_EMPTY && (classified || i + 1 < count))
            continue;
        bool is_text =
            forced || (look == LOOKS_WORDS && first[INPUT_TEXT] && classified >= ALWAYS_DETECTED);
        inputs->kinds[i] = is_text                ? INPUT_TEXT
                           : look == LOOKS_COUNTS ? INPUT_COUNTS
                                                  : detect(&detection, path);
        if (!first[inputs->kinds[i]])
            first[inputs->kinds[i]] = shown_name(request, i);
        classified++;
    }
    for (size_t i = 0; i < count; i++)
        if (inputs->kinds[i] == INPUT_KINDS) // an empty file is of the others' kind
            inputs->kinds[i] = first[INPUT_TEXT]     ? INPUT_TEXT
                               : first[INPUT_MATRIX] ? INPUT_MATRIX
                                                     : INPUT_COUNTS;
    check_input_kinds(request, first);
}

void show_detection_warnings(const char *work) {
    const char *kept = path_in(work, RUN_WARNINGS);
    Buffer found = {0}, given = {0};
    read_start(path_in(work, DETECTION_WARNINGS), SIZE_MAX, &found);
    read_start(kept, SIZE_MAX, &given);
    for (char *rest = buffer_text(&found), *line; (line = strsep(&rest, "\n"));) {
        const char *message = strstr(line, ": "); // after the tool's name
        if (!message || strstr(buffer_text(&given), lasting_text("%s\n", message)))
            continue;
        fprintf(stderr, "%s: warning%s\n", program_name(), message);
        append_text(kept, lasting_text("%s%s\n", program_name(), message));
        buffer_format(&given, "%s\n", message);
    }
    buffer_free(&found);
    buffer_free(&given);
}
