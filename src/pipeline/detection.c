#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "format/run_folder.h"
#include "pipeline/agreement.h"
#include "pipeline/files.h"
#include "pipeline/glance.h"
#include "pipeline/guard.h"
#include "pipeline/inputs.h"
#include "pipeline/plan.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"

// Asking tts-import takes a process. So that a text in thousands of files does not wait for that,
// only this many are asked about where a glance shows nothing but words.
enum { ALWAYS_ASKED = 16 };

typedef struct {
    const Request *request;
    const Inputs *inputs;
    const char *detector, *work;
} Detection;

static const char *shown_name(const Request *request, size_t input) {
    const char *path = request->inputs.items[input];
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static TextList detection_command(const Detection *detection, const char *path) {
    const Routing *routing = &detection->request->routing;
    TextList words = {0};
    ADD_WORDS(&words, detection->detector, "--detect", "-q");
    for (size_t i = 0; i < routing->count; i++) {
        const Route *route = &routing->routes[i];
        if (strcmp(route->tool, "tts-import") == 0 && !route->is_output)
            add_words(&words, (const char *[]){route->spelled, route->value}, route->value ? 2 : 1);
    }
    ADD_WORDS(&words, "--", path);
    return words;
}

static InputKind detect(const Detection *detection, const char *path) {
    const char *work = detection->work, *feed = detection->inputs->feed;
    const char *log = work ? pooled("%s/detection.log", work) : NULL;
    int answer[2];
    if (pipe2(answer, O_CLOEXEC) != 0)
        fail("cannot make a pipe: %s", strerror(errno));
    Wiring wiring = {NULL,
                     work ? pooled("%s/detection.txt", work) : NULL,
                     feed && strcmp(feed, "-") != 0 ? open_or_fail(feed, O_RDONLY) : STDIN_FILENO,
                     answer[1],
                     log ? open_or_fail(log, O_WRONLY | O_CREAT | O_TRUNC) : STDERR_FILENO,
                     NULL};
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

void detect_inputs(Inputs *inputs, const Request *request, const char *detector, const char *work) {
    const Detection detection = {request, inputs, detector, work};
    const char *first[INPUT_KINDS] = {0};
    size_t count = inputs->paths.count, told = 0;
    bool forced = says_how_text_lies(&request->routing);
    for (size_t i = 0; i < count; i++) {
        const char *path = inputs->paths.items[i];
        Glance look =
            forced ? LOOKS_UNCLEAR : glance_at(inputs->feed && work ? inputs->feed : path);
        inputs->kinds[i] = INPUT_KINDS;
        if (look == LOOKS_EMPTY && (told || i + 1 < count))
            continue;
        bool is_text = forced || (look == LOOKS_WORDS && first[INPUT_TEXT] && told >= ALWAYS_ASKED);
        inputs->kinds[i] = is_text                ? INPUT_TEXT
                           : look == LOOKS_COUNTS ? INPUT_COUNTS
                                                  : detect(&detection, path);
        if (!first[inputs->kinds[i]])
            first[inputs->kinds[i]] = shown_name(request, i);
        told++;
    }
    for (size_t i = 0; i < count; i++)
        if (inputs->kinds[i] == INPUT_KINDS) // an empty shard is of its fellows' kind
            inputs->kinds[i] = first[INPUT_TEXT]     ? INPUT_TEXT
                               : first[INPUT_MATRIX] ? INPUT_MATRIX
                                                     : INPUT_COUNTS;
    require_agreement(request, first);
}

void show_detection_warnings(const char *work) {
    const char *kept = pooled("%s/" RUN_WARNINGS, work);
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
