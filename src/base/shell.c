#include "base/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"

void add_shell_word(Buffer *line, const char *word) {
    static const char safe[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
    if (*word && !word[strspn(word, safe)]) {
        buffer_add_text(line, word);
        return;
    }
    buffer_add_byte(line, '\'');
    for (; *word; word++)
        if (*word == '\'')
            buffer_add_text(line, "'\\''");
        else
            buffer_add_byte(line, *word);
    buffer_add_byte(line, '\'');
}

void split_shell_words(const char *command, Buffer *spelling, TextList *words) {
    char *to = buffer_room(spelling, strlen(command));
    for (const char *at = command; *at; at += strspn(at, " ")) {
        text_list_add(words, to);
        for (bool is_quoted = false; *at && (is_quoted || *at != ' '); at++) {
            if (*at == '\'') {
                is_quoted = !is_quoted;
                continue;
            }
            at += !is_quoted && *at == '\\' && at[1];
            *to++ = *at;
        }
        *to++ = '\0';
    }
}

char *program_folder(void) {
    char *self = realpath("/proc/self/exe", NULL);
    if (self)
        *strrchr(self, '/') = '\0';
    return self;
}

int shell_status(int wait_status) {
    return WIFSIGNALED(wait_status) ? SIGNALLED + WTERMSIG(wait_status) : WEXITSTATUS(wait_status);
}

bool is_status_of_kill(int status) {
    return status > SIGNALLED && status < SIGNALLED + NSIG && status != SIGNALLED + SIGPIPE;
}

int try_filter(const char *command, const char *input, const char *output, const char *errors) {
    char *self = program_folder();
    Buffer script = {0};
    buffer_format(&script, "PATH=${1:+$1:}$PATH; unset " INPUT_LOG_VARIABLE "; shift\n%s", command);
    char *const arguments[] = {"sh", "-c", buffer_text(&script), "sh", self ? self : "", NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input, O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output, O_WRONLY | O_TRUNC, 0);
    if (errors)
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors, O_WRONLY | O_TRUNC, 0);
    pid_t child;
    int error = posix_spawn(&child, "/bin/sh", &actions, NULL, arguments, environ), status = 1;
    if (error)
        fail("cannot run '%s': %s", command, strerror(error));
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    posix_spawn_file_actions_destroy(&actions);
    buffer_free(&script);
    free(self);
    return shell_status(status);
}

void run_filter(const char *command, const char *input, const char *output) {
    if (try_filter(command, input, output, NULL) != 0)
        fail("the command '%s' failed", command);
}
