#include "pipeline/fit.h"

#include <unistd.h>

#include "base/error.h"
#include "base/names.h"
#include "base/shell.h"
#include "base/threads.h"
#include "format/counts.h"
#include "format/run_folder.h"
#include "io/input.h"
#include "io/output.h"
#include "pipeline/folder/publish.h"
#include "pipeline/folder/work_folder.h"
#include "pipeline/inputs.h"
#include "pipeline/make/makefile.h"
#include "pipeline/metadata_checks.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/plan/option_checks.h"
#include "pipeline/plan/recipe.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"
#include "pipeline/run/runner.h"

static void print_text(const char *text) {
    Output *output = output_open(NULL, OUTPUT_REPORT, true);
    output_write(output, text, strlen(text));
    output_close(output);
}

void print_recipe(void) {
    Buffer recipe = {0};
    describe_recipe(&recipe);
    print_text(buffer_text(&recipe));
    buffer_free(&recipe);
}

// A stage is looked for in the folder of --stages, then beside tts-fit, then on the PATH. Returns
// the tts-import that tells what the inputs are, which is never the one in that folder.
static const char *find_stages(const Request *request) {
    char *own = program_folder();
    if (own)
        prepend_to_path(own);
    free(own);
    const char *importer = find_program("tts-import");
    if (!importer)
        fail("the stages are neither beside tts-fit nor on the PATH");
    if (request->stages)
        prepend_to_path(request->stages);
    return importer;
}

static void find_launcher(Plan *plan, const Request *request) {
    if (!find_program("tts-spectral-mpi"))
        fail("this build has no MPI tools; install Open MPI and run make again");
    add_split_words(&plan->launcher, request->launcher);
    if (!plan->launcher.count || (!request->dry_run && !find_program(plan->launcher.items[0])))
        fail("cannot find the launcher '%s'", request->launcher);
    ADD_WORDS(&plan->launcher, "-n", lasting_text("%zu", request->ranks));
}

// `work` is NULL in a dry run.
static Inputs examine_inputs(Request *request, const char *importer, const char *work) {
    Inputs inputs = open_inputs(request, work);
    check_metadata_tables(request, &inputs);
    detect_inputs(&inputs, request, importer, work);
    return inputs;
}

static void plan_fits(Plan *plan, const Request *request, const CorpusFiles *corpus,
                      bool has_links) {
    if (request->sweep.count)
        plan_sweep(plan, request, corpus, has_links);
    else
        plan_fitting(plan, request, corpus);
    check_options_reach_stages(request, plan);
}

static void print_plan(Plan *plan, Request *request, const char *importer) {
    hold_signals();
    cleanup_start(NULL, NULL);
    release_signals();
    Inputs inputs = examine_inputs(request, importer, NULL);
    CorpusFiles corpus = plan_reading(plan, request, &inputs);
    inputs_free(&inputs);
    plan_fits(plan, request, &corpus, true);
    Buffer text =
        request->for_make ? make_rules(plan, request, &corpus) : script_start(request->stages);
    for (size_t i = 0; i < plan->count && !request->for_make; i++)
        script_add_step(&text, plan, &plan->steps[i]);
    print_text(buffer_text(&text));
    buffer_free(&text);
    corpus_files_free(&corpus);
}

static int count_documents(Runner *runner, Plan *plan, Request *request, const char *importer,
                           CorpusFiles *corpus) {
    Inputs inputs = examine_inputs(request, importer, runner->work);
    *corpus = plan_reading(plan, request, &inputs);
    runner->stdin_file = inputs.stdin_file;
    inputs_free(&inputs);
    int status = run_plan(runner, plan);
    show_detection_warnings(runner->work);
    return status;
}

// Fills `shard_sizes`, unless documents share a name. Only a stage that reads all the shards could
// then make the names distinct.
static void count_shard_documents(CorpusFiles *corpus, const char *work) {
    size_t count = corpus->shards.count;
    uint64_t *sizes = allocate(count, sizeof *sizes), total = 0;
    Names names = {0};
    Documents block = {0};
    silence_stderr();
    for (size_t i = 0; i < count; i++) {
        const char *path = path_in(work, corpus->shards.items[i]);
        CountsReader *reader = counts_open(&path, 1);
        while (counts_read(reader, &block))
            for (Document d = {0}; documents_next(&block, &d) && d.name;)
                names_add(&names, d.name, strlen(d.name));
        total += sizes[i] = reader->documents;
        counts_close(reader);
    }
    restore_stderr();
    if (names.count && names.count != total) {
        free(sizes);
        sizes = NULL;
    }
    names_free(&names);
    documents_free(&block);
    corpus->shard_sizes = sizes;
}

static int fit_documents(Runner *runner, Plan *plan, Request *request, CorpusFiles *corpus) {
    check_metadata_join(request, corpus, runner->work);
    if (corpus->shards_are_inputs && request->folder)
        count_shard_documents(corpus, runner->work);
    plan_fits(plan, request, corpus, request->sweep.count && can_link(runner->work));
    for (size_t i = 0; i < request->sweep.count; i++)
        prepare_sweep_folder(runner->work, plan, request, sweep_folder(request, i));
    int status = run_plan(runner, plan);
    for (size_t i = 0; !status && corpus->meta && i <= request->sweep.count; i++)
        finish_metadata(fit_folder(request, runner->work, i), corpus->meta);
    return status;
}

static void print_topics(const char *path, bool plain) {
    if (standard_output_gets_gzip(OUTPUT_TABLE, plain)) {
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

static int deliver_results(const Runner *runner, const Request *request) {
    if (!request->folder) {
        print_topics(path_in(runner->work, RUN_TOPICS), request->plain);
        return 0;
    }
    const char *shown = request->sweep.count ? RUN_SWEEP : RUN_TOP_WORDS;
    Buffer table = {0}; // read now, since another fit may soon replace it
    read_start(path_in(runner->work, shown), SIZE_MAX, &table);
    publish_run(request, runner->work);
    if (log_level() != LOG_QUIET && table.size)
        print_text(buffer_text(&table));
    buffer_free(&table);
    if (runner->lost_file)
        log_line("error: ",
                 lasting_text("could not make %s, but the fit is whole, and is kept in %s",
                              runner->lost_file, request->folder));
    return runner->lost_status;
}

// The plan is made in two parts, since the second depends on what the first one counts.
static int plan_and_run(Plan *plan, Request *request, const char *importer) {
    Runner runner = {work_folder_open(request), .ranks = request->ranks};
    if (!request->memory) // which is what each stage may take
        runner.threads = request->threads ? request->threads : (size_t)thread_count();
    CorpusFiles corpus;
    int status = count_documents(&runner, plan, request, importer, &corpus);
    if (!status)
        status = fit_documents(&runner, plan, request, &corpus);
    corpus_files_free(&corpus);
    return status ? status : deliver_results(&runner, request);
}

int run_fit(Request *request) {
    expand_run_folders(request);
    request_check(request);
    fill_closed_streams();
    const char *importer = find_stages(request);
    Plan plan = {0};
    if (request->ranks)
        find_launcher(&plan, request);
    require_inputs(request);
    if (!request->for_make) // the folder is then make's, to fill as it will
        check_run_folder(request);
    int status = 0;
    if (request->dry_run || request->for_make)
        print_plan(&plan, request, importer);
    else
        status = plan_and_run(&plan, request, importer);
    cleanup_finish();
    plan_free(&plan);
    return status;
}
