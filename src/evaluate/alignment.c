#include "evaluate/alignment.h"

#include <math.h>

#include "base/error.h"
#include "evaluate/compare.h"
#include "numeric/sinkhorn.h"
#include "numeric/vector.h"

static int by_rising_size(const void *left, const void *right) {
    const Fit *a = left, *b = right;
    return (a->K > b->K) - (a->K < b->K);
}

static Matrix transport_weights(const Fit *first, const Fit *second, double epsilon) {
    Matrix costs = topic_distances(&first->topics, &second->topics, DISTANCE_JENSEN_SHANNON);
    for (size_t i = 0; i < costs.rows * costs.columns; i++)
        costs.values[i] = pow(4, costs.values[i]);
    Matrix plan = sinkhorn(&costs, first->masses, second->masses, epsilon);
    matrix_free(&costs);
    return plan;
}

static Edges edges_of(Matrix weight) {
    Edges edges = {weight, matrix_copy(&weight), matrix_copy(&weight)};
    double *sums = matrix_column_sums(&weight);
    for (size_t k = 0; k < weight.rows; k++)
        vector_normalise(matrix_row(&edges.out, k), weight.columns);
    for (size_t k = 0; k < weight.columns; k++)
        sums[k] = sums[k] > 0 ? sums[k] : 1;
    matrix_divide_columns(&edges.in, sums);
    free(sums);
    return edges;
}

// The topic joins the path of the later topic with the greatest mean of in and out.
static void look_forward(Alignment *alignment, size_t m, size_t k) {
    AlignedTopic *topic = &alignment->topics[m][k];
    double best = -1, overlap = 0, later_fits = (double)(alignment->count - 1 - m);
    topic->path = (uint32_t)k;
    for (size_t later = m + 1; later < alignment->count; later++) {
        const Edges *edges = edges_between(alignment, m, later);
        const double *out = matrix_row(&edges->out, k), *in = matrix_row(&edges->in, k);
        overlap += vector_dot(out, in, edges->out.columns);
        for (size_t l = 0; l < edges->out.columns; l++) {
            if (out[l] + in[l] <= best)
                continue;
            best = out[l] + in[l];
            topic->path = alignment->topics[later][l].path;
        }
    }
    topic->refinement = later_fits > 0 ? (double)alignment->fits[m].K * overlap / later_fits : NAN;
}

static double coherence_of(const Alignment *alignment, size_t m, size_t k) {
    double sum = 0, fits_on_path = 0;
    for (size_t other = 0; other < alignment->count; other++) {
        const Edges *edges = edges_between(alignment, smaller(m, other), larger(m, other));
        bool on_path = false;
        for (size_t l = 0; other != m && l < alignment->fits[other].K; l++) {
            if (alignment->topics[other][l].path != alignment->topics[m][k].path)
                continue;
            size_t at = m < other ? k * edges->in.columns + l : l * edges->in.columns + k;
            sum += fmin(edges->in.values[at], edges->out.values[at]);
            on_path = true;
        }
        fits_on_path += on_path;
    }
    return fits_on_path > 0 ? sum / fits_on_path : 0;
}

static int settle_method(const Fit *fits, size_t count, int method) {
    for (size_t m = 0; m < count; m++) {
        if (m && fits[m].K == fits[m - 1].K)
            fail("two fits have K=%zu; 'tts-eval resolution' compares such fits", fits[m].K);
        if (!fits[m].weights_path && method == ALIGN_PRODUCT)
            fail("the fit with K=%zu has no weights; give run folders or --weights, or use "
                 "--method transport",
                 fits[m].K);
        if (!fits[m].weights_path)
            method = ALIGN_TRANSPORT;
    }
    return method == ALIGN_AS_POSSIBLE ? ALIGN_PRODUCT : method;
}

Alignment align_fits(Fit *fits, size_t count, int method, double epsilon) {
    qsort(fits, count, sizeof *fits, by_rising_size);
    Alignment alignment = {fits, count, settle_method(fits, count, method),
                           allocate(count * count, sizeof(Edges)),
                           allocate(count, sizeof(AlignedTopic *))};
    for (size_t m = count; m-- > 0;) {
        for (size_t later = m + 1; later < count; later++)
            *edges_between(&alignment, m, later) =
                edges_of(alignment.method == ALIGN_PRODUCT
                             ? mean_weight_products(&fits[m], &fits[later])
                             : transport_weights(&fits[m], &fits[later], epsilon));
        alignment.topics[m] = allocate(fits[m].K, sizeof(AlignedTopic));
        for (size_t k = 0; k < fits[m].K; k++)
            look_forward(&alignment, m, k);
    }
    for (size_t m = 0; m < count; m++)
        for (size_t k = 0; k < fits[m].K; k++)
            alignment.topics[m][k].coherence = coherence_of(&alignment, m, k);
    return alignment;
}

void alignment_free(Alignment *alignment) {
    for (Edges *edges = alignment->edges;
         edges < alignment->edges + alignment->count * alignment->count; edges++) {
        matrix_free(&edges->weight);
        matrix_free(&edges->out);
        matrix_free(&edges->in);
    }
    for (size_t m = 0; m < alignment->count; m++) {
        fit_free(&alignment->fits[m]);
        free(alignment->topics[m]);
    }
    free(alignment->fits);
    free(alignment->edges);
    free(alignment->topics);
}
