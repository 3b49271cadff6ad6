#include "base/error.h"
#include "base/memory_budget.h"
#include "format/counts.h"
#include "format/like.h"
#include "import/format_table.h"
#include "import/import.h"
#include "import/taxonomy/taxonomy.h"

// The options that say what the counts are to be. Those that say how one file is spelled, or name
// its own lists, are not taken over by --like.
static const char READING_OPTIONS[] = "docs-in|depth|round|stop|id-column|ignore|take|label|"
                                      "feature-type|feature-ids|layer|taxonomy|rank";

static void print_format(const Invocation *call, const ImportOptions *import) {
    warn_if_given(call, "--meta-out|--format", "with --detect");
    Output *output = output_open(call->output, OUTPUT_REPORT, call->plain);
    buffer_format(output_buffer(output), "%s\n", detect_format(call->inputs.items[0], import));
    output_close(output);
}

static void convert(const Invocation *call, const ImportOptions *import, int format,
                    const char *meta_path, const Like *like) {
    CountMatrix matrix = {0};
    StreamHeader header = {0};
    Buffer account = {0};
    Documents block = {0};
    stream_header_add(&header, "command", call->command);
    like_record(like, &header);
    CountsWriter *writer = counts_writer_open(call, format, &matrix.words, &header);
    Output *meta = meta_path ? output_open(meta_path, OUTPUT_REPORT, false) : NULL;
    import_counts(call->inputs.items[0], import, &matrix, &account, meta);
    note("%s", buffer_text(&account));
    while (count_matrix_next(&matrix, &block))
        counts_write(writer, &block);
    Output *const outputs[] = {meta, counts_writer_finish(writer)};
    outputs_close(outputs, COUNT_OF(outputs));
    documents_free(&block);
    buffer_free(&account);
    stream_header_free(&header);
    count_matrix_free(&matrix);
}

static Like follow(const char *run, Invocation *call, const Option *options,
                   ImportOptions *import) {
    bool has_own_names = import->ignored.count || import->taken.count;
    Like like = like_open(run, call);
    like_adopt(&like, call, options, READING_OPTIONS);
    import->has_borrowed_names = !has_own_names;
    return like;
}

static void check_usage(const Invocation *call, const ImportOptions *import) {
    require_distinct_input(call, "--vocab", import->vocabulary);
    require_distinct_input(call, "--docs", import->document_names);
    require_distinct_input(call, "--stop", import->stop);
    require_distinct_input(call, "--taxonomy", import->taxonomy);
    if (import->rank)
        (void)parse_rank_option(import->rank);
    if (import->round && import->depth)
        fail_usage("--round and --depth exclude each other");
    if (import->header && import->no_header)
        fail_usage("--header and --no-header exclude each other");
}

int main(int argc, char **argv) {
    Invocation call;
    ImportOptions import = {ANY_FORMAT, AS_FORMAT_HAS_IT, .decimal = -1, .call = &call};
    int format = COUNTS_BY_NAME;
    const char *meta_path = NULL, *model = NULL;
    bool only_detect = false;
    const Option options[] = {
        {"from", 0, format_choices(), "the input's format", .choice = &import.format,
         .fallback = "as the content shows"},
        {"docs-in", 0, "rows|columns", "which way the matrix lies", .choice = &import.orientation,
         .fallback = "as the format says, or rows"},
        {"vocab", 0, "FILE", "the words, one a line", .text = &import.vocabulary,
         .fallback = "a list beside the matrix"},
        {"docs", 0, "FILE", "the documents' names, one a line", .text = &import.document_names,
         .fallback = "a list beside the matrix"},
        {"depth", 0, "N", "the values are proportions: scale each document to N counts",
         .count = &import.depth, .least = 1, .fallback = "none"},
        {"round", .help = "the values are estimated counts: round each to a whole number",
         .flag = &import.round},
        {"stop", 0, "none|LANGUAGE|FILE", "words to leave out", .text = &import.stop,
         .fallback = "none"},
        {"delimiter", 0, "C", "between columns: a character, tab or space",
         .text = &import.delimiter, .fallback = "guessed"},
        {"quote", 0, "C|none", "around fields", .text = &import.quote, .fallback = "guessed"},
        {"decimal", 0, "point|comma", "the decimal mark", .choice = &import.decimal,
         .fallback = "guessed"},
        {"header", .help = "the first row names the columns, even if by numbers",
         .flag = &import.header},
        {"no-header", .help = "the first row is counts", .flag = &import.no_header},
        {"id-column", 0, "NAME|NUMBER|none", "the column that names the rows",
         .text = &import.id_column, .fallback = "the first, if it has names"},
        {"ignore", 0, "NAME|NUMBER", "leave this row or column out; repeatable",
         .list = &import.ignored},
        {"take", 0, "NAME",
         "keep this row or column, whatever the checks say; '*' for all; repeatable",
         .list = &import.taken},
        {"label", 0, "LABEL", "mothur: keep the rows with this label", .text = &import.label,
         .fallback = "the first"},
        {"feature-type", 0, "TYPE|all", "10x, h5ad: the features to keep",
         .text = &import.feature_type, .fallback = "Gene Expression"},
        {"feature-ids", .help = "10x, h5ad, loom: name features by ids, not symbols",
         .flag = &import.feature_ids},
        {"layer", 0, "NAME", "h5ad, loom: the matrix that holds the counts; 10x .h5: the genome",
         .text = &import.layer, .fallback = "the one with counts"},
        {"sheet", 0, "NAME|NUMBER", "xlsx: the sheet to read", .text = &import.sheet,
         .fallback = "the first"},
        {"taxonomy", 0, "FILE", "each word's lineage, as a table or a .qza",
         .text = &import.taxonomy, .fallback = "the matrix's own"},
        {"rank", 0, "RANK", "add the words up by taxon: phylum, genus, or a level from 1",
         .text = &import.rank, .fallback = "none"},
        {"meta-out", 0, "FILE", "write what the file says of each document, as TSV",
         .text = &meta_path, .fallback = "none", .unrecorded = true},
        {"like", 0, "RUN", "read the matrix as the input of this fit was read", .text = &model,
         .fallback = "none"},
        memory_option(&import.memory),
        {"encoding", 0, "NAME", "as iconv names it", .text = &import.encoding,
         .fallback = "UTF-8, or as a byte-order mark says"},
        {"detect", .help = "only print the format, or 'counts', or 'text'", .flag = &only_detect},
        counts_format_option(&format),
        {0}};
    const Tool tool = {"tts-import",
                       "[FILE|FOLDER]",
                       "Read a count matrix from another program: a table, xlsx, triplets, Matrix "
                       "Market, 10x, h5ad, loom, BIOM, qza, mothur, UCI or LDA-C.",
                       "tts-import --docs-in columns otu_table.csv -o counts.gz",
                       .options = options,
                       .most_operands = 1};
    call = parse_command_line(&tool, argc, argv);
    Like like = model ? follow(model, &call, options, &import) : (Like){0};
    import.only_words = like.is_limited ? &like.words : NULL;
    check_usage(&call, &import);
    if (only_detect)
        print_format(&call, &import);
    else
        convert(&call, &import, format, meta_path, &like);
    free(import.ignored.items);
    free(import.taken.items);
    like_free(&like);
    invocation_free(&call);
    return 0;
}
