#include "base/cleanup.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

#include "base/error.h"

enum { MOST_FILES = 16 };
static const char *volatile unfinished[MOST_FILES];

void remove_unfinished_files(void) {
    for (size_t i = 0; i < MOST_FILES; i++)
        if (unfinished[i])
            unlink(unfinished[i]);
}

static void clean_up_and_die(int signal_number) {
    remove_unfinished_files();
    raise(signal_number); // SA_RESETHAND has put the default action back
}

static void catch_signals(void) {
    static const int fatal[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) != 0 || action.sa_handler != SIG_DFL)
            continue; // nohup and background jobs ignore signals on purpose
        action = (struct sigaction){.sa_handler = clean_up_and_die, .sa_flags = (int)SA_RESETHAND};
        sigaction(fatal[i], &action, NULL);
    }
}

void mark_unfinished(const char *path) {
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
