#include "base/error.h"
#include "base/path.h"
#include "report/report.h"

int main(int argc, char **argv) {
    ReportPlan plan = {0};
    const Option options[] = {
        {"labels", 0, "FILE",
         "group the documents by these: a label a line, or rows of a name and a label",
         .text = &plan.labels},
        {"by", 0, "COLUMN", "the column of --labels to take, by name or number", .text = &plan.by,
         .fallback = "the first that groups the documents"},
        {"title", 0, "TEXT", "of the page", .text = &plan.title, .fallback = "the folder's name"},
        {"counts", 0, "FILE", "the corpus, before thresholding", .text = &plan.counts,
         .fallback = "counts.gz in the folder"},
        {"scree", 0, "FILE", "the output of tts-scree", .text = &plan.scree,
         .fallback = "scree.tsv in the folder"},
        {0}};
    const Tool tool = {"tts-report", "RUN [RUN]...",
                       "Write one HTML page about a run folder. Further folders, at other K, add "
                       "the flow of topics between them.",
                       "tts-report --labels groups.tsv run -o run/report.html", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (plan.by && !plan.labels)
        fail_usage("--by goes with --labels");
    plan.folders = call.inputs;
    if (strcmp(call.inputs.items[0], "-") == 0)
        fail_usage("name a run folder");
    for (size_t i = 0; i < call.inputs.count; i++)
        if (!is_folder(call.inputs.items[i]))
            fail("%s is not a run folder; tts-fit makes one", call.inputs.items[i]);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);
    note("a page of %.1f MB", (double)write_report(&plan, output) / 1e6);
    output_close(output);
    invocation_free(&call);
    return 0;
}
