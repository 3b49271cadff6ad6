#include "base/error.h"
#include "base/memory_budget.h"
#include "base/path.h"
#include "report/report.h"

int main(int argc, char **argv) {
    ReportPlan plan = {0};
    MetadataOptions meta_options = {0};
    Grouping grouping = {.effect_options.meta_options = &meta_options};
    const Option options[] = {
        {"meta", 0, "FILE", "a table with a row for each document",
         .text = &grouping.effect_options.meta, .fallback = "meta.tsv in the folder"},
        {"labels", 0, "FILE",
         "group the documents by these: a label a line, or rows of a name and a label",
         .text = &grouping.labels},
        {.group = metadata_option_table(&meta_options)},
        {"by", 0, "COLUMN", "the column of --meta or --labels to group them by, by name or number",
         .text = &grouping.effect_options.by, .fallback = "the first that groups the documents"},
        {"step", 0, "WIDTH", "gather its numbers or dates into ranges, as tts-effect does",
         .text = &grouping.effect_options.step, .fallback = "only where the values are many"},
        {"cluster", 0, "COLUMN", "documents that share this value, as a subject, are dependent",
         .text = &grouping.effect_options.cluster},
        {"title", 0, "TEXT", "of the page", .text = &plan.title, .fallback = "the folder's name"},
        {"counts", 0, "FILE", "the corpus, before thresholding", .text = &plan.counts,
         .fallback = "counts.gz in the folder"},
        {"scree", 0, "FILE", "the output of tts-scree", .text = &plan.scree,
         .fallback = "scree.tsv in the folder"},
        memory_option(&plan.memory),
        {0}};
    const Tool tool = {"tts-report", "RUN [RUN]...",
                       "Write one HTML page about a run folder. Further folders, at other K, add "
                       "the flow of topics between them.",
                       "tts-report run --meta samples.csv --by site -o run/report.html",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    plan.grouping = grouping_settle(&grouping, call.inputs.items[0]) ? &grouping : NULL;
    // A fit passes on the --meta that it has kept in its folder, and that was of use.
    if (!grouping.effect_options.meta && !grouping.own_meta)
        warn_if_given(&call, "--meta", "with --labels, unless --by names one of its columns");
    plan.memory = memory_budget(plan.memory);
    plan.folders = call.inputs;
    if (strcmp(call.inputs.items[0], "-") == 0)
        fail_usage("name a run folder");
    for (size_t i = 0; i < call.inputs.count; i++)
        if (!is_folder(call.inputs.items[i]))
            fail("%s is not a run folder; tts-fit makes one", call.inputs.items[i]);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);
    note("a page of %.1f MB", (double)write_report(&plan, output) / 1e6);
    output_close(output);
    metadata_options_free(&meta_options);
    grouping_free(&grouping);
    invocation_free(&call);
    return 0;
}
