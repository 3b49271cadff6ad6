// One cluster of a regression's rows, turned so that its block of the hat matrix is diagonal.
//
// The block H = X (X'X)⁻ X' has a row for each document, so it is never formed. Only the directions
// that the cluster's columns of X span have a leverage or a pull, and they are few.
#ifndef TTS_EVALUATE_CLUSTER_H
#define TTS_EVALUATE_CLUSTER_H

#include "evaluate/regression.h"

// Each matrix has a row for each direction: a unit eigenvector u of H.
typedef struct {
    size_t width;      // how many columns of X the cluster has
    uint32_t *columns; // which they are
    double *leverages; // the eigenvalues
    Matrix loadings;   // u'X, over those columns
    Matrix residuals;  // u'e, for each topic
} Cluster;

// Calls `visit` for each cluster of the design.
void visit_clusters(const Regression *fit, void (*visit)(const Cluster *cluster, void *context),
                    void *context);

#endif
