#include "base/threads.h"
#include "format/run_folder.h"
#include "pipeline/fit.h"
#include "pipeline/make/makefile.h"

enum { MOST_RANKS = 999999 };

int main(int argc, char **argv) {
    Request request = {.launcher = DEFAULT_LAUNCHER};
    bool wants_recipe = false;
    const char *sealed = NULL;
    routing_open(&request.routing, STAGE_OPTIONS);
    const Option options[] = {
        {NULL, 'k', "K|auto|K,K,...", "the number of topics; several are each fitted, and compared",
         .text = &request.k},
        {"output", 'o', "DIR",
         "the run folder; with -, only the topics are written, to standard output",
         .text = &request.folder},
        {"refits", 0, "N",
         "take the consensus of N fits, each of 80% of the documents, and tell how stable each "
         "topic is; 8 is usual",
         .count = &request.refits, .least = 2, .most = MOST_REFITS, .fallback = "none"},
        {"paper", .help = "run the paper's six stages alone, at their defaults",
         .flag = &request.paper},
        {"no-report", .help = "leave report.html and scree.tsv out", .flag = &request.no_report},
        {"dry-run", .help = "print the pipeline, and run and make nothing",
         .flag = &request.dry_run},
        {"recipe", .help = "only print the options that it adds to the stages' defaults",
         .flag = &wants_recipe},
        {"without-recipe", 0, "PART,...", "leave out these lines of the recipe",
         .text = &request.without_recipe},
        {"makefile", .help = "print the pipeline as rules for make, for tts.mk to include",
         .flag = &request.for_make},
        {"seal", 0, "DIR", "the last step of those rules: mark the files in DIR as ours",
         .text = &sealed},
        {"stages", 0, "DIR", "programs here take the place of the stages of the same names",
         .text = &request.stages},
        {"memory", 0, "SIZE", "past it, documents stream from $TMPDIR", .text = &request.memory,
         .fallback = "half of what is there"},
        {"mpi", 0, "N", "deal the inputs among N ranks", .count = &request.ranks, .least = 1,
         .most = MOST_RANKS, .fallback = "one process"},
        {"launcher", 0, "COMMAND", "starts the ranks, given -n N", .text = &request.launcher},
        {"threads", 0, "N", "for each stage", .count = &request.threads, .least = 1,
         .most = MOST_THREADS, .fallback = "one a processor; 1 with --mpi"},
        {"plain", .help = "with -o -, never gzip the topics", .flag = &request.plain},
        {.group = request.routing.table},
        {0}};
    const Tool tool = {"tts-fit",
                       "-k K -o DIR [INPUT]...",
                       "Fit topics to text, a count matrix or counts, and fill a run folder with "
                       "the topics, each document's weights, a report, and the pipeline that made "
                       "them.",
                       "tts-fit -k 8 --raw -o run speeches.txt.gz",
                       .options = options,
                       .more_help = routing_help(&request.routing)};
    Invocation call = parse_command_line(&tool, argc, argv);
    request.inputs = call.inputs;
    if (!request.ranks)
        warn_if_given(&call, "--launcher", "without --mpi");
    if (request.folder && strcmp(request.folder, "-") != 0)
        warn_if_given(&call, "--plain", "without -o -");
    int status = 0;
    if (wants_recipe)
        print_recipe();
    else if (sealed)
        seal_made_folder(sealed);
    else
        status = run_fit(&request);
    request_free(&request);
    invocation_free(&call);
    return status;
}
