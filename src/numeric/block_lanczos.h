// Finds the greatest eigenvalues of a large symmetric matrix A, and their vectors, to a few digits
// and in few products, by the block Lanczos method (Golub and Underwood, 1977) in floats.
//
// The method multiplies a panel of sixteen vectors by A again and again, and makes each result
// orthogonal to all before it. Within that basis A is a small banded matrix, which is solved
// exactly. It stops when ‖A v − λ v‖ is at most the tolerance times λ for each pair wanted, or
// four times that when the basis is full.
#ifndef TTS_NUMERIC_BLOCK_LANCZOS_H
#define TTS_NUMERIC_BLOCK_LANCZOS_H

#include "numeric/eigen.h"
#include "numeric/krylov.h"

// As leading_eigenpairs. `basis` starts empty, and may be kept for another call with the same
// matrix, which is then quicker and has the same result.
//
// False, with an empty basis and no pairs, where this method cannot be trusted and
// leading_eigenpairs must decide: if the matrix is small or of low rank, if an eigenvalue wanted is
// too small for floats or is repeated sixteen times, or if the pairs do not converge.
bool rough_eigenpairs(const PanelOperator *matrix, Krylov *basis, size_t count, double tolerance,
                      Eigenpairs *pairs);

// The most memory that it takes: none if the matrix is too small for it.
uint64_t rough_eigen_bytes(size_t size, size_t count);

#endif
