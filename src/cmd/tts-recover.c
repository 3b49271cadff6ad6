#include "base/error.h"
#include "base/options.h"
#include "estimate/recover/recover.h"
#include "estimate/tuning.h"
#include "format/cloud.h"
#include "format/topics.h"

int main(int argc, char **argv) {
    const char *vertices = NULL, *cloud_path = NULL;
    const Option options[] = {
        {"vertices", 0, VERTICES_ARGUMENT,
         "the K corners: words, or a file of words, of a cloud's rows, or of K-1 numbers a row",
         .text = &vertices, .fallback = "the cloud's own"},
        {"cloud-out", 0, "FILE", "also write the cloud, with the vertices that were used",
         .text = &cloud_path, .fallback = "none", .unrecorded = true},
        {0}};
    const Tool tool = {"tts-recover",
                       "[CLOUD]",
                       "Read the topics off a cloud and its vertices.",
                       "tts-vertex cloud.tsv.gz | tts-recover -o topics.tsv.gz",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    require_distinct_input(&call, "--vertices", vertices);
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);
    Output *cloud_output = cloud_path ? output_open(cloud_path, OUTPUT_TABLE, call.plain) : NULL;

    Cloud cloud = cloud_read(call.inputs.items[0]);
    size_t K = cloud_topic_count(&cloud);
    if (vertices)
        choose_vertices(&cloud, vertices);
    if (cloud.vertices.rows != K)
        fail("the cloud has %zu vertices and needs %zu; pipe it through tts-vertex, or give "
             "--vertices",
             cloud.vertices.rows, K);
    Topics topics = recover_topics(&cloud);
    stream_header_inherit(&topics.history, &cloud.header);
    stream_header_add(&topics.history, "command", call.command);
    note("%zu topic%s over %zu words", K, plural(K), topics.words.count);
    topics_write(&topics, RECOVERED_DIGITS, output);
    if (cloud_output) {
        stream_header_add(&cloud.header, "command", call.command);
        cloud_write(&cloud, topics.shares, cloud_output);
    }
    outputs_close((Output *[]){output, cloud_output}, 2);

    topics_free(&topics);
    cloud_free(&cloud);
    invocation_free(&call);
    return 0;
}
