#include "pipeline/folder/moves.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "pipeline/plan/arguments.h"

void moves_add(Moves *moves, const char *from, const char *to) {
    RESERVE(moves->items, moves->capacity, moves->count + 1);
    moves->items[moves->count++] = (struct Move){from, to};
}

static bool is_there(const char *path) {
    return lstat(path, &(struct stat){0}) == 0;
}

// The files themselves show which moves were made. It stops at a failure, so that what it leaves is
// always the result of some first moves.
static bool undo(const Moves *moves) {
    for (const struct Move *move = moves->items + moves->count; move-- > moves->items;)
        if (!is_there(move->from) && is_there(move->to) && rename(move->to, move->from) != 0)
            return false;
    return true;
}

// The guard inherits this process's locks and its socket to the cleanup process. So neither another
// run nor the cleanup can touch the files until it has ended.
const char *moves_make(Moves *moves, void (*finish)(const void *context, bool is_whole),
                       const void *context) {
    int ends[2] = {-1, -1};
    char word = 0;
    pid_t guard = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 ? fork() : -1;
    if (!guard) {
        setsid(); // out of reach of a signal to the whole job
        close(ends[1]);
        send(ends[0], &word, 1, MSG_NOSIGNAL);
        bool is_made = read(ends[0], &word, 1) == 1;
        finish(context, is_made || undo(moves));
        _exit(EXIT_SUCCESS);
    }
    close(ends[0]);
    recv(ends[1], &word, 1, 0); // the guard is in place
    const char *problem = NULL;
    for (const struct Move *move = moves->items; !problem && move < moves->items + moves->count;
         move++)
        if (rename(move->from, move->to) != 0)
            problem =
                lasting_text("cannot move %s to %s: %s", move->from, move->to, strerror(errno));
    if (!problem)
        send(ends[1], &word, 1, MSG_NOSIGNAL); // all are made
    close(ends[1]);
    int status = 0;
    if (guard < 0 || waitpid(guard, &status, 0) < 0 || status)
        finish(context, !problem || undo(moves));
    free(moves->items);
    return problem;
}
