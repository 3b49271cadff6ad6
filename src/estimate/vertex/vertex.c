#include "estimate/vertex/vertex.h"

#include "base/error.h"
#include "estimate/recover/recover.h"
#include "estimate/tuning.h"
#include "estimate/vertex/sketch.h"
#include "numeric/matrix.h"
#include "numeric/simplex.h"

VertexPlan default_vertex_plan(void) {
    return (VertexPlan){.kmeans = {.iterations = KMEANS_STEPS, .restarts = KMEANS_RESTARTS},
                        .most_subsets = MOST_SUBSETS,
                        .mass = FREQUENT_MASS,
                        .polish = POLISH_STEPS,
                        .archetypes.iterations = MOST_ARCHETYPE_STEPS};
}

// Rare words are the noisy ones. The cloud has its words by falling frequency.
static size_t frequent_words(const Cloud *cloud, const VertexPlan *plan) {
    size_t count = 0, least = plan->least_words ? plan->least_words
                                                : FREQUENT_WORDS_A_TOPIC * cloud_topic_count(cloud);
    for (double left = plan->mass * vector_sum(cloud->frequencies, cloud->words.count);
         count < cloud->words.count && (left > 0 || count < least);)
        left -= cloud->frequencies[count++];
    return count;
}

static Matrix centres_of(const Cloud *cloud, size_t words, const VertexPlan *plan, bool rough) {
    Matrix points = {words, cloud->points.columns, cloud->points.values};
    KmeansPlan sketch = plan->kmeans;
    sketch.rough = rough;
    if (!sketch.centres)
        sketch.centres = CENTRES_A_TOPIC * cloud_topic_count(cloud);
    bool weighted = plan->method == VERTEX_ROBUST && cloud->frequencies[0] > 0;
    return kmeans(&points, weighted ? cloud->frequencies : NULL, &sketch);
}

// The points among which successive projection is to look.
static Matrix sketch_of(const Cloud *cloud, const VertexPlan *plan, uint32_t *spare) {
    if (plan->method == VERTEX_SP || plan->method == VERTEX_AA)
        return matrix_copy(&cloud->points);
    if (plan->method == VERTEX_ROBUST) {
        Matrix centres = centres_of(cloud, frequent_words(cloud, plan), plan, true);
        if (successive_projection(&centres, spare) == cloud_topic_count(cloud))
            return centres;
        matrix_free(&centres); // some topic has rare words only, or floats could not show it
    }
    return centres_of(cloud, cloud->words.count, plan, false);
}

// Centres lie inside the cloud, and so do all words where a topic has no anchor word. Some steps of
// archetypal analysis on the frequent words carry the vertices out to where the faces meet.
static void polish(const Cloud *cloud, const VertexPlan *plan, Matrix *vertices) {
    Matrix points = {frequent_words(cloud, plan), cloud->points.columns, cloud->points.values};
    Matrix polished = matrix_copy(vertices);
    fit_archetypes(
        &points,
        &(ArchetypePlan){POLISH_LAMBDA_A_WORD * (double)points.rows, .iterations = plan->polish},
        &polished);
    // They flatten if some topic has rare words only.
    if (spans_a_simplex(&polished))
        vector_copy(vertices->values, polished.values, polished.rows * polished.columns);
    matrix_free(&polished);
}

static Matrix find_vertices(const Cloud *cloud, VertexPlan *plan) {
    size_t K = cloud_topic_count(cloud);
    if (plan->kmeans.centres && plan->kmeans.centres < K)
        fail("%zu centres are too few to give %zu vertices; raise --centres", plan->kmeans.centres,
             K);
    uint32_t *chosen = allocate(K, sizeof *chosen);
    Matrix points = sketch_of(cloud, plan, chosen);
    size_t found = successive_projection(&points, chosen);
    if (found < K)
        fail("the cloud is flat: its %zu points span only %zu of the %zu corners needed; try a "
             "smaller -k in tts-spectral",
             cloud->points.rows, found, K);
    if (plan->method == VERTEX_SVS)
        search_sketch(&points, plan->candidates ? plan->candidates : usual_candidates(K),
                      plan->most_subsets, chosen);
    matrix_keep_rows(&points, chosen, K);
    if (plan->method == VERTEX_AA)
        fit_archetypes(&cloud->points, &plan->archetypes, &points);
    if (plan->method == VERTEX_ROBUST && plan->polish)
        polish(cloud, plan, &points);
    free(chosen);
    return points;
}

static double *order_by_share(Cloud *cloud) {
    size_t K = cloud->vertices.rows;
    Matrix pi = word_shares(cloud), shares = {K, 1, topic_shares(cloud, &pi)};
    uint32_t *order = order_by_falling(shares.values, K);
    matrix_keep_rows(&cloud->vertices, order, K);
    matrix_keep_rows(&shares, order, K);
    matrix_free(&pi);
    free(order);
    return shares.values;
}

double *hunt_vertices(Cloud *cloud, VertexPlan *plan) {
    double novelty = UNKNOWN_NOVELTY;
    stream_header_numbers(&cloud->header, "novelty", &novelty, 1);
    if (plan->method == VERTEX_AUTO)
        plan->method = prefers_robust_hunting(novelty) ? VERTEX_ROBUST : VERTEX_SP;
    matrix_free(&cloud->vertices);
    cloud->vertices = find_vertices(cloud, plan);
    return order_by_share(cloud);
}

size_t nearest_word(const Cloud *cloud, size_t vertex) {
    size_t nearest = 0, size = cloud->points.columns;
    const double *corner = matrix_row(&cloud->vertices, vertex);
    double least = squared_distance(cloud->points.values, corner, size);
    for (size_t j = 1; j < cloud->points.rows; j++) {
        double distance = squared_distance(matrix_row(&cloud->points, j), corner, size);
        if (distance >= least)
            continue;
        least = distance;
        nearest = j;
    }
    return nearest;
}
