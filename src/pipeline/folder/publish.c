#include "pipeline/folder/publish.h"

#include <dirent.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/folder/folder_lock.h"
#include "pipeline/folder/moves.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/folder/same_documents.h"
#include "pipeline/folder/work_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"

// The same, by symbolic links alone.
static bool leads_to_same_name(const char *first, const char *second) {
    char *a = realpath(strcmp(first, "-") == 0 ? "/dev/stdin" : first, NULL),
         *b = realpath(second, NULL);
    bool is_same = a && b && strcmp(a, b) == 0;
    free(a);
    free(b);
    return is_same;
}

static bool reads(const Request *request, const char *path,
                  bool (*same)(const char *, const char *)) {
    for (size_t i = 0; i < request->inputs.count; i++)
        if (same(request->inputs.items[i], path))
            return true;
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (route->names_file && !route->is_output && same(route->value, path))
            return true;
    }
    return false;
}

// Whether the path leads to an input, or to a file that an option names for reading.
static bool is_read(const Request *request, const char *path) {
    return reads(request, path, leads_to_same_file);
}

// The same, but another hard link to the file does not count.
static bool is_read_by_name(const Request *request, const char *path) {
    return reads(request, path, leads_to_same_name);
}

// In a refit from the folder's own counts or metadata, the input already is what the file has to
// hold.
static bool stays_as_it_is(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file->name), *meta = option_value(request, "--meta");
    if (file->purpose == FOR_METADATA)
        return meta && leads_to_same_file(meta, path);
    return strcmp(file->name, RUN_COUNTS) == 0 && request->inputs.count == 1 &&
           !wants_filter(request) && leads_to_same_file(request->inputs.items[0], path) &&
           sniff_input(path) == LOOKS_COUNTS;
}

// The two inputs that may stay in the folder, as they were when the run began.
static struct stat counts_at_start, metadata_at_start;

static bool has_changed(const char *path, const RunFile *file) {
    const struct stat *then = file->purpose == FOR_METADATA ? &metadata_at_start : &counts_at_start;
    struct stat now;
    return then->st_ino && stat(path, &now) == 0 &&
           (now.st_ino != then->st_ino || now.st_mtim.tv_sec != then->st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != then->st_mtim.tv_nsec);
}

// `holds_fit` is false only for the top folder of a sweep. Metadata that only came with the input
// is not worth stopping a run for.
static bool is_needed(const Request *request, bool holds_fit, const RunFile *file) {
    return file->purpose == FOR_FIT        ? holds_fit
           : file->purpose == FOR_REPORT   ? holds_fit && !request->no_report
           : file->purpose == FOR_SWEEP    ? !holds_fit
           : file->purpose == FOR_REFITS   ? holds_fit && request->refits >= larger(file->refit, 1)
           : file->purpose == FOR_METADATA ? option_value(request, "--meta") != NULL
                                           : true;
}

// Why a file cannot take its place in `folder`, or NULL if it can.
static const char *file_conflict(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file->name);
    if (stays_as_it_is(request, folder, file))
        return has_changed(path, file) ? lasting_text("%s has changed since the fit began", path)
                                       : NULL;
    if (is_folder(path))
        return lasting_text("%s is a folder, where a file has to go", path);
    if (is_read(request, path))
        return lasting_text("%s is an input, and the fit would replace it", path);
    if (file_origin(folder, file) == FILE_FOREIGN)
        return lasting_text("%s is not a file that tts-fit left, and the fit would replace it",
                            path);
    return NULL;
}

static const char *folder_conflict(const char *path) {
    return lstat(path, &(struct stat){0}) == 0 && !is_folder(path)
               ? lasting_text("%s is a file, where a folder has to go", path)
               : NULL;
}

// The same for all the files that the run needs to place.
static const char *find_conflict(const Request *request) {
    const char *reason = NULL;
    for (size_t i = 0; i <= request->sweep.count && !reason; i++) {
        const char *folder = fit_folder(request, request->folder, i);
        bool holds_fit = !request->sweep.count || i < request->sweep.count;
        reason = folder_conflict(folder);
        if (!reason && holds_fit && request->refits)
            reason = folder_conflict(path_in(folder, RUN_REFITS));
        for (size_t f = 0; f < RUN_FILE_COUNT && !reason; f++)
            if (is_needed(request, holds_fit, run_file(f)))
                reason = file_conflict(request, folder, run_file(f));
    }
    return reason;
}

void check_run_folder(const Request *request) {
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (route->is_output && route->names_file && is_read(request, route->value) &&
            strncmp(route->value, "/dev/", strlen("/dev/")) != 0)
            fail("%s is an input, and %s would replace it", route->value, route->given);
    }
    if (!request->folder)
        return;
    if (file_exists(request->folder) && !is_folder(request->folder))
        fail("cannot make the run folder %s: a file has that name", request->folder);
    const char *meta = option_value(request, "--meta");
    stat(request->inputs.items[0], &counts_at_start);
    if (meta)
        stat(meta, &metadata_at_start);
    const char *reason = find_conflict(request);
    if (reason && !request->dry_run) { // another run may have been moving its files in
        FolderLock lock = folder_lock(request->folder);
        reason = find_conflict(request);
        folder_unlock(lock);
    }
    if (reason)
        fail("%s; move it away, or give -o another folder", reason);
}

// ---- Metadata that stays ----

// Drops the new meta.tsv if the folder's own has to stay. If that one came from a fit, the new
// script records its checksum, so that it is still known as ours.
static void keep_existing_metadata(const Request *request, const char *folder, const char *work) {
    const RunFile *file = run_file_named(RUN_METADATA);
    const char *made = path_in(work, file->name), *kept = path_in(folder, file->name);
    if (!file_exists(made))
        return;
    bool stays = stays_as_it_is(request, folder, file);
    if (!stays && !file_conflict(request, folder, file))
        return;
    unlink(made);
    if (!stays)
        warning("%s is left as it is, so what the input says of its documents is not kept", kept);
    else if (file_origin(folder, file) == FILE_FROM_FIT)
        record_checksum(work, kept, file);
}

// Tools will take a user's meta.tsv for the new fit's, though it was made for the earlier one.
static void warn_of_outlived_metadata(const Request *request, const char *folder,
                                      const char *work) {
    const RunFile *counts = run_file_named(RUN_COUNTS);
    const char *path = path_in(folder, RUN_METADATA);
    if (file_origin(folder, run_file_named(RUN_METADATA)) != FILE_FOREIGN ||
        is_read(request, path) || file_origin(folder, counts) != FILE_FROM_FIT ||
        stays_as_it_is(request, folder, counts) ||
        have_same_documents(path_in(folder, RUN_COUNTS), path_in(work, RUN_COUNTS)))
        return;
    const char *message =
        lasting_text("%s is left from a fit of other documents, and tools will take its "
                     "rows for these; check that it suits them, or move it away",
                     path);
    warning("%s", message);
    append_text(path_in(work, RUN_WARNINGS),
                lasting_text("%s: warning: %s\n", program_name(), message));
}

// ---- The exchange of one fit for another ----

// All of the earlier fit's files move out before any new one moves in.
typedef struct {
    const Request *request;
    const char *work;
    const char *spare;      // the folder to which the earlier fit's files go
    TextList sub_folders;   // of either fit, which are removed if they end up empty
    TextList refit_folders; // the same, but as whole paths
    FolderLock *locks;      // for each position of fit_folder
    Moves moves;
} Exchange;

// Whether the file that `work` has is to take its place in `folder`. `work` may be NULL.
static bool moves_in(const Request *request, const char *folder, const char *work,
                     const RunFile *file) {
    return work && file_exists(path_in(work, file->name)) && !stays_as_it_is(request, folder, file);
}

// A file goes if it is replaced, or if an earlier fit made it: it would pass for a part of the new
// one.
static void plan_move_out(Exchange *exchange, const char *folder, const char *work,
                          const RunFile *file) {
    const Request *request = exchange->request;
    const char *path = path_in(folder, file->name);
    FileOrigin origin = file_origin(folder, file);
    if (origin == FILE_ABSENT || (work && stays_as_it_is(request, folder, file)))
        return;
    if (moves_in(request, folder, work, file) ||
        (origin == FILE_FROM_FIT && !is_read_by_name(request, path))) {
        moves_add(
            &exchange->moves, path,
            lasting_text("%s/%zu-%s", exchange->spare, exchange->moves.count, base_name(path)));
        if (file->refit)
            text_list_add(&exchange->refit_folders, path_in(folder, RUN_REFITS));
    } else if (origin != FILE_FOREIGN || file->purpose == FOR_REFITS) {
        warning("%s is left as it is, and does not show this fit", path);
    }
}

static void plan_move_in(Exchange *exchange, const char *folder, const char *work,
                         const RunFile *file) {
    if (!moves_in(exchange->request, folder, work, file))
        return;
    if (file->refit && mkdir(path_in(folder, RUN_REFITS), 0777) == 0)
        text_list_add(&exchange->refit_folders, path_in(folder, RUN_REFITS));
    moves_add(&exchange->moves, path_in(work, file->name), path_in(folder, file->name));
}

// The folders of the new sweep, and those of an earlier one at other K.
static TextList list_sub_folders(const Request *request, const char *work) {
    TextList names = {0};
    for (size_t i = 0; i < request->sweep.count; i++)
        text_list_add(&names, sweep_folder(request, i));
    DIR *listing = opendir(request->folder);
    for (struct dirent *entry; listing && (entry = readdir(listing));)
        if (is_sweep_folder_name(entry->d_name) && !is_folder(path_in(work, entry->d_name)) &&
            belongs_to_sweep(request->folder, path_in(request->folder, entry->d_name)))
            text_list_add(&names, lasting_text("%s", entry->d_name));
    if (listing)
        closedir(listing);
    return names;
}

// A script is the last to go and the first to come, since it tells whose the other files are. The
// files that compare a sweep's fits are there only while all the fits are.
static void plan_exchange(Exchange *exchange) {
    const Request *request = exchange->request;
    const char *top = request->folder, *work = exchange->work;
    const TextList *names = &exchange->sub_folders;
    for (size_t i = RUN_FILE_COUNT; i-- > 1;)
        plan_move_out(exchange, top, work, run_file(i));
    for (size_t k = 0; k < names->count; k++)
        for (size_t i = RUN_FILE_COUNT; i-- > 0;)
            plan_move_out(exchange, path_in(top, names->items[k]),
                          k < request->sweep.count ? fit_folder(request, work, k) : NULL,
                          run_file(i));
    plan_move_out(exchange, top, work, run_file_named(RUN_SCRIPT));

    plan_move_in(exchange, top, work, run_file_named(RUN_SCRIPT));
    for (size_t k = 0; k <= request->sweep.count; k++)
        for (size_t i = k == request->sweep.count; i < RUN_FILE_COUNT; i++)
            plan_move_in(exchange, fit_folder(request, top, k), fit_folder(request, work, k),
                         run_file(i));
}

// Another run may be writing to the same folder, or to one folder of this sweep.
static Exchange exchange_open(const Request *request, const char *work) {
    size_t top = request->sweep.count;
    Exchange exchange = {request, work, .locks = allocate(top + 1, sizeof *exchange.locks)};
    exchange.locks[top] = folder_lock(request->folder);
    exchange.sub_folders = list_sub_folders(request, work);
    for (size_t i = 0; i < top; i++) {
        mkdir(fit_folder(request, request->folder, i), 0777);
        exchange.locks[i] = folder_lock(fit_folder(request, request->folder, i));
    }
    return exchange;
}

// If the earlier fit could not be put back, the rest of it is kept in the spare folder.
static void end_exchange(const void *context, bool is_whole) {
    const Exchange *exchange = context;
    const Request *request = exchange->request;
    if (!is_whole)
        warning("some files of the earlier fit are in %s", exchange->spare);
    else if (exchange->spare)
        remove_tree(exchange->spare);
    for (size_t i = 0; i < exchange->refit_folders.count; i++)
        rmdir(exchange->refit_folders.items[i]);
    for (size_t i = 0; i < request->sweep.count; i++)
        folder_unlock(exchange->locks[i]);
    for (size_t i = 0; i < exchange->sub_folders.count; i++)
        rmdir(path_in(request->folder, exchange->sub_folders.items[i]));
    folder_unlock(exchange->locks[request->sweep.count]);
}

// The work folder loses the dot from its name, so that the fit is not lost.
static _Noreturn void fail_keeping_fit(const Request *request, const char *work,
                                       const char *reason) {
    const char *visible = path_in(request->folder, base_name(work) + 1);
    if (rename(work, visible) == 0)
        fail("%s; the fit is in %s instead", reason, visible);
    fail("%s", reason);
}

void publish_run(const Request *request, const char *work) {
    Exchange exchange = exchange_open(request, work);
    hold_signals();
    for (size_t i = 0; i <= request->sweep.count; i++) {
        const char *folder = fit_folder(request, request->folder, i),
                   *made = fit_folder(request, work, i);
        keep_existing_metadata(request, folder, made);
        warn_of_outlived_metadata(request, folder, made);
        record_unmarked_checksums(made);
    }
    const char *problem =
        find_conflict(request); // a file may have come in the way while the fit ran
    if (problem) {
        end_exchange(&exchange, true);
    } else {
        exchange.spare = spare_folder_open(request->folder);
        plan_exchange(&exchange);
        problem = moves_make(&exchange.moves, end_exchange, &exchange);
    }
    free(exchange.locks);
    free(exchange.sub_folders.items);
    free(exchange.refit_folders.items);
    if (problem)
        fail_keeping_fit(request, work, problem);
    cleanup_finish();
    release_signals();
}
