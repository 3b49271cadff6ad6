#include "base/temporary_files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/error.h"

enum { MOST_FILES = 16 };
static const char *volatile unfinished[MOST_FILES];

// Zero, or DEFERRING, or the number of the signal that came while signals were deferred.
enum { DEFERRING = -1 };
static atomic_int deferred;

void remove_unfinished_files(void) {
    for (size_t i = 0; i < MOST_FILES; i++)
        if (unfinished[i])
            unlink(unfinished[i]);
}

static void clean_up_and_die(int signal_number) {
    remove_unfinished_files();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void die_unless_deferred(int signal_number) {
    int state = DEFERRING;
    if (!atomic_compare_exchange_strong(&deferred, &state, signal_number) && !state)
        clean_up_and_die(signal_number);
}

static void catch_signal(int signal_number, void (*handler)(int)) {
    struct sigaction action;
    if (sigaction(signal_number, NULL, &action) != 0 || action.sa_handler != SIG_DFL)
        return; // nohup and background jobs ignore signals on purpose
    action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(signal_number, &action, NULL);
}

static void catch_signals(void) {
    static const int requests[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU},
                     crashes[] = {SIGABRT, SIGBUS, SIGSEGV};
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        catch_signal(requests[i], die_unless_deferred);
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        catch_signal(crashes[i], clean_up_and_die);
}

void defer_signals(void) {
    catch_signals();
    deferred = DEFERRING;
}

void resume_signals(void) {
    int state = atomic_exchange(&deferred, 0);
    if (state > 0)
        clean_up_and_die(state);
}

void mark_unfinished(const char *path) {
    static bool registered;
    if (!registered) {
        before_failing(remove_unfinished_files);
        atexit(remove_unfinished_files); // OpenMP calls exit when it cannot start a thread
    }
    registered = true;
    catch_signals();
    for (size_t i = 0; i < MOST_FILES; i++)
        if (!unfinished[i]) {
            unfinished[i] = path;
            return;
        }
    unlink(path);
    fail("more than %d outputs are open at once", MOST_FILES);
}

void mark_finished(const char *path) {
    for (size_t i = 0; i < MOST_FILES; i++)
        if (unfinished[i] == path)
            unfinished[i] = NULL;
}

bool is_unfinished(const char *path) {
    for (size_t i = 0; i < MOST_FILES; i++)
        if (unfinished[i] && strcmp(unfinished[i], path) == 0)
            return true;
    return false;
}

static const char *tmpdir(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static _Noreturn void fail_in_tmpdir(const char *verb, int error) {
    fail("cannot %s a scratch file in %s: %s; set TMPDIR to a folder with room", verb, tmpdir(),
         strerror(error));
}

int create_in_tmpdir(char **path) {
    Buffer name = {0};
    buffer_format(&name, "%s/tts-scratch.XXXXXX", tmpdir());
    *path = buffer_text(&name);
    int descriptor = mkostemp(*path, O_CLOEXEC);
    if (descriptor < 0)
        fail_in_tmpdir("create", errno);
    return descriptor;
}

int create_unlinked(void) {
    char *path;
    int descriptor = create_in_tmpdir(&path);
    unlink(path);
    free(path);
    return descriptor;
}

void read_temporary(int descriptor, uint64_t offset, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got <= 0)
            fail_in_tmpdir("read", got ? errno : EIO);
        done += (size_t)got;
    }
}

void write_temporary(int descriptor, uint64_t offset, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t put =
            pwrite(descriptor, (const char *)bytes + done, size - done, (off_t)(offset + done));
        if (put <= 0)
            fail_in_tmpdir("write", put ? errno : ENOSPC);
        done += (size_t)put;
    }
}

char *scratch_file_new(void) {
    char *path;
    close(create_in_tmpdir(&path));
    mark_unfinished(path);
    return path;
}

void scratch_file_free(char *path) {
    unlink(path);
    mark_finished(path);
    free(path);
}
