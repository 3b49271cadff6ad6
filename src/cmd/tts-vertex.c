#include "base/options.h"
#include "estimate/vertex/vertex.h"
#include "format/cloud.h"

enum { WORDS_NAMED = 8 };

static void summarise(const Cloud *cloud, const VertexPlan *plan) {
    size_t K = cloud->vertices.rows,
           named = log_level() == LOG_VERBOSE ? K : smaller(K, WORDS_NAMED);
    Buffer words = {0};
    for (size_t k = 0; k < named; k++)
        buffer_format(&words, " %.30s", names_text(&cloud->words, nearest_word(cloud, k)));
    if (named < K)
        buffer_add_text(&words, " ...");
    if (plan->method == VERTEX_AA)
        buffer_format(&words, "; lambda %g%s", plan->archetypes.lambda,
                      plan->archetypes.hit_cap ? ", stopped by --aa-steps" : "");
    note("%zu %s among %zu words, nearest to:%s", K, K == 1 ? "vertex" : "vertices",
         cloud->words.count, buffer_text(&words));
    buffer_free(&words);
}

// --method auto may turn out to be robust, and so takes the same options.
static void warn_of_ignored_options(const Invocation *call, const VertexPlan *plan) {
    if (plan->method == VERTEX_SP || plan->method == VERTEX_AA)
        warn_if_given(call, "--centres|--restarts|--kmeans-steps",
                      "by --method sp and aa, which run no k-means");
    if (plan->method != VERTEX_SVS)
        warn_if_given(call, "--candidates|--subsets", "without --method svs");
    if (plan->method != VERTEX_AA)
        warn_if_given(call, "--lambda|--aa-steps", "without --method aa");
    // --polish 0 asks for nothing, and every method can do that.
    if (plan->method != VERTEX_ROBUST && plan->method != VERTEX_AUTO)
        warn_if_given(call, plan->polish ? "--mass|--min-words|--polish" : "--mass|--min-words",
                      "without --method robust");
}

int main(int argc, char **argv) {
    VertexPlan plan = default_vertex_plan();
    size_t seed = 0;
    const Option options[] = {
        {"method", 0, VERTEX_METHOD_CHOICES,
         "successive projection; sketched search among k-means centres; projection on those "
         "centres; archetypal analysis; projection on the centres of the frequent words; or that, "
         "but sp for deep counts",
         .choice = &plan.method},
        {"seed", 0, "N", "of k-means", .count = &seed},
        {"centres", 0, "N", "how many k-means centres", .count = &plan.kmeans.centres, .least = 1,
         .fallback = "10 K"},
        {"restarts", 0, "N", "runs of k-means, of which the best is kept",
         .count = &plan.kmeans.restarts, .least = 1},
        {"kmeans-steps", 0, "N", "the most steps in each run", .count = &plan.kmeans.iterations,
         .least = 1},
        {"candidates", 0, "N", "svs: how many centres may become vertices",
         .count = &plan.candidates, .least = 1, .fallback = "1.5 K"},
        {"subsets", 0, "N", "svs: past this many subsets, search by swaps",
         .count = &plan.most_subsets},
        {"mass", 0, "SHARE", "robust: keep the most frequent words that hold this share",
         .real = &plan.mass, .most = 1},
        {"min-words", 0, "N", "robust: and at least this many", .count = &plan.least_words,
         .least = 1, .fallback = "20 K"},
        {"polish", 0, "N", "robust: steps of archetypal analysis on those words at the end",
         .count = &plan.polish},
        {"lambda", 0, "L|auto", "aa: how strongly the vertices are held to the cloud",
         .real = &plan.archetypes.lambda, .least = 1e-9, .or_auto = true,
         .fallback = "auto, the number of words over 2000"},
        {"aa-steps", 0, "N", "aa: the most steps", .count = &plan.archetypes.iterations,
         .least = 1},
        {0}};
    const Tool tool = {"tts-vertex",
                       "[CLOUD]",
                       "Find the K corners of a cloud, and add them to it as vertex rows.",
                       "tts-vertex cloud.tsv.gz | tts-recover | tts-top",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    warn_of_ignored_options(&call, &plan);
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);

    Cloud cloud = cloud_read(call.inputs.items[0]);
    plan.kmeans.seed = seed;
    double *shares = hunt_vertices(&cloud, &plan);
    stream_header_add(&cloud.header, "command", call.command);
    summarise(&cloud, &plan);
    cloud_write(&cloud, shares, output);
    output_close(output);

    free(shares);
    cloud_free(&cloud);
    invocation_free(&call);
    return 0;
}
