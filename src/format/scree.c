#include "format/scree.h"

#include <math.h>

#include "model/stream_header.h"
#include "table/table_writer.h"

enum { DIGITS = 8 };

static void write_estimates(Output *output, const Scree *scree) {
    StreamHeader header = {0};
    stream_header_add_number(&header, "auto", (double)scree->K);
    stream_header_add_number(&header, "knee", (double)scree->knee);
    stream_header_add(&header, "faint", scree->faint ? "yes" : "no");
    stream_header_add_number(&header, "noise", scree->noise);
    stream_header_add_number(&header, "above-noise", (double)scree->above_noise);
    if (scree->singular_values) {
        stream_header_add_number(&header, "eigenvalue-estimate", (double)scree->by_eigenvalues.K);
        stream_header_add_number(&header, "eigenvalue-cutoff", scree->by_eigenvalues.cutoff);
        stream_header_add_number(&header, "singular-estimate", (double)scree->by_singular_values.K);
        stream_header_add_number(&header, "singular-cutoff", scree->by_singular_values.cutoff);
    }
    stream_header_format(&header, 0, "# ", output_buffer(output));
    stream_header_free(&header);
}

void write_scree(Output *output, const Scree *scree) {
    write_estimates(output, scree);
    table_put_header(output, "k\teigenvalue\tsingular", "", 0);
    for (size_t i = 0; i < scree->count; i++) {
        double singular = scree->singular_values ? scree->singular_values[i] : NAN;
        table_put_count(output, i + 1);
        table_put_reals(output, (double[]){scree->values[i], singular}, 2, DIGITS);
        table_end_row(output);
    }
}
