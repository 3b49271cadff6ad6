#include "pipeline/work_files.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "format/run_folder.h"
#include "pipeline/files.h"
#include "table/metadata.h"

Buffer script_head(const Request *request) {
    Buffer script = {0};
    buffer_add_text(&script, SCRIPT_HEAD);
    if (request->stages) {
        buffer_add_text(&script, "PATH=");
        spell_words(&(TextList){(const char *[]){whole_path(request->stages)}, 1}, &script);
        buffer_add_text(&script, ":$PATH\n");
    }
    return script;
}

void keep_metadata(const char *folder, const char *name) {
    const char *path = pooled("%s/%s", folder, name);
    if (access(path, F_OK) != 0)
        return;
    if (!metadata_has_columns(path))
        unlink(path);
    else if (rename(path, pooled("%s/" RUN_METADATA, folder)) != 0)
        fail("cannot write in %s: %s", folder, strerror(errno));
}

void prepare_folder(const Run *run, const Plan *plan, const Request *request, const char *folder) {
    mkdir(in_work(run, folder), 0777);
    Buffer text = script_head(request);
    spell_own_steps(plan, folder, &text);
    append_text(in_work(run, pooled("%s/" RUN_SCRIPT, folder)), buffer_text(&text));
    read_start(in_work(run, RUN_WARNINGS), SIZE_MAX, &text);
    append_text(in_work(run, pooled("%s/" RUN_WARNINGS, folder)), buffer_text(&text));
    buffer_free(&text);
}

bool can_link(const Run *run) {
    const char *trial = in_work(run, "link");
    return link(in_work(run, RUN_COUNTS), trial) == 0 && unlink(trial) == 0;
}
