#include "pipeline/inputs.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/counts.h"
#include "format/run_folder.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/metadata_checks.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"

enum { FIRST_SPARE_DESCRIPTOR = 10 };

void expand_run_folders(Request *request) {
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        if (has_our_script(path) && holds_only_run_files(path))
            request->inputs.items[i] = path_in(path, RUN_COUNTS);
    }
    const char *counts = request->inputs.items[0];
    if (request->inputs.count > 1 || strcmp(base_name(counts), RUN_COUNTS) != 0)
        return;
    for (size_t i = 0; i < request->routing.passed.count; i += 2)
        if (choice_position("--meta|--labels", request->routing.passed.items[i]) >= 0)
            return;
    const char *prefix = lasting_text("%.*s", (int)(base_name(counts) - counts), counts);
    if (file_origin(lasting_text("%s.", prefix), run_file_named(RUN_METADATA)) == FILE_FROM_FIT) {
        text_list_add(&request->routing.passed, "--meta");
        text_list_add(&request->routing.passed, lasting_text("%s" RUN_METADATA, prefix));
    }
}

static bool is_pipe(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0 ||
           (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

static bool can_be_written(const Request *request, const char *path) {
    path = absolute_path(path);
    const char *folder = lasting_text("%.*s", (int)(base_name(path) - path), path);
    if (request->folder && strstr(lasting_text("%s/", absolute_path(request->folder)), folder))
        return true; // the run folder, or one above it, may be yet to be made
    return access(path, W_OK) == 0 || access(folder, W_OK) == 0;
}

void require_inputs(const Request *request) {
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        require_readable(path);
        if (is_pipe(path) && request->ranks)
            fail_usage("ranks cannot share a pipe; name the shards");
        if (strcmp(path, "-") == 0 && isatty(STDIN_FILENO))
            fail_usage("name an input, or pipe one in");
    }
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (!route->names_file ||
            reads_user_input(route->tool)) // a reader is the first to run anyway
            continue;
        if (route->is_output && !can_be_written(request, route->value))
            fail("cannot write to %s: %s", route->value, strerror(errno));
        if (!route->is_output && !is_pipe(route->value) && !is_readable(route->value))
            fail("cannot read the %s in %s: %s", route->given + strspn(route->given, "-"),
                 route->value, strerror(errno));
    }
}

static const char *save_pipe(const char *path, const char *work) {
    static size_t saved;
    const char *copy = lasting_text("%s/input.%zu", work, saved++);
    int descriptor = open_or_fail(copy, O_WRONLY | O_CREAT | O_EXCL);
    copy_file(path, descriptor, copy);
    if (close(descriptor) != 0)
        fail("cannot write to %s: %s", copy, strerror(errno));
    return copy;
}

// Streams record the commands that made them, so a copy must not go by its path, which differs
// from run to run. It goes by a descriptor that the stages inherit.
static const char *inherited_path(const char *copy) {
    int descriptor = open_or_fail(copy, O_RDONLY),
        inherited = fcntl(descriptor, F_DUPFD, FIRST_SPARE_DESCRIPTOR);
    if (inherited < 0)
        fail("cannot open %s: %s", copy, strerror(errno));
    close(descriptor);
    return lasting_text("/dev/fd/%d", inherited);
}

static void save_option_pipes(Routing *routing, const char *work) {
    for (size_t i = 0; i < routing->count; i++) {
        const char *path = routing->routes[i].value;
        if (!routing->routes[i].names_file || routing->routes[i].is_output || !is_pipe(path))
            continue;
        const char *copy = inherited_path(save_pipe(path, work));
        for (size_t j = i; j < routing->count; j++) // one option may go to several stages
            if (routing->routes[j].value == path)
                routing->routes[j].value = copy;
    }
}

Inputs open_inputs(Request *request, const char *work) {
    Inputs inputs = {.kinds = allocate(request->inputs.count, sizeof *inputs.kinds)};
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        if (path[0] == '-' && path[1])
            path = lasting_text("./%s", path);
        if (is_pipe(path) && request->inputs.count == 1 && !vocabulary_limit(request)) {
            inputs.stdin_file = work ? save_pipe(path, work) : path;
            path = "-";
        } else if (is_pipe(path) && work)
            path = inherited_path(save_pipe(path, work));
        text_list_add(&inputs.paths, path);
    }
    if (work)
        save_option_pipes(&request->routing, work);
    return inputs;
}

void inputs_free(Inputs *inputs) {
    free(inputs->paths.items);
    free(inputs->kinds);
}

// Finds out what kind each input is, and checks that the kinds go with each other and with the
// options for reading.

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

// Whether --like names a run that was read from text.
static bool follows_text(const Request *request) {
    const char *run = option_value(request, "--like");
    char *counts = !run ? NULL : is_folder(run) ? file_in(run, RUN_COUNTS) : copy_text(run);
    if (!counts)
        return false;
    StreamHeader history = {0};
    silence_stderr(); // the reader will give any warnings
    Names documents = document_names_and_history((const char *const *)&counts, 1, &history);
    restore_stderr();
    bool is_text = command_of(&history, "tts-count") && !command_of(&history, "tts-import");
    stream_header_free(&history);
    names_free(&documents);
    free(counts);
    return is_text;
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
    if (text_option(&detection->request->routing) || follows_text(detection->request))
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
    check_column_options(request, inputs);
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
