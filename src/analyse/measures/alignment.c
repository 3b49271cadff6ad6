#include "analyse/measures/alignment.h"

#include <math.h>

#include "analyse/markers/top_words.h"
#include "analyse/measures/compare.h"
#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "format/weights.h"
#include "numeric/assignment.h"
#include "numeric/matrix.h"
#include "table/table_writer.h"

enum { DIGITS = 7, WORDS = 4 };

static void add_up_weights(const char *path, const Names *topics, double *sums) {
    WeightFeed feed = weight_feed_open(path, topics, false);
    while (weight_feed_next(&feed))
        if (!isnan(*feed.row))
            vector_add_scaled(sums, 1, feed.row, feed.K);
    weight_feed_close(&feed);
}

Fit fit_of_topics(Topics topics, const double *weight_sums) {
    size_t K = topics.probabilities.columns;
    Fit fit = {K, topics, .masses = allocate(K, sizeof(double))};
    if (weight_sums || topics.shares)
        vector_copy(fit.masses, weight_sums ? weight_sums : topics.shares, K);
    if (vector_normalise(fit.masses, K) == 0)
        vector_fill(fit.masses, 1 / (double)K, K);
    return fit;
}

Fit fit_read(const char *path, const char *weights) {
    Topics topics = topics_read(path);
    if (!weights)
        require_one_fit(path);
    char *weights_path = weights ? copy_text(weights) : file_in(path, RUN_WEIGHTS);
    double sums[MOST_TOPICS] = {0};
    if (weights_path)
        add_up_weights(weights_path, &topics.names, sums);
    Fit fit = fit_of_topics(topics, weights_path ? sums : NULL);
    fit.weights_path = weights_path;
    return fit;
}

void fit_free(Fit *fit) {
    topics_free(&fit->topics);
    free(fit->weights_path);
    free(fit->masses);
}

// The mean over documents of W_k W′_k′, matching documents by name.
static Matrix mean_weight_products(const Fit *first, const Fit *second) {
    Matrix products = matrix_new(first->K, second->K);
    WeightFeed left = weight_feed_open(first->weights_path, &first->topics.names, false),
               right = weight_feed_open(second->weights_path, &second->topics.names, false);
    right.budget = UINT64_MAX; // Rows in another order would each cost a read from the disk.
    for (const char *name; (name = weight_feed_next(&left));) {
        const double *later = weights_named(&right, name);
        for (size_t k = 0; later && !isnan(*left.row) && k < first->K; k++)
            vector_add_scaled(matrix_row(&products, k), left.row[k], later, second->K);
    }
    // Each document's products sum to 1, so this divides by their number.
    if (vector_normalise(products.values, first->K * second->K) == 0)
        fail("%s and %s have no document in common; try --method transport", first->weights_path,
             second->weights_path);
    weight_feed_close(&left);
    weight_feed_close(&right);
    return products;
}

static int by_topic_count(const void *left, const void *right) {
    const Fit *a = left, *b = right;
    return (a->K > b->K) - (a->K < b->K);
}

// The plan that moves the masses of one fit's topics to the other's at the least cost.
static Matrix transport_weights(const Fit *first, const Fit *second, double epsilon) {
    Matrix costs = topic_distances(&first->topics, &second->topics, DISTANCE_JENSEN_SHANNON);
    for (size_t i = 0; i < costs.rows * costs.columns; i++)
        costs.values[i] = pow(4, costs.values[i]);
    Matrix plan = sinkhorn(&costs, first->masses, second->masses, epsilon);
    matrix_free(&costs);
    return plan;
}

// Takes the matrix over.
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
static void set_path_and_refinement(Alignment *alignment, size_t m, size_t k) {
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

// The mean, over the other fits on the topic's path, of the lesser of in and out along that path.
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

static int choose_method(const Fit *fits, size_t count, int method) {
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
    return method == ALIGN_AUTO ? ALIGN_PRODUCT : method;
}

Alignment align_fits(Fit *fits, size_t count, int method, double epsilon) {
    qsort(fits, count, sizeof *fits, by_topic_count);
    Alignment alignment = {fits, count, choose_method(fits, count, method),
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
            set_path_and_refinement(&alignment, m, k);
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

// The columns of names are there only if some topic is not called after its place.
static bool has_names(const Alignment *alignment) {
    for (size_t m = 0; m < alignment->count; m++)
        if (!has_default_names(&alignment->fits[m].topics.names))
            return true;
    return false;
}

static void write_topic(const Alignment *alignment, size_t m, size_t k, bool with_names,
                        Output *output) {
    const Fit *fit = &alignment->fits[m];
    const AlignedTopic *topic = &alignment->topics[m][k];
    table_put_name(output, "topic");
    table_put_reals(output,
                    (double[]){(double)fit->K, (double)k + 1, NAN, NAN, fit->masses[k], NAN, NAN,
                               topic->path + 1, topic->coherence, topic->refinement},
                    10, DIGITS);
    RankedWord best[WORDS];
    put_word_list(output, &fit->topics, best,
                  top_words(&fit->topics, k, BY_RELEVANCE, USUAL_LAMBDA, best, WORDS));
    if (with_names) {
        table_put_name(output, names_text(&fit->topics.names, k));
        table_put_name(output, "NA");
    }
    table_end_row(output);
}

static void write_edges(const Alignment *alignment, size_t m, size_t later, bool with_names,
                        Output *output) {
    const Edges *edges = edges_between(alignment, m, later);
    size_t from = alignment->fits[m].K, to = alignment->fits[later].K;
    for (size_t k = 0, at = 0; k < from; k++)
        for (size_t l = 0; l < to; l++, at++) {
            table_put_name(output, "edge");
            table_put_reals(output,
                            (double[]){(double)from, (double)k + 1, (double)to, (double)l + 1,
                                       edges->weight.values[at], edges->out.values[at],
                                       edges->in.values[at], NAN, NAN, NAN, NAN},
                            11, DIGITS);
            if (with_names) {
                table_put_name(output, names_text(&alignment->fits[m].topics.names, k));
                table_put_name(output, names_text(&alignment->fits[later].topics.names, l));
            }
            table_end_row(output);
        }
}

void alignment_write(const Alignment *alignment, Output *output) {
    bool with_names = has_names(alignment);
    buffer_format(
        output_buffer(output), "%s%s\n",
        "kind\tK\ttopic\tto_K\tto_topic\tweight\tout\tin\tpath\tcoherence\trefinement\twords",
        with_names ? "\tname\tto_name" : "");
    for (size_t m = 0; m < alignment->count; m++)
        for (size_t k = 0; k < alignment->fits[m].K; k++)
            write_topic(alignment, m, k, with_names, output);
    for (size_t m = 0; m < alignment->count; m++)
        for (size_t later = m + 1; later < alignment->count; later++)
            write_edges(alignment, m, later, with_names, output);
}
