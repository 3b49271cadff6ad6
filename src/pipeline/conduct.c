#include "pipeline/conduct.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/error.h"
#include "base/shell.h"
#include "format/run_folder.h"
#include "io/input.h"
#include "io/output.h"
#include "pipeline/census.h"
#include "pipeline/files.h"
#include "pipeline/guard.h"
#include "pipeline/pool.h"
#include "pipeline/process.h"
#include "pipeline/publish.h"
#include "pipeline/recipe.h"
#include "pipeline/run.h"
#include "pipeline/run_folder.h"
#include "pipeline/sweep_plan.h"
#include "pipeline/work_files.h"
#include "pipeline/workspace.h"

void print_text(const char *text) {
    Output *output = output_open(NULL, OUTPUT_REPORT, true);
    output_write(output, text, strlen(text));
    output_close(output);
}

// A stage is looked for in the folder of --stages, then beside tts-fit, then on the PATH. Returns
// the tts-import that tells what the inputs are, which is never the one in that folder.
static const char *find_stages(const Request *request) {
    char *own = own_folder();
    if (own)
        look_first_in(own);
    free(own);
    const char *detector = find_program("tts-import");
    if (!detector)
        fail("the stages are neither beside tts-fit nor on the PATH");
    if (request->stages)
        look_first_in(request->stages);
    return detector;
}

static void find_launcher(Plan *plan, const Request *request) {
    if (!find_program("tts-spectral-mpi"))
        fail("this build has no MPI tools; install Open MPI and run make again");
    add_split(&plan->launcher, request->launcher);
    if (!plan->launcher.count || (!request->dry_run && !find_program(plan->launcher.items[0])))
        fail("cannot find the launcher '%s'", request->launcher);
    ADD_WORDS(&plan->launcher, "-n", pooled("%zu", request->ranks));
}

static void plan_fits(Plan *plan, const Request *request, const Counted *counted, bool by_links) {
    if (request->sweep.count)
        plan_sweep(plan, request, counted, by_links);
    else
        plan_fitting(plan, request, counted);
}

static void print_plan(Plan *plan, Request *request, const char *detector) {
    hold_signals();
    guard_start(NULL, NULL);
    release_signals();
    Inputs inputs = open_inputs(request, NULL);
    check_tables(request);
    detect_inputs(&inputs, request, detector, NULL);
    Counted counted = plan_reading(plan, request, &inputs);
    plan_fits(plan, request, &counted, true);
    counted_free(&counted);
    Buffer script = script_head(request);
    for (size_t i = 0; i < plan->count; i++) {
        spell_step(plan, &plan->steps[i], &script);
        buffer_add_byte(&script, '\n');
    }
    print_text(buffer_text(&script));
    buffer_free(&script);
    inputs_free(&inputs);
}

static int count_documents(Run *run, Plan *plan, Request *request, const char *detector,
                           Counted *counted) {
    Buffer head = script_head(request);
    append_text(pooled("%s/" RUN_SCRIPT, run->work), buffer_text(&head));
    append_text(pooled("%s/" RUN_WARNINGS, run->work), "");
    buffer_free(&head);
    Inputs inputs = open_inputs(request, run->work);
    check_tables(request);
    detect_inputs(&inputs, request, detector, run->work);
    *counted = plan_reading(plan, request, &inputs);
    run->feed = inputs.feed;
    inputs_free(&inputs);
    int status = run_plan(run, plan);
    show_detection_warnings(run->work);
    return status;
}

static int fit_documents(Run *run, Plan *plan, Request *request, Counted *counted) {
    check_matches(request, counted, run->work);
    if (counted->in_order && request->folder)
        measure_shards(counted, run->work);
    plan_fits(plan, request, counted, request->sweep.count && can_link(run));
    for (size_t i = 0; i < request->sweep.count; i++)
        prepare_folder(run, plan, request, sweep_folder(request, i));
    int status = run_plan(run, plan);
    for (size_t i = 0; !status && counted->meta && i <= request->sweep.count; i++)
        keep_metadata(folder_at(request, run->work, i), counted->meta);
    return status;
}

static void print_topics(const char *path, bool plain) {
    if (!plain && !isatty(STDOUT_FILENO)) {
        copy_file(path, STDOUT_FILENO, "standard output");
        return;
    }
    Input *input = input_open(path);
    Output *output = output_open(NULL, OUTPUT_REPORT, true);
    char chunk[1 << 16];
    for (size_t size; (size = input_read(input, chunk, sizeof chunk));)
        output_write(output, chunk, size);
    output_close(output);
    input_close(input);
}

static int hand_over(const Run *run, const Request *request) {
    if (!request->folder) {
        print_topics(pooled("%s/" RUN_TOPICS, run->work), request->plain);
        return 0;
    }
    const char *shown = request->sweep.count ? RUN_SWEEP : RUN_TOP_WORDS;
    bool is_shown = access(in_work(run, shown), F_OK) == 0;
    publish(request, run->work);
    if (log_level() != LOG_QUIET && is_shown)
        copy_file(pooled("%s/%s", request->folder, shown), STDOUT_FILENO, "standard output");
    if (run->failed_extra)
        log_line("error: ", pooled("could not make %s, but the fit is whole, and is kept in %s",
                                   run->failed_extra, request->folder));
    return run->extra_status;
}

// With a standard stream closed, the next file to be opened would take its place.
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            fail("cannot open /dev/null");
}

int conduct_fit(Request *request) {
    fill_closed_streams();
    const char *detector = find_stages(request);
    Plan plan = {0};
    if (request->ranks)
        find_launcher(&plan, request);
    require_inputs(request);
    check_run_folder(request);
    int status = 0;
    if (request->dry_run)
        print_plan(&plan, request, detector);
    else {
        Run run = {open_workspace(request->folder), .ranks = request->ranks};
        Counted counted;
        status = count_documents(&run, &plan, request, detector, &counted);
        status = status ? status : fit_documents(&run, &plan, request, &counted);
        counted_free(&counted);
        status = status ? status : hand_over(&run, request);
    }
    guard_finish();
    plan_free(&plan);
    return status;
}
