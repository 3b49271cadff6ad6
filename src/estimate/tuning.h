// Every number and rule by which a fit chooses its behaviour, in the order of the fit's steps. Each
// says what it does, and then what evidence there is for it. "A judgement" means that none is
// recorded. The measurements that are quoted are those of tts-methods(7) and tts-performance(7).
// The manual and the tools' help repeat some of these numbers in words, so change them together.
//
// The steps are those of Definition "Estimation procedure for A" in section 2.2 of the paper: Tran,
// Liu and Donnat, "Sparse topic modeling via spectral decomposition and thresholding".
//
//   threshold/  step 1: drops the rare words
//   spectral/   steps 2 and 3: places each word as a point; and section 2.5, the choice of K
//   vertex/     step 4: finds the vertices of the simplex that the points fill
//   recover/    steps 5 and 6: reads the topics off the vertices
//   refine/     beyond the paper: improves the topics by EM
//   consensus/  finds the topics that several fits agree on
//   weights/    finds each document's share of each topic
//
// As in the paper, there are n documents of mean length N, p words and K topics. A token is one
// occurrence of a word, and a cell is a count that is not zero.
//
// An option that chooses among methods defaults to the paper's, and every seed to 0. The solvers of
// numeric/ lie below this file, and are handed their tolerances. They keep only their guards
// against rounding, and the inner workings by which they meet those tolerances.
#ifndef TTS_ESTIMATE_TUNING_H
#define TTS_ESTIMATE_TUNING_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/memory.h"

// ---- The options that tts-fit adds to each stage, and that --paper omits ----

// Finds the start from a sample of a large corpus; refinement still reads all of it.
// Evidence: on 50 million simulated tokens the start's l1 loss rises from 0.27 to 0.41, and
// refinement brings the two within 0.002. The size itself is a judgement.
#define FIT_THRESHOLD_OPTIONS "--sample-cells 4000000"

// For tts-spectral and tts-scree: evens out the noise of words and of short documents, and finds
// the eigenvectors to only the digits that a start needs.
// Evidence: on 20 Newsgroups at K = 20, rough precision takes 11 passes where full takes 114. With
// --scale auto, halves of the vaginal microbiome agree at 0.86, and with this at 0.99.
#define FIT_GRAM_OPTIONS "--scale 0.35 --doc-weights capped --precision rough"

// Divides by the projection of the mean frequencies.
// Evidence: the first eigenvector vanishes on whole topics where they share no words.
#define FIT_SPECTRAL_OPTIONS "--divisor mean"

// Looks for vertices among the k-means centres of the frequent words, and leaves it to refinement
// to move the vertices outwards. Evidence: simulated with K = 10 and n = 8000, robust has an l1
// loss of 0.27 and sp of 0.73. Leaving out its last steps is a judgement.
#define FIT_VERTEX_OPTIONS "--method robust --polish 0"

// Lets documents repeat their words, leaves tokens out of their own weights where that matters,
// tries several starts, and stops sooner than tts-refine does alone.
// Evidence: see SEARCH_RISE, left_out_share and AUTOMATIC_STARTS. The tolerance is a judgement:
// fewer passes give slightly worse topics.
#define FIT_REFINE_OPTIONS "--concentration auto --leave-out auto --starts auto --tolerance 0.004"

// ---- Rules that fade ----
//
// A rule that depends on the size of the corpus must not jump, or one token more could change the
// topics. So it fades in.

// From 0 at `from` to 1 at `to`, evenly in the logarithm. `from` may be the greater.
static inline double faded_in(double value, double from, double to) {
    return fmax(0, fmin(1, log(value / from) / log(to / from)));
}

static inline double between(double first, double second, double share) {
    return share < 1 ? first + share * (second - first) : second;
}

// ---- Deep counts ----
//
// Novelty is the share of tokens that are the first of their word in their document. Where it is
// small, as in a sequenced microbiome, so is the noise of sampling, and the paper's own estimate is
// good. tts-fit makes no use of this: it is for those who stop at tts-recover.

// Counts are deep below this novelty, which is 50 tokens a cell.
// Evidence: a judgement.
static const double DEEP_NOVELTY = 0.02;

// The test for --divisor auto and --method auto, on the mean of the documents' own novelties, in
// the counts that were thresholded.
// Evidence: that of DEEP_NOVELTY. Taking the mean is a convention.
static inline bool is_deep_by_document(double mean_novelty) {
    return mean_novelty < DEEP_NOVELTY;
}

// ---- Thresholding ----

// The default α, the factor in the least frequency that a word must have.
// Evidence: the paper recommends it, and in our simulations the best α is near it.
static const double PAPER_ALPHA = 0.005;

// A threshold that leaves fewer words than this is refused, unless the corpus had no more.
// Evidence: a convention, since one word cannot tell topics apart.
enum { LEAST_KEPT_WORDS = 2 };

// However many cells they hold, a sample has at least this many different documents, or all.
// Evidence: a judgement.
enum { LEAST_SAMPLED_DOCUMENTS = 10000 };

// The candidates for the sample are pruned whenever their cells have grown by half.
// Evidence: a judgement. It sets the time and the memory, but not the sample.
static inline bool is_time_to_prune(uint64_t cells, uint64_t cells_after_pruning) {
    return cells / 3 > cells_after_pruning / 2;
}

// ---- The spectral step ----

// --scale auto is the documents' mean novelty, up to a limit: so it is the limit for text and
// cells, and next to 0 for deep counts.
// Evidence: a greater scale would magnify rare words' noise more than their signal, but the limit
// itself is a judgement.
static inline double automatic_scale(double mean_novelty) {
    return fmin(0.35, mean_novelty);
}

// The eigenvectors' tolerance at full precision.
// Evidence: the topics are then within an l1 distance of 1e-8 of those of an independent
// implementation in SciPy.
static const double EIGENVECTOR_TOLERANCE = 1e-8;

// An eigenvalue is positive if it is more than this share of the first, and more than rounding.
// Evidence: a judgement.
static const double LEAST_EIGENVALUE = 1e-10;

// Rounding in G is this share of the greatest correction to its diagonal, and in floats it is so
// many times more.
// Evidence: the precision of doubles and of floats, with margins that are judgements.
static const double GRAM_ROUNDING = 1e-12, FLOAT_ROUNDING = 1e8;

// A word's divisor has vanished, and the word is dropped, at the first of these shares of what its
// frequency leads one to expect. Below the second it is faint.
// Evidence: judgements.
static const double VANISHED_DIVISOR = 1e-7, FAINT_DIVISOR = 1e-3;

// tts-spectral warns if words with a faint divisor hold more than this share of the frequencies.
// Evidence: a judgement.
static const double TOLERABLE_FAINT_SHARE = 0.05;

// --divisor auto keeps the first eigenvector for deep counts, and a rough solution stands, only if
// the words with too small a divisor hold little of the frequencies and of each other eigenvector.
// Evidence: a judgement.
static inline bool is_divisor_sound(double frequencies_lost, double least_squared_length_kept) {
    return frequencies_lost <= 0.01 && least_squared_length_kept > 0.5;
}

// The tolerance of rough eigenvectors.
// Evidence: the start depends far more on the seed of k-means than on this precision.
static const double ROUGH_TOLERANCE = 1e-2;

// At rough precision a divisor has vanished at this share of what is expected, and coordinates are
// rounded to one over these units.
// Evidence: at ROUGH_TOLERANCE, anything smaller is mostly error.
static const double ROUGH_VANISHED_DIVISOR = 1e-2, ROUGH_UNITS = 1e5;

// The rough solver first looks for `count` eigenvectors in a basis of the least number of panels,
// and gives up past the most.
// Evidence: a judgement of where they may well have converged, since each look is dear.
static inline size_t least_rough_panels(size_t count) {
    return 6 + count / 4;
}

static inline size_t most_rough_panels(size_t count) {
    return least_rough_panels(count) * 3 / 2 + 8;
}

// A full basis is accepted with this many times the tolerance.
// Evidence: asking for more topics than the data has came close to the limit. Such slow vectors lie
// among nearly equal eigenvalues, where any mixture of them is as good.
static const double FULL_BASIS_ALLOWANCE = 4;

// Floats are trusted for an eigenvalue down to this share of the first, and to tell apart two that
// differ by this share. Beyond that, full precision decides.
// Evidence: a judgement.
static const double ROUGH_RESOLUTION = 1e-4;

// ---- The number of topics ----

// The default of --max-k, the most topics that are considered.
// Evidence: a convention.
enum { USUAL_MOST_TOPICS = 30 };

// The defaults of the constants in the paper's two cutoffs, for eigenvalues and singular values.
// Evidence: section 2.5 of the paper. At the paper's own sizes, both estimate K as 0.
static const double PAPER_EIGENVALUE_CONSTANT = 8, PAPER_SINGULAR_CONSTANT = 4;

// The tolerances, at full and at rough precision, for the scree and for the shuffled corpus.
// Evidence: an eigenvalue's error is about the square of the tolerance on its vector. The values
// are judgements.
static const double SCREE_TOLERANCE = 1e-5, ROUGH_SCREE_TOLERANCE = 0.05;
static const double NOISE_TOLERANCE = 1e-2, ROUGH_NOISE_TOLERANCE = 0.12;

// An eigenvalue counts as a topic only above this, where `noise` is the second eigenvalue of the
// corpus with its tokens shuffled.
// Evidence: two shuffles mostly differ by less than the factor 1.5. The share of the first
// eigenvalue is a judgement.
static inline double least_topic_eigenvalue(double noise, double first, double rounding) {
    return fmax(1.5 * noise, fmax(1e-9 * fabs(first), rounding));
}

// A K that was given gets a warning if it is this far past the topics above the noise.
// Evidence: real corpora at their usual K have that many topics above the noise, or at the least
// four fifths as many (googlenews: 122 of 152). The factor itself is a judgement.
static inline bool is_well_past_noise(size_t K, size_t above_noise) {
    return K >= 2 * above_noise;
}

// A knee is looked for among at least this many eigenvalues.
// Evidence: the first is left out, and a bend needs three points.
enum { LEAST_VALUES_FOR_A_KNEE = 4 };

// -k auto is the knee, but no topic that lies in the noise. With so few words that every eigenvalue
// is in view and there is no knee, the last may be a topic too.
// Evidence: it is right for K from 1 to 6 at n = 1500, p = 5000 and N = 500.
static inline size_t automatic_topic_count(size_t knee, size_t above_noise, size_t values,
                                           size_t words) {
    return values == words && values < LEAST_VALUES_FOR_A_KNEE ? above_noise
                                                               : smaller(knee, above_noise);
}

// A knee is faint, and gets a warning, unless the eigenvalues drop by this factor at it.
// Evidence: a judgement.
static const double CLEAR_DROP = 1.5;

// ---- Vertex hunting ----

// --method auto is the paper's successive projection for deep counts, and otherwise robust.
// Evidence: see FIT_VERTEX_OPTIONS and DEEP_NOVELTY.
static inline bool prefers_robust_hunting(double mean_novelty) {
    return !is_deep_by_document(mean_novelty);
}

// A cloud that does not record its novelty is taken to have this one, which is not deep.
// Evidence: a convention.
static const double UNKNOWN_NOVELTY = 1;

// The defaults of k-means: its centres for each topic, its runs, and the most steps in a run.
// Evidence: the paper asks only for many more centres than K. These are conventions.
enum { CENTRES_A_TOPIC = 10, KMEANS_RESTARTS = 1, KMEANS_STEPS = 100 };

// By default, svs lets 1.5 K of the centres become vertices, rounded up.
// Evidence: a convention.
static inline size_t usual_candidates(size_t K) {
    return (3 * K + 1) / 2;
}

// By default, svs tries every subset of those if there are at most this many.
// Evidence: a judgement of the time.
enum { MOST_SUBSETS = 10000 };

// By default, robust keeps the most frequent words that hold this share of the frequencies, and at
// least so many for each topic.
// Evidence: rare words are the noisy ones. The values are judgements.
static const double FREQUENT_MASS = 0.8;
enum { FREQUENT_WORDS_A_TOPIC = 20 };

// robust ends with this many steps of archetypal analysis by default, with this λ for each word.
// Evidence: judgements.
enum { POLISH_STEPS = 100 };
static const double POLISH_LAMBDA_A_WORD = 5e-3;

// --lambda auto, which says how strongly aa holds the vertices to the cloud.
// Evidence: the misfit is a sum over points, so only a λ that grows with them keeps the balance.
// The rule of Javadi and Montanari did worse on our clouds.
static inline double automatic_lambda(size_t points) {
    return 5e-4 * (double)points;
}

// Archetypal analysis stops when, over a window of steps, each changed the objective by less than
// this share of itself; or by default at the cap.
// Evidence: judgements.
static const double ARCHETYPE_TOLERANCE = 1e-4;
enum { ARCHETYPE_WINDOW = 10, MOST_ARCHETYPE_STEPS = 500 };

// ---- Recovery ----

// The significant digits of the topics that tts-recover writes.
// Evidence: a convention.
enum { RECOVERED_DIGITS = 10 };

// ---- Refinement: the start ----

// EM starts from the given topics mixed with this share of the corpus's frequencies.
// Evidence: EM can never leave a probability of zero. The share is a judgement.
static const double CORPUS_SHARE_OF_START = 0.1;

// A word takes part in the passes if it is in this many documents. `balance` is the tokens of the
// words that are in several, less those of the words that are in one.
// Evidence: a word of one document can only echo that document's weights; but where most tokens are
// of such words, there is nothing else to go on.
static inline double least_documents_of_active_word(double balance) {
    return balance > 0 ? 2 : 1;
}

// The default of --starts, and the most that may be asked for.
// Evidence: conventions.
enum { USUAL_STARTS = 1, MOST_STARTS = 1000 };

// --starts auto.
// Evidence: on 20 Newsgroups, most of what ten starts gain in likelihood comes with the first
// three.
enum { AUTOMATIC_STARTS = 3 };

// A further start splits K topics into half as many again, and then up to a multiple of eight.
// Evidence: the half is a judgement. The kernels take eight topics in the time of one.
static inline size_t split_topic_count(size_t K) {
    return smaller(round_up(K + K / 2, 8), 2 * K);
}

// Topics are split in the order of this priority, where `draw` is random in [0, 1).
// Evidence: chance has a say so that each start tries other topics. Its size is a judgement.
static inline double split_priority(double tokens, double draw) {
    return tokens * (0.5 + draw);
}

// The halves of a split topic give each word up to this share more, or less, than the whole did.
// Evidence: a judgement.
static const double SPLIT_NOISE = 0.5;

// A topic with less than this share of a document is ignored there when topics are merged.
// Evidence: it hardly adds to their mixing. The level is a judgement.
static const float SLIGHT_WEIGHT = 2e-3F;

// Each start gets this many passes, and so many more if its topics had to be merged.
// Evidence: the start that leads after a few passes is usually the one that would end best. The
// numbers are judgements.
enum { PASSES_A_START = 12, PASSES_AFTER_MERGING = 6 };

// Before a start's first pass, a document gets this many steps to find its weights; and before the
// first pass on a later sample, so many, or until they move by less than the tolerance.
// Evidence: weights that are not yet sharp leave the topics freer to move, and the passes make up
// for what is left undone. The numbers are judgements.
enum { FIRST_WEIGHT_STEPS = 4, LATER_WEIGHT_STEPS = 30 };
static const float PASS_WEIGHT_TOLERANCE = 1e-3F;

// ---- Refinement: the samples ----

// The documents that have a word, the words that take part, and the tokens of those.
typedef struct {
    double documents, words, tokens;
} CorpusSize;

// The first sample has the frequent words that hold this share of the tokens, and at least so many.
// Evidence: judgements.
static const double SAMPLED_TOKEN_SHARE = 0.9;
static inline size_t least_sampled_words(size_t K) {
    return larger(4096, 64 * K);
}

// It aims at this many cells: several for each number in its topics.
// Evidence: a judgement.
static inline size_t first_sample_cells(size_t words, size_t K) {
    return larger(1 << 20, 16 * words * K);
}

// A sample has less than this share of the documents of the next, or else it is skipped.
// Evidence: a larger one would save too little to be worth a copy. The level is a judgement.
static const double MOST_SAMPLE_SHARE = 0.4;

// A first sample whose size is this far from what was expected gives way to all documents.
// Evidence: copies of a document go in or out together, so a corpus of few distinct ones can miss.
// The margin is a judgement.
static inline bool is_sample_of_fair_size(double documents, double expected) {
    return fabs(documents / expected - 1) < 0.5;
}

// The later samples lead up to the whole corpus by this factor.
// Evidence: topics that converged on a sample need few passes on the rest. The factor is a
// judgement.
enum { SAMPLE_GROWTH = 8 };

// ---- Refinement: the concentration ----
//
// The likeliest concentration takes every repeat for an accident of its document. But in a snippet
// the repeated word is the subject, and in a microbiome the abundance is the finding. So a greater
// one is used.

// While the starts are tried it is near the likeliest, so that a few repetitive documents get no
// topic of their own. The topics that were found are then finished at a greater one.
// Evidence: halves of the vaginal microbiome agree at 0.93 with no rise in the search, 0.99 with
// 200, and 0.94 with 600. On 20 Newsgroups, finishing at 1000 and not 400 lowers perplexity from
// 3060 to 2970, and going on to 5000 costs 0.015 of NMI.
static const double SEARCH_RISE = 200, FINAL_RISE = 600;

// It tends to infinity as it comes to 40 times the documents' mean length, where about one token in
// a hundred would be a repeat.
// Evidence: simulated counts then get the multinomial, which is true of them. So do titles and
// snippets, whose NPMI falls from 0.096 to 0.082 at 1000. The factor is a judgement.
static inline double used_concentration(double likeliest, double rise, double length) {
    double room = 1 - (likeliest + FINAL_RISE) / (40 * length);
    return room > 0 ? (likeliest + rise) / room : HUGE_VAL;
}

// EM converges again whenever the concentration has risen by this factor, up to so many times.
// Evidence: simulated deep counts take up to five rounds to come to the multinomial.
static const double CONCENTRATION_GROWTH = 1.1;
enum { MOST_CONCENTRATION_ROUNDS = 10 };

// The last pass takes the topics this share of the way to the true counts.
// Evidence: without it, a taxon that is 0.90 of its topic's reads comes out at 0.99. The whole way
// lowers the agreement between halves of the gut biopsies by 0.02.
static const float RESTORED_SHARE = 0.5F;

// ---- Refinement: leaving tokens out ----

// How much of a token's share --leave-out auto takes out: all where documents are short, or
// outnumber the words. Evidence: a token of a short document mostly confirms itself, and the noise
// of many documents pushes the topics apart however much data there is. But on 20 Newsgroups, whose
// posts have 150 tokens, it lowers NPMI by 0.05. The ends of the ranges are judgements.
static inline double left_out_share(CorpusSize size) {
    return fmax(faded_in(size.tokens / size.documents, 90, 45),
                faded_in(size.documents / size.words, 1, 2));
}

// A pass is taken back if its objective falls by more than this for each token.
// Evidence: plain EM never falls, and with tokens wholly left out a fall means nothing.
static inline double tolerated_fall(double left_out) {
    return left_out < 1 ? 0.01 * left_out / (1 - left_out) : HUGE_VAL;
}

// How much of the response is applied, from 0 to 1. It undoes the documents' noise, which pushes
// the topics apart; but the words' noise draws them together.
// Evidence: the square is not derived. It gave simulated topics their true width from 5 to 160
// documents a word.
static inline double applied_response_share(CorpusSize size) {
    return fmax(0, 1 - pow(size.words / size.documents, 2));
}

// The greatest response that a document may have.
// Evidence: a judgement.
static const float MOST_RESPONSE = 50;

// How far a document's response is trusted, from 0 to 1. Its tokens say as much as length over
// response tokens of known topic would, and it gets half its weight at 8 of those.
// Evidence: a linear approximation needs several. The number and the steepness are judgements.
static inline __attribute__((always_inline)) float response_linearity(float length,
                                                                      float response) {
    float odds = length < 1e6F ? length / (response * 8) : 1e3F;
    odds *= odds * odds * odds;
    return odds / (1 + odds);
}

// ---- Refinement: the priors ----

// The range of a prior that the user gives.
// Evidence: a convention.
static const double LEAST_GIVEN_PRIOR = 1e-6, MOST_GIVEN_PRIOR = 1e6;

// The range of the words' prior when it is learnt, in tokens for each word and topic.
// Evidence: a judgement.
static const double LEAST_SHAPE = 0.01, MOST_SHAPE = 1;

// Few tokens cannot spare any to hold out, so the words' prior may depart from this shape only by a
// factor that grows with them.
// Evidence: judgements. The shape is small enough not to drown so few tokens.
static const double SMALL_CORPUS_SHAPE = 0.05;
static inline double shape_freedom(CorpusSize size) {
    return pow(40, faded_in(size.tokens, 2500, 10000));
}

// The words' prior is judged on one token in so many, held out of documents that have this many
// cells between them.
// Evidence: judgements.
enum { HELD_OUT_ONE_IN = 16 };
static const double TESTED_CELLS = 4e5;

// The words' prior starts strong, but no stronger than the counts that it is added to.
// Evidence: priors that start strong and come down find better optima. The values are judgements.
static inline double first_shape(CorpusSize size, size_t K) {
    return fmax(LEAST_SHAPE, fmin(2 * MOST_SHAPE, size.tokens / (double)K / size.words));
}

// The range of one topic's pseudo-count in the documents' prior, when it is learnt.
// Evidence: a judgement.
static const double LEAST_PSEUDO_COUNT = 1e-3, MOST_PSEUDO_COUNT = 100;

// The mean pseudo-count where tokens are left out and documents are too short to show a better one.
// Evidence: a convention, that of collapsed samplers.
static const double CUSTOMARY_PSEUDO_COUNT = 0.1;

// In plain EM, the greatest mean pseudo-count. That prior pushes the topics apart with a force that
// grows with n, so it may add only so much for each word, or else the size that real text asks for.
// Evidence: at n = p = 1000 and K = 15, the l1 loss was 0.78 without a cap and 0.36 with one.
static inline double greatest_mean_pseudo_count(CorpusSize size) {
    return fmax(0.05, 0.3 * size.words / size.documents);
}

// The documents' prior also starts strong, but no stronger than a share of the counts.
// Evidence: as for first_shape.
static inline double first_pseudo_count(CorpusSize size, size_t K, double left_out) {
    double strong = fmin(1, 0.15 * (size.tokens / (double)K) / size.documents);
    return between(fmax(LEAST_PSEUDO_COUNT, fmin(greatest_mean_pseudo_count(size), strong)),
                   fmax(CUSTOMARY_PSEUDO_COUNT, strong), left_out);
}

// The power, from 0 to 1, to which the topics' pseudo-counts are raised, so that they differ less.
// Evidence: documents of fewer than K tokens say little about any one topic, unless their tokens
// are kept from confirming themselves. The form is a judgement.
static inline double pseudo_count_asymmetry(CorpusSize size, size_t K, double left_out) {
    return fmax(0.5 * left_out, fmin(1, size.tokens / (double)K / size.documents));
}

// Where tokens are left out, the pseudo-counts' total goes from the customary one to that which is
// `matched` to the weights' variance as more of the response is `applied`. The matched one has a
// floor, and may grow only so fast from what it was `before`.
// Evidence: judgements.
static inline double left_out_pseudo_total(double matched, double before, double applied,
                                           double K) {
    double trust = fmax(0, fmin(1, 2 * applied - 0.5));
    return trust * fmax(K * 0.02, fmin(matched, 4 * before)) +
           (1 - trust) * K * CUSTOMARY_PSEUDO_COUNT;
}

// Both priors are learnt in rounds of so many passes: at most this many rounds after the start is
// chosen, and this many when the rare words join. They end once no prior's logarithm moves so far.
// Evidence: judgements.
enum { PASSES_A_ROUND = 2, FIRST_PRIOR_ROUNDS = 10, LATER_PRIOR_ROUNDS = 3 };
static const double PRIOR_TOLERANCE = 0.1;

// At other times, the documents' prior is revised once in this many passes, if at all.
// Evidence: a judgement.
enum { PASSES_A_REVISION = 3 };

// How far each such revision goes while EM converges, from 0 to 1.
// Evidence: it is needed only where the response is applied. The slope is a judgement.
static inline double revision_pace(double response_share) {
    return fmin(1, 4 * response_share);
}

// ---- Refinement: momentum ----

// The momentum after a `streak` of good steps: here, for a document's weights, and in doubles for
// archetypal analysis.
// Evidence: a convention, Nesterov's schedule.
#define NESTEROV_MOMENTUM(streak) ((streak) / ((streak) + 3))
static inline float momentum_after(float streak) {
    return NESTEROV_MOMENTUM(streak);
}

// Steps on from `now` as it came from `before`, but never most of the way to zero.
// Evidence: rates and weights must stay positive. The floor is a judgement.
static inline float with_momentum(float now, float before, float momentum) {
    float ahead = now + momentum * (now - before), least = 0.3F * now;
    return ahead > least ? ahead : least;
}

// The momentum of a pass. In plain EM it builds faster and higher.
// Evidence: only there can a pass that went too far be seen and taken back. The numbers are
// judgements.
static inline float pass_momentum(float streak, float left_out) {
    return (float)between(fminf(0.95F, momentum_after(4 * streak)),
                          fminf(0.8F, momentum_after(streak)), left_out);
}

// Where tokens are left out, topics that converged on one sample begin the next with this streak.
// Evidence: near the end most steps go the same way, and on a sample it costs little to overshoot.
// The number is a judgement.
enum { STREAK_ON_LATER_SAMPLE = 12 };

// ---- Refinement: convergence ----

// The defaults of --tolerance and --max-passes.
// Evidence: judgements.
static const double USUAL_TOLERANCE = 5e-4;
enum { USUAL_MOST_PASSES = 500 };

// The tolerance is on the gain of this many passes.
// Evidence: a convention.
enum { TOLERANCE_PASSES = 10 };

// It is a share of what the topics gain over a single one, which counts as at least this a token.
// Evidence: a judgement.
static const double LEAST_GAIN = 1e-3;

// Where a learnt concentration leaves many fresh draws in each cell, the topics can be known more
// exactly than passes cost, so the last stage keeps only this share of the tolerance.
// Evidence: on 200 simulated samples of 50,000 reads, the l1 loss is 0.031 with the whole
// tolerance, and 0.021 with a fortieth of it.
static inline double share_of_tolerance(double cells, double draws) {
    return fmax(0.01, fmin(1, 4 * cells / draws));
}

// On a sample, the tolerance is this many times as great.
// Evidence: more passes are to come. The factor is a judgement.
enum { SAMPLE_LENIENCE = 4 };

// The passes over which the gain is measured. Topics are near if they have converged on a sample of
// the documents.
// Evidence: the last stage has to be sure, and the objective of left-out tokens wavers. The numbers
// are judgements.
static inline size_t convergence_window(bool is_near, bool is_whole, double left_out) {
    return is_near ? 2 : (size_t)lround(between(2, TOLERANCE_PASSES, is_whole ? 1 : left_out));
}

// The log-likelihood a token that fitting noise could gain, or 0 if EM is not to stop for that.
// Evidence: each free number that fits noise gains half a unit. Topics that the data does not have
// go on so for a hundred passes, which is cheap only in a corpus too small to be sampled.
static inline double gain_from_noise(size_t numbers, double tokens, bool is_large_corpus) {
    return is_large_corpus ? (double)numbers / 2 / tokens : 0;
}

// EM no longer slows down if so many passes gain at least this share of what as many before did.
// Evidence: judgements.
enum { STEADY_PASSES = 3 };
static const double STEADY_SHARE = 0.75;

// Any stage but the last may take only this many of the passes that are left under the cap.
// Evidence: a convention.
static inline size_t passes_for_early_stage(size_t left) {
    return left / 2;
}

// ---- Refinement: the end ----

// Variance reduction takes up to this many passes on a sample, after one reading of the corpus.
// Evidence: the sample's errors add up from pass to pass. The number is a judgement.
enum { CORRECTED_PASSES = 12 };

// It is tried if the last sample has many tokens for each of the topics' numbers on frequent words,
// and the cap leaves room for its two readings and twice its passes. Plain EM never tries it, since
// that promises an objective that never falls.
// Evidence: a number that is fitted to noise gains half a unit of log-likelihood on its own sample
// and loses as much on the rest, so numbers over tokens is about what the whole can still change.
static inline bool is_worth_variance_reduction(bool leaves_out, size_t numbers, double tokens,
                                               double tolerance, size_t passes_left) {
    return leaves_out && (double)numbers < tolerance * tokens &&
           passes_left > 2 + 2 * CORRECTED_PASSES;
}

// In those passes, a word follows the sample by half when it has this many tokens there.
// Evidence: a judgement.
static const float TOKENS_TO_FOLLOW_SAMPLE = 8;

// A final rate that is less than this many times the prior's own is set to the prior's.
// Evidence: those digits are noise, and a table without them compresses to half the size.
static const float NEAR_THE_PRIOR = 1.05F;

// The significant digits of the topics that tts-refine writes.
// Evidence: a convention.
enum { REFINED_DIGITS = 5 };

// ---- The consensus of several fits ----

// How often the fits are matched to the topics, and averaged.
// Evidence: a judgement.
enum { CONSENSUS_ROUNDS = 4 };

// A matched topic's weight in that average. The floor serves a topic that is like none of them.
// Evidence: a judgement. A match of likeness 0.5 counts for a sixteenth of an exact one.
static inline double consensus_weight(double likeness) {
    return likeness > 0 ? fmax(pow(likeness, 4), 1e-12) : 1e-12;
}

// The share of a topic's likeness that counts as stability, by the ratio of its variance in the
// documents that the refits left out to that in their own. Below a half, the differences that it
// predicts between new documents are further from the truth than none would be.
// Evidence: the ratio is 0.6 to 0.9 for clear topics, and from -0.1 to 0.2 on noise. The square,
// which keeps such chance ratios low, is a judgement.
static inline double share_of_likeness_kept(double variance_ratio) {
    return pow(fmax(0, fmin(1, 2 * variance_ratio)), 2);
}

// For matching, the words are folded into at most this many rows.
// Evidence: a likeness is then off by about one over its square root, which is 0.02.
enum { CONSENSUS_ROWS = 2048 };

// ---- Documents' weights ----

// Unless told otherwise, documents are weighed as in the fit if the topics record how and no prior
// is given, and else by likelihood.
// Evidence: a convention, by which new documents are weighed like those of the fit.
static inline bool prefers_fitted_weights(bool records_rule, bool has_prior) {
    return records_rule && !has_prior;
}

// --method fitted stops when a step moves the weights by less than this in all, or at the cap.
// Evidence: judgements.
static const float FITTED_TOLERANCE = 1e-4F;
enum { MOST_FITTED_STEPS = 300 };

// A document's steps are extrapolated if it has many words, and may take more than a few steps.
// Evidence: that halves the steps. It needs tiles, which pay only where most of their cells are
// filled and there are steps to win their making back.
static inline bool is_worth_extrapolating(size_t words, size_t most_steps) {
    return words >= 32 && most_steps > 5;
}

// Extrapolation need not converge, so after this many steps a document goes on with momentum.
// Evidence: a judgement.
enum { MOST_EXTRAPOLATED_STEPS = 24 };

// In plain EM, it measures its slopes only in the first steps, and again if there are many.
// Evidence: they hardly change after the first. The numbers are judgements.
static inline bool measures_slopes(size_t step) {
    return step < 3 || step >= 8;
}

// Anderson's acceleration begins its history at this step, from 0. It has this ridge, and may move
// the square root of a weight by at most this factor.
// Evidence: the first step is too rough to learn from. The other two are judgements.
enum { FIRST_ANDERSON_STEP = 1 };
static const double ANDERSON_RIDGE = 1e-4;
static const float MOST_ANDERSON_FACTOR = 2;

// Extrapolated weights have converged only if none grows by this many tolerances of itself.
// Evidence: under a slight prior, a weight can drop so low that its way back hardly counts as a
// move. The factor is a judgement.
static const float GROWTH_A_TOLERANCE = 100;

// --method likelihood stops when less than this is left to gain for each token, or at the cap.
// Evidence: judgements.
static const float LIKELIHOOD_TOLERANCE = 1e-5F;
enum { MOST_LIKELIHOOD_STEPS = 1000 };

// Its weights and the topics' positive probabilities have these floors.
// Evidence: they keep every product clear of denormal numbers, which are a hundred times as slow.
static const float LEAST_WEIGHT = 1e-9F, LEAST_PROBABILITY = 1e-19F;

// Without a prior, a weight that ends so near its floor is given as 0.
// Evidence: a convention.
static inline bool is_negligible_weight(float weight) {
    return weight < 10 * LEAST_WEIGHT;
}

// --method wls stops when no weight moves by this much in a sweep, or at the cap.
// Evidence: judgements.
static const double LEAST_SQUARES_TOLERANCE = 1e-10;
enum { MOST_LEAST_SQUARES_SWEEPS = 20000 };

// ---- Memory ----

// What a word takes beside the solver and the tables, in the spectral step and in refinement.
// Evidence: rough sums of its name, its copies and its entries in arrays.
enum { SPECTRAL_BYTES_A_WORD = 250, REFINE_BYTES_A_WORD = 200 };

// This much of the rough solver's basis lies outside the budget, as buffers do.
// Evidence: it need then not be refused a budget that serves the full solver. The size is a
// judgement.
enum { ROUGH_ALLOWANCE_BYTES = 32 << 20 };

// What a sample of all these cells and documents would take.
// Evidence: each document keeps two rows of weights, for up to twice K topics. The rest is a
// judgement.
static inline double sample_bytes(double cells, double documents, size_t K) {
    return 5 * cells + documents * (double)((4 * K + 64) * sizeof(float));
}

#endif
