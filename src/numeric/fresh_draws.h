// The Dirichlet-multinomial, in which a document repeats its words.
//
// A document draws its own frequencies from a Dirichlet with mean p and concentration α. A word
// that it has c times then adds lnΓ(μ + c) − lnΓ(μ) to the log-likelihood, where μ = α p. The
// derivative of that in log p is
//
//     t = μ (ψ(μ + c) − ψ(μ)),
//
// the expected number of those tokens that were drawn afresh and not repeated. So EM goes on as for
// the multinomial, with t in the place of c. A count of 1 stays 1, and t tends to c as α grows.
//
// Both use Stirling's series, and t is right to within 0.5%.
#ifndef TTS_NUMERIC_FRESH_DRAWS_H
#define TTS_NUMERIC_FRESH_DRAWS_H

#include <stddef.h>

// Cells go this many at a time, so each array must have room up to a multiple of it. Past `size`,
// the counts and the chances must only be finite and not negative.
enum { DRAW_LANES = 16 };

// Sets t for each cell.
void fresh_draws(const float *counts, const float *chances, size_t size, float concentration,
                 float *draws);

// The same, and returns the cells' log-likelihood, less the terms that the next functions give.
double fresh_draws_and_likelihood(const float *counts, const float *chances, size_t size,
                                  float concentration, float *draws);

// The rest of one document's log-likelihood, which does not depend on the chances. It is kept apart
// because in deep counts it is so large that floats would lose the rest. It is the sum of two
// parts, of which the first does not depend on α either.
double count_terms(const float *counts, size_t size);
double concentration_terms(double tokens, double cells, double concentration);

#endif
