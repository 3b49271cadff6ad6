#include "io/overwrite_guard.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/shell.h"
#include "base/temporary_files.h"

typedef struct {
    char *path;
    struct stat file;
} InputClaim;

// A file that is not yet made is known by its folder and its name there.
typedef struct {
    const char *name;
    int descriptor;
    struct stat file;
    char *name_in_folder;
} OutputClaim;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static InputClaim *inputs;
static OutputClaim *outputs;
static size_t input_count, input_capacity, output_count, output_capacity;

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// Only a regular file with a name can be lost; a terminal or a socket is both read and written.
static bool find_input(const char *path, struct stat *file) {
    int status = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, file) : stat(path, file);
    return status == 0 && S_ISREG(file->st_mode) && file->st_nlink > 0;
}

static _Noreturn void refuse_input(const char *output, const char *input) {
    if (strcmp(output, input) == 0)
        fail_usage("%s is both an input and an output; write to another file", input);
    fail_usage("%s is the same file as the input, %s; write to another file", output,
               strcmp(input, "-") == 0 ? "standard input" : input);
}

static void log_input(const char *path) {
    const char *log_path = getenv(INPUT_LOG_VARIABLE);
    char *full = log_path && strcmp(path, "-") != 0 ? realpath(path, NULL) : NULL;
    FILE *log = full ? fopen(log_path, "a") : NULL;
    if (log) {
        fprintf(log, "%s\n", full);
        fclose(log);
    }
    free(full);
}

void claim_input(const char *path) {
    struct stat file;
    // A scratch file of our own is no one's input, and its inode will be used again.
    if (is_unfinished(path) || !find_input(path, &file))
        return;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < output_count; i++)
        if (is_same_file(&outputs[i].file, &file))
            refuse_input(outputs[i].name, path);
    log_input(path);
    RESERVE(inputs, input_capacity, input_count + 1);
    inputs[input_count++] = (InputClaim){copy_text(path), file};
    pthread_mutex_unlock(&lock);
}

void claim_inputs(const char *const *paths, size_t count) {
    for (size_t i = 0; i < count; i++)
        claim_input(paths[i]);
}

static bool identify(OutputClaim *claim, const char *target) {
    if (claim->descriptor >= 0)
        return fstat(claim->descriptor, &claim->file) == 0;
    if (stat(target, &claim->file) == 0)
        return true;
    char *folder = folder_of(target);
    bool found = stat(folder, &claim->file) == 0;
    const char *slash = strrchr(target, '/');
    if (found)
        claim->name_in_folder = copy_text(slash ? slash + 1 : target);
    free(folder);
    return found;
}

// Two descriptors lead to one file only because the user joined them, as with 2>&1. A device such
// as /dev/null may take any number of outputs.
static bool outputs_clash(const OutputClaim *a, const OutputClaim *b) {
    if (a->descriptor >= 0 && b->descriptor >= 0)
        return a->descriptor == b->descriptor;
    if (!is_same_file(&a->file, &b->file))
        return false;
    if (a->name_in_folder && b->name_in_folder)
        return strcmp(a->name_in_folder, b->name_in_folder) == 0;
    return S_ISREG(a->file.st_mode) || S_ISFIFO(a->file.st_mode);
}

void claim_output(const char *name, int descriptor, const char *target) {
    OutputClaim claim = {name, .descriptor = descriptor};
    if (!identify(&claim, target))
        return; // opening it will fail, and say why
    pthread_mutex_lock(&lock);
    // An input that was deleted since may have left its inode to the output, so look at it again.
    struct stat now;
    for (const InputClaim *input = inputs; input && input < inputs + input_count; input++)
        if (is_same_file(&input->file, &claim.file) && find_input(input->path, &now) &&
            is_same_file(&now, &claim.file))
            refuse_input(name, input->path);
    for (size_t i = 0; i < output_count; i++)
        if (outputs_clash(&outputs[i], &claim))
            fail_usage("two outputs, %s and %s, are the same file; give each its own",
                       outputs[i].name, name);
    RESERVE(outputs, output_capacity, output_count + 1);
    outputs[output_count++] = claim;
    pthread_mutex_unlock(&lock);
}

void release_output(const char *name) {
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < output_count; i++)
        if (outputs[i].name == name) {
            free(outputs[i].name_in_folder);
            outputs[i] = outputs[--output_count];
            break;
        }
    pthread_mutex_unlock(&lock);
}
