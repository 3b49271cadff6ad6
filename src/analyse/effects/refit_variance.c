#include "analyse/effects/refit_variance.h"

#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/path.h"
#include "estimate/consensus/likeness.h"
#include "format/run_folder.h"
#include "format/topics.h"

// NULL if the run has no refit of that number. The caller frees the result.
static char *refit_path(const char *run, size_t number) {
    char name[sizeof RUN_REFIT_NAME + NUMBER_ROOM];
    snprintf(name, sizeof name, RUN_REFIT_NAME, number);
    return file_in(run, name);
}

size_t count_refits(const char *run) {
    size_t count = 0;
    for (char *path; (path = refit_path(run, count + 1)); count++)
        free(path);
    return count;
}

// The estimates are linear in the weights, so it is enough to add up X' times the changes in those.
// A document that has no word of a refit keeps its weights.
typedef struct {
    const Regression *fit;
    const uint32_t *rows; // of each document in the design, or NO_NAME
    const uint32_t *partners;
    Matrix moments;
    size_t matched;
} Reweighing;

static void add_changes(void *context, const Documents *block, const Matrix *weights) {
    Reweighing *job = context;
    const Design *design = job->fit->design;
    WeightSpool *own = job->fit->weights;
    char spare[NUMBER_ROOM];
    double change[MOST_TOPICS];
    const double *refitted = weights->values;
    for (Document document = {0}; documents_next(block, &document); refitted += own->K) {
        const char *name = document_name(&document, spare);
        uint32_t number = names_find(&own->documents, name, strlen(name));
        if (number == NO_NAME || job->rows[number] == NO_NAME || isnan(*refitted))
            continue;
        const double *before = weight_spool_row(own, number);
        for (size_t k = 0; k < own->K; k++)
            change[k] = refitted[job->partners[k]] - before[k];
        size_t first = job->rows[number] * design->terms;
        for (size_t cell = first; cell < first + design->terms; cell++)
            vector_add_scaled(matrix_row(&job->moments, design->columns[cell]),
                              design->values[cell], change, own->K);
        job->matched++;
    }
}

// X' times the changes that the refit at `path` makes to the weights.
static Matrix reweigh(const Regression *fit, const uint32_t *rows, const Topics *topics,
                      const char *path, const char *counts) {
    Topics refit = topics_read_as_many(path, fit->weights->K, "its run");
    Matches matches = match_by_likeness(topics, &refit);
    Reweighing job = {fit, rows, matches.partners,
                      .moments = matrix_new(fit->design->width, fit->weights->K)};
    CountsReader *reader = counts_open(&counts, 1);
    reader->skips_excerpts = true;
    infer_weights(
        counts_as_source(reader), &refit,
        &(InferPlan){default_infer_method(&refit, false), .sink = add_changes, .context = &job});
    if (!job.matched)
        fail("%s gives weights to none of the documents; is it of another run? --no-refits "
             "leaves it out",
             path);
    counts_close(reader);
    matches_free(&matches);
    topics_free(&refit);
    return job.moments;
}

static uint32_t *design_rows(const Regression *fit) {
    uint32_t *rows = allocate(fit->weights->documents.count, sizeof *rows);
    for (size_t i = 0; i < fit->weights->documents.count; i++)
        rows[i] = NO_NAME;
    for (uint32_t row = 0; row < fit->design->rows; row++)
        rows[fit->design->documents[row]] = row;
    return rows;
}

void add_refit_variances(const char *run, const Regression *fit, Matrix *variances) {
    char *counts = file_in(run, RUN_COUNTS);
    if (!counts)
        fail("%s has no " RUN_COUNTS " for its refits to weigh; --no-refits leaves them out", run);
    size_t refits = count_refits(run), size = variances->rows * variances->columns;
    Topics topics = topics_read_as_many(run, fit->weights->K, RUN_WEIGHTS);
    uint32_t *rows = design_rows(fit);
    Matrix influence = matrix_transposed(&fit->influence);
    double *means = allocate(size, sizeof *means);
    for (size_t number = 1; number <= refits; number++) {
        char *path = refit_path(run, number);
        Matrix moments = reweigh(fit, rows, &topics, path, counts),
               changes = sparse_product(&influence, &moments);
        for (size_t i = 0; i < size; i++) { // Welford's running variance
            double surprise = changes.values[i] - means[i];
            means[i] += surprise / (double)number;
            variances->values[i] +=
                surprise * (changes.values[i] - means[i]) / (double)(refits - 1);
        }
        progress_show("refits", (double)number, (double)refits);
        matrix_free(&moments);
        matrix_free(&changes);
        free(path);
    }
    free(means);
    matrix_free(&influence);
    free(rows);
    topics_free(&topics);
    free(counts);
}
